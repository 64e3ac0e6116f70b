"""Which words the lexicon holds, and in which classes. Rare senses are left out here."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

from lex.english.entry import Entry, Word
from lex.english.scowl import RAREST
from lex.english.sources import Sources
from lex.english.spelling import bases

OPEN_CLASSES = ("n", "v", "adj", "adv")
COMMON = 35
"""SCOWL's level for the words that everyone knows."""
GENERAL = 55
"""Its level for an ordinary dictionary, British words included."""
_LARGE = 60
# A class that has less than this share of a word's uses is a rare sense.
_WORDNET_SHARE = 0.05
_CORPUS_SHARE = 0.05
_CHILDREN_SHARE = 0.02
_FAMILIAR = 15
"""Uses in the child corpus that make a noun familiar."""

_ADJECTIVE_ENDING = re.compile(r"(able|ible|al|ful|ic|ish|ive|less|like|ous|[^aeiou]y|ant|ent|ar)$")
_DINOSAUR = re.compile("[a-z]+(saur|saurus|raptor|ceratops|odon|dactyl|docus)")
_NOMINAL_FORM = re.compile("(s|ing|[^e]ed)$")
_INFLECTIONS = (("s", "n"), ("s", "v"), ("ed", "v"), ("ing", "v"), ("er", "adj"), ("est", "adj"))


def choose_words(sources: Sources) -> set[Word]:
    """The uninflected open-class words, before any is analysed."""
    seen, lists = sources.attested, sources.lists
    spoken = {word.spelling for word in (*seen.corpus.finite, *seen.children)}
    spellings = {s for s in sources.levels if s in spoken or _is_general(s, sources)}
    words = {Word(s, scat) for s in spellings for scat in _classes(s, sources)}
    words |= {Word(s, "n") for s in sources.wordnet.animals_and_foods if _DINOSAUR.fullmatch(s)}
    words |= {*_adverb_phrases(sources), *_solid_compounds(sources)}
    words |= {Word(base, "v") for base in lists.verbs}
    words |= {Word(singular, "n") for singular in lists.plurals}
    irregular = _irregular_forms(sources)
    words = {
        word
        for word in words
        if word.spelling not in lists.reserved or word.spelling in lists.verbs
        if _stands_alone(word, words, irregular, sources)
    }
    words |= {entry.word for entry in attested_entries(sources) if _is_needed(entry, sources)}
    return {word for word in words if not lists.excludes(word)} | lists.words


def _adverb_phrases(sources: Sources) -> Iterator[Word]:
    lists = sources.lists
    taken = {*sources.levels, *(entry.spelling for entry in lists.additions)}
    taken |= {word.spelling for word in lists.words}
    for word, uses in sources.wordnet.uses.items():
        is_phrase = word.scat == "adv" and re.fullmatch("[a-z]+(_[a-z]+){1,4}", word.spelling)
        if is_phrase and uses > 1 and word.spelling.replace("_", "") not in taken:
            yield word


def _solid_compounds(sources: Sources) -> Iterator[Word]:
    """`rainforest` for WordNet's `rain forest`, where children hear both words as nouns."""
    for phrase in sources.wordnet.senses:
        parts = re.fullmatch("([a-z]{3,6})_([a-z]{3,6})(?<!er)", phrase.spelling)
        if phrase.scat == "n" and parts and (solid := parts[1] + parts[2]) not in sources.levels:
            heard = (sources.attested.corpus.finite[Word(part, "n")] for part in parts.groups())
            if min(heard) >= _FAMILIAR and all(sources.levels[p] <= COMMON for p in parts.groups()):
                yield Word(solid, "n")


def attested_entries(sources: Sources) -> list[Entry]:
    """The transcripts' lemmas, with the gold's analysis wherever it has one."""
    best: dict[Word, Entry] = {}
    for lemmas in (sources.attested.corpus, sources.attested.gold):
        for entry in sorted(lemmas.entries, key=lambda e: (lemmas.entries[e], e)):
            best[entry.word] = entry
    return [entry for entry in best.values() if not sources.lists.excludes(entry.word)]


def _is_needed(entry: Entry, sources: Sources) -> bool:
    if entry.spelling in sources.lists.reserved:
        return False
    if entry.scat == "v" and not sources.attested.gold.finite[entry.word]:
        return bool(entry.comp) and bool(sources.attested.corpus.finite[entry.word])
    return bool(entry.comp) or entry.stem.endswith("-DIM") or entry in sources.attested.gold.entries


def _is_general(spelling: str, sources: Sources) -> bool:
    # A rare short word is more often a slip of the keyboard.
    limit = {1: 0, 2: 0, 3: 50, 4: GENERAL}.get(len(spelling), _LARGE)
    if len(spelling) > 4 and spelling in sources.wordnet.animals_and_foods:
        limit = RAREST
    if sources.levels[spelling] <= limit:
        return True
    halves = (f"{spelling[:cut]}_{spelling[cut:]}" for cut in range(3, len(spelling) - 2))
    return any(Word(phrase, "n") in sources.wordnet.senses for phrase in halves)


def _classes(spelling: str, sources: Sources) -> set[str]:
    if (american := sources.american(spelling)) != spelling:
        return _classes(american, sources)
    listed = sources.wordnet.classes(spelling)
    found = _usual_classes(spelling, listed, sources) if listed else _guess(spelling, sources)
    corpus = {c: sources.attested.corpus.finite[Word(spelling, c)] for c in OPEN_CLASSES}
    children = {c: sources.attested.children[Word(spelling, c)] for c in OPEN_CLASSES}
    for scat in OPEN_CLASSES:
        by_clan = corpus[scat] > _CORPUS_SHARE * sum(corpus.values())
        by_people = children[scat] >= max(2, _CHILDREN_SHARE * sum(children.values()))
        if scat == "adv" and len(listed) > 1:
            keep = scat in listed and by_people and by_clan
        elif scat in listed:
            keep = by_clan or by_people
        else:
            keep = by_clan and (by_people or not listed)
        if keep:
            found.add(scat)
    return found


def _usual_classes(spelling: str, listed: list[str], sources: Sources) -> set[str]:
    if len(listed) == 1:
        return set(listed)
    uses = {scat: sources.wordnet.uses[Word(spelling, scat)] for scat in listed}
    total = sum(uses.values())
    found = set()
    for scat in listed:
        # The added half lets an unseen class pass while the word itself is seldom seen.
        if (uses[scat] + 0.5) / (total + 1) < _WORDNET_SHARE:
            continue
        if scat == "adv":
            keep = uses[scat] > total / 2 or spelling.endswith(("ward", "wards", "wise"))
            keep = keep or (spelling.endswith("ly") and ("adj" not in listed or bool(uses[scat])))
        else:
            keep = bool(uses[scat]) or _has_paradigm(spelling, scat, sources)
        if keep:
            found.add(scat)
    return found or {listed[0]}


def _has_paradigm(spelling: str, scat: str, sources: Sources) -> bool:
    """Whether the forms that show this class are about as common as the word itself."""
    level = max(sources.levels[spelling], COMMON)
    if scat == "v":
        return _level_with(spelling, "ing", sources) <= level
    if scat == "n" and Word(spelling, "adj") in sources.wordnet.senses:
        return _level_with(spelling, "s", sources) <= level
    return True


def _level_with(spelling: str, ending: str, sources: Sources) -> int:
    stems = (spelling, spelling[:-1], spelling + spelling[-1], spelling[:-1] + "i", spelling + "k")
    forms = (stem + tail for stem in stems for tail in (ending, "e" + ending))
    return min((sources.levels[f] for f in forms if spelling in bases(f, ending)), default=99)


def _guess(spelling: str, sources: Sources) -> set[str]:
    """The classes of a word that WordNet lacks, from its ending and its other forms."""
    for ending, _ in _INFLECTIONS:
        if ending != "er" and any(base in sources.levels for base in bases(spelling, ending)):
            return set()
    if spelling.endswith("er") and spelling[:-2] + "est" in sources.levels:
        return set()
    if _ends_irregularly(spelling, sources):
        return set()
    if spelling.endswith("ly"):
        return {"adv"}
    if _level_with(spelling, "ing", sources) <= RAREST:
        return {"v"}
    if _level_with(spelling, "s", sources) <= RAREST or spelling.endswith(("ness", "ity")):
        return {"n"}
    return {"adj" if _ADJECTIVE_ENDING.search(spelling) or spelling.endswith("ed") else "n"}


def _ends_irregularly(spelling: str, sources: Sources) -> bool:
    """Whether it is a form such as `underwent` or `mailmen`."""
    forms = [(many, one) for one, many in sources.lists.plurals.items()]
    forms += [(form, base) for base, both in sources.lists.verbs.items() for form in chain(*both)]
    return any(
        spelling.endswith(form) and spelling.removesuffix(form) + base in sources.levels
        for form, base in forms
        if form != base
    )


def _irregular_forms(sources: Sources) -> dict[str, set[str]]:
    """For each irregular form, the classes in which a dictionary would merely repeat it."""
    forms: dict[str, set[str]] = defaultdict(set)
    for base, (pasts, participles) in sources.lists.verbs.items():
        for form in {*pasts, *participles} - {base}:
            forms[form] |= {"adj", "v"}
            if Word(form, "n") not in sources.wordnet.uses:
                forms[form].add("n")
    for plural in sources.lists.plurals.values():
        forms[plural] |= {"n", "adj", "v"}
    for entry in sources.lists.additions:
        if entry.scat == "adj" and entry.inflected:
            forms[entry.spelling] |= set(OPEN_CLASSES)
    return forms


def _stands_alone(
    word: Word, words: set[Word], irregular: dict[str, set[str]], sources: Sources
) -> bool:
    """False for a dictionary word that is only a form of another: `arms`, `amazing`, `lost`."""
    spelling, seen = word.spelling, sources.attested
    if word.scat == "v" and spelling in sources.lists.verbs:
        return True
    if word.scat in irregular.get(spelling, ()):
        return bool(seen.corpus.finite[word] and seen.children[word] and word.scat != "v")
    if seen.corpus.finite[word]:
        return True
    for ending, scat in _INFLECTIONS:
        if word.scat == "v" or (word.scat == "n" and not _NOMINAL_FORM.search(spelling)):
            break
        if word.scat == "n" and ending in ("er", "est"):
            continue
        for base in bases(spelling, ending):
            is_verb = scat == "v" and _is_verb_at_times(base, words, sources)
            if (is_verb or Word(base, scat) in words) and not spelling.endswith("ss"):
                return False
    return True


def _is_verb_at_times(spelling: str, words: set[Word], sources: Sources) -> bool:
    return Word(spelling, "v") in sources.wordnet.senses and Word(spelling, "n") in words


def _converts(entry: Entry) -> bool:
    """Whether the c-rules can use this entry as a verb. They cannot spell `trafficked`."""
    return entry.scat == "n" and not entry.deriv and not entry.spelling.endswith("ic")


def rare_verbs(entries: list[Entry], sources: Sources) -> list[Entry]:
    """Verbs that are read only with -ed or -ing, as their bare form is another word: `founded`."""
    inflectable = {entry.spelling for entry in entries if entry.scat == "v" or _converts(entry)}
    others = {entry.spelling for entry in entries}
    others |= {*sources.lists.reserved, *_irregular_forms(sources)}
    return [
        Entry.plain(spelling, "v").marked("bound", "+")
        for spelling in sorted(others - inflectable)
        if Word(spelling, "v") in sources.wordnet.senses
        and _level_with(spelling, "ed", sources) <= COMMON
        and not sources.lists.excludes(Word(spelling, "v"))
    ]

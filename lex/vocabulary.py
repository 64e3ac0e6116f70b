"""Which words the lexicon holds, and in which classes. Rare senses are left out here."""

import re
from collections import defaultdict

from lex.entry import Entry, Word
from lex.scowl import RAREST
from lex.sources import Sources
from lex.spelling import bases

OPEN_CLASSES = ("n", "v", "adj", "adv")
COMMON = 35
"""SCOWL's level for the words that everyone knows."""
GENERAL = 55
"""Its level for an ordinary dictionary, British words included."""
# A class that has less than this share of a word's uses is a rare sense.
_WORDNET_SHARE = 0.04
_CORPUS_SHARE = 0.05

_ADJECTIVE_ENDING = re.compile(r"(able|ible|al|ful|ic|ish|ive|less|like|ous|[^aeiou]y|ant|ent|ar)$")
_INFLECTIONS = (("s", "n"), ("s", "v"), ("ed", "v"), ("ing", "v"), ("er", "adj"), ("est", "adj"))
_AMERICAN = (("is(e|ation|er)$", r"iz\1"), ("yse$", "yze"), ("our", "or"), ("re$", "er"))


def choose_words(sources: Sources) -> set[Word]:
    """The uninflected open-class words, before any is analysed."""
    seen, lists = sources.attested, sources.lists
    spoken = {word.spelling for word in (*seen.corpus.finite, *seen.children)}
    spellings = {s for s in sources.levels if s in spoken or _is_general(s, sources)}
    words = {Word(s, scat) for s in spellings for scat in _classes(s, sources)}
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
    return {word for word in words if not lists.excludes(word)}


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
    limit = {1: 0, 2: 0, 3: COMMON, 4: 50}.get(len(spelling), GENERAL)
    return sources.levels[spelling] <= limit


def _classes(spelling: str, sources: Sources) -> set[str]:
    listed = _dictionary_classes(spelling, sources)
    found = _usual_classes(spelling, listed, sources) if listed else _guess(spelling, sources)
    corpus = {c: sources.attested.corpus.finite[Word(spelling, c)] for c in OPEN_CLASSES}
    for scat in OPEN_CLASSES:
        word = Word(spelling, scat)
        by_clan = corpus[scat] > _CORPUS_SHARE * sum(corpus.values())
        by_people = sources.attested.children[word]
        if scat == "adv" and len(listed) > 1:
            keep = scat in listed and by_people >= 2 and by_clan
        elif scat in listed:
            keep = by_clan or by_people >= 2
        else:
            keep = by_clan and (by_people >= 2 or corpus[scat] == sum(corpus.values()))
        if keep:
            found.add(scat)
    return found


def _dictionary_classes(spelling: str, sources: Sources) -> list[str]:
    american = (re.sub(british, own, spelling) for british, own in _AMERICAN)
    return next(filter(None, map(sources.wordnet.classes, (spelling, *american))), [])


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
            keep = uses[scat] > total / 2 or spelling.endswith(("ly", "ward", "wise"))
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
    stems = (spelling, spelling[:-1], spelling + spelling[-1], spelling[:-1] + "i", spelling + "e")
    forms = (stem + tail for stem in stems for tail in (ending, "e" + ending))
    return min((sources.levels[f] for f in forms if spelling in bases(f, ending)), default=99)


def _guess(spelling: str, sources: Sources) -> set[str]:
    """The classes of a word that WordNet lacks, from its ending and its other forms."""
    for ending, _ in _INFLECTIONS:
        if ending != "er" and any(base in sources.levels for base in bases(spelling, ending)):
            return set()
    if spelling.endswith("er") and spelling[:-2] + "est" in sources.levels:
        return set()
    if spelling.endswith("ly"):
        return {"adv"}
    if _level_with(spelling, "ing", sources) <= RAREST:
        return {"v"}
    if _level_with(spelling, "s", sources) <= RAREST or spelling.endswith(("ness", "ity")):
        return {"n"}
    return {"adj" if _ADJECTIVE_ENDING.search(spelling) or spelling.endswith("ed") else "n"}


def _irregular_forms(sources: Sources) -> dict[str, set[str]]:
    """For each irregular form, the classes in which a dictionary would merely repeat it."""
    forms = defaultdict(set)
    for base, (pasts, participles) in sources.lists.verbs.items():
        for form in {*pasts, *participles} - {base}:
            forms[form] |= {"adj", "v"}
            if Word(form, "n") not in sources.wordnet.uses:
                forms[form].add("n")
    for plural in sources.lists.plurals.values():
        forms[plural] |= {"n", "adj", "v"}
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
        if word.scat == "v" or (ending.startswith("e") and word.scat != "adj"):
            continue
        for base in bases(spelling, ending):
            is_verb = scat == "v" and _is_verb_at_times(base, words, sources)
            if (is_verb or Word(base, scat) in words) and not spelling.endswith("ss"):
                return False
    return True


def _is_verb_at_times(spelling: str, words: set[Word], sources: Sources) -> bool:
    return Word(spelling, "v") in sources.wordnet.senses and Word(spelling, "n") in words


def rare_verbs(entries: list[Entry], sources: Sources) -> list[Entry]:
    """Verbs that are read only with -ed or -ing, as their bare form is another word: `founded`."""
    nouns_and_verbs = {entry.spelling for entry in entries if entry.scat in ("n", "v")}
    others = {entry.spelling for entry in entries}
    others |= {*sources.lists.reserved, *_irregular_forms(sources)}
    return [
        Entry.plain(spelling, "v").marked("bound", "+")
        for spelling in sorted(others - nouns_and_verbs)
        if Word(spelling, "v") in sources.wordnet.senses
        and _level_with(spelling, "ed", sources) <= COMMON
        and not sources.lists.excludes(Word(spelling, "v"))
    ]

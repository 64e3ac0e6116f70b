"""Keeping rare words from crowding out everyday ones.

A dictionary has `perro` as an adjective, `comer` as a noun and `aguar` as a verb. An entry that
the text hardly uses, beside a homograph that it does use, is dropped. Where the entry is sound
but one of its forms spells a much commoner word, only that reading of that word is excluded.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence

from lex.spanish.cues import Cues
from lex.spanish.entry import LexiconLine
from lex.spanish.usage import Lexeme, Use
from lex.spanish.verbs import PLAIN, is_regularised

_ENOUGH_USES = 4
# Beside a verb's form, a noun needs this share of its spellings' uses to follow a determiner.
_SHARE = 0.02
_SHARE_OF_AN_ADJECTIVE = 0.06
_SHARE_OF_A_READING = 0.1
_USES_OF_AN_EVERYDAY_VERB = 25
_EVALUATIVE = re.compile("-(DIM|AUG|SUPER)|&DIM")


class Evidence:
    def __init__(self, uses: Sequence[Use]) -> None:
        self.by_word: dict[str, list[Use]] = defaultdict(list)
        self.by_lexeme: dict[Lexeme, list[Use]] = defaultdict(list)
        for use in uses:
            self.by_word[use.word].append(use)
            self.by_lexeme[use.lexeme].append(use)
        self.counts = {word: round(_total(found)) for word, found in self.by_word.items()}
        self.alone = Counter[Lexeme]()
        """Each lexeme's uses in words that can belong to no other."""
        for word, found in self.by_word.items():
            if len({use.lexeme for use in found}) == 1:
                self.alone[found[0].lexeme] += self.counts[word]

    def elsewhere(self, use: Use) -> float:
        """The uses of a reading's lexeme in other words."""
        return _total([other for other in self.by_lexeme[use.lexeme] if other.word != use.word])


def unneeded(evidence: Evidence, cues: Cues, wanted: Collection[Lexeme]) -> set[Lexeme]:
    """The nouns and adjectives to drop, apart from the `wanted`."""
    dropped = set()
    for lexeme, uses in evidence.by_lexeme.items():
        own = [use for use in uses if not _is_derived(use) and "ADV" not in use.inflection]
        if not own or lexeme[0] not in ("n", "adj") or lexeme in wanted:
            continue
        words = {use.word for use in own}
        rivals = [use for word in words for use in evidence.by_word[word] if use.lexeme != lexeme]
        verbs = [use for use in rivals if use.lexeme[0] == "v" and not _is_derived(use)]
        count = sum(evidence.counts[word] for word in words)
        if lexeme[0] == "n":
            is_doubtful = count >= _ENOUGH_USES * 2 and _is_in_use(verbs, count, evidence)
            is_rare = is_doubtful and sum(cues.surely_noun[w] for w in words) < _SHARE * count
        else:
            # The tagset has cansado and roto as participles, whatever their place.
            participles = [use for use in verbs if "PPART" in use.inflection]
            is_outnumbered = count >= _ENOUGH_USES and _total(own) < _SHARE_OF_AN_ADJECTIVE * count
            is_rare = _is_in_use(participles, count, evidence) or (bool(verbs) and is_outnumbered)
        if is_rare or _is_diminutive(lexeme, count, rivals, evidence):
            dropped.add(lexeme)
    return dropped


def exclusions(
    evidence: Evidence, lines: Sequence[LexiconLine], wanted: Collection[Lexeme]
) -> Iterator[Use]:
    changes = {line.lexeme: line.value("change") for line in lines if not line.stem}
    accented = Counter[str]()
    for word, count in evidence.counts.items():
        if word != word.translate(PLAIN):
            accented[word.translate(PLAIN)] += count
    for word, found in evidence.by_word.items():
        sound = _least_derived([use for use in found if not _is_childish(use, changes)] or found)
        kept = [u for u in sound if u.lexeme in wanted or not _is_far_fetched(u, sound, evidence)]
        if accented[word] > 2 * evidence.counts[word]:
            kept = [u for u in kept if u.lexeme in wanted or not _hides_accent(u, evidence)]
        yield from (use for use in found if use not in kept)


def _least_derived(found: list[Use]) -> list[Use]:
    """A listed noun is not also a diminutive (ratón), and a diminutive has one base (patito)."""
    plain = [use for use in found if not _is_derived(use)]
    derived = [use for use in found if _is_derived(use)]
    if not derived or any(use.lexeme[0] not in ("v", "co") for use in plain):
        return plain
    best = max(derived, key=lambda use: use.expected)
    if plain and best.expected < _SHARE_OF_AN_ADJECTIVE * _total(plain):
        return plain
    bases = {use.lexeme[0]: use.lexeme for use in sorted(derived, key=lambda use: use.expected)}
    likely = [use for use in derived if use.expected > _SHARE * best.expected]
    return plain + [use for use in likely if use.lexeme in bases.values()]


def _is_in_use(verbs: list[Use], count: int, evidence: Evidence) -> bool:
    """Whether one of these verbs is common enough to account for so many uses of a word."""
    return any(evidence.elsewhere(use) > count / 2 for use in verbs)


def _is_diminutive(lexeme: Lexeme, count: int, rivals: list[Use], evidence: Evidence) -> bool:
    """Whether a word in -ito has a base that is commoner than itself."""
    return lexeme[1].endswith(("ito", "ita", "ísimo")) and any(
        _EVALUATIVE.search(use.inflection) and evidence.elsewhere(use) > count for use in rivals
    )


def _is_far_fetched(use: Use, found: list[Use], evidence: Evidence) -> bool:
    if use.lexeme[0] not in ("n", "adj", "v") or _total(found) < _ENOUGH_USES:
        return False
    others = _total([other for other in found if other.lexeme[1] != use.lexeme[1]])
    if use.lexeme[0] == "v":
        others = _total([x for x in found if x.lexeme != use.lexeme and x.lexeme[0] != "co"])
        verbs = [evidence.alone[x.lexeme] for x in found if x.lexeme[0] == "v"]
        enough = max(_ENOUGH_USES, min(_SHARE * max(others, *verbs), _USES_OF_AN_EVERYDAY_VERB))
        is_rare = evidence.alone[use.lexeme] < enough
        # Commands with vos or a clitic spell many other words: bebé, tomate.
        is_odd = "IMP" in use.inflection and ("~" in use.reading or use.word[-1] in "áéí")
        is_rare |= is_odd and use.expected < 1
    else:
        is_rare = "-" in use.inflection and evidence.elsewhere(use) < _SHARE_OF_A_READING * others
    return is_rare and use.expected < _SHARE_OF_A_READING * others


def _hides_accent(use: Use, evidence: Evidence) -> bool:
    """`tenia` is a tapeworm, but whoever types it means `tenía`, and should be told."""
    is_open = use.lexeme[0] in ("n", "adj", "v")
    return is_open and (_is_derived(use) or evidence.elsewhere(use) < evidence.counts[use.word])


def _is_childish(use: Use, changes: dict[Lexeme, str]) -> bool:
    scat, lemma = use.lexeme
    return scat == "v" and is_regularised(
        use.word, lemma, use.inflection, changes.get(use.lexeme, "")
    )


def _is_derived(use: Use) -> bool:
    return "#" in use.reading or bool(_EVALUATIVE.search(use.inflection))


def _total(uses: list[Use]) -> float:
    return sum(use.expected for use in uses)

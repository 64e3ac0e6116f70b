"""Spelling suggestions for unknown words. Every suggestion is a word that the grammar accepts."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from math import log10

from clanmor.errors import GrammarError
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.source import EN_DASH, dashed
from clanmor.mor.trie import Trie

_MOST = 3
_LONGEST_WORD = 30
_MAX_STEPS = 50_000
_ALPHABET_SIZE = 45
_SAMPLE_SIZE = 1500
_SHORTEST_WITH_ANY_SLIP = 3
_SHORTEST_WITH_TWO_SLIPS = 7
_JOINERS = ("", "_", "+", EN_DASH)


def suggest(analyzer: Analyzer, word: str, counts: Mapping[str, int] | None = None) -> list[str]:
    """Up to three known words like this one, best first. Words frequent in `counts` lead."""
    word = dashed(word)
    if len(word) > _LONGEST_WORD or "@" in word or "$" in word:
        return []
    costs: dict[str, float] = {}
    last_step = analyzer.searcher.steps + _MAX_STEPS
    for slips, base in ((_common_slips, 0), (_other_slips, 1.5), (_two_slips, 3)):
        if costs and min(costs.values()) < base:
            break
        candidates = (each for each in slips(analyzer.trie, word) if each != word)
        for known, affixes in _known(analyzer, candidates, last_step).items():
            costs.setdefault(known, base + affixes + (known[0].lower() != word[0].lower()) / 4)
    for known in costs:
        if counts and counts.get(known):
            costs[known] -= 1 + log10(counts[known])
    best = sorted(costs, key=costs.__getitem__)[:_MOST]
    return [known for known in best if costs[known] < costs[best[0]] + 1]


def _known(analyzer: Analyzer, candidates: Iterable[str], last_step: int) -> dict[str, int]:
    """The candidates that have a reading, each with the affix count of its plainest."""
    known = {}
    for candidate in dict.fromkeys(candidates):
        if analyzer.searcher.steps > last_step:
            break
        try:
            results = analyzer.search(candidate)
        except GrammarError:
            break
        if readings := analyzer.writer.readings(candidate, results):
            known[candidate.replace(EN_DASH, "-")] = min(map(_affix_count, readings))
    return known


def _affix_count(reading: str) -> int:
    """Rules overgenerate most with prefixes, so these count double."""
    return 2 * reading.count("#") + sum(map(reading.count, ("-", "~", "$")))


def _common_slips(trie: Trie, word: str) -> Iterator[str]:
    """Swapped or doubled letters, and wrong capitals, accents, apostrophes or joiners."""
    yield from _with_other_allomorphs(trie, word)
    yield unicodedata.normalize("NFC", word.replace("’", "'"))
    yield word.lower()
    yield word[:1].upper() + word[1:]
    for joiner in _JOINERS:
        yield "".join(joiner if letter in _JOINERS else letter for letter in word)
    for at, letter in enumerate(word):
        before, after = word[:at], word[at + 1 :]
        yield before + after[:1] + letter + after[1:]
        yield before + after if after.startswith(letter) else before + letter * 2 + after
        if at:
            yield f"{before}'{letter}{after}"
        for other in _alphabet(trie).get(_unaccented(letter), ""):
            yield before + other + after


def _with_other_allomorphs(trie: Trie, word: str) -> Iterator[str]:
    """`ponys`: a stem and a suffix are both known, but the stem is spelt otherwise there."""
    for surface, allomorphs in trie.beginnings(word):
        suffix = word[len(surface) :]
        if len(surface) < _SHORTEST_WITH_ANY_SLIP or not trie.allomorphs(suffix):
            continue
        stems = {allomorph.stem for allomorph in allomorphs}
        for other in trie.surfaces(surface[:-1]):
            if abs(len(other) - len(surface)) <= 1 and any(
                allomorph.stem in stems for allomorph in trie.allomorphs(other)
            ):
                yield other + suffix
                if len(other) == len(surface) and other != surface:
                    yield from (other + letter + suffix for letter in _alphabet(trie))


def _other_slips(trie: Trie, word: str) -> Iterator[str]:
    """Any one letter missing, wrong or too many."""
    if len(word) < _SHORTEST_WITH_ANY_SLIP:
        return
    letters = "".join(_alphabet(trie).values())
    boundaries = [0] + [len(surface) for surface, _ in trie.beginnings(word) if len(surface) > 1]
    for at in range(len(word) + 1):
        before, after = word[:at], word[at:]
        yield before + after[1:]
        begun = [word[start:at] for start in boundaries if start <= at]
        begun = [text for text in begun if not text or trie.leads_on(text)]
        for letter in letters:
            if any(trie.leads_on(text + letter) for text in begun):
                yield before + letter + after
                yield before + letter + after[1:]


def _two_slips(trie: Trie, word: str) -> Iterator[str]:
    """Two slips in a long word, after its first letter and before its ending."""
    if len(word) < _SHORTEST_WITH_TWO_SLIPS:
        return
    from rapidfuzz.distance import OSA
    from rapidfuzz.process import extract

    surfaces = trie.surfaces(word[0])
    for length in range(len(word), max(len(word) - 4, _SHORTEST_WITH_TWO_SLIPS - 1), -1):
        for surface, _, _ in extract(word[:length], surfaces, scorer=OSA.distance, score_cutoff=2):
            candidate = surface + word[length:]
            if OSA.distance(word, candidate) <= 2:
                yield candidate


@lru_cache(maxsize=1)
def _alphabet(trie: Trie) -> dict[str, str]:
    """The lexicon's commonest letters, those that differ only by an accent together."""
    sample = "".join(trie.surfaces(every=1 + len(trie.lines) // _SAMPLE_SIZE)).lower()
    families: dict[str, str] = {}
    for letter, _ in Counter(sample).most_common(_ALPHABET_SIZE):
        families[_unaccented(letter)] = families.get(_unaccented(letter), "") + letter
    return families


def _unaccented(letter: str) -> str:
    return unicodedata.normalize("NFD", letter)[0]

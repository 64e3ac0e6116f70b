"""Spelling suggestions for unknown words. Every suggestion is a word that the grammar accepts.

Candidates are made by undoing the slips that people make, and ranked as in a noisy-channel
speller: by how rare the slip is, and how rare the word. So `dont` gives `don't` before `donut`.
Rules accept much that nobody says (`nickely`), so a grammar may list its real words, with their
counts, in frequencies.txt. Without that list, words with fewer affixes are preferred.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import combinations, product, repeat
from math import inf, log10

from clanmor.errors import ClanmorError, GrammarError
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.rules.categories import value_of
from clanmor.mor.rules.source import EN_DASH, dashed
from clanmor.mor.rules.trie import Trie
from clanmor.mor.search import Result
from clanmor.storage.files import read_text
from clanmor.storage.paths import file_in

FREQUENCIES = "frequencies.txt"
_MOST = 3
_MOST_ACCENTS = 2
_MOST_TRIED = 500
_UNLISTED = 0.6
_PLAIN = 0.4
_GOOD_ENOUGH = (-inf, -inf, 1.5)
_FREQUENCY_WEIGHT = 0.4
_LONGEST_WORD = 30
_MAX_STEPS = 50_000
_ALPHABET_SIZE = 45
_SAMPLE_SIZE = 1500
_SHORTEST_WITH_ANY_SLIP = 3
_SHORTEST_WITH_TWO_SLIPS = 7
_DOUBLED = re.compile(r"(.)(?=\1)")
_APOSTROPHES = re.compile("['’`´]")
_JOINERS = ("", "_", "+", EN_DASH)
_JOINER = re.compile(f"[-_+{EN_DASH}]")


def suggest(analyzer: Analyzer, word: str, counts: Mapping[str, int] | None = None) -> list[str]:
    """Up to three known words like this one, best first. Words frequent in `counts` lead."""
    word = dashed(word)
    if len(word) > _LONGEST_WORD or "@" in word or "$" in word:
        return []
    real = _frequencies(analyzer)
    costs = _with_accents(analyzer, word) or _costs(analyzer, word, real, counts or {})
    for known in costs:
        costs[known] -= _FREQUENCY_WEIGHT * log10(1 + real.get(known, 0))
        if counts and counts.get(known):
            costs[known] -= 1 + log10(counts[known])
    ranked: dict[str, str] = {}
    for known in sorted(costs, key=costs.__getitem__):
        ranked.setdefault(_JOINER.sub("", known), known)
    best = list(ranked.values())[:_MOST]
    return [known for known in best if costs[known] < costs[best[0]] + 1]


@lru_cache(maxsize=4)
def _frequencies(analyzer: Analyzer) -> dict[str, int]:
    """Each line is a count, then words. Hints are not worth an error, so the rest is skipped."""
    path = file_in(analyzer.files.crules.parent, FREQUENCIES)
    try:
        lines = read_text(path).splitlines() if path else []
    except ClanmorError:
        lines = []
    found: dict[str, int] = {}
    for count, *words in map(str.split, filter(re.compile(r"[0-9]{1,12}\s").match, lines)):
        found.update(zip(words, repeat(int(count))))
    return found


def _with_accents(analyzer: Analyzer, word: str) -> dict[str, float]:
    """The known words that differ only in accents. If there is one, no other is worth a hint."""
    families = [_alphabet(analyzer.trie).get(_unaccented(letter), "") for letter in word]
    places = [at for at, family in enumerate(families) if family.replace(word[at], "")]
    for changed in (combinations(places, number) for number in range(1, _MOST_ACCENTS + 1)):
        choices = (
            [families[at] if at in chosen else letter for at, letter in enumerate(word)]
            for chosen in changed
        )
        candidates = {"".join(letters) for choice in choices for letters in product(*choice)}
        tried = sorted(candidates - {word})[:_MOST_TRIED]
        costs = ((each.replace(EN_DASH, "-"), _oddness(analyzer, each)) for each in tried)
        if found := {each: cost for each, cost in costs if cost < inf}:
            return found
    return {}


def _costs(
    analyzer: Analyzer, word: str, real: Mapping[str, int], counts: Mapping[str, int]
) -> dict[str, float]:
    """The known words nearby, each with how far-fetched it is. A suffix adds a little."""
    costs: dict[str, float] = {}
    tried = {word}
    last_step = analyzer.searcher.steps + _MAX_STEPS
    for slips, base in ((_common_slips, 0), (_other_slips, 1), (_two_slips, 2)):
        # A frequent word may make up for a rarer slip, so with a list the search goes further.
        if costs and min(costs.values()) < (_GOOD_ENOUGH[base] if real else base):
            break
        for candidate in slips(analyzer.trie, word):
            if analyzer.searcher.steps > last_step:
                return costs
            if candidate in tried or _is_new_compound(analyzer.trie, candidate, word):
                continue
            tried.add(candidate)
            is_real = candidate in real or bool(counts.get(candidate))
            if real and not is_real:
                inflected = not base and any(candidate[:-n] in real for n in (1, 2, 3))
                cost = base + _unlisted_cost(analyzer, candidate, inflected)
            else:
                oddness = _oddness(analyzer, candidate)
                cost = base if is_real and oddness < inf else base + oddness
            if cost < inf:
                begins_otherwise = candidate[0].lower() != word[:1].lower()
                cost += begins_otherwise / 4 + _rarity_of_slip(word, candidate, is_common=not base)
                costs[candidate.replace(EN_DASH, "-")] = cost
    return costs


def _unlisted_cost(analyzer: Analyzer, candidate: str, may_be_inflected: bool) -> float:
    """A word that the list lacks must be an entry, or a plain inflection of a word that it has."""
    is_entry = bool(analyzer.trie.allomorphs(candidate))
    oddness = _oddness(analyzer, candidate) if is_entry or may_be_inflected else inf
    return oddness + _UNLISTED if is_entry or oddness < _PLAIN else inf


def _rarity_of_slip(word: str, candidate: str, is_common: bool) -> float:
    """People err most over apostrophes and doubled letters, and omit sooner than add or change."""
    if _APOSTROPHES.sub("", word.lower()) == _APOSTROPHES.sub("", candidate.lower()):
        # A final -s is as often a misspelt plural: `babys`.
        return 0 if candidate.endswith("'s") else -1.5
    if _DOUBLED.sub("", word) == _DOUBLED.sub("", candidate):
        return -0.65
    letters = iter(candidate)
    return 0 if is_common or all(letter in letters for letter in word) else 0.6


def _is_new_compound(trie: Trie, candidate: str, word: str) -> bool:
    """Rules may join any two words, so only a listed entry is reason to add or change a joiner."""
    joiners = _JOINER.findall(candidate)
    if not joiners or joiners == _JOINER.findall(word):
        return False
    return not any(_JOINER.findall(surface) == joiners for surface, _ in trie.beginnings(candidate))


def _oddness(analyzer: Analyzer, candidate: str) -> float:
    """That of its plainest reading. Rules overgenerate most with prefixes and derivation."""
    try:
        results = analyzer.search(candidate)
    except GrammarError:
        return inf
    oddness = inf
    for result in results:
        for reading in analyzer.writer.readings(candidate, [result]):
            suffixes, clitics = result.parse.count("-"), sum(map(result.parse.count, "~$"))
            # One suffix is as ordinary as none; it is a row of them that rules overgenerate.
            affixes = 2 * reading.count("#") + 1.5 * clitics + max(0, suffixes - 0.7)
            oddness = min(oddness, affixes + 0.3 * _is_derived(analyzer.trie, candidate, result))
    return oddness


def _is_derived(trie: Trie, candidate: str, result: Result) -> bool:
    """Whether its part of speech is not that of the stem that it begins with."""
    return not any(
        result.parse.startswith(allomorph.stem)
        and value_of(allomorph.category, "scat") == value_of(result.category, "scat")
        for _, allomorphs in trie.beginnings(candidate)[-2:]
        for allomorph in allomorphs
    )


def _common_slips(trie: Trie, word: str) -> Iterator[str]:
    """Swapped or doubled letters, and wrong capitals, accents, apostrophes or joiners."""
    yield from _with_other_allomorphs(trie, word)
    yield unicodedata.normalize("NFKC", _APOSTROPHES.sub("'", word))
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
        if at == 1:
            yield f"{before.upper()}'{letter}{after}"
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
        near = extract(word[:length], surfaces, scorer=OSA.distance, score_cutoff=2, limit=20)
        for surface, _, _ in near:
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

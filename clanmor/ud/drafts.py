"""MOR's readings as UD drafts: class, lemma, and the features that need no syntax.

A draft such as `verb|walk&past&perfect` keeps after `&` what the word's form allows. The tagger
and parser work on drafts, and the tree then settles the rest.
"""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import islice, product

from clanmor.chat.item import Chunk, Reading, alternatives, is_unknown
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.lookup import Lookup
from clanmor.ud.rules import Rules

_MOST_DRAFTS = 16
_LONGEST_ENDING = 8
_NOT_IN_A_LEMMA = str.maketrans({"-": "–", **dict.fromkeys("|&#~$^=[]", "_")})
_MARKER = re.compile(r"(?<=.)[@$].*")
_FEATURES = re.compile(r"(\|.[^-&~]*)[^~]*")
_SIMPLE_READING = re.compile(r"([\w:]+)\|(\w+)((?:[-&]\w+)*)")
_AFFIX = re.compile(r"\w+")
_LEMMA_SLOT = re.compile(r"(?<=\|)[*@]")


class Drafts(Lookup):
    """Maps a word to its drafts, joined by `^`."""

    def __init__(self, analyzer: Analyzer, rules: Rules) -> None:
        super().__init__(analyzer)
        self._rules = rules
        self._rules_for = cache(lambda name: [r for r in rules.readings if r.classes.match(name)])

    def _analyze(self, word: str) -> str | None:
        item = super()._analyze(word)
        if item is None:
            return None
        if is_unknown(item):
            return "?|" + item[2:].translate(_NOT_IN_A_LEMMA)
        spoken = _MARKER.sub("", self.spelling(word))
        drafts: list[str] = []
        for reading in dict.fromkeys(alternatives(item)):
            if simple := self._simple_drafts(reading, spoken):
                drafts += simple[:_MOST_DRAFTS]
                continue
            chunks = Reading.parse(reading).chunks
            options = [self._chunk_drafts(chunk, spoken, len(chunks) > 1) for chunk in chunks]
            drafts += map("~".join, islice(product(*options), _MOST_DRAFTS))
        return "^".join(_merged(drafts))

    def _simple_drafts(self, reading: str, word: str) -> list[str]:
        """Most readings are a stem and its inflections, and need not be taken apart."""
        parts = _SIMPLE_READING.fullmatch(reading)
        if parts and self._rules.inflections.issuperset(_AFFIX.findall(parts[3])):
            return self._mapped(parts[1], reading, word, parts[2], word)
        return []

    def _chunk_drafts(self, chunk: Chunk, word: str, has_clitics: bool) -> list[str]:
        own = (word.rpartition("'")[0] or word) if has_clitics else word
        lemma = self._lemma(chunk, own).translate(_NOT_IN_A_LEMMA) or "_"
        inflections = (str(a) for a in chunk.affixes if a.name in self._rules.inflections)
        text = f"{chunk.category}|{lemma}{''.join(inflections)}"
        return self._mapped(str(chunk.category), text, word, lemma, own)

    def _mapped(self, category: str, text: str, word: str, lemma: str, own: str) -> list[str]:
        """The results of the first rule that fits. `own` is the word without its clitics."""
        for pattern, conditions, results, _ in self._rules_for(category):
            if pattern.match(text) and not (
                conditions and any(bool(c.pattern.match(word)) != c.wanted for c in conditions)
            ):
                return _filled(results, lemma, own)
        return [f"x|{lemma}"]

    def _lemma(self, chunk: Chunk, word: str) -> str:
        """UD does not take words apart, so prefixes, compounds and derivation stay in the lemma."""
        if self._derivation(chunk):
            return self._uninflected(chunk, word)
        stem = chunk.stem
        if chunk.parts or "+" in stem:
            stem = stem.replace("+", next((joiner for joiner in "+_-" if joiner in word), ""))
        hyphen = "-" if chunk.prefixes and word.startswith(chunk.prefixes[0] + "-") else ""
        return hyphen.join((*chunk.prefixes, stem))

    def _derivation(self, chunk: Chunk) -> tuple[str, ...]:
        return tuple(name for name in chunk.suffixes if name not in self._rules.inflections)

    def _uninflected(self, chunk: Chunk, word: str) -> str:
        """The longest beginning of a derived word that MOR reads as it without its inflection.

        MOR gives `teach&dv-AGT-PL`, and never spells the lemma. So `teachers` is shortened a
        letter at a time, with each of the [endings] tried, until MOR answers `teach&dv-AGT`.
        """
        derivation = self._derivation(chunk)
        if chunk.suffixes[-1] == derivation[-1]:
            return word
        wanted = (chunk.prefixes, chunk.stem, derivation)
        for end in range(len(word) - 1, max(0, len(word) - _LONGEST_ENDING), -1):
            for form in (word[:end], *(word[:end] + ending for ending in self._rules.endings)):
                hosts = (Reading.parse(reading).host for reading in self.analyzer.readings(form))
                if any((host.prefixes, host.stem, host.suffixes) == wanted for host in hosts):
                    return form
        return word


@lru_cache(maxsize=50_000)
def bare(item: str) -> str:
    """Classes and lemmas alone, which is all that the tagger can learn from a treebank."""
    return "".join(_FEATURES.split(item))


def _filled(results: Sequence[str], lemma: str, word: str) -> list[str]:
    if "|@" not in "".join(results):
        return [draft.replace("|*", f"|{lemma}") for draft in results]
    slots = {"*": lemma, "@": word.translate(_NOT_IN_A_LEMMA)}
    return [_LEMMA_SLOT.sub(lambda slot: slots[slot[0]], draft) for draft in results]


def _merged(drafts: list[str]) -> list[str]:
    """One draft for each class and lemma, with every form that its readings allow."""
    if len(drafts) == 1 and drafts[0].count("&") < 2:
        return drafts
    groups: dict[str, list[str]] = {}
    for draft in drafts:
        groups.setdefault(bare(draft), []).append(draft)
    merged = []
    for group in groups.values():
        if len(group) == 1 and group[0].count("&") < 2:
            merged += group
            continue
        chunks = []
        for variants in zip(*(draft.split("~") for draft in group), strict=True):
            plainest = min((variant.partition("&")[0] for variant in variants), key=len)
            forms = sorted({form for variant in variants for form in variant.split("&")[1:]})
            chunks.append("&".join((plainest, *forms)))
        merged.append("~".join(chunks))
    return merged

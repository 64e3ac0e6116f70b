"""Which items of an old %mor tier still belong to a word of the main line.

Nothing says what the line was when the tier was made, and an item that MOR does not offer may be
stale or a person's correction. It is taken for stale only if it is plainly another word's:

    word now   old item       verdict
    swings     n|swing-PL     stays: MOR offers it
    fun        v|fun          stays: only the class differs
    put        v|put&PAST     stays: no word has these morphemes, so someone typed them
    wabbit     n|rabbit       stays: MOR has nothing better, and it is spelt much the same
    dogs       n|dog          goes: it is the analysis of `dog`
    cat        adj|zorpy      goes: it has nothing in common with the word

Items that are surely some word's, as the first two are, rebuild the old line, which is compared
with the new one like any edited text. The other items are then tried on the words left over
between the same neighbours.
"""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import lru_cache

from clanmor.chat.edits import follow_words
from clanmor.chat.item import Reading, alternatives
from clanmor.chat.notation import parse_chunk
from clanmor.pipeline.corrections.forms import WordForms, morphemes
from clanmor.stages import Items, Words

_REMEMBERED = 50_000
# The share of letters in common: `rabbit` with `wabbit` has 0.8, and `dog` with `goggie` 0.4.
_ALIKE = 0.6
_ALIKE_IF_UNKNOWN = 0.4
# How many left-over items a word is tried with.
_REACH = 20
_MARKER = re.compile(r"(?<=.)[@$].*")
_JOINERS = re.compile("[-+_–.]")


class ItemMatcher:
    def __init__(self, forms: WordForms) -> None:
        self._forms = forms
        self._own = lru_cache(_REMEMBERED)(self._own_morphemes)
        self.surely_fits = lru_cache(_REMEMBERED)(self._surely_fits)
        self._may_fit = lru_cache(_REMEMBERED)(self._weigh)

    def places(self, words: Words, items: Items, fresh: Sequence[str] = ()) -> dict[int, int]:
        """For each word that has an old item, that item's place.

        `fresh` is what the chain writes for the words today. It shows what context rules and
        POST's affix lists make of a word, which MOR does not offer.
        """
        owners: dict[str, list[int]] = {}
        for place, word in enumerate(words):
            for key in {*self._own(word), *fresh[place : place + 1]}:
                owners.setdefault(key, []).append(place)

        def owner(place: int, item: str) -> str:
            keys = (item, morphemes(alternatives(item)[0]))
            near = sorted(
                {n for k in keys for n in owners.get(k, ())}, key=lambda n: abs(n - place)
            )
            fits = (n for n in near if item in fresh[n : n + 1] or self.surely_fits(words[n], item))
            return next((words[n] for n in fits), f" {place}")

        old_line = [owner(place, item) for place, item in enumerate(items)]
        found = {word: item for item, word in follow_words(old_line, words).items()}
        self._fill_gaps(words, items, found)
        return found

    def _fill_gaps(self, words: Words, items: Items, found: dict[int, int]) -> None:
        taken, start = set(found.values()), 0
        for place, word in enumerate(words):
            if place not in found:
                for other in range(start, min(len(items), start + _REACH)):
                    if other in taken:
                        break
                    if self._may_fit(word, alternatives(items[other])[0], place == 0):
                        found[place] = other
                        taken.add(other)
                        break
            start = found.get(place, start - 1) + 1

    def _own_morphemes(self, word: str) -> frozenset[str]:
        """Those of its readings, and the word left whole, as in `n|scissors`."""
        whole = {word, _JOINERS.sub("", _MARKER.sub("", word)), morphemes(word)}
        return frozenset(whole.union(map(morphemes, self._forms.offered(word))))

    def _surely_fits(self, word: str, item: str) -> bool:
        reading = alternatives(item)[0]
        if item == word or reading in self._forms.offered(word):
            return "|" in item or item in self._forms.offered(word)
        is_own = "|" in reading and morphemes(reading) in self._own(word)
        return is_own and not self._has_new_marker(word, reading)

    def _has_new_marker(self, word: str, item: str) -> bool:
        """`a@l` and `back$v` are how CHAT corrects a class on the main line."""
        unmarked = _MARKER.sub("", word)
        return unmarked != word and item in self._forms.offered(unmarked)

    def _weigh(self, word: str, item: str, is_first: bool) -> bool:
        if "|" not in item or not any(map(str.isalnum, word)) or self._has_new_marker(word, item):
            return False
        offered, stem = self._forms.offered(word), self._stem(item)
        spelling = _JOINERS.sub("", _MARKER.sub("", word)).lower()
        likeness = SequenceMatcher(None, spelling, stem).ratio()
        if not offered or "@" in word:
            return likeness >= _ALIKE_IF_UNKNOWN or spelling[:1] == stem[:1]
        if morphemes(item).lower() in map(str.lower, self._own(word)):
            # People edit towards CHAT's rule: no capital at the start, but one for a name.
            return word[0].isupper() == is_first
        if likeness < _ALIKE and stem not in map(self._stem, offered):
            return False
        return not self._forms.has_word(item)

    def _stem(self, item: str) -> str:
        host = parse_chunk(item.partition("~")[0], True) if self._forms.ud else Reading.parse(item)
        return _JOINERS.sub("", host.stem).lower()

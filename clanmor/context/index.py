"""Find in one scan of a tier the few rules that could fire on it.

This is the Shift-And algorithm of Baeza-Yates and Gonnet, with words for characters, run for all
rules at once in one long integer. A *run* is a list of elements that must fit adjacent words, and a
rule cannot fire unless each of its runs occurs in the tier. Every place in every run has a bit, and
a word's *mask* has the bits of the elements that it fits. For the one run `det|* n|*`:

    word       mask   state = (state << 1 | starts) & mask
    det|the    01     01
    n|dog      10     10     the run's last bit is set, so the run occurs
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache

TIER_START = " "
"""Stands for `$b` at the head of a run. No element is spelt like this."""

CACHED_WORDS = 100_000


class RuleIndex:
    def __init__(self, runs: Iterable[Iterable[Sequence[str]]], elements: Iterable[str]) -> None:
        """Take the runs of each rule, and all the elements, those in no run included."""
        self.bits: dict[str, int] = {}
        self._next_bit = 1
        self._run_starts = 0
        self._required = [sum(self._add(run) for run in own if run) for own in runs]
        self._run_ends = sum(self._required)
        for element in elements:
            if element not in self.bits:
                self._add([element])
        self._initial = self.bits.pop(TIER_START, 0)
        self._rules_with = lru_cache(maxsize=20_000)(self._find_rules_with)

    def _add(self, run: Sequence[str]) -> int:
        self._run_starts |= self._next_bit
        for element in run:
            self.bits[element] = self.bits.get(element, 0) | self._next_bit
            self._next_bit <<= 1
        return self._next_bit >> 1

    def candidates(self, masks: Iterable[int]) -> tuple[int, ...]:
        """The numbers, in order, of the rules whose runs all occur among these words."""
        starts = self._run_starts
        reached = state = self._initial
        for mask in masks:
            state = (state << 1 | starts) & mask
            reached |= state
        return self._rules_with(reached & self._run_ends)

    def _find_rules_with(self, ends: int) -> tuple[int, ...]:
        return tuple(
            number for number, required in enumerate(self._required) if required & ends == required
        )

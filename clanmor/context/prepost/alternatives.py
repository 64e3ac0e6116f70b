"""When an ambiguous word fits the `^` alternatives of a PREPOST element.

Readings are assigned to alternatives greedily, each to the first that matches it, with no
backtracking. The word fits if every reading is assigned and every pattern has exactly one; a bare
`*` takes any number. So `n|*^*` fits `n|walk^v|walk`, but not `n|fish^n|fish&PL^v|fish`, whose
second noun finds `n|*` taken.
"""

from collections.abc import Sequence
from typing import NamedTuple

from clanmor.context.patterns import PatternSet, split_unescaped


def patterns_of(element: str) -> list[str]:
    return [
        choice.removeprefix("!")
        for alternative in split_unescaped(element, "^")
        for choice in split_unescaped(alternative, ",")
    ]


class _Alternative(NamedTuple):
    choices: tuple[tuple[int, bool], ...]
    """Each pattern's bit, and whether it is a veto."""
    wanted: int
    """The bits of the patterns that are not vetoes."""
    takes_any: bool


class Alternatives:
    """An element. A reading is given as the bits of the patterns that match it."""

    def __init__(self, element: str, patterns: PatternSet) -> None:
        self._alternatives = [_compile(text, patterns) for text in split_unescaped(element, "^")]
        self._needs = [
            alternative.wanted
            for alternative in self._alternatives
            if alternative.wanted and not alternative.takes_any
        ]

    def could_fit(self, matched_by_any_reading: int) -> bool:
        return all(need & matched_by_any_reading for need in self._needs)

    def assignment(self, readings: Sequence[int]) -> dict[int, int] | None:
        """The number of the reading assigned to each alternative, or None if there is no fit."""
        assigned: dict[int, int] = {}
        for number, reading in enumerate(readings):
            if not self._take(number, reading, assigned):
                return None
        return assigned if len(assigned) == len(self._needs) else None

    def _take(self, number: int, reading: int, assigned: dict[int, int]) -> bool:
        for place, (choices, _, takes_any) in enumerate(self._alternatives):
            if takes_any:
                return True
            for bit, is_veto in choices:
                if not reading & bit:
                    continue
                if not is_veto and place not in assigned:
                    assigned[place] = number
                    return True
                # A second reading defeats a single pattern, but merely passes a comma list by.
                if is_veto or len(choices) == 1:
                    return False
        return False

    def kept(self, place: int, readings: Sequence[int]) -> int | None:
        """The number of the reading that stays when a rule chooses the alternative at `place`."""
        choices, wanted, _ = self._alternatives[place]
        if len(choices) > 1:
            return (self.assignment(readings) or {}).get(place)
        return next((number for number, reading in enumerate(readings) if reading & wanted), None)


def _compile(text: str, patterns: PatternSet) -> _Alternative:
    choices = tuple(
        (patterns.bits([choice.removeprefix("!")]), choice.startswith("!"))
        for choice in split_unescaped(text, ",")
    )
    return _Alternative(choices, sum({bit for bit, veto in choices if not veto}), text == "*")

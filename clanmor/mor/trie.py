"""All allomorphs of a grammar, found by the beginnings of a word.

The trie is flat: a sorted list with one line of text for each surface, searched by bisection.
So it is loaded with a single `split`, and only the lines that words touch are ever decoded.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from clanmor.mor.categories import Category

# No grammar file holds this character, and it sorts before all others.
_SEPARATOR = "\0"
_MEMO_LIMIT = 50_000


class Allomorph(NamedTuple):
    category: Category
    stem: str
    gloss: str = ""
    compound: str = ""


Match = tuple[str, list[Allomorph]]
"""A surface and its allomorphs, in the order in which they were made."""


class Trie:
    def __init__(self, lines: list[str], categories: list[Category]) -> None:
        self.lines = lines
        self.categories = categories
        self._steps: dict[str, tuple[Match | None, bool]] = {}

    @classmethod
    def build(cls, allomorphs: Iterable[tuple[str, Category, str, str, str]]) -> "Trie":
        """From each allomorph's surface, category, stem, gloss and compound form."""
        numbers: dict[Category, int] = {}
        lines: dict[str, list[str]] = {}
        for surface, category, stem, gloss, compound in allomorphs:
            number = numbers.setdefault(category, len(numbers))
            record = f"{number}\0{stem}\0{gloss}\0{compound}"
            if surface in lines:
                lines[surface].append(record)
            elif surface:
                lines[surface] = [surface, record]
        return cls(sorted(map(_SEPARATOR.join, lines.values())), list(numbers))

    def beginnings(self, text: str) -> list[Match]:
        """The surfaces that the text begins with, shortest first."""
        matches = []
        steps = self._steps
        for end in range(1, len(text) + 1):
            prefix = text[:end]
            match, goes_on = steps.get(prefix) or self._step(prefix)
            if match:
                matches.append(match)
            if not goes_on:
                break
        return matches

    def _step(self, prefix: str) -> tuple[Match | None, bool]:
        """The allomorphs with this very surface, and whether a longer one begins with it."""
        lines = self.lines
        index = bisect_left(lines, prefix)
        match = None
        if _SEPARATOR in prefix:
            return None, False
        if index < len(lines) and lines[index].startswith(prefix + _SEPARATOR):
            match = self._decode(lines[index])
            index += 1
        if len(self._steps) >= _MEMO_LIMIT:
            self._steps.clear()
        step = self._steps[prefix] = match, index < len(lines) and lines[index].startswith(prefix)
        return step

    def _decode(self, line: str) -> Match:
        fields = line.split(_SEPARATOR)
        return fields[0], [
            Allomorph(self.categories[int(fields[at])], *fields[at + 1 : at + 4])
            for at in range(1, len(fields), 4)
        ]

    def surfaces(self, every: int = 1) -> list[str]:
        return [line[: line.index(_SEPARATOR)] for line in self.lines[::every]]

    def __iter__(self) -> Iterator[Match]:
        return map(self._decode, self.lines)

"""All allomorphs of a grammar, found by the beginnings of a word.

The trie is flat: a sorted list with one line of text for each surface, searched by bisection. For
`ponies`, the prefixes `p`, `po`, `pon`... are looked up in turn; `ponie` has a line, and the walk
ends when no line begins with the prefix. So the trie is loaded with a single `split`, and only the
lines that words touch are ever decoded.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from clanmor.mor.rules.categories import Category

# No grammar file holds this character, and it sorts before all others.
_SEPARATOR = "\0"
_LAST_CHARACTER = "\U0010ffff"
_FIELDS = 5
_MEMO_LIMIT = 100_000


class Allomorph(NamedTuple):
    category: Category
    stem: str
    gloss: str = ""
    compound: str = ""
    origin: str = ""
    """Numbers that `origins.py` turns into the entry and a-rule behind it."""


Match = tuple[str, list[Allomorph]]
"""A surface and its allomorphs, in the order in which they were made."""

_Lookahead = tuple[Match | None, bool]
_DEAD_END: _Lookahead = (None, False)
_ON_THE_WAY: _Lookahead = (None, True)


class Trie:
    def __init__(self, lines: list[str], categories: list[Category]) -> None:
        self.lines = lines
        self.categories = categories
        self._steps: dict[str, _Lookahead] = {}

    @classmethod
    def build(cls, allomorphs: Iterable[tuple[str, Category, str, str, str, str]]) -> "Trie":
        """From each allomorph's surface, followed by the fields of `Allomorph`."""
        numbers: dict[Category, int] = {}
        lines: dict[str, list[str]] = {}
        for surface, category, stem, gloss, compound, origin in allomorphs:
            number = numbers.setdefault(category, len(numbers))
            record = f"{number}\0{stem}\0{gloss}\0{compound}\0{origin}"
            if surface in lines:
                lines[surface].append(record)
            elif surface:
                lines[surface] = [surface, record]
        return cls(sorted(map(_SEPARATOR.join, lines.values())), list(numbers))

    def beginnings(self, text: str) -> list[Match]:
        """The surfaces that the text begins with, shortest first."""
        matches = []
        steps = self._steps
        prefix = ""
        for character in text:
            prefix += character
            match, goes_on = steps.get(prefix) or self._step(prefix)
            if match:
                matches.append(match)
            if not goes_on:
                break
        return matches

    def _step(self, prefix: str) -> _Lookahead:
        """The allomorphs with this very surface, and whether a longer one begins with it."""
        lines = self.lines
        index = bisect_left(lines, prefix)
        if index == len(lines) or not lines[index].startswith(prefix) or _SEPARATOR in prefix:
            step = _DEAD_END
        elif lines[index][len(prefix)] != _SEPARATOR:
            step = _ON_THE_WAY
        else:
            goes_on = index + 1 < len(lines) and lines[index + 1].startswith(prefix)
            step = self._decode(lines[index]), goes_on
        if len(self._steps) >= _MEMO_LIMIT:
            self._steps.clear()
        self._steps[prefix] = step
        return step

    def _decode(self, line: str) -> Match:
        fields = line.split(_SEPARATOR)
        allomorphs = []
        for at in range(1, len(fields), _FIELDS):
            fields[at] = self.categories[int(fields[at])]
            allomorphs.append(Allomorph._make(fields[at : at + _FIELDS]))
        return fields[0], allomorphs

    def surfaces(self, prefix: str = "", every: int = 1) -> list[str]:
        first, last = (bisect_left(self.lines, each) for each in (prefix, prefix + _LAST_CHARACTER))
        return [line[: line.index(_SEPARATOR)] for line in self.lines[first:last:every]]

    def allomorphs(self, surface: str) -> list[Allomorph]:
        match, _ = self._steps.get(surface) or self._step(surface)
        return match[1] if match else []

    def leads_on(self, prefix: str) -> bool:
        """Whether some surface begins with this text."""
        return (self._steps.get(prefix) or self._step(prefix)) is not _DEAD_END

    def __iter__(self) -> Iterator[Match]:
        return map(self._decode, self.lines)

"""The trees of a batch laid end to end in arrays, so that one test serves all their nodes.

`det|the noun|dog .` and `intj|no !` become five nodes, counted from 0, with the heads 1 1 1 3 3: a
root is its own head. Texts are numbered, so a pattern is tried once on each, however often it
occurs.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from clanmor.arrays import Array, spans
from clanmor.bulk import Memo
from clanmor.chat.item import chunks
from clanmor.stages import Items, Tree


class Column(NamedTuple):
    """A text for each of many things."""

    numbers: Array
    texts: list[str]

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Column":
        numbers: dict[str, int] = defaultdict(count().__next__)
        return cls(np.fromiter(map(numbers.__getitem__, texts), np.intp), list(numbers))

    def at(self, places: Array) -> "Column":
        return Column(self.numbers[places], self.texts)

    def mapped(self, function: Callable[[str], object], kind: type = bool) -> Array:
        """The function's result for each thing."""
        present = np.flatnonzero(np.bincount(self.numbers, minlength=len(self.texts)))
        results: Array = np.zeros(len(self.texts), kind)
        results[present] = np.fromiter(
            map(function, map(self.texts.__getitem__, present.tolist())), kind, len(present)
        )
        return results.take(self.numbers)

    def begins(self, *beginnings: str) -> Array:
        return self.mapped(lambda text: text.startswith(beginnings))


class Forest:
    """Unless its comment says otherwise, an array or column has an entry for each node."""

    def __init__(self, batch: Sequence[Items], trees: Sequence[Tree]) -> None:
        self.items = Column.of(chain.from_iterable(batch))
        """For each item."""
        self.item_counts = np.fromiter(map(len, batch), np.intp, len(batch))
        """For each tree."""
        pieces = list(map(_chunks_of, self.items.texts))
        distinct = Column.of(chain.from_iterable(pieces))
        counts = np.fromiter(map(len, pieces), np.intp, len(pieces))
        self.chunk_counts = counts[self.items.numbers]
        """For each item."""
        firsts = (np.cumsum(counts) - counts)[self.items.numbers]
        self.chunks = distinct.at(spans(firsts, self.chunk_counts))
        self.labels = Column.of(chain.from_iterable([tree.labels for tree in trees]))
        if len(self.labels.numbers) != len(self.chunks.numbers):
            raise ValueError("a tree needs one node for each word and clitic")
        self.sizes = sizes = np.array([len(tree.heads) for tree in trees], np.intp)
        """For each tree."""
        self.owners = np.repeat(np.arange(len(trees)), sizes)
        heads = np.fromiter(chain.from_iterable([tree.heads for tree in trees]), np.intp)
        self.is_root = heads == 0
        heads += np.repeat(np.cumsum(sizes) - sizes - 1, sizes)
        self.heads = np.where(self.is_root, np.arange(len(heads)), heads)

    def children(self, marked: Array) -> Array:
        """The places of those marked nodes that have a head."""
        return np.flatnonzero(marked & ~self.is_root)

    def has_child(self, marked: Array) -> Array:
        found = np.zeros(len(self.heads), bool)
        found[self.heads[self.children(marked)]] = True
        return found


def _split(item: str) -> list[str]:
    return chunks(item) if "~" in item or "$" in item else [item]


_chunks_of = Memo(_split, 50_000).__getitem__

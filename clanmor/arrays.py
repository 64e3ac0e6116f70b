"""Ragged data in NumPy: many short rows laid end to end, with the size of each."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

_LOWEST_SCORE = -40
"""Below the best of a row. No share is then exactly zero, so each has a logarithm."""


def runs(values: Array) -> tuple[Array, Array]:
    """Where each run of equal values starts, and how long it is."""
    changes = np.ones(len(values) + 1, bool)
    np.not_equal(values[1:], values[:-1], out=changes[1:-1])
    edges = changes.nonzero()[0]
    return edges[:-1], edges[1:] - edges[:-1]


def spans(starts: Array, lengths: Array) -> Array:
    """The ranges of these starts and lengths, one after another."""
    offsets = np.cumsum(lengths) - lengths
    ranges: Array = np.repeat(starts - offsets, lengths) + np.arange(lengths.sum())
    return ranges


def row_slices(sizes: Array) -> list[slice]:
    """Where each row lies. Sizes 2, 1 give 0:2 and 2:3."""
    edges = [0, *np.cumsum(sizes).tolist()]
    return list(map(slice, edges, edges[1:]))


def softmax(scores: Array, sizes: Array) -> Array:
    """Each score's share of its row. Scores 0, 0, 7 in rows of sizes 2, 1 give 0.5, 0.5, 1."""
    starts = np.cumsum(sizes) - sizes
    best = np.maximum.reduceat(scores, starts).repeat(sizes)
    odds = np.exp(np.maximum(scores - best, _LOWEST_SCORE))
    shares: Array = odds / np.add.reduceat(odds, starts).repeat(sizes)
    return shares

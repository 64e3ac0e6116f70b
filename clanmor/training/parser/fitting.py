"""Arithmetic that the guide and the search are both fitted with."""

import numpy as np

from clanmor.parser.native.templates import runs
from clanmor.parser.native.tokens import Array

DAMPING = 0.2


class AdaGrad:
    """Sparse gradient descent in which each weight slows as evidence about it builds up."""

    def __init__(self, size: int, rate: float) -> None:
        self.weights, self._squares, self._slopes = np.zeros((3, size), np.float32)
        self._rate = rate

    def update(self, cells: Array, errors: Array) -> None:
        """`cells` has a row for each template and a column for each error."""
        amounts = np.tile(errors.astype(np.float32), len(cells))
        cells = cells.astype(np.intp).ravel()
        np.add.at(self._slopes, cells, amounts)
        # A cell that is listed many times gets the same new value each time.
        slopes = self._slopes.take(cells)
        self._squares[cells] = squares = self._squares.take(cells) + slopes * slopes
        self.weights[cells] -= self._rate * slopes / np.sqrt(squares + DAMPING)
        self._slopes[cells] = 0


def softmax(scores: Array, groups: Array) -> Array:
    """Shares within each run of equal values in `groups`."""
    starts, sizes = runs(groups)
    odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes))
    shares: Array = odds / np.repeat(np.add.reduceat(odds, starts), sizes)
    return shares

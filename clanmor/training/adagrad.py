"""AdaGrad (Duchi, Hazan and Singer 2011), for tables of which a batch touches only a few cells.

Each weight has a step size of its own: the rate over the root of the sum of its squared gradients
so far. A rare feature therefore learns fast from its first example, and a common one settles.
With a rate of 0.1 and no damping, two gradients of 1 move a weight by 0.1 and then by 0.07.
"""

import numpy as np

from clanmor.arrays import Array


class AdaGrad:
    def __init__(self, shape: int | tuple[int, int], rate: float, damping: float = 0.2) -> None:
        """`damping` is added to each sum of squares, so that a tiny gradient moves little."""
        self.weights, self._squares, self._sums = (np.zeros(shape, np.float32) for _ in range(3))
        self._rate, self._damping = np.float32(rate), np.float32(damping)

    def step(self, cells: Array, gradients: Array, rates: Array | None = None) -> None:
        """One whole gradient for each cell or row. If a cell recurs, so must its gradient."""
        self._squares[cells] = squares = self._squares.take(cells, 0) + gradients * gradients
        self.weights[cells] -= self._scaled(gradients, squares, rates)

    def step_summed(self, cells: Array, errors: Array) -> None:
        """`cells` is (features, examples), and each cell of a column gets that column's error."""
        amounts = np.tile(errors.astype(np.float32), len(cells))
        cells = cells.astype(np.intp).ravel()
        np.add.at(self._sums, cells, amounts)
        self.step(cells, self._sums.take(cells))
        self._sums[cells] = 0

    def step_singly(self, cells: Array, gradients: Array) -> None:
        """Each entry is squared by itself, so gradients that cancel out still slow their weight."""
        np.add.at(self._squares, cells, gradients * gradients)
        np.add.at(self.weights, cells, -self._scaled(gradients, self._squares.take(cells)))

    def _scaled(self, gradients: Array, squares: Array, rates: Array | None = None) -> Array:
        rate = self._rate if rates is None else rates
        steps: Array = rate * gradients / np.sqrt(squares + self._damping)
        return steps

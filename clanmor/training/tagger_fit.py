"""Fitting one log-linear choice among readings, by AdaGrad with feature dropout."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clanmor.post.native_lattice import Indices, spans

EPOCHS = 8
LEARNING_RATE = 0.1
CAUTION = 0.3
"""Added to each weight's sum of squared gradients, so that rare features move little."""
DROPOUT = 0.3
BATCH_SIZE = 128
MIN_STEPS = 300


class Lessons(NamedTuple):
    """Choices to learn from. Each has `counts` consecutive rows of `slots` and `acceptable`."""

    counts: Indices
    weights: NDArray[np.float32]
    slots: NDArray[np.int32]
    """A row of features for each reading. Slot -1 stands for a feature that is absent."""
    acceptable: NDArray[np.bool_]


def fit(lessons: Lessons, used: Indices, bits: int, seed: int) -> NDArray[np.float32]:
    """The 2**bits weights that make the acceptable readings of the used lessons likely."""
    random = np.random.default_rng(seed)
    weights = np.zeros(2**bits + 1, np.float32)
    squares = np.full(2**bits + 1, CAUTION, np.float32)
    mean = np.zeros(2**bits + 1, np.float32)
    starts = np.cumsum(lessons.counts) - lessons.counts
    size = max(1, min(BATCH_SIZE, len(used) * EPOCHS // MIN_STEPS))
    for epoch in range(EPOCHS):
        order = random.permutation(used)
        for start in range(0, len(order), size):
            batch = order[start : start + size]
            rows = spans(starts[batch], lessons.counts[batch])
            _step(lessons, batch, rows, weights, squares, random)
        if epoch >= EPOCHS // 2:
            mean += weights
    return mean[:-1] / np.float32(EPOCHS - EPOCHS // 2)


def _step(
    lessons: Lessons,
    batch: Indices,
    rows: Indices,
    weights: NDArray[np.float32],
    squares: NDArray[np.float32],
    random: np.random.Generator,
) -> None:
    counts = lessons.counts[batch]
    starts = np.cumsum(counts) - counts
    owners = np.repeat(np.arange(len(batch)), counts)
    slots = lessons.slots.take(rows, axis=0).astype(np.intp)
    kept = random.random((len(batch), slots.shape[1]), np.float32) >= DROPOUT
    kept = kept.take(owners, axis=0)
    scores = np.einsum("ij,ij->i", weights.take(slots), kept) / np.float32(1 - DROPOUT)
    odds = np.exp(np.maximum(scores - np.maximum.reduceat(scores, starts)[owners], -40))
    wanted = odds * lessons.acceptable[rows]
    gradient = wanted / np.add.reduceat(wanted, starts)[owners]
    gradient -= odds / np.add.reduceat(odds, starts)[owners]
    # Most readings are soon right or wrong beyond doubt, and updating them is most of the work.
    moving = np.flatnonzero(abs(gradient) > 0.005)
    gradient *= lessons.weights[batch][owners]
    slots = slots[moving].ravel()
    steps = (kept[moving] * gradient[moving, None]).ravel()
    np.add.at(squares, slots, steps * steps)
    np.add.at(weights, slots, np.float32(LEARNING_RATE) * steps / np.sqrt(squares.take(slots)))
    weights[-1] = 0

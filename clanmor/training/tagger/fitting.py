"""Fitting log-linear choices among readings, and mixing several such experts into one."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from clanmor.tagger.native.lattice import Indices, spans
from clanmor.training.tagger.examples import Lessons

Floats = NDArray[np.float32]

_LEARNING_RATE = 0.06
_CAUTION = 0.05
"""Where each weight's sum of squared gradients starts, so that tiny gradients move it little."""
_DROPOUT = 0.3
_BATCH_SIZE = 128
_FEWEST_STEPS = 300
_NEGLIGIBLE = 0.005
_UNSEEN_COUNT = 0.3
_TRUST_IN_USUAL_SHARES = 20.0
_LEAST_MAIN_SHARE = 0.2


def fit_weights(
    lessons: Lessons,
    slots: NDArray[np.int32],
    used: Indices,
    size: int,
    random: np.random.Generator,
    *,
    epochs: int,
    margin: float,
) -> Floats:
    """AdaGrad on the likelihood of the acceptable readings, averaged over the later epochs."""
    weights, mean = np.zeros((2, size), np.float32)
    squares = np.full(size, _CAUTION, np.float32)
    first_rows, all_counts = lessons.choices.starts, lessons.choices.counts
    batch_size = max(1, min(_BATCH_SIZE, len(used) * epochs // _FEWEST_STEPS))
    for epoch in range(epochs):
        order = random.permutation(used)
        for start in range(0, len(order), batch_size):
            batch = order[start : start + batch_size]
            counts = all_counts[batch]
            rows = spans(first_rows[batch], counts)
            features, acceptable = slots.take(rows, 0).astype(np.intp), lessons.acceptable[rows]
            draws = random.random((len(batch), slots.shape[1]), np.float32)
            kept = (draws >= _DROPOUT).repeat(counts, 0)
            scores = np.einsum("ij,ij->i", weights.take(features), kept) / np.float32(1 - _DROPOUT)
            gradient, _ = _likelihood(scores - np.float32(margin) * acceptable, acceptable, counts)
            # Most readings are soon beyond doubt, and updating them would be most of the work.
            moving = np.flatnonzero(abs(gradient) > _NEGLIGIBLE)
            gradient *= lessons.weights[batch].repeat(counts)
            moved = features[moving].ravel()
            steps = (kept[moving] * gradient[moving, None]).ravel()
            np.add.at(squares, moved, steps * steps)
            steps *= np.float32(_LEARNING_RATE) / np.sqrt(squares.take(moved))
            np.add.at(weights, moved, steps)
        if epoch >= epochs // 2:
            mean += weights
    return mean / np.float32(epochs - epochs // 2)


def count_weights(lessons: Lessons, slots: NDArray[np.int32], used: Indices, size: int) -> Floats:
    """The logarithm of how often each feature is seen, in lessons of one reading each."""
    counts = np.bincount(slots[used, 0], lessons.weights[used], size)
    return np.log1p(counts / _UNSEEN_COUNT).astype(np.float32)


def fit_shares(
    lessons: Lessons, count: int, opinions: Sequence[Floats], usual: Sequence[float]
) -> Floats:
    """How much to heed each expert, from its held-out scores for the first `count` lessons.

    This also makes the probabilities honest. With little gold, the usual shares prevail.
    """
    counts, weights = lessons.choices.counts[:count], lessons.weights[:count]
    rows = counts.sum()
    table = np.stack(opinions)[:, :rows].astype(np.float64)

    def loss(shares: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        # einsum, unlike a matrix product, sums in the same order whatever the number of threads.
        scores = np.einsum("i,ij->j", shares, table)
        gradient, likelihoods = _likelihood(scores, lessons.acceptable[:rows], counts)
        pull = _TRUST_IN_USUAL_SHARES * (shares - usual)
        value = (pull * (shares - usual)).sum() / 2 - (np.log(likelihoods) * weights).sum()
        return value, pull - np.einsum("ij,j->i", table, gradient * weights.repeat(counts))

    # Gold that contradicts itself must not silence the first expert, or nothing would be learnt.
    bounds = [(_LEAST_MAIN_SHARE, 2), *[(0, 2)] * (len(usual) - 1)]
    best = minimize(loss, usual, jac=True, method="L-BFGS-B", bounds=bounds)
    return np.array(best.x.round(2), np.float32)


def _likelihood(
    scores: NDArray[Any], acceptable: NDArray[np.bool_], counts: Indices
) -> tuple[NDArray[Any], NDArray[Any]]:
    """The gradient for each reading's score, and each choice's chance of being acceptable."""
    starts = np.cumsum(counts) - counts
    odds = np.exp(np.maximum(scores - np.maximum.reduceat(scores, starts).repeat(counts), -40))
    wanted = odds * acceptable
    all_odds, wanted_odds = np.add.reduceat(odds, starts), np.add.reduceat(wanted, starts)
    gradient = wanted / wanted_odds.repeat(counts) - odds / all_odds.repeat(counts)
    return gradient, wanted_odds / all_odds

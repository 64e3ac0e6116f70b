"""Fitting log-linear choices among readings, and mixing several such models into one.

The loss is that of multinomial logistic regression with partial labels: minus the logarithm of the
summed probability of the acceptable readings. If three readings have 0.5, 0.3 and 0.2, and the last
two are acceptable, they should have 0, 0.6 and 0.4, and the differences are the gradient. Dropping
features at random keeps the rare, specific ones from doing all the work.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from clanmor.arrays import softmax, spans
from clanmor.tagger.native.lattice import Indices
from clanmor.training.adagrad import AdaGrad
from clanmor.training.tagger.examples import Samples

Floats = NDArray[np.float32]

_LEARNING_RATE = 0.06
_DAMPING = 0.05
_DROPOUT = 0.3
_BATCH_SIZE = 128
_FEWEST_STEPS = 300
_NEGLIGIBLE = 0.005
_UNSEEN_COUNT = 0.3
_TRUST_IN_USUAL_SHARES = 20.0
_LEAST_MAIN_SHARE = 0.2


def fit_weights(
    samples: Samples,
    slots: NDArray[np.int32],
    used: Indices,
    size: int,
    random: np.random.Generator,
    *,
    epochs: int,
    margin: float,
) -> Floats:
    """AdaGrad on the likelihood of the acceptable readings, averaged over the later epochs."""
    learner = AdaGrad(size, _LEARNING_RATE, _DAMPING)
    weights, mean = learner.weights, np.zeros(size, np.float32)
    first_rows, all_counts = samples.choices.starts, samples.choices.counts
    batch_size = max(1, min(_BATCH_SIZE, len(used) * epochs // _FEWEST_STEPS))
    for epoch in range(epochs):
        order = random.permutation(used)
        for start in range(0, len(order), batch_size):
            batch = order[start : start + batch_size]
            counts = all_counts[batch]
            rows = spans(first_rows[batch], counts)
            features, acceptable = slots.take(rows, 0).astype(np.intp), samples.acceptable[rows]
            draws = random.random((len(batch), slots.shape[1]), np.float32)
            kept = (draws >= _DROPOUT).repeat(counts, 0)  # (readings, features), as `features` is
            scores = np.einsum("ij,ij->i", weights.take(features), kept) / np.float32(1 - _DROPOUT)
            gradient, _ = _likelihood(scores - np.float32(margin) * acceptable, acceptable, counts)
            # Most readings are soon beyond doubt, and updating them would be most of the work.
            moving = np.flatnonzero(abs(gradient) > _NEGLIGIBLE)
            gradient *= samples.weights[batch].repeat(counts)
            descent = kept[moving] * -gradient[moving, None]
            learner.step_singly(features[moving].ravel(), descent.ravel())
        if epoch >= epochs // 2:
            mean += weights
    return mean / np.float32(epochs - epochs // 2)


def count_weights(samples: Samples, slots: NDArray[np.int32], used: Indices, size: int) -> Floats:
    """The logarithm of how often each feature is seen, in samples of one reading each."""
    counts = np.bincount(slots[used, 0], samples.weights[used], size)
    return np.log1p(counts / _UNSEEN_COUNT).astype(np.float32)


def fit_shares(
    samples: Samples, count: int, held_out: Sequence[Floats], usual: Sequence[float]
) -> Floats:
    """Each component's weight in the sum, from its held-out scores for the first `count` samples.

    This also makes the probabilities honest. With little gold, the usual shares prevail.
    """
    counts, weights = samples.choices.counts[:count], samples.weights[:count]
    rows = counts.sum()
    table = np.stack(held_out)[:, :rows].astype(np.float64)

    def loss(shares: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        # einsum, unlike a matrix product, sums in the same order whatever the number of threads.
        scores = np.einsum("i,ij->j", shares, table)
        gradient, likelihoods = _likelihood(scores, samples.acceptable[:rows], counts)
        pull = _TRUST_IN_USUAL_SHARES * (shares - usual)
        value = (pull * (shares - usual)).sum() / 2 - (np.log(likelihoods) * weights).sum()
        return value, pull - np.einsum("ij,j->i", table, gradient * weights.repeat(counts))

    # Gold that contradicts itself must not silence the first component, or nothing would be learnt.
    bounds = [(_LEAST_MAIN_SHARE, 2), *[(0, 2)] * (len(usual) - 1)]
    best = minimize(loss, usual, jac=True, method="L-BFGS-B", bounds=bounds)
    return np.array(best.x.round(2), np.float32)


def _likelihood(
    scores: NDArray[Any], acceptable: NDArray[np.bool_], counts: Indices
) -> tuple[NDArray[Any], NDArray[Any]]:
    """The gradient for each reading's score, and each choice's chance of being acceptable."""
    shares = softmax(scores, counts)
    wanted = shares * acceptable
    chances = np.add.reduceat(wanted, np.cumsum(counts) - counts)
    return wanted / chances.repeat(counts) - shares, chances

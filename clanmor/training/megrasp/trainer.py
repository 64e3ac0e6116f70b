"""Training the classic parser: L1-regularised logistic regression on the oracle's moves.

Each state on the way to a gold tree is a sample: twenty features, and the action taken. The model
is a maximum-entropy classifier of those. The penalty on the sum of absolute weights sets most to
exactly zero, so a word that was seen once gets no line in the model.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, OptimizeResult, minimize
from scipy.sparse import csr_array

from clanmor.errors import ClanmorError
from clanmor.parser.megrasp.model import MAX_ACTIONS, SHIFT, SLOTS, Weights
from clanmor.parser.megrasp.tokens import MegraspToken, tier_tokens
from clanmor.stages import Items, Tree
from clanmor.training.megrasp.samples import Values, oracle_samples

Vector = NDArray[np.float64]
Progress = Callable[[int, int], None]
_SAMPLES_AT_ONCE = 16_384
# Fitting ends early once this many iterations together gain less than this share of the loss.
_WINDOW, _LEAST_GAIN = 10, 2e-4


class Fit(NamedTuple):
    weights: Weights
    """Ready for `write_weights` or `Megrasp`."""
    samples: int
    pairs: int
    """How many pairs of action and feature were seen together, and so could have a weight."""
    objective: float
    """The mean log probability of the gold moves, less the penalty."""
    dropped_actions: list[str]
    """Those too rare to earn any weight. The parser will never make them."""


def train_megrasp(
    examples: Iterable[tuple[Items, Tree]],
    *,
    penalty: float = 1.0,
    iterations: int = 300,
    progress: Progress = lambda done, total: None,
) -> Fit:
    """Learn from %mor items and their trees. Trees that do not fit their items are passed over."""
    tokenised = ((tier_tokens(" ".join(items)), tree) for items, tree in examples)
    return fit(tokenised, penalty=penalty, iterations=iterations, progress=progress)


def fit(
    examples: Iterable[tuple[Sequence[MegraspToken], Tree]],
    *,
    penalty: float = 1.0,
    iterations: int = 300,
    progress: Progress = lambda done, total: None,
) -> Fit:
    samples = Counter(
        sample
        for tokens, tree in examples
        if len(tokens) == len(tree.heads) and all(0 <= head <= len(tokens) for head in tree.heads)
        for sample in oracle_samples(tokens, tree)
    )
    if not samples:
        remedy = "Each utterance needs %grt, and %mor or %trn with as many words and clitics."
        raise ClanmorError("There is no usable gold, so no model was written.", remedy=remedy)
    regression = _Regression(samples)
    found = _minimise(regression, penalty, iterations, progress).round(6)
    loss = regression.loss_and_gradient(found)[0] + penalty * np.abs(found).sum()
    weights = regression.named(found)
    used = {action for action, _ in weights}
    if SHIFT not in used:
        # A model that does not name S cannot make its first move.
        weights[SHIFT, f"{SLOTS - 1}:{SHIFT}"] = 0.0
    dropped = sorted(set(regression.actions) - used - {SHIFT})
    return Fit(weights, samples.total(), len(found), float(-loss / samples.total()), dropped)


class _Regression:
    """The samples as a sparse matrix. A weight vector has an entry for each pair seen."""

    def __init__(self, samples: Counter[tuple[Values, str]]) -> None:
        self.actions = list(dict.fromkeys(action for _, action in samples))
        if len(self.actions) > MAX_ACTIONS:
            raise ClanmorError(
                f"The gold needs {len(self.actions)} actions; a model holds {MAX_ACTIONS}.",
                remedy="Look for misspelt labels on %grt, or merge rare ones.",
            )
        action_numbers = {action: number for number, action in enumerate(self.actions)}
        self._gold = np.array([action_numbers[action] for _, action in samples])
        self._counts = np.array(list(samples.values()), dtype=np.float32)
        self._features: list[str] = []
        slots = enumerate(zip(*(values for values, _ in samples), strict=True))
        columns = np.stack([self._number(slot, values) for slot, values in slots], axis=1)
        self._pairs, pair_of = np.unique(
            columns * len(self.actions) + self._gold[:, None], return_inverse=True
        )
        self.pair_counts = np.bincount(pair_of.ravel(), np.repeat(self._counts, SLOTS))
        starts = np.arange(0, columns.size + 1, SLOTS)
        matrix = csr_array((np.ones(columns.size, dtype=np.float32), columns.ravel(), starts))
        parts = (
            slice(at, at + _SAMPLES_AT_ONCE) for at in range(0, len(samples), _SAMPLES_AT_ONCE)
        )
        self._parts = [(part, matrix[part]) for part in parts]

    def _number(self, slot: int, values: Sequence[str]) -> NDArray[np.int64]:
        numbers = {value: n for n, value in enumerate(dict.fromkeys(values), len(self._features))}
        self._features += (f"{slot}:{value}" for value in numbers)
        return np.fromiter(map(numbers.__getitem__, values), np.int64, len(values))

    def loss_and_gradient(self, weights: Vector) -> tuple[float, Vector]:
        """Minus the log likelihood, without the penalty."""
        table = np.zeros((len(self._features), len(self.actions)), dtype=np.float32)
        table.ravel()[self._pairs] = weights
        loss, gradient = 0.0, np.zeros_like(weights)
        for part, matrix in self._parts:
            counts, gold = self._counts[part], (np.arange(matrix.shape[0]), self._gold[part])
            scores = matrix @ table
            scores -= scores.max(axis=1, keepdims=True)
            gold_scores = scores[gold]
            # Far smaller numbers would be subnormal, which is slow.
            odds = np.exp(np.maximum(scores, -40, out=scores), out=scores)
            totals = np.einsum("ij->i", odds)
            loss += float((counts * (np.log(totals) - gold_scores)).sum(dtype=np.float64))
            odds *= (counts / totals)[:, None]
            odds[gold] -= counts
            gradient += (matrix.T @ odds).ravel()[self._pairs]
        return loss, gradient

    def named(self, weights: Vector) -> Weights:
        features, actions = np.divmod(self._pairs[weights != 0], len(self.actions))
        entries = zip(features, actions, weights[weights != 0].tolist(), strict=True)
        named = {(self.actions[a], self._features[f]): weight for f, a, weight in entries}
        return dict(sorted(named.items(), key=lambda entry: entry[0][1]))


def _minimise(
    regression: _Regression, penalty: float, iterations: int, progress: Progress
) -> Vector:
    """Each weight is the difference of two variables that are not negative."""
    # Common pairs curve the loss most. Scaling evens that out, and saves most of the steps.
    scale = 1 / np.cbrt(regression.pair_counts + 1)
    size = len(scale)
    losses: list[float] = []

    def weights(variables: Vector) -> Vector:
        return (variables[:size] - variables[size:]) * scale

    def objective(variables: Vector) -> tuple[float, Vector]:
        loss, gradient = regression.loss_and_gradient(weights(variables))
        loss += penalty * float(((variables[:size] + variables[size:]) * scale).sum())
        return loss, np.concatenate(((penalty + gradient) * scale, (penalty - gradient) * scale))

    def report(intermediate_result: OptimizeResult) -> None:
        losses.append(intermediate_result.fun)
        progress(len(losses), iterations)
        if len(losses) > _WINDOW and losses[-_WINDOW - 1] - losses[-1] < _LEAST_GAIN * losses[-1]:
            raise StopIteration

    result = minimize(
        objective,
        np.zeros(2 * size),
        method="L-BFGS-B",
        jac=True,
        bounds=Bounds(0, np.inf),
        callback=report,
        options={"maxiter": iterations, "maxcor": 5, "maxfun": 20 * iterations, "ftol": 0},
    )
    return weights(result.x)

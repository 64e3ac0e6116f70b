"""Fitting the head scorer: a softmax over each token's possible heads.

The search uses its probabilities as features, and would trust them too far if they came from a
scorer that had seen the same trees. So the scorer is also fitted once without each quarter of the
gold, and the search is trained on each quarter with the scorer that has not seen it (jackknifing).
"""

import zlib
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from clanmor.arrays import Array, runs, softmax
from clanmor.parser.native import head_scorer
from clanmor.parser.native.head_scorer import (
    SPAN,
    CandidateArcs,
    HeadScorer,
    Hints,
    candidates,
    feature_rows,
)
from clanmor.parser.native.templates import Templates, bucket
from clanmor.parser.native.tokens import GROUPS, Tagset, Tokens
from clanmor.training.adagrad import AdaGrad
from clanmor.training.parser.gold import GoldTree, gold_positions
from clanmor.training.parser.templates import HEAD_TEMPLATES

FOLDS = 4
EPOCHS = 4
RATE = 0.1
DROPOUT = 0.1
BATCH_TOKENS = 600
RARE_ARC = 0.005
"""Arcs of a kind that is right less often than this are not scored."""


class _Batch(NamedTuple):
    fold: int
    dependents: Array
    rows: Array
    is_gold: Array
    weights: Array


class HeadScorerLearner:
    """The head scorer, and one for each fold of the gold that has not seen that fold."""

    def __init__(
        self,
        golds: Sequence[GoldTree],
        tagset: Tagset,
        random: np.random.Generator,
        tick: Callable[[], None],
    ) -> None:
        self._templates = Templates(HEAD_TEMPLATES, head_scorer.ROLES, head_scorer.MEASURES)
        parts = [
            (part, tagset.encode([gold.items for gold in part])) for part in _split(golds, random)
        ]
        self._plausible = _plausible_kinds(parts)
        batches = [self._batch(part, tokens) for part, tokens in parts]
        tables = []
        for fold in range(FOLDS + 1):
            tables.append(_fit([batch for batch in batches if batch.fold != fold], random))
            tick()
        self._tables = np.array(tables)  # (FOLDS + 1, weights)
        self.head_scorer = HeadScorer(self._templates, self._plausible, tables[FOLDS])

    def _batch(self, golds: Sequence[GoldTree], tokens: Tokens) -> _Batch:
        pairs = candidates(tokens, self._plausible)
        is_gold = _is_gold(golds, tokens, pairs)
        answered = np.isin(pairs.dependents, pairs.dependents[is_gold])
        pairs = CandidateArcs(pairs.dependents[answered], pairs.heads[answered])
        weights = _per_pair([gold.weight for gold in golds], tokens, pairs).astype(np.float32)
        rows = feature_rows(tokens, pairs, self._templates)
        return _Batch(_fold(golds[0]), pairs.dependents, rows, is_gold[answered], weights)

    def hints(self, golds: Sequence[GoldTree], tokens: Tokens) -> Hints:
        pairs = candidates(tokens, self._plausible)
        folds = _per_pair(list(map(_fold, golds)), tokens, pairs)
        cells = feature_rows(tokens, pairs, self._templates) + (folds << head_scorer.TABLE_BITS)
        return Hints(tokens, pairs, self._tables.take(cells).sum(axis=0, dtype=np.int32))


def _fold(gold: GoldTree) -> int:
    """Versions of one utterance share a fold, or one would give away the other.

    They may be tagged differently, but their stems' initials seldom differ.
    """
    initials = "".join(item.partition("|")[2][:1] for item in gold.items)
    return zlib.crc32(initials.encode("utf-8", "replace")) % FOLDS


def _split(golds: Sequence[GoldTree], random: np.random.Generator) -> list[list[GoldTree]]:
    """Shuffled batches, each from one fold."""
    folds: list[list[GoldTree]] = [[] for _ in range(FOLDS)]
    for i in random.permutation(len(golds)):
        folds[_fold(golds[i])].append(golds[i])
    counts = [max(sum(len(gold.heads) for gold in fold) // BATCH_TOKENS, 10) for fold in folds]
    return [fold[i::n] for fold, n in zip(folds, counts, strict=True) for i in range(n) if fold[i:]]


def _per_pair(values: Sequence[float], tokens: Tokens, pairs: CandidateArcs) -> Array:
    return np.array(values).take(np.searchsorted(tokens.walls, pairs.dependents) - 1)


def _is_gold(golds: Sequence[GoldTree], tokens: Tokens, pairs: CandidateArcs) -> Array:
    heads = gold_positions(tokens, [gold.heads for gold in golds])
    is_gold: Array = heads[pairs.dependents] == pairs.heads
    return is_gold


def _plausible_kinds(parts: Sequence[tuple[Sequence[GoldTree], Tokens]]) -> Array:
    """By two groups and an offset, whether the gold leaves room for such an arc."""
    offsets = np.arange(-SPAN, SPAN + 1)
    possible = np.broadcast_to(offsets != 0, (GROUPS, GROUPS, len(offsets)))
    seen, right = np.zeros((2, possible.size))
    for golds, tokens in parts:
        pairs = candidates(tokens, possible.ravel())
        kinds, is_gold = head_scorer.kinds_of(tokens, pairs), _is_gold(golds, tokens, pairs)
        np.add.at(seen, kinds[np.isin(pairs.dependents, pairs.dependents[is_gold])], 1.0)
        np.add.at(right, kinds[is_gold], 1.0)
    bands = bucket(np.abs(offsets)) * np.sign(offsets)
    same_band = bands[:, None] == bands
    seen, right = (counts.reshape(possible.shape) @ same_band for counts in (seen, right))
    plausible: Array = possible & (right + 0.2 > RARE_ARC * seen)
    return plausible


def _fit(batches: Sequence[_Batch], random: np.random.Generator) -> Array:
    learner = AdaGrad(1 << head_scorer.TABLE_BITS, RATE)
    for _ in range(EPOCHS):
        for i in random.permutation(len(batches)):
            _, dependents, rows, is_gold, weights = batches[i]
            if not len(dependents):
                continue
            _, sizes = runs(dependents)
            kept = random.random((len(rows), len(sizes)), np.float32) >= DROPOUT
            rows = rows * np.repeat(kept, sizes, axis=1)
            scores = learner.weights.take(rows).sum(axis=0) / (1 - DROPOUT)
            errors = softmax(scores, sizes) - is_gold
            telling = np.flatnonzero(np.abs(errors) > 0.01)
            learner.step_summed(rows.take(telling, axis=1), (errors * weights)[telling])
            learner.weights[0] = 0  # It stands for dropped features.
    return np.rint(learner.weights * head_scorer.UNIT).clip(-127, 127).astype(np.int8)

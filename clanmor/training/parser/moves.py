"""Fitting the scores of moves, so that the gold path outscores the rest of the beam.

The loss is globally normalised over the beam (Andor and others 2016): a softmax over the scores of
the paths in the beam and of the oracle's path, where each wrong arc adds a cost to its path, so
that the gold must win by a margin. It is taken when the gold path ends or falls out of the beam
(early update; Collins and Roark 2004), and the search then goes on from the gold state, so the
rest of a long tier is not wasted.

If the softmax gives the gold path 0.2 and two rivals 0.5 and 0.3, their gradients are -0.8, 0.5
and 0.3. A move gets the sum for all the paths through it, so the moves that all three share get
nothing, and only the features at and after the point where they part are changed.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from clanmor.arrays import Array, runs, softmax
from clanmor.parser.native import search as native_search
from clanmor.parser.native.parser import MoveScorer
from clanmor.parser.native.search import (
    HEAD,
    LEFT,
    MOVE,
    PARENT,
    QUEUE,
    RIGHT,
    SHIFT,
    TIER,
    Chart,
    prune,
    search,
)
from clanmor.parser.native.templates import Templates
from clanmor.parser.native.tokens import Tagset
from clanmor.training.adagrad import AdaGrad
from clanmor.training.parser.gold import UNKNOWN_HEAD, GoldTree, gold_positions, oracle
from clanmor.training.parser.head_scorer import HeadScorerLearner
from clanmor.training.parser.templates import MOVE_TEMPLATES

UNIT = 1000
"""The search works in whole numbers: so many stand for a score of 1."""
TABLE_BITS = 18
WIDTH = 8
MARGIN = 2.5
"""The beam holds at most WIDTH states, none more than MARGIN below the best."""
WRONG_ARC_COST = 1.0
RATE = 0.04
DROPOUT = 0.4
BATCH_TOKENS = 1500
_NEGLIGIBLE = 0.01


class _BeamStep(NamedTuple):
    states: slice
    rows: Array
    """(templates, states): each feature's row of weights, or 0 if it was dropped."""


class MoveLearner:
    def __init__(
        self,
        tagset: Tagset,
        head_learner: HeadScorerLearner,
        many_on_wall: bool,
        random: np.random.Generator,
    ) -> None:
        self._tagset = tagset
        self._head_learner = head_learner
        self._many_on_wall = many_on_wall
        self._random = random
        self._templates = Templates(MOVE_TEMPLATES, native_search.ROLES, native_search.MEASURES)
        self.start_afresh()
        self._sum = np.zeros_like(self._weights)
        self._snapshots = 0
        self._oracle = cache(oracle)

    def start_afresh(self) -> None:
        """Forget the weights, but not their snapshots."""
        # A fourth column makes rows quicker to gather. Row 0 stands for dropped features.
        self._learner = AdaGrad(4 << TABLE_BITS, RATE)
        self._weights = self._learner.weights.reshape(-1, 4)

    def batches(self, golds: Sequence[GoldTree]) -> list[list[GoldTree]]:
        """Shuffled batches, each of tiers of about one length."""
        lengths = np.array([len(gold.heads) for gold in golds])
        order = np.argsort(lengths * self._random.uniform(0.8, 1.25, len(golds)))
        size = np.clip(lengths.sum() // 25, 20, BATCH_TOKENS)
        starts, _ = runs(np.cumsum(lengths[order]) // size)
        batches = [[golds[i] for i in part] for part in np.split(order, starts[1:])]
        return [batches[i] for i in self._random.permutation(len(batches))]

    def learn(self, batch: Sequence[GoldTree]) -> None:
        trees, paths = zip(*map(self._oracle, map(tuple, self.complete(batch))), strict=True)
        gold_moves = np.zeros((max(map(len, paths)), len(batch)), np.intp)  # (steps, tiers)
        for tier, path in enumerate(paths):
            gold_moves[: len(path), tier] = path
        chart = self._chart(batch, WIDTH)
        steps, gradient = self._search(chart, gold_positions(chart.tokens, trees), gold_moves)
        self._update(chart, steps, gradient, np.array([gold.weight for gold in batch], np.float32))

    def _chart(self, batch: Sequence[GoldTree], width: int) -> Chart:
        tokens = self._tagset.encode([gold.items for gold in batch])
        hints = self._head_learner.hints(batch, tokens)
        return Chart(tokens, hints, np.arange(len(batch)), width, self._many_on_wall)

    def complete(self, batch: Sequence[GoldTree]) -> list[list[int]]:
        """Each tree, its unknown heads filled in by a search that is held to the known ones."""
        trees = [gold.heads for gold in batch]
        partial = [i for i, heads in enumerate(trees) if UNKNOWN_HEAD in heads]
        if partial:
            chart = self._chart([batch[i] for i in partial], 2 * WIDTH)
            tokens = chart.tokens
            known = gold_positions(tokens, [trees[i] for i in partial])
            last_child = np.zeros_like(known)
            np.maximum.at(last_child, np.maximum(known, 0), np.arange(len(known)))

            def score(chart: Chart) -> Array:
                scores = self._score(self._rows(chart.keys(self._templates)))
                scores -= 100 * UNIT * _lost_arcs(chart, known, last_child)
                return scores

            heads = search(chart, score, 2 * WIDTH, 50 * UNIT)
            for i, wall, end in zip(partial, tokens.walls, tokens.ends, strict=True):
                trees[i] = [0, *(heads[wall + 1 : end] - wall).tolist()]
        return trees

    def _rows(self, keys: Array) -> Array:
        rows: Array = keys >> np.uint32(32 - TABLE_BITS)
        return rows

    def _score(self, rows: Array, scale: float = 1.0) -> Array:
        sums: Array = self._weights.take(rows, axis=0).sum(axis=0)[:, :3] * (UNIT * scale)
        return sums.T.astype(np.int64, order="C")

    def _search(
        self, chart: Chart, heads: Array, gold_moves: Array
    ) -> tuple[list[_BeamStep], Array]:
        """Search, going on from the gold state whenever it falls out of the beam.

        Gives the loss's gradient for the last move of each path, by state and move.
        """
        tier_count = gold_moves.shape[1]
        # All of a tier's states drop the same features, or paths could not be compared.
        salts = np.asarray(self._random.integers(1 << 32, size=tier_count, dtype=np.uint32)) | 1
        gradient = np.zeros((chart.states.shape[1], 3), np.float32)  # (states, moves)
        totals, golds = np.zeros(tier_count, np.int64), np.arange(tier_count)
        steps = []
        for step, next_moves in enumerate(gold_moves, 1):
            tiers, keys = chart.top[TIER], chart.keys(self._templates)
            rows = self._rows(keys)
            rows *= keys * salts[tiers] >= np.uint32(DROPOUT * 2**32)
            steps.append(_BeamStep(chart.live, rows))
            scores = self._score(rows, 1 / (1 - DROPOUT)) + totals
            scores += _wrong_arcs(chart, heads) * int(WRONG_ARC_COST * UNIT)
            chart.forbid(scores)
            is_gold, kept = np.zeros((2, len(tiers), 3), bool)
            is_gold[golds, next_moves[tiers[golds]]] = True
            kept[prune(scores, tiers, WIDTH, int(MARGIN * UNIT))[:2]] = True
            ended = chart.move_counts == step
            judged = ended.copy()
            judged[tiers[np.nonzero(is_gold & ~kept)[0]]] = True
            if judged.any():
                judged = judged[tiers, None]
                rivals = parents, moves = np.nonzero(judged & (kept | is_gold))
                shares = softmax(scores[moves, parents] / UNIT, runs(tiers[parents])[1])
                gradient[chart.live][rivals] = shares - is_gold[rivals]
                kept = np.where(judged, is_gold & ~ended[tiers, None], kept)
            parents, moves = np.nonzero(kept)
            totals, golds = scores[moves, parents], np.flatnonzero(is_gold[parents, moves])
            chart.advance(parents, moves)
        return steps, gradient

    def _update(
        self, chart: Chart, steps: list[_BeamStep], gradient: Array, weights: Array
    ) -> None:
        for states, _ in reversed(steps[1:]):  # Sum each path back to its first move.
            parents, last_moves = chart.states[PARENT, states], chart.states[MOVE, states]
            gradient[parents, last_moves] += gradient[states].sum(axis=1)
        first = steps[0].states.start
        gradient = gradient[first : steps[-1].states.stop]
        states, made = np.nonzero(np.abs(gradient) > _NEGLIGIBLE)
        amounts = gradient[states, made] * weights[chart.states[TIER, states + first]]
        rows = np.concatenate([step.rows for step in steps], axis=1).take(states, axis=1)
        self._learner.step_summed(rows * 4 + made, amounts)
        self._weights[0] = 0

    def snapshot(self) -> None:
        """Count the present weights in the average that the model will have."""
        self._sum += self._weights
        self._snapshots += 1

    def scorer(self) -> MoveScorer:
        weights = self._sum[:, :3] / self._snapshots
        unit = 127 / max(np.abs(weights).max(), 0.5)
        whole = np.rint(weights * unit).astype(np.int8)
        return MoveScorer(self._templates, whole, WIDTH, int(MARGIN * unit))


def _wrong_arcs(chart: Chart, heads: Array) -> Array:
    """For each move and live state, whether it makes an arc that is known to be wrong."""
    s0, s1 = chart.top[HEAD], chart.second[HEAD]
    wrong = np.zeros((3, len(s0)), np.int64)
    wrong[LEFT] = (heads[s1] != s0) & (heads[s1] != UNKNOWN_HEAD)
    wrong[RIGHT] = (heads[s0] != s1) & (heads[s0] != UNKNOWN_HEAD)
    return wrong


def _lost_arcs(chart: Chart, heads: Array, last_child: Array) -> Array:
    """Wrong arcs, and the moves that put a known arc out of reach before it is due."""
    s0, s1 = chart.top[HEAD], chart.second[HEAD]
    lost = _wrong_arcs(chart, heads)
    lost[SHIFT] = heads[s1] == s0
    lost[LEFT] += last_child[s1] >= s0
    lost[RIGHT] += last_child[s0] >= chart.top[QUEUE]
    return lost

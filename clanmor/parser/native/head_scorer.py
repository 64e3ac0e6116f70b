"""The head scorer: each token's probability for every nearby head.

This is first-order, arc-factored scoring (McDonald, Crammer and Pereira 2005), used as head
selection: a log-linear score for each (dependent, head) pair, then a softmax over a dependent's
heads. It has two uses. If every token has a very likely head and those make a tree, as in `the dog
ran`, the search is skipped. Otherwise the probabilities become features of the search, which so
learns of words still to come: in `the big dog`, with `the big` on the stack, `s1.head_ahead` is
high because `the` probably belongs to `dog`, and that argues against attaching it now.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from clanmor.arrays import Array, runs
from clanmor.parser.native.templates import Templates, bucket, count_between
from clanmor.parser.native.tokens import GROUPS, WALL, WORD, Tokens

ROLES = ("d", "h")
MEASURES = ("side", "distance", "verbs_between", "marks_between", "groups_between")
HINTS = ("left_odds", "right_odds", "s0.head_ahead", "s1.head_ahead", "s0.children_ahead")
SPAN = 30
"""No head is looked for farther off than this, which keeps the work linear."""
TABLE_BITS = 18
UNIT = 40
"""The whole weight that stands for a score of 1."""
_ARCS_AT_ONCE = 4096  # Few enough for their features to stay in the processor's cache.

# Chances are counted in 1024ths, and features see them in seven grades.
_CERTAIN = 1024
_SURE = 800
_ODDS = np.rint(2**16 * np.exp(-np.arange(12 * UNIT) / UNIT)).astype(np.int32)
_GRADE_LIMITS = (3, 30, 150, 512, 870, 993)
_GRADES = np.searchsorted(_GRADE_LIMITS, np.arange(SPAN * _CERTAIN + 1)).astype(np.uint8)


class CandidateArcs(NamedTuple):
    """Possible arcs, in order of dependent."""

    dependents: Array
    heads: Array


def span_of(tokens: Tokens) -> int:
    return int(np.clip((tokens.ends - tokens.walls).max() - 1, 1, SPAN))


def candidates(tokens: Tokens, plausible: Array) -> CandidateArcs:
    """The arcs within a tier that `plausible`, by the two groups and the offset, does not bar."""
    span = span_of(tokens)
    lengths = tokens.ends - tokens.walls - 1
    dependents = np.flatnonzero(tokens.kinds >= WORD)
    firsts = np.maximum(np.repeat(tokens.walls, lengths), dependents - span)
    counts = np.minimum(np.repeat(tokens.ends, lengths), dependents + span + 1) - firsts
    heads = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts - firsts, counts)
    pairs = CandidateArcs(np.repeat(dependents, counts), heads)
    kept = np.flatnonzero(plausible.take(kinds_of(tokens, pairs)))
    return CandidateArcs(pairs.dependents.take(kept), heads.take(kept))


def kinds_of(tokens: Tokens, pairs: CandidateArcs) -> Array:
    """Each pair's place in a table by dependent's group, head's group and offset."""
    positions, groups, width = np.arange(len(tokens.groups)), tokens.groups, 2 * SPAN + 1
    as_dependent = groups * (GROUPS * width) + SPAN - positions
    kinds: Array = as_dependent.take(pairs.dependents) + (groups * width + positions).take(
        pairs.heads
    )
    return kinds


def feature_rows(tokens: Tokens, pairs: CandidateArcs, templates: Templates) -> Array:
    """(templates, arcs): each feature's row in the table of weights."""
    return _feature_rows(tokens, pairs, templates, _groups_between(tokens))


def _groups_between(tokens: Tokens) -> Array:
    """Row n holds the commonest groups among the n - 1 tokens after each position."""
    span, size = span_of(tokens), len(tokens.kinds)
    groups = np.zeros((span + 1, size), np.uint8)
    following = sliding_window_view(np.pad(tokens.group_bits.astype(np.uint8), (0, span)), size)
    for gap in range(2, span + 1):
        np.bitwise_or(groups[gap - 1], following[gap - 1], out=groups[gap])
    return groups


def _feature_rows(
    tokens: Tokens, pairs: CandidateArcs, templates: Templates, groups: Array
) -> Array:
    positions = np.array(pairs)  # (2, arcs)
    first, last = np.minimum(*pairs), np.maximum(*pairs)
    side, gaps = pairs.dependents < pairs.heads, last - first
    measures = {
        "side": side,
        "distance": 2 * bucket(gaps) + side,
        "verbs_between": count_between(tokens.verbs_so_far, first, last),
        "marks_between": count_between(tokens.marks_so_far, first, last),
        "groups_between": groups.take(gaps * len(tokens.kinds) + first),
    }
    rows = templates.keys(tokens, positions, measures)
    rows >>= np.uint32(32 - TABLE_BITS)
    return rows


class Hints:
    """The probabilities of the arcs that a state could make, or would rule out."""

    def __init__(self, tokens: Tokens, pairs: CandidateArcs, scores: Array) -> None:
        self._size = size = len(tokens.kinds)
        # One more row on each side stands for all the offsets beyond.
        self._middle = middle = span_of(tokens) + 1
        self._arcs = np.zeros((2 * middle + 1, size), np.int16)  # (head's offset, dependent)
        if len(scores):
            cells = (pairs.heads - pairs.dependents + middle) * size + pairs.dependents
            self._arcs.put(cells, _shares(scores, pairs.dependents))
        # Row n: the chance of a head, and the children expected, n or more places to the right.
        self._head_ahead, self._children_ahead = np.zeros((2, middle + 1, size), np.int16)
        for n in range(middle - 1, 0, -1):
            np.add(self._head_ahead[n + 1], self._arcs[middle + n], out=self._head_ahead[n])
            later, here = self._children_ahead[n + 1, :-n], self._arcs[middle - n, n:]
            np.add(later, here, out=self._children_ahead[n, :-n])

    def sure_heads(self, tokens: Tokens) -> Array:
        """The heads of the tiers that need no search. Every other position has NOWHERE.

        In those tiers each head is very likely, and they make a tree with one arc to the wall.
        """
        heads = np.zeros(self._size, np.intp)
        offsets, dependents = np.divmod(np.flatnonzero(self._arcs > _SURE), self._size)
        heads[dependents] = dependents + offsets - self._middle
        on_wall = tokens.kinds.take(heads) == WALL
        ancestors = heads.copy()
        ancestors[tokens.walls] = tokens.walls
        # Pointer jumping: each round doubles how far up every token has looked.
        for _ in range(SPAN.bit_length()):
            ancestors = ancestors.take(ancestors)
        adrift = (tokens.kinds.take(ancestors) != WALL) & (tokens.kinds >= WORD)
        faults = np.add.reduceat(on_wall + 2 * adrift, tokens.walls) != 1
        heads[tokens.walls[0] :] *= ~np.repeat(faults, np.diff(tokens.walls, append=self._size))
        return heads

    def chances(self, dependents: Array, heads: Array) -> Array:
        """The probability of each of these arcs."""
        rows = np.clip(heads - dependents + self._middle, 0, 2 * self._middle)
        chances: Array = self._arcs[rows, dependents] / _CERTAIN
        return chances

    def measures(self, s0: Array, s1: Array, q: Array) -> dict[str, Array]:
        size, middle = self._size, self._middle
        s1_s0, s0_q, s1_q = (np.minimum(gap, middle) * size for gap in (s0 - s1, q - s0, q - s1))
        chances = (
            self._arcs.take(middle * size + s1_s0 + s1),
            self._arcs.take(middle * size - s1_s0 + s0),
            self._head_ahead.take(s0_q + s0),
            self._head_ahead.take(s1_q + s1),
            self._children_ahead.take(s0_q + s0),
        )
        return {hint: _GRADES.take(chance) for hint, chance in zip(HINTS, chances, strict=True)}


def _shares(scores: Array, dependents: Array) -> Array:
    """A softmax over each dependent's heads, in whole numbers so that it is exact."""
    starts, sizes = runs(dependents)
    odds = _ODDS.take(np.repeat(np.maximum.reduceat(scores, starts), sizes) - scores, mode="clip")
    shares: Array = odds * _CERTAIN // np.repeat(np.add.reduceat(odds, starts), sizes)
    return shares


class HeadScorer(NamedTuple):
    templates: Templates
    plausible: Array
    weights: Array

    def hints(self, tokens: Tokens) -> Hints:
        pairs = candidates(tokens, self.plausible)
        groups = _groups_between(tokens)
        scores = np.empty(len(pairs.heads), np.int32)
        for start in range(0, len(scores), _ARCS_AT_ONCE):
            some = slice(start, start + _ARCS_AT_ONCE)
            part = CandidateArcs(pairs.dependents[some], pairs.heads[some])
            rows = _feature_rows(tokens, part, self.templates, groups)
            scores[some] = self.weights.take(rows, mode="wrap").sum(axis=0, dtype=np.int16)
        return Hints(tokens, pairs, scores)

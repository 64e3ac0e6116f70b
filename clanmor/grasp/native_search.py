"""Arc-standard beam search without labels, stepped over many tiers at once."""

from collections.abc import Callable

import numpy as np

from clanmor.grasp.native_guide import HINTS, Hints
from clanmor.grasp.native_templates import Templates, bucket, count_between, runs
from clanmor.grasp.native_tokens import NOWHERE, WALL, Array, Tokens

SHIFT, LEFT, RIGHT = range(3)
"""LEFT makes the second item of the stack a dependent of the top one, RIGHT the reverse."""
ILLEGAL = -(1 << 40)

# A state describes its top item and points to the state whose top item lies below it.
# The first six fields are positions: the item, its outermost children and where it starts.
_FIELDS = 15
HEAD, LEFT1, LEFT2, RIGHT1, RIGHT2, START, RIGHT_RIGHT = range(7)
QUEUE, BELOW, LEFT_GROUPS, RIGHT_GROUPS, TIER, PARENT, MOVE, DEPENDENT = range(7, _FIELDS)
_NO_STATE = 0

ROLES = (
    *(item + part for item in ("s0", "s1") for part in ("", "l", "l2", "r", "r2", "start", "rr")),
    *("s2", "q"),
)
MEASURES = (
    *("s0.lefts", "s0.rights", "s1.lefts", "s1.rights", "s2.lefts"),
    *("distance", "q_distance", "verbs_between", "marks_between", "move"),
    *HINTS,
)


class Chart:
    """Every state reached so far. Those of the latest step, `live`, are in order of tier."""

    def __init__(self, tokens: Tokens, hints: Hints, width: int, many_on_wall: bool) -> None:
        self.tokens = tokens
        self.hints = hints
        self.many_on_wall = many_on_wall
        lengths = tokens.ends - tokens.walls - 1
        self.move_counts = 2 * lengths - 1
        """The first shift is not counted: every search starts after it."""
        tiers = np.flatnonzero(lengths)
        count = len(tiers)
        capacity = 1 + 2 * count + 2 * width * int(lengths.sum())
        self.states = np.empty((_FIELDS, capacity), np.int32)
        self.states[:, : 1 + 2 * count] = NOWHERE
        walls, self.live = slice(1, 1 + count), slice(1 + count, 1 + 2 * count)
        self.states[HEAD, walls] = self.states[START, walls] = tokens.walls[tiers]
        first = self.states[:, self.live]
        first[HEAD] = first[START] = tokens.walls[tiers] + 1
        first[QUEUE] = first[HEAD] + 1
        first[BELOW] = np.arange(1, 1 + count)
        first[TIER] = tiers
        self._enter(first)

    def _enter(self, top: Array) -> None:
        self.top = top
        self.second = self.states.take(top[BELOW], axis=1)

    def keys(self, templates: Templates) -> Array:
        top, second, tokens = self.top, self.second, self.tokens
        positions = np.empty((len(ROLES), top.shape[1]), np.intp)
        positions[:QUEUE] = top[:QUEUE]
        positions[QUEUE:-2] = second[:QUEUE]
        positions[-2] = self.states[HEAD].take(second[BELOW])
        positions[-1] = top[QUEUE]
        s0 = positions[HEAD]
        s1 = np.where(second[HEAD] == NOWHERE, s0, second[HEAD])
        measures = {
            "s0.lefts": top[LEFT_GROUPS],
            "s0.rights": top[RIGHT_GROUPS],
            "s1.lefts": second[LEFT_GROUPS],
            "s1.rights": second[RIGHT_GROUPS],
            "s2.lefts": self.states[LEFT_GROUPS].take(second[BELOW]),
            "distance": bucket(s0 - s1),
            "q_distance": bucket(positions[-1] - s0),
            "verbs_between": count_between(tokens.verbs_so_far, s1, s0),
            "marks_between": count_between(tokens.marks_so_far, s1, s0),
            "move": top[MOVE],
            **self.hints.measures(s0, s1, positions[-1]),
        }
        return templates.keys(tokens, positions, measures)

    def forbid(self, scores: Array) -> None:
        """Mark the moves that live states cannot make, in a row of three scores for each."""
        top, below = self.top, self.tokens.kinds.take(self.second[HEAD])
        at_end = top[QUEUE] == self.tokens.ends.take(top[TIER])
        np.copyto(scores[:, SHIFT], ILLEGAL, where=at_end)
        # Left children come first, so that each tree has one derivation.
        np.copyto(scores[:, LEFT], ILLEGAL, where=(below <= WALL) | (top[RIGHT1] != NOWHERE))
        stays = below < WALL if self.many_on_wall else (below <= WALL) & ~at_end
        np.copyto(scores[:, RIGHT], ILLEGAL, where=stays)

    def advance(self, choices: Array) -> None:
        """Make moves, each given as three times the index of a live state plus the move."""
        parents, moves = np.divmod(choices, 3)
        top, second = self.top, self.second
        new = top.take(parents, axis=1)
        new[PARENT] = parents + self.live.start
        new[MOVE] = moves

        at = np.flatnonzero(moves == SHIFT)
        shifted = np.zeros((TIER, len(at)), np.int32)
        shifted[HEAD] = shifted[START] = new[QUEUE].take(at)
        shifted[QUEUE] = shifted[HEAD] + 1
        shifted[BELOW] = new[PARENT].take(at)
        new[:TIER, at] = shifted
        new[DEPENDENT][at] = NOWHERE

        at = np.flatnonzero(moves == LEFT)
        old = parents.take(at)
        dependents = second[HEAD].take(old)
        new[LEFT2][at] = top[LEFT1].take(old)
        new[LEFT1][at] = new[DEPENDENT][at] = dependents
        new[LEFT_GROUPS][at] |= self.tokens.group_bits.take(dependents)
        new[START][at] = second[START].take(old)
        new[BELOW][at] = second[BELOW].take(old)

        at = np.flatnonzero(moves == RIGHT)
        old = parents.take(at)
        heads = second[:TIER].take(old, axis=1)
        heads[RIGHT2] = heads[RIGHT1]
        heads[RIGHT1] = new[DEPENDENT][at] = top[HEAD].take(old)
        heads[RIGHT_RIGHT] = top[RIGHT1].take(old)
        heads[RIGHT_GROUPS] |= self.tokens.group_bits.take(heads[RIGHT1])
        heads[QUEUE] = top[QUEUE].take(old)
        new[:TIER, at] = heads

        self.live = slice(self.live.stop, self.live.stop + len(choices))
        self.states[:, self.live] = new
        self._enter(new)

    def trace(self, last_states: Array) -> Array:
        """The head of every position, from states that lack only the root's move to the wall."""
        heads = np.zeros(len(self.tokens.kinds), np.intp)
        states = last_states
        heads[self.states[HEAD].take(states)] = self.tokens.walls[self.states[TIER].take(states)]
        while len(states):
            heads[self.states[DEPENDENT].take(states)] = self.states[HEAD].take(states)
            states = self.states[PARENT].take(states)
            states = states[states != _NO_STATE]
        heads[NOWHERE] = NOWHERE
        return heads


def prune(scores: Array, tiers: Array, width: int, margin: int) -> tuple[Array, Array]:
    """The best moves of each tier, best first, as `Chart.advance` takes them; and their ranks.

    `scores` has a row of three for each live state, and `tiers` says whose each state is.
    """
    starts, sizes = runs(tiers)
    flat = scores.ravel()
    deficits = np.repeat(np.maximum.reduceat(flat, 3 * starts), 3 * sizes) - flat
    close = np.flatnonzero(deficits <= margin)
    # One sort orders by tier, then by score, then by age, which settles ties.
    ranked = tiers.take(close // 3).astype(np.int64) << 44 | deficits.take(close) << 24 | close
    ranked.sort()
    starts, sizes = runs(ranked >> 44)
    ranks = np.arange(len(ranked)) - np.repeat(starts, sizes)
    kept = ranks < width
    return ranked[kept] & 0xFFFFFF, ranks[kept]


def search(chart: Chart, score: Callable[[Chart], Array], width: int, margin: int) -> Array:
    """The head of every position. `score` gives three whole numbers for each live state."""
    totals = np.zeros(chart.top.shape[1], np.int64)
    last_states = [np.empty(0, np.intp)]
    for step in range(1, chart.move_counts.max() + 1):
        scores = score(chart) + totals[:, None]
        chart.forbid(scores)
        choices, ranks = prune(scores, chart.top[TIER], width, margin)
        done = chart.move_counts.take(chart.top[TIER].take(choices // 3)) == step
        last_states.append(choices[done & (ranks == 0)] // 3 + chart.live.start)
        choices = choices[~done]
        totals = scores.take(choices)
        chart.advance(choices)
    return chart.trace(np.concatenate(last_states))

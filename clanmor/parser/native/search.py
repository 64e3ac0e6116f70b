"""Arc-standard beam search without labels, stepped over many tiers at once.

A state has a stack of phrases and a queue of tokens (Nivre 2004). SHIFT puts the next token on the
stack; LEFT and RIGHT join its top two phrases. The wall is the artificial root, number 0 on %gra.

    stack            queue      move    arc
    wall the         dog ran    SHIFT
    wall the dog     ran        LEFT    the <- dog
    wall dog         ran        SHIFT
    wall dog ran                LEFT    dog <- ran
    wall ran                    RIGHT   wall -> ran

The search keeps the best few sequences of moves for each tier (Zhang and Clark 2008). All take
2n - 1 moves for n tokens, so their scores can be compared at every step. No stack is ever copied:
a state holds its top phrase and points to the state below (a tree-structured stack; Goldberg, Zhao
and Huang 2013), which keeps the time linear. The states of all tiers are columns of one array, so
that a step is a few NumPy calls however many tiers there are.
"""

from collections.abc import Callable

import numpy as np

from clanmor.arrays import Array, runs
from clanmor.parser.native.head_scorer import HINTS, Hints
from clanmor.parser.native.templates import Templates, bucket, count_between
from clanmor.parser.native.tokens import NOWHERE, WALL, Tokens

SHIFT, LEFT, RIGHT = range(3)
"""LEFT makes the second item of the stack a dependent of the top one, RIGHT the reverse."""
ILLEGAL = -(1 << 40)

# A state describes its top item and points to the state whose top item lies below it.
# The first seven fields are positions: the item, its outer children and where its phrase starts.
_FIELDS = 15
HEAD, LEFT1, LEFT2, RIGHT1, RIGHT2, START, RIGHT_RIGHT = range(7)
QUEUE, BELOW, LEFT_GROUPS, RIGHT_GROUPS, TIER, PARENT, MOVE, DEPENDENT = range(7, _FIELDS)
_NO_STATE = 0
_MOVES = np.array([[SHIFT], [LEFT], [RIGHT]])
_TIER, _DEFICIT = 44, 24
"""The bits at which these start, in the numbers that moves are ranked by."""

ROLES = (
    *(item + part for item in ("s0", "s1") for part in ("", "l", "l2", "r", "r2", "start", "rr")),
    *("s2", "q"),
)
MEASURES = (
    *("s0.lefts", "s0.rights", "s1.lefts", "s1.rights"),
    *("distance", "verbs_between", "marks_between", "move"),
    *HINTS,
)


class Chart:
    """Every state reached so far. Those of the latest step, `live`, are in order of tier."""

    def __init__(
        self, tokens: Tokens, hints: Hints, tiers: Array, width: int, many_on_wall: bool
    ) -> None:
        """`tiers` are those to search. Each must have a chunk."""
        self.tokens = tokens
        self.hints = hints
        self.many_on_wall = many_on_wall
        lengths = tokens.ends - tokens.walls - 1
        self.move_counts = 2 * lengths - 1
        """The first shift is not counted: every search starts after it."""
        count = len(tiers)
        capacity = 1 + 2 * count + 2 * width * int(lengths[tiers].sum())
        self.states = np.empty((_FIELDS, capacity), np.int32)  # (fields, states)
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
        """Both are (fields, live states): the top phrase of each stack, and the one below."""
        self.top = top
        self.second = self.states.take(top[BELOW], axis=1)

    def keys(self, templates: Templates) -> Array:
        """(templates, live states): the hash of each feature."""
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
            "distance": bucket(s0 - s1),
            "verbs_between": count_between(tokens.verbs_so_far, s1, s0),
            "marks_between": count_between(tokens.marks_so_far, s1, s0),
            "move": top[MOVE],
            **self.hints.measures(s0, s1, positions[-1]),
        }
        return templates.keys(tokens, positions, measures)

    def forbid(self, scores: Array) -> None:
        """Mark the moves that live states cannot make, given a row of scores for each move."""
        top, below = self.top, self.tokens.kinds.take(self.second[HEAD])
        at_end = top[QUEUE] == self.tokens.ends.take(top[TIER])
        np.copyto(scores[SHIFT], ILLEGAL, where=at_end)
        # Left children come first, so that each tree has one derivation.
        np.copyto(scores[LEFT], ILLEGAL, where=(below <= WALL) | (top[RIGHT1] != NOWHERE))
        stays = below < WALL if self.many_on_wall else (below <= WALL) & ~at_end
        np.copyto(scores[RIGHT], ILLEGAL, where=stays)

    def advance(self, parents: Array, moves: Array) -> None:
        """Replace the live states with those that some of them, `parents`, lead to."""
        new = self.top.take(parents, axis=1)
        new[PARENT] = parents + self.live.start
        new[MOVE] = moves
        for move, make in ((SHIFT, self._shift), (LEFT, self._left), (RIGHT, self._right)):
            (at,) = (moves == move).nonzero()
            make(new, at, parents.take(at))
        self.live = slice(self.live.stop, self.live.stop + len(parents))
        self.states[:, self.live] = new
        self._enter(new)

    def _shift(self, new: Array, at: Array, parents: Array) -> None:
        new[:TIER] *= new[MOVE] != SHIFT
        new[HEAD][at] = new[START][at] = shifted = self.top[QUEUE].take(parents)
        new[QUEUE][at] = shifted + 1
        new[BELOW][at] = parents + self.live.start
        new[DEPENDENT][at] = NOWHERE

    def _left(self, new: Array, at: Array, parents: Array) -> None:
        dependents = self.second[HEAD].take(parents)
        new[LEFT2][at] = self.top[LEFT1].take(parents)
        new[LEFT1][at] = new[DEPENDENT][at] = dependents
        new[LEFT_GROUPS][at] |= self.tokens.group_bits.take(dependents)
        new[START][at] = self.second[START].take(parents)
        new[BELOW][at] = self.second[BELOW].take(parents)

    def _right(self, new: Array, at: Array, parents: Array) -> None:
        heads = self.second[:TIER].take(parents, axis=1)
        heads[RIGHT2] = heads[RIGHT1]
        heads[RIGHT1] = new[DEPENDENT][at] = self.top[HEAD].take(parents)
        heads[RIGHT_RIGHT] = self.top[RIGHT1].take(parents)
        heads[RIGHT_GROUPS] |= self.tokens.group_bits.take(heads[RIGHT1])
        heads[QUEUE] = self.top[QUEUE].take(parents)
        for field, values in zip(new, heads, strict=False):
            field[at] = values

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


def prune(scores: Array, tiers: Array, width: int, margin: int) -> tuple[Array, Array, Array]:
    """The best moves of each tier, best first: their states, the moves and their ranks.

    `scores` has a row for each move and a column for each state; `tiers` says whose each state is.
    """
    starts, sizes = runs(tiers)
    deficits = np.repeat(np.maximum.reduceat(scores.max(axis=0), starts), sizes) - scores
    # One sort orders by tier, then by score, then by state and move, which settles ties.
    ranked = deficits << _DEFICIT
    ranked += tiers.astype(np.int64) << _TIER | np.arange(0, 4 * len(tiers), 4)
    ranked += _MOVES
    ranked = ranked.take((deficits <= margin).ravel().nonzero()[0])
    ranked.sort()
    starts, sizes = runs(ranked >> _TIER)
    ranks = np.arange(len(ranked)) - np.repeat(starts, sizes)
    (kept,) = (ranks < width).nonzero()
    choices = ranked.take(kept) & (1 << _DEFICIT) - 1
    return choices >> 2, choices & 3, ranks.take(kept)


def search(chart: Chart, score: Callable[[Chart], Array], width: int, margin: int) -> Array:
    """The head of every position. `score` gives a row of whole numbers for each move."""
    totals = np.zeros(chart.top.shape[1], np.int64)
    last_states = [np.empty(0, np.intp)]
    endings = set(chart.move_counts.take(chart.top[TIER]).tolist())
    for step in range(1, max(endings, default=0) + 1):
        scores = score(chart) + totals
        chart.forbid(scores)
        parents, moves, ranks = prune(scores, chart.top[TIER], width, margin)
        if step in endings:
            done = chart.move_counts.take(chart.top[TIER].take(parents)) == step
            last_states.append(parents[done & (ranks == 0)] + chart.live.start)
            parents, moves = parents[~done], moves[~done]
        totals = scores.take(moves * len(totals) + parents)
        chart.advance(parents, moves)
    return chart.trace(np.concatenate(last_states))

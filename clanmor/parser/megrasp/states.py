"""The shift-reduce states of many utterances, as rows of one array."""

import numpy as np
from numpy.typing import NDArray

from clanmor.parser.megrasp.layout import NOWHERE, Layout
from clanmor.parser.megrasp.scores import ActionScores, Numbers, ScoreTables

Flags = NDArray[np.bool_]

# A state's stack is the token at the place TOP, above the stack of the state BELOW, so a move
# copies nothing. State 0 is the empty stack. Every parse of n tokens takes 2n + 1 moves.
TOP, LAST_LEFT, LAST_RIGHT, BELOW, QUEUE, ACTION, PARENT, MOVES_TO_GO = range(8)
_FIELDS = 8


class States:
    """All the states made so far, by number. `starts` has the first of each utterance."""

    def __init__(self, tables: ScoreTables, layout: Layout) -> None:
        self._tables, self._layout = tables, layout
        self._head_is_left = np.array([action.startswith("L") for action in tables.actions])
        self._rows = np.empty((4 * len(layout.index), _FIELDS), dtype=np.int32)
        self._count = len(layout.lengths) + 1
        self.starts = np.arange(1, self._count)
        empty = self._rows[: self._count].T
        empty[:] = 0
        empty[LAST_LEFT] = empty[LAST_RIGHT] = tables.missing_tag
        empty[ACTION] = tables.shift or 0
        empty[QUEUE, 1:] = layout.left_walls
        empty[MOVES_TO_GO, 1:] = 2 * layout.lengths + 1

    def _fields(self, states: Numbers) -> Numbers:
        """Indexed by field, then by place in `states`."""
        return self._rows.take(states, axis=0).T.astype(np.intp, order="C")

    def options(self, states: Numbers) -> tuple[ActionScores, Flags, Flags]:
        """Each state's action scores, whether it cannot shift, and whether it cannot attach."""
        tables, layout = self._tables, self._layout
        state = self._fields(states)
        below = self._fields(state[BELOW])
        s1, s2, s3, q1 = state[TOP], below[TOP], self._rows[below[BELOW], TOP], state[QUEUE]
        scores = tables.distances_and_action.rows(layout.distances(s1, s2, q1), state[ACTION])
        scores += tables.s1_children.rows(state[LAST_LEFT], state[LAST_RIGHT])
        scores += tables.s2_children.rows(below[LAST_LEFT], below[LAST_RIGHT])
        layout.add_scores(scores, s1, s2, s3, q1)
        return scores, layout.is_right_wall[q1], s2 == NOWHERE

    def advance(self, parents: Numbers, actions: Numbers) -> tuple[Numbers, Flags]:
        """Make the state that each action leads to, and say whether it is final."""
        state = self._fields(parents)
        below = self._fields(state[BELOW])
        shifts, left = actions == self._tables.shift, self._head_is_left[actions]
        tag = self._layout.tag
        attached = (
            np.where(left, below[TOP], state[TOP]),
            np.where(left, tag[state[TOP]], state[LAST_LEFT]),
            np.where(left, below[LAST_RIGHT], tag[below[TOP]]),
            below[BELOW],
        )
        state[TOP] = state[QUEUE]
        state[LAST_LEFT : LAST_RIGHT + 1] = self._tables.no_tag
        state[BELOW] = state[PARENT] = parents
        state[:QUEUE] = np.where(shifts, state[:QUEUE], attached)
        state[QUEUE] += shifts
        state[ACTION] = actions
        state[MOVES_TO_GO] -= 1
        return self._store(state.T), state[MOVES_TO_GO] == 0

    def _store(self, rows: Numbers) -> Numbers:
        first, self._count = self._count, self._count + len(rows)
        if self._count > len(self._rows):
            grown = np.empty((2 * self._count, _FIELDS), dtype=np.int32)
            grown[:first] = self._rows[:first]
            self._rows = grown
        self._rows[first : self._count] = rows
        return np.arange(first, self._count)

    def arcs(self, results: Numbers) -> tuple[Numbers, Numbers]:
        """The head of every token, and the action that attached it, or -1 if none did."""
        rows, layout = self._rows, self._layout
        path = []
        while len(results := results[results > len(self.starts)]):
            path.append(results)
            results = rows[:, PARENT][results].astype(np.intp)
        states = np.concatenate([*path, results])
        moved = self._fields(states[rows[:, ACTION][states] != self._tables.shift])
        old = self._fields(moved[PARENT])
        s1, s2 = old[TOP], rows[:, TOP][old[BELOW]]
        dependents = np.where(self._head_is_left[moved[ACTION]], s1, s2)
        heads, actions = np.zeros_like(layout.index), np.full_like(layout.index, -1)
        heads[dependents] = layout.index[moved[TOP]]
        actions[dependents] = moved[ACTION]
        return heads[layout.is_word], actions[layout.is_word]

"""The shift-reduce states of many utterances, as rows of one array."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from clanmor.grasp.megrasp_scores import FAR, Numbers, Scores, ScoreTables
from clanmor.grasp.megrasp_tokens import LEFT_WALL, MISSING, RIGHT_WALL

# A state is a row. Its stack is the token TOP above the stack of the state BELOW, so a move
# copies nothing. State 0 is the empty stack. Tokens are named by their place in the whole batch.
TOP, LAST_LEFT, LAST_RIGHT, BELOW, QUEUE, ACTION, PARENT = range(7)
_FIELDS = 7
_ROWS_IN_CACHE = 96


class States:
    """Each utterance is laid out between its walls; place 0 and the padding hold no token."""

    def __init__(
        self, tables: ScoreTables, codes: NDArray[np.int64], lengths: Sequence[int]
    ) -> None:
        self.lengths = np.array(lengths, dtype=np.intp)
        # Two places after each right wall let q2 and q3 be read without a test.
        widths = self.lengths + 4
        walls = np.cumsum(widths) - widths + 1
        self._index = np.concatenate(([-1], np.arange(widths.sum()) - np.repeat(walls - 1, widths)))
        to_end = np.concatenate(([-1], np.repeat(self.lengths + 1, widths) - self._index[1:]))
        self.is_right_wall = to_end == 0
        self._is_word = (self._index > 0) & (to_end > 0)
        laid_out = np.full(len(to_end), tables.code((MISSING, MISSING)))
        laid_out[walls] = tables.code(LEFT_WALL)
        laid_out[self.is_right_wall] = tables.code(RIGHT_WALL)
        laid_out[self._is_word] = codes
        self._tables = tables
        self._head_is_left = np.array([action.startswith("L") for action in tables.actions])
        self._prepare_features(laid_out, walls)
        self._rows = np.empty((4 * len(laid_out), _FIELDS), dtype=np.intp)
        self._count = len(walls) + 1
        empty = (0, tables.missing_tag, tables.missing_tag, 0, 0, tables.shift or 0, 0)
        self._rows[: self._count] = empty
        self.starts = np.arange(1, self._count)
        self._rows[self.starts, QUEUE] = walls

    def _prepare_features(self, laid_out: Numbers, walls: Numbers) -> None:
        tables = self._tables
        distinct, self._kind = np.unique(laid_out, return_inverse=True)
        self._tag = laid_out % tables.tag_count
        self._tag_before, self._tag_after = np.roll(self._tag, 1), np.roll(self._tag, -1)
        self._tag_before[walls] = tables.no_tag
        self._tag_before[0] = self._tag_after[0] = tables.missing_tag
        parts = [
            *tables.token_rows(distinct),
            *tables.tag_rows,
            tables.distance_rows,
            tables.action_rows,
        ]
        self._weights = np.concatenate(parts)
        self._offsets = np.cumsum([0] + [len(part) for part in parts[:-1]])[:, None]

    def fields(self, states: Numbers) -> Numbers:
        """Indexed by field, then by place in `states`."""
        return self._rows.take(states, axis=0).T

    def scores(self, state: Numbers, below: Numbers) -> Scores:
        """The score of every action, from the fields of states and of those below them."""
        s1, s2, q1 = state[TOP], below[TOP], state[QUEUE]
        s3 = self._rows[below[BELOW], TOP]
        kind, index = self._kind, self._index
        s1_index = index[s1]
        distances = np.minimum(s1_index - index[s2], FAR) * (FAR + 1)
        distances += np.minimum(index[q1] - s1_index, FAR)
        tokens = (kind[s1], kind[s2], kind[s3], kind[q1], kind[1:][q1])
        neighbours = (self._tag_before[s1], self._tag_after[s2], self._tag[2:][q1])
        children = (state[LAST_LEFT], state[LAST_RIGHT], below[LAST_LEFT], below[LAST_RIGHT])
        rows = np.array((*tokens, *neighbours, *children, distances, state[ACTION]))
        rows += self._offsets
        scores = np.empty((len(s1), self._weights.shape[1]))
        for start in range(0, len(s1), _ROWS_IN_CACHE):
            part = slice(start, start + _ROWS_IN_CACHE)
            np.add.reduce(self._weights.take(rows[:, part], axis=0), out=scores[part])
        return scores

    def advance(self, parents: Numbers, actions: Numbers) -> Numbers:
        """Make the state that each action leads to."""
        old = self.fields(parents)
        below = self.fields(old[BELOW])
        shifts, left = actions == self._tables.shift, self._head_is_left[actions]
        no_tag = self._tables.no_tag
        first = self._reserve(len(parents))
        new = self._rows[first : self._count].T
        new[TOP] = np.where(shifts, old[QUEUE], np.where(left, below[TOP], old[TOP]))
        new[LAST_LEFT] = np.where(
            shifts, no_tag, np.where(left, self._tag[old[TOP]], old[LAST_LEFT])
        )
        new[LAST_RIGHT] = np.where(
            shifts, no_tag, np.where(left, below[LAST_RIGHT], self._tag[below[TOP]])
        )
        new[BELOW] = np.where(shifts, parents, below[BELOW])
        new[QUEUE] = old[QUEUE] + shifts
        new[ACTION] = actions
        new[PARENT] = parents
        return np.arange(first, self._count)

    def _reserve(self, count: int) -> int:
        first, self._count = self._count, self._count + count
        if self._count > len(self._rows):
            grown = np.empty((2 * self._count, _FIELDS), dtype=np.intp)
            grown[:first] = self._rows[:first]
            self._rows = grown
        return first

    def arcs(self, results: Numbers) -> tuple[Numbers, Numbers]:
        """The head of every token, and the action that attached it, or -1 if none did."""
        path = []
        while len(results := results[results > len(self.starts)]):
            path.append(results)
            results = self._rows[results, PARENT]
        moved = self.fields(np.concatenate([*path, results]))
        moved = moved[:, moved[ACTION] != self._tables.shift]
        old = self.fields(moved[PARENT])
        s1, s2 = old[TOP], self._rows[old[BELOW], TOP]
        dependents = np.where(self._head_is_left[moved[ACTION]], s1, s2)
        heads, actions = np.zeros_like(self._index), np.full_like(self._index, -1)
        heads[dependents] = self._index[moved[TOP]]
        actions[dependents] = moved[ACTION]
        return heads[self._is_word], actions[self._is_word]

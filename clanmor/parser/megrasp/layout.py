"""Many utterances in one row of places, and the scores of the features that read their tokens."""

from collections.abc import Sequence

import numpy as np

from clanmor.parser.megrasp import scores as slots
from clanmor.parser.megrasp.scores import FAR, ActionScores, Numbers, ScoreTables
from clanmor.parser.megrasp.tokens import LEFT_WALL, MISSING, RIGHT_WALL

NOWHERE = 0
"""The place of an item that the stack does not have."""


class Layout:
    """Each utterance stands between its walls. Two empty places follow, for q2 and q3 to read."""

    def __init__(self, tables: ScoreTables, codes: Numbers, lengths: Sequence[int]) -> None:
        self.lengths = np.array(lengths, dtype=np.intp)
        widths = self.lengths + 4
        self.left_walls = np.cumsum(widths) - widths + 1
        indices = np.arange(1, widths.sum() + 1) - np.repeat(self.left_walls, widths)
        self.index = np.concatenate(([-1], indices))
        """The number of each place's token in its own utterance."""
        to_right_wall = np.concatenate(([-1], np.repeat(self.lengths + 1, widths) - indices))
        self.is_right_wall = to_right_wall == 0
        self.is_word = (self.index > 0) & (to_right_wall > 0)
        tokens = np.full(len(self.index), tables.code((MISSING, MISSING)))
        tokens[self.left_walls] = tables.code(LEFT_WALL)
        tokens[self.is_right_wall] = tables.code(RIGHT_WALL)
        tokens[self.is_word] = codes
        self.tag = tokens % tables.tag_count
        self._tabulate(tables, tokens)

    def _tabulate(self, tables: ScoreTables, tokens: Numbers) -> None:
        before, after = np.roll(self.tag, 1), np.roll(self.tag, -1)
        before[self.left_walls] = tables.no_tag
        before[NOWHERE] = after[NOWHERE] = tables.missing_tag
        alone, alone_at = _distinct(tokens)
        with_before, with_before_at = _distinct(tokens * tables.tag_count + before)
        with_after, with_after_at = _distinct(tokens * tables.tag_count + after)
        self._s1 = tables.context_rows(slots.S1, slots.BEFORE_S1, with_before), with_before_at
        self._s2 = tables.context_rows(slots.S2, slots.AFTER_S2, with_after), with_after_at
        self._s3 = tables.token_rows(slots.S3, alone), alone_at
        self._q1 = tables.token_rows(slots.Q1, alone), alone_at
        self._q2 = tables.context_rows(slots.Q2, slots.Q3, with_after), with_after_at[1:]

    def add_scores(
        self, scores: ActionScores, s1: Numbers, s2: Numbers, s3: Numbers, q1: Numbers
    ) -> None:
        readers = ((self._s1, s1), (self._s2, s2), (self._s3, s3), (self._q1, q1), (self._q2, q1))
        for (rows, row_at), places in readers:
            scores += rows.take(row_at[places], axis=0)

    def distances(self, s1: Numbers, s2: Numbers, q1: Numbers) -> Numbers:
        s1_index = self.index[s1]
        behind = np.minimum(s1_index - self.index[s2], FAR)
        both: Numbers = behind * (FAR + 1) + np.minimum(self.index[q1] - s1_index, FAR)
        return both


def _distinct(values: Numbers) -> tuple[Numbers, Numbers]:
    """As `np.unique` with `return_inverse`, whose argsort is slow on many repeats."""
    ordered = np.sort(values)
    distinct = ordered[np.diff(ordered, prepend=-1) != 0]
    return distinct, distinct.searchsorted(values)

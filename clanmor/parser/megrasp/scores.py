"""A MEGRASP model as tables with a row of action scores for each feature value.

The rows of features that are read together are added up beforehand, so that scoring a state takes
eight rows, not twenty. The order of adding is free: sums of these weights are exact in double.
"""

import numpy as np
from numpy.typing import NDArray

from clanmor.parser.megrasp.model import SHIFT, SLOTS, Weights
from clanmor.parser.megrasp.tokens import MISSING, NO_TAG, MegraspToken, bucket

Numbers = NDArray[np.intp]
ActionScores = NDArray[np.float64]

S1, S2, S3, Q1, Q2 = _TOKEN_SLOTS = ((5, 4), (9, 8), (13, 12), (15, 14), (17, 16))
"""The slots of the tag and the word at each place on the stack and queue."""
BEFORE_S1, AFTER_S2, Q3 = 0, 1, 18
FAR = 7
"""All distances from this one up fall in one bucket."""
_WORD_SLOTS = tuple(word for _, word in _TOKEN_SLOTS)
_DISTANCE_SLOTS, _ACTION_SLOT = (2, 3), 19
_MAX_PAIRED_SCORES = 1_000_000


class PairTable:
    """Two tables read as one. All their sums are made at once, unless that takes much memory."""

    def __init__(self, first: ActionScores, second: ActionScores) -> None:
        self._first, self._second = first, second
        small = len(first) * second.size <= _MAX_PAIRED_SCORES
        self._sums = (first[:, None] + second).reshape(-1, first.shape[1]) if small else None

    def rows(self, first: Numbers, second: Numbers) -> ActionScores:
        if self._sums is None:
            return self._first.take(first, axis=0) + self._second.take(second, axis=0)
        return self._sums.take(first * len(self._second) + second, axis=0)


class ScoreTables:
    """Values that the model has never seen, which weigh nothing, share the number 0."""

    def __init__(self, weights: Weights) -> None:
        self.actions = list(dict.fromkeys(action for action, _ in weights))
        self.shift = self.actions.index(SHIFT) if SHIFT in self.actions else None
        self.missing_tag, self.no_tag = 1, 2
        self._tags = {MISSING: self.missing_tag, NO_TAG: self.no_tag}
        self._words: dict[str, int] = {}
        self._slots = slots = self._tabulate(weights)
        self.tag_count = len(self._tags) + 1
        self.largest_score = float(sum(np.abs(table).max() for table in slots))
        self.s1_children = PairTable(slots[6], slots[7])
        self.s2_children = PairTable(slots[10], slots[11])
        buckets = [bucket(distance) for distance in range(FAR + 1)]
        distances = (slots[2][buckets, None] + slots[3][buckets]).reshape(-1, len(self.actions))
        self.distances_and_action = PairTable(distances, slots[_ACTION_SLOT])
        """Distances are given as that from s2 to s1, times `FAR + 1`, plus that from s1 to q1."""

    def code(self, token: MegraspToken) -> int:
        """One number for all the tokens that the model cannot tell apart."""
        tag, word = token
        return self._words.get(word, 0) * self.tag_count + self._tags.get(tag, 0)

    def token_rows(self, slots: tuple[int, int], codes: Numbers) -> ActionScores:
        """The scores of these tokens' tags and words together."""
        words, tags = np.divmod(codes, self.tag_count)
        return self._slots[slots[0]].take(tags, axis=0) + self._slots[slots[1]].take(words, axis=0)

    def context_rows(
        self, slots: tuple[int, int], tag_slot: int, contexts: Numbers
    ) -> ActionScores:
        """The same with a neighbour: a context is a token's code times `tag_count`, plus a tag."""
        codes, tags = np.divmod(contexts, self.tag_count)
        return self.token_rows(slots, codes) + self._slots[tag_slot].take(tags, axis=0)

    def _tabulate(self, weights: Weights) -> list[ActionScores]:
        actions = {action: number for number, action in enumerate(self.actions)}
        distances = {str(distance): distance for distance in range(FAR + 1)}
        fixed = {_ACTION_SLOT: actions} | dict.fromkeys(_DISTANCE_SLOTS, distances)
        values = [
            fixed.get(slot, self._words if slot in _WORD_SLOTS else self._tags)
            for slot in range(SLOTS)
        ]
        entries: list[list[tuple[int, int, float]]] = [[] for _ in range(SLOTS)]
        for (action, feature), weight in weights.items():
            name, _, value = feature.partition(":")
            slot = int(name)
            known = values[slot]
            if slot not in fixed:
                known.setdefault(value, len(known) + 1)
            if value in known:
                entries[slot].append((known[value], actions[action], weight))
        tables = [np.zeros((len(known) + 1, len(actions))) for known in values]
        for table, own in zip(tables, entries, strict=True):
            if own:
                rows, columns, figures = zip(*own, strict=True)
                # CLAN keeps weights in single precision, and adds them up in double.
                table[rows, columns] = np.array(figures, dtype=np.float32)
        return tables

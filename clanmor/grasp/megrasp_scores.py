"""A MEGRASP model as tables with a row of action scores for each feature value."""

import numpy as np
from numpy.typing import NDArray

from clanmor.grasp.megrasp_model import SHIFT, SLOTS, Weights
from clanmor.grasp.megrasp_tokens import LEFT_WALL, MISSING, NO_TAG, RIGHT_WALL, Token, bucket

Numbers = NDArray[np.intp]
Scores = NDArray[np.float64]

TOKEN_SLOTS = ((5, 4), (9, 8), (13, 12), (15, 14), (17, 16))
"""The slots of tag and word for s1, s2, s3, q1 and q2."""
TAG_SLOTS = (0, 1, 18, 6, 7, 10, 11)
FAR = 7
"""All distances from this one up fall in one bucket."""
_WORD_SLOTS = tuple(word for _, word in TOKEN_SLOTS)
_DISTANCE_SLOTS, _ACTION_SLOT = (2, 3), 19


class ScoreTables:
    """Values that the model has never seen, which weigh nothing, share the number 0."""

    def __init__(self, weights: Weights) -> None:
        # A model without S could never move, and gives S no share of the probability.
        self.actions = list(dict.fromkeys(action for action, _ in weights))
        self.shift = self.actions.index(SHIFT) if SHIFT in self.actions else None
        self._tags = {
            tag: n for n, tag in enumerate((MISSING, NO_TAG, LEFT_WALL[0], RIGHT_WALL[0]), 1)
        }
        self._words: dict[str, int] = {}
        self._slots = self._tabulate(weights)
        self.tag_count = len(self._tags) + 1
        self.missing_tag, self.no_tag = self._tags[MISSING], self._tags[NO_TAG]
        self.largest_score = float(sum(np.abs(table).max() for table in self._slots))
        distances = [bucket(distance) for distance in range(FAR + 1)]
        self.distance_rows: Scores = (
            self._slots[2][distances, None] + self._slots[3][None, distances]
        ).reshape(-1, len(self.actions))
        """By the distance from s2 to s1, times `FAR + 1`, plus that from s1 to q1."""
        self.action_rows = self._slots[_ACTION_SLOT]
        self.tag_rows = [self._slots[slot] for slot in TAG_SLOTS]

    def code(self, token: Token) -> int:
        """One number for all the tokens that the model cannot tell apart."""
        tag, word = token
        return self._words.get(word, 0) * self.tag_count + self._tags.get(tag, 0)

    def token_rows(self, codes: Numbers) -> list[Scores]:
        """For each of `TOKEN_SLOTS`, the scores of these tokens' tags and words together."""
        words, tags = np.divmod(codes, self.tag_count)
        return [self._slots[tag][tags] + self._slots[word][words] for tag, word in TOKEN_SLOTS]

    def _tabulate(self, weights: Weights) -> list[Scores]:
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

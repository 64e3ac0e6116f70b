"""What MEGRASP learns from: the moves that build a gold tree, and the features before each."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from clanmor.parser.megrasp.model import SHIFT
from clanmor.parser.megrasp.tokens import (
    LEFT_WALL,
    MISSING,
    NO_TAG,
    RIGHT_WALL,
    MegraspToken,
    bucket,
)
from clanmor.stages import Tree

Values = tuple[str, ...]
"""The values of the twenty features, by slot."""


@dataclass(slots=True)
class _Stacked:
    index: int
    last_left: str = NO_TAG
    last_right: str = NO_TAG


_NOTHING = _Stacked(-1, MISSING, MISSING)


class Configuration:
    """One utterance's stack and queue, moved one action at a time."""

    def __init__(self, tokens: Sequence[MegraspToken]) -> None:
        # Index -1, like the two after the right wall, reads as missing.
        padded = [LEFT_WALL, *tokens, RIGHT_WALL, (MISSING, MISSING), (MISSING, MISSING)]
        self._tags, self._words = zip(*padded, strict=True)
        self._right_wall = len(tokens) + 1
        self.stack: list[_Stacked] = []
        self._queue = 0
        self._previous = SHIFT

    @property
    def can_shift(self) -> bool:
        return self._queue < self._right_wall

    def values(self) -> Values:
        tags, words, q1 = self._tags, self._words, self._queue
        s3, s2, s1 = [_NOTHING, _NOTHING, _NOTHING, *self.stack[-3:]][-3:]
        return (
            {-1: MISSING, 0: NO_TAG}.get(s1.index, tags[s1.index - 1]),
            MISSING if s2 is _NOTHING else tags[s2.index + 1],
            str(bucket(s1.index - s2.index)),
            str(bucket(q1 - s1.index)),
            *(words[s1.index], tags[s1.index], s1.last_left, s1.last_right),
            *(words[s2.index], tags[s2.index], s2.last_left, s2.last_right),
            *(words[s3.index], tags[s3.index]),
            *(words[q1], tags[q1], words[q1 + 1], tags[q1 + 1], tags[q1 + 2]),
            self._previous,
        )

    def move(self, action: str) -> None:
        self._previous = action
        if action == SHIFT:
            self.stack.append(_Stacked(self._queue))
            self._queue += 1
        elif action[0] == "L":
            dependent = self.stack.pop()
            self.stack[-1].last_left = self._tags[dependent.index]
        else:
            dependent = self.stack.pop(-2)
            self.stack[-1].last_right = self._tags[dependent.index]


def oracle_samples(tokens: Sequence[MegraspToken], tree: Tree) -> Iterator[tuple[Values, str]]:
    """As in CLAN, a tree with crossing arcs or a cycle gives its samples up to the dead end."""
    heads, labels = [-1, *tree.heads], ["", *tree.labels]
    unattached = Counter(heads)
    state = Configuration(tokens)
    while state.can_shift or len(state.stack) > 1:
        action = SHIFT
        if len(state.stack) > 1:
            s2, s1 = state.stack[-2].index, state.stack[-1].index
            if heads[s1] == s2 and not unattached[s1]:
                action = f"L:{labels[s1]}"
                unattached[s2] -= 1
            elif heads[s2] == s1 and not unattached[s2]:
                action = f"R:{labels[s2]}"
                unattached[s1] -= 1
            yield state.values(), action
        if action == SHIFT and not state.can_shift:
            return
        state.move(action)

"""From the scores of arcs and labels to a tree that is well formed, whatever the scores are."""

from collections.abc import Callable, Sequence

import numpy as np

from clanmor.arrays import Array
from clanmor.encoder.spanning import NEVER, best_heads
from clanmor.stages import Tree

WORD, MARK, TERMINATOR = range(3)
AS_ROOT, ON_WALL, OF_WORD, OF_MARK = PLACES = range(4)
"""Where an arc stands, which decides the labels that it may have."""

_ROOTS_TRIED, _ROOT_MARGIN = 3, 4.0
# UD allows a predicate one of each.
_ONE_EACH = {"NSUBJ": 0, "NSUBJ-PASS": 0, "CSUBJ": 0, "CSUBJ-PASS": 0, "OBJ": 1}

LabelScorer = Callable[[Array], Array]
"""From a head for each node, the wall included, to log-probabilities: (nodes, labels)."""


class TreeBuilder:
    def __init__(self, labels: Sequence[str], allowed: Array, is_ud: bool) -> None:
        """`allowed` is (PLACES, labels)."""
        self.labels = labels
        self._allowed = allowed
        self._barred = np.where(allowed, 0.0, NEVER)
        self._slots = [_ONE_EACH.get(label) if is_ud else None for label in labels]

    def is_sound(self) -> bool:
        as_root, on_wall, of_word, of_mark = (
            {label for label, allowed in zip(self.labels, row, strict=True) if allowed}
            for row in self._allowed
        )
        roots = {label for label in self.labels if "ROOT" in label.upper()}
        misplaced = roots & (on_wall | of_word | of_mark) or "PUNCT" in on_wall | of_word
        is_rooted = as_root and all(label.endswith("ROOT") for label in as_root)
        return bool(is_rooted and of_word - set(_ONE_EACH) and of_mark) and not misplaced

    def tree(self, kinds: Array, arcs: Array, label_scores: LabelScorer) -> Tree:
        """Node 0 is the wall, and some other is a word. `arcs` is (dependent, head)."""
        arcs = np.where(kinds == WORD, arcs, NEVER)
        np.fill_diagonal(arcs, NEVER)
        on_wall = label_scores(np.zeros(len(kinds), np.intp))
        as_root, beside_root = (
            np.where(kinds == WORD, arcs[:, 0] + (on_wall + self._barred[place]).max(axis=1), NEVER)
            for place in (AS_ROOT, ON_WALL)
        )
        arcs[:, 0] = beside_root
        root, heads = _rooted(arcs, as_root, kinds)
        places = np.where(kinds == WORD, np.where(heads == 0, ON_WALL, OF_WORD), OF_MARK)
        places[root] = AS_ROOT
        numbers = self._labelled(heads, label_scores(heads) + self._barred[places])
        labels = (
            "PUNCT" if kind == TERMINATOR else self.labels[number]
            for kind, number in zip(kinds[1:].tolist(), numbers[1:], strict=True)
        )
        return Tree(tuple(heads[1:].tolist()), tuple(labels))

    def _labelled(self, heads: Array, scores: Array) -> list[int]:
        """The surest arcs choose first, so a second subject or object takes its next best label."""
        numbers: list[int] = scores.argmax(axis=1).tolist()
        rivals = [node for node, n in enumerate(numbers) if node and self._slots[n] is not None]
        taken = set()
        for node in sorted(rivals, key=lambda node: -scores[node, numbers[node]]):
            head = int(heads[node])
            if (head, self._slots[numbers[node]]) in taken:
                ranked = np.argsort(-scores[node], kind="stable").tolist()
                numbers[node] = next(n for n in ranked if (head, self._slots[n]) not in taken)
            if (slot := self._slots[numbers[node]]) is not None:
                taken.add((head, slot))
        return numbers


def _rooted(arcs: Array, as_root: Array, kinds: Array) -> tuple[int, Array]:
    """The best tree under each of the likeliest roots, and of those the best."""
    gains = as_root - np.maximum(arcs.max(axis=1), as_root - 100)
    gains[0] = -np.inf
    gains[kinds != WORD] = -np.inf
    found = []
    for root in np.argsort(-gains, kind="stable")[:_ROOTS_TRIED].tolist():
        if gains[root] >= gains.max() - _ROOT_MARGIN:
            scores = arcs.copy()
            scores[root] = scores[kinds == TERMINATOR] = NEVER
            scores[root, 0], scores[kinds == TERMINATOR, root] = as_root[root], 0
            heads = best_heads(scores)
            found.append((scores[np.arange(len(heads)), heads][1:].sum(), root, heads))
    return max(found, key=lambda tried: tried[0])[1:]

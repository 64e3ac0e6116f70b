"""The labeller: a log-linear choice of label for each arc of a finished tree.

Labelling after the search, as the second stage of McDonald, Lerman and Pereira (2006), keeps the
search to three moves and lets features see the whole tree. In `give me the ball`, *me* is OBJ2
because its outer sibling is a noun. A label is offered only in the kinds of place where the gold
had it, which is what guarantees one root, and no PUNCT on a word.
"""

from typing import NamedTuple

import numpy as np

from clanmor.arrays import Array, runs
from clanmor.parser.native.templates import Templates, bucket, count_between
from clanmor.parser.native.tokens import MARK, NOWHERE, WALL, WORD, Tokens

ROLES = (
    *("d", "h", "g", "inner", "outer"),
    *("dl", "dl2", "dr", "drr", "dnear", "hl", "hr", "hrr", "hnear"),
)
MEASURES = (
    *("d.lefts", "d.rights", "h.lefts", "h.rights"),
    *("side", "h.side", "distance", "rank", "verbs_between", "marks_between"),
)
SLOT_BITS = 22
MAX_ROWS = 2**16 - 1

# Where an arc stands, which decides the labels that it may have.
AS_ROOT, ON_WALL, OF_WORD, OF_MARK = range(4)
_BARRED = -(1 << 15)


class Arcs(NamedTuple):
    """The arcs of many trees, in the order of their dependents."""

    dependents: Array
    keys: Array
    """(templates, arcs): the hash of each feature."""
    places: Array
    """ON_WALL, OF_WORD or OF_MARK. Which arc on the wall is the root is not yet known."""


class _Children:
    """For each position, its children on one side and its siblings among them."""

    def __init__(self, tokens: Tokens, heads: Array, outwards: Array) -> None:
        children = outwards[np.argsort(heads[outwards], kind="stable")]
        starts, sizes = runs(heads[children])
        parents, last = heads[children[starts]], starts + sizes - 1
        self.nearest, self.farthest, self.tags, self.inner, self.outer, self.rank = np.zeros(
            (6, len(heads)), np.intp
        )
        self.nearest[parents] = children[starts]
        self.farthest[parents] = children[last]
        self.tags[parents] = np.bitwise_or.reduceat(tokens.group_bits[children], starts)
        self.inner[children[1:]] = children[:-1]
        self.inner[children[starts]] = NOWHERE
        self.outer[children[:-1]] = children[1:]
        self.outer[children[last]] = NOWHERE
        self.rank[children] = np.arange(len(children)) - np.repeat(starts, sizes)


def describe_arcs(tokens: Tokens, heads: Array, templates: Templates) -> Arcs:
    d = np.flatnonzero(tokens.kinds >= WORD)
    h = heads[d]
    g = heads[h]
    left, right = _Children(tokens, heads, d[d < h][::-1]), _Children(tokens, heads, d[d > h])
    inner, outer = left.inner[d] + right.inner[d], left.outer[d] + right.outer[d]
    dl, dr = left.farthest[d], right.farthest[d]
    below = [dl, left.inner[dl], dr, right.farthest[dr], left.nearest[d]]
    hr = right.farthest[h]
    beside = [left.farthest[h], hr, right.farthest[hr], left.nearest[h]]
    first, last = np.minimum(d, h), np.maximum(d, h)
    measures = {
        "d.lefts": left.tags[d],
        "d.rights": right.tags[d],
        "h.lefts": left.tags[h],
        "h.rights": right.tags[h],
        "side": d < h,
        "h.side": h < g,
        "distance": bucket(last - first),
        "rank": np.minimum(left.rank[d] + right.rank[d], 3),
        "verbs_between": count_between(tokens.verbs_so_far, first, last),
        "marks_between": count_between(tokens.marks_so_far, first, last),
    }
    keys = templates.keys(tokens, np.array([d, h, g, inner, outer, *below, *beside]), measures)
    places = np.where(tokens.kinds[d] == MARK, OF_MARK, OF_WORD)
    places[tokens.kinds[h] == WALL] = ON_WALL
    return Arcs(d, keys, places)


def slots_of(keys: Array) -> Array:
    slots: Array = keys >> np.uint32(32 - SLOT_BITS)
    return slots


class Labeller:
    """A feature's slot leads to a row of weights, one for each label, or to a row of zeros."""

    def __init__(self, templates: Templates, slots: Array, weights: Array, allowed: Array) -> None:
        self.templates = templates
        self.slots = slots
        self.weights = weights
        self.allowed = allowed
        """For each place that an arc can stand in, the labels that it may have there."""
        self._rows = np.zeros(1 << SLOT_BITS, np.uint16)
        self._rows[slots] = np.arange(1, len(slots) + 1)
        self._weights = np.zeros((len(slots) + 1, weights.shape[1]), np.int16)
        self._weights[1:] = weights

    def label(self, tokens: Tokens, heads: Array) -> tuple[Array, Array]:
        """The label of each searched chunk, and the position of each tier's root, if any."""
        arcs = describe_arcs(tokens, heads, self.templates)
        # (arcs, labels)
        scores = np.zeros((len(arcs.dependents), self._weights.shape[1]), np.int16)
        rows = self._rows.take(slots_of(arcs.keys))
        for start in range(0, len(scores), 2048):  # Short stretches stay in the cache.
            stretch = scores[start : start + 2048]
            for row in rows[:, start : start + 2048]:
                stretch += self._weights.take(row, axis=0)
        roots = self._choose_roots(arcs, heads, scores)
        arcs.places[roots] = AS_ROOT
        labels = scores.argmax(axis=1)
        again = np.flatnonzero(~self.allowed[arcs.places, labels])
        labels[again] = self._within(arcs.places[again], scores[again]).argmax(axis=1)
        return labels, arcs.dependents[roots]

    def _within(self, places: Array | int, scores: Array) -> Array:
        return np.where(self.allowed[places], scores, _BARRED).astype(np.int32)

    def _choose_roots(self, arcs: Arcs, heads: Array, scores: Array) -> Array:
        """Of each tier's arcs on the wall, the one that gains most by being the root."""
        on_wall = np.flatnonzero(arcs.places == ON_WALL)
        as_root, as_other = (
            self._within(p, scores[on_wall]).max(axis=1) for p in (AS_ROOT, ON_WALL)
        )
        walls = heads[arcs.dependents[on_wall]]
        roots: Array = on_wall[np.lexsort((as_other - as_root, walls))[runs(walls)[0]]]
        return roots

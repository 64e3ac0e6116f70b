"""The labeller: a log-linear choice of label for each arc of a finished tree.

Labelling after the search, as the second stage of McDonald, Lerman and Pereira (2006), keeps the
search to three moves and lets features see the whole tree. In `give me the ball`, *me* is OBJ2
because its outer sibling is a noun. A label is offered only in the kinds of place where the gold
had it, which is what guarantees one root, and no PUNCT on a word.

Most of the time would go on adding up weights for labels that are hardly ever chosen. So arcs are
first scored on a shortlist: the common labels, and a few bundles that stand for the rest. A
bundle's weight is the greatest of its labels' weights, so none of them can score more than it
does. Only where a bundle wins, for a few arcs in a hundred, are all the labels scored. The common
labels are those chosen most so far. That affects the time, and never the result.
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
_BARRED = np.int16(-(1 << 15))
# Together they make a row of 32 bytes, the longest that NumPy copies in one step.
_BUNDLES, _COMMON_LABELS = 8, 24
_BUNDLE = -1
_USUAL_UNIT = 30
"""About the weight that stands for one unit of log-odds. A model does not record its own."""
_ARCS_WORTH_A_SHORTLIST = 8000
_GROWTH_WORTH_A_NEW_ONE = 8
_ARCS_AT_ONCE = 128  # Few enough for their weights to stay in the processor's cache.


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
        self._weights = np.pad(weights, ((1, 0), (0, 0)))  # (rows, labels)
        self._shortlist: _Shortlist | None = None
        self._chosen = np.zeros(weights.shape[1], np.int64)
        self._next_shortlist = _ARCS_WORTH_A_SHORTLIST

    def label(self, tokens: Tokens, heads: Array) -> tuple[Array, Array]:
        """The label of each searched chunk, and the position of each tier's root, if any."""
        arcs = describe_arcs(tokens, heads, self.templates)
        rows = self._rows.take(slots_of(arcs.keys), mode="wrap")  # (templates, arcs)
        roots = self._choose_roots(arcs, heads, rows)
        arcs.places[roots] = AS_ROOT
        labels = np.full(len(arcs.dependents), _BUNDLE)
        if shortlist := self._current_shortlist():
            weights, allowed, numbers = shortlist
            labels = numbers.take(_best(_scores(weights, rows), allowed, arcs.places))
        (again,) = (labels == _BUNDLE).nonzero()
        scores = _scores(self._weights, rows.take(again, axis=1))
        labels[again] = _best(scores, self.allowed, arcs.places[again])
        self._chosen += np.bincount(labels, minlength=len(self._chosen))
        return labels, arcs.dependents[roots]

    def _current_shortlist(self) -> "_Shortlist | None":
        if (seen := int(self._chosen.sum())) >= self._next_shortlist:
            self._shortlist = _shortlist(self._weights, self.allowed, self._chosen)
            self._next_shortlist = seen * _GROWTH_WORTH_A_NEW_ONE
        return self._shortlist

    def chances(self, tokens: Tokens, heads: Array) -> Array:
        """For each searched chunk, roughly the probability of its likeliest label."""
        keys = describe_arcs(tokens, heads, self.templates).keys
        scores = _scores(self._weights, self._rows.take(slots_of(keys))) / _USUAL_UNIT
        chances: Array = 1 / np.exp(scores - scores.max(axis=1, keepdims=True)).sum(axis=1)
        return chances

    def _choose_roots(self, arcs: Arcs, heads: Array, rows: Array) -> Array:
        """Of each tier's arcs on the wall, the one that gains most by being the root."""
        on_wall = np.flatnonzero(arcs.places == ON_WALL)
        walls = heads[arcs.dependents[on_wall]]
        starts, sizes = runs(walls)
        has_rivals = np.repeat(sizes > 1, sizes)
        scores = _scores(self._weights, rows.take(on_wall[has_rivals], axis=1))
        as_root, as_other = (
            np.where(self.allowed[place], scores, _BARRED).max(axis=1).astype(np.int32)
            for place in (AS_ROOT, ON_WALL)
        )
        losses = np.zeros(len(on_wall), np.int32)
        losses[has_rivals] = as_other - as_root
        roots: Array = on_wall[np.lexsort((losses, walls))[starts]]
        return roots


class _Shortlist(NamedTuple):
    """Bundles come first, so that they win ties, and the common labels follow in their order."""

    weights: Array
    """(rows, columns)"""
    allowed: Array
    """(places, columns)"""
    numbers: Array
    """Each column's label, or _BUNDLE."""


def _shortlist(weights: Array, allowed: Array, chosen: Array) -> _Shortlist:
    by_use = np.argsort(-chosen, kind="stable")
    common, rare = np.sort(by_use[:_COMMON_LABELS]), by_use[_COMMON_LABELS:]
    bundles = [rare[first::_BUNDLES] for first in range(min(_BUNDLES, len(rare)))]
    columns = [*bundles, *common[:, None]]
    by_label = np.ascontiguousarray(weights.T)
    return _Shortlist(
        np.array([by_label[labels].max(axis=0) for labels in columns]).T.copy(),
        np.array([allowed[:, labels].any(axis=1) for labels in columns]).T.copy(),
        np.array([_BUNDLE] * len(bundles) + common.tolist()),
    )


def _scores(weights: Array, rows: Array) -> Array:
    """(arcs, columns), given each feature's row as (templates, arcs)."""
    scores = np.empty((rows.shape[1], weights.shape[1]), np.int16)
    for start in range(0, len(scores), _ARCS_AT_ONCE):
        some = slice(start, start + _ARCS_AT_ONCE)
        weights.take(rows[:, some], axis=0, mode="wrap").sum(0, np.int16, scores[some])
    return scores


def _best(scores: Array, allowed: Array, places: Array) -> Array:
    ceilings = np.where(allowed, ~_BARRED, _BARRED).take(places, axis=0)
    best: Array = np.minimum(scores, ceilings, out=ceilings).argmax(axis=1)
    return best

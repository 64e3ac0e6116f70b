"""The encoder as a parser: biaffine scores for every arc (Dozat and Manning 2017), then a tree.

Each chunk gets a vector as a dependent and one as a head, from its word's states and its reading's
traits, and an arc scores their product. The default parser has a vote: it errs in other places.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np

from clanmor.arrays import Array
from clanmor.chat.alignment import MARK_CATEGORIES
from clanmor.encoder.blend import Blend
from clanmor.encoder.distances import DISTANCES, distance_classes
from clanmor.encoder.file import UD
from clanmor.encoder.graphs import Perceptron
from clanmor.encoder.model import MOST_PIECES, Encoder
from clanmor.encoder.traits import chunk_traits
from clanmor.encoder.trees import MARK, PLACES, TERMINATOR, WORD, TreeBuilder
from clanmor.parser.native.parser import NativeParser
from clanmor.stages import Items, Lines, Tree, Words

_MOST_NODES = 2 * MOST_PIECES
_LABEL = re.compile(r"[^\s|]+")
_ONE_TO_A_HEAD = ("SUBJ", "OBJ", "PRED")
_distance_classes = lru_cache(maxsize=100)(distance_classes)


class _Nodes(NamedTuple):
    """A row for the wall, and then for each chunk."""

    kinds: Array
    states: Array
    traits: Array


class EncoderParser:
    def __init__(self, encoder: Encoder, scheme: str, default: NativeParser, blend: Blend) -> None:
        self.blend = blend
        self._encoder, self._default = encoder, default
        model = encoder.file
        traits, labels = (
            model.strings(f"{scheme}.trait_names"),
            model.strings(f"{scheme}.label_names"),
        )
        self._trait_numbers = {trait: number for number, trait in enumerate(traits)}
        self._label_numbers = {label: number for number, label in enumerate(labels)}
        self._roles = Perceptron(model, f"{scheme}.chunk", f"{scheme}.roles", 2 * encoder.width)
        shape = len(traits), self._roles.hidden
        self._traits = model.array(f"{scheme}.chunk_traits", np.float16, shape).astype(np.float32)
        self._labels = model.array(f"{scheme}.labels.weight", np.float32, (None, len(labels)))
        self._bias = model.array(f"{scheme}.labels.bias", np.float32, (len(labels),))
        size = len(self._labels)
        self._distances = model.array(f"{scheme}.label_distances", np.float32, (DISTANCES, size))
        self._arc_width, odd = divmod(self._roles.width - 2 * size - DISTANCES, 2)
        model.require(self._arc_width > 0 and not odd, "its parser is misshapen")
        for weights in (self._labels, self._bias, self._distances):
            encoder.checked(weights)
        edges = accumulate([0, self._arc_width, self._arc_width, size, size, DISTANCES])
        self._parts = [slice(*pair) for pair in pairwise(edges)]
        allowed = model.array(f"{scheme}.allowed", bool, (len(PLACES), len(labels))) != 0
        self._builder = TreeBuilder(labels, allowed, scheme == UD)
        is_sound = all(map(_LABEL.fullmatch, labels)) and self._builder.is_sound()
        model.require(is_sound, "its labels would give ill-formed trees")
        self._describe = lru_cache(maxsize=10_000)(self._describe_item)
        self._last_trees: dict[Items, tuple[Tree, bool]] = {}

    def is_sure(self, batch: Sequence[Items]) -> list[bool]:
        """Whether the default parser needs no help with each tier."""
        if not self.blend.arc_doubt:
            return [False] * len(batch)
        return [is_sure for _, is_sure in self._default_trees(batch)]

    def _default_trees(self, batch: Sequence[Items]) -> list[tuple[Tree, bool]]:
        """Each with whether it is sure. The tagger has just asked about most of these tiers."""
        if not self.blend.arc_doubt:
            return [(tree, False) for tree in self._default.parse(batch)]
        found = {items: known for items in batch if (known := self._last_trees.get(items))}
        new = [items for items in batch if items not in found]
        for items, (tree, doubt) in zip(new, self._default.parse_with_doubts(new), strict=True):
            is_sure = doubt < self.blend.arc_doubt * sqrt(len(items)) and not _has_rivals(tree)
            found[items] = tree, is_sure
        self._last_trees = found
        return [found[items] for items in batch]

    def parse(self, batch: Sequence[Items], lines: Lines = ()) -> list[Tree]:
        """A tier whose words are not given, or are too many, is left to the default parser."""
        defaults = self._default_trees(batch)
        trees = [tree for tree, _ in defaults]
        given = zip(batch, lines or [None] * len(batch), defaults, strict=True)
        doubtful = {
            number: words
            for number, (items, words, (_, is_sure)) in enumerate(given)
            if words and not is_sure and self._can_parse(words, items)
        }
        vectors = self._encoder.vectors(doubtful.values())
        nodes = [self._nodes(vectors[words], batch[number]) for number, words in doubtful.items()]
        roles = self._roles.for_each([n.states for n in nodes], [n.traits for n in nodes])
        for number, own, own_roles in zip(doubtful, nodes, roles, strict=True):
            trees[number] = self._tree(own.kinds, self._encoder.checked(own_roles), trees[number])
        return trees

    def _can_parse(self, words: Words, items: Items) -> bool:
        if len(words) != len(items) or not self._encoder.fits(words):
            return False
        kinds = [kind for item in items for kind in self._describe(item)[0]]
        return WORD in kinds and len(kinds) < _MOST_NODES

    def _describe_item(self, item: str) -> tuple[list[int], list[Array]]:
        """Each chunk's kind, and the sum of its traits' vectors."""
        numbers = self._trait_numbers
        known = ([numbers[t] for t in traits if t in numbers] for traits in chunk_traits(item))
        sums = [self._traits[rows].sum(axis=0) for rows in known]
        category, bar, _ = item.partition("|")
        kind = TERMINATOR if not bar else MARK if category in MARK_CATEGORIES else WORD
        return [kind] * len(sums), sums

    def _nodes(self, vectors: Array, items: Items) -> _Nodes:
        kinds, traits, rows = [WORD], [np.zeros(self._roles.hidden, np.float32)], [vectors[0]]
        for ends, (own_kinds, own_traits) in zip(
            vectors[1:], map(self._describe, items), strict=True
        ):
            kinds += own_kinds
            traits += own_traits
            # A clitic is known by its word's last piece first.
            rows += [ends, *[ends[::-1]] * (len(own_kinds) - 1)]
        return _Nodes(np.array(kinds), np.reshape(rows, (len(kinds), -1)), np.array(traits))

    def _tree(self, kinds: Array, roles: Array, default: Tree) -> Tree:
        nodes = np.arange(len(kinds))
        dependents, heads, to_label, from_head, by_distance = (roles[:, p] for p in self._parts)
        distances = _distance_classes(len(kinds))
        arcs = dependents @ heads.T / self._arc_width**0.25 + by_distance[nodes[:, None], distances]
        arcs = np.maximum(arcs - arcs.max(axis=1, keepdims=True), -1e3).astype(np.float64)
        voted_heads = np.array([0, *default.heads])
        arcs[nodes, voted_heads] += self.blend.head_vote
        voted_labels = np.array([-1, *(self._label_numbers.get(x, -1) for x in default.labels)])

        def label_scores(chosen: Array) -> Array:
            hidden = to_label + from_head[chosen] + self._distances[distances[nodes, chosen]]
            scores = (np.maximum(hidden, 0) @ self._labels + self._bias).astype(np.float64)
            agreed = (chosen == voted_heads) & (voted_labels >= 0)
            scores[nodes, voted_labels] += self.blend.label_vote * agreed
            scores = np.maximum(scores - scores.max(axis=1, keepdims=True), -1e2)
            shares: Array = scores - np.log(np.exp(scores).sum(axis=1, keepdims=True))
            return shares

        return self._builder.tree(kinds, arcs, label_scores)


def _has_rivals(tree: Tree) -> bool:
    """The default labels each arc alone, so it can be sure of both subjects of one verb."""
    arcs = [arc for arc in zip(tree.heads, tree.labels, strict=True) if arc[1] in _ONE_TO_A_HEAD]
    return len(set(arcs)) < len(arcs)

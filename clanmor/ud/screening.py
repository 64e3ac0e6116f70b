"""Picking out, from a whole batch at once, the few trees that `lawful.py` might change.

Most trees are lawful as they are, and finding that out tree by tree is slow. Here they lie end to
end in arrays, and each kind of arc is judged once. A tree is passed over only if it is sure to
stay as it is: it has one root, no cycle, no crossing arcs, no word with two subjects or two
objects, and no arc that a law could apply to.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from clanmor.arrays import Array, spans
from clanmor.bulk import Memo
from clanmor.stages import Items, Tree
from clanmor.ud import laws
from clanmor.ud.forest import Column, Forest
from clanmor.ud.laws import UdWord, relation_of, ud_words

_LEMMA = re.compile(r"\|[^\W\d_]+(?![^-&])")
_LONGEST_SCREENED = 200
"""Looking for crossing arcs takes quadratic memory, so a longer tree is always a suspect."""


def suspects(batch: Sequence[Items], trees: Sequence[Tree]) -> list[int]:
    """The places in the batch of the trees that may need mending."""
    forest = Forest(batch, trees)
    # From here on, arrays have an entry for each node of the batch. A root is its own head.
    owners = forest.owners
    is_root = forest.is_root | (forest.sizes[owners] > _LONGEST_SCREENED)
    heads = np.where(is_root, np.arange(len(owners)), forest.heads)
    words, kinds = Column.of(map(_kind_of, forest.chunks.texts)).at(forest.chunks.numbers)
    labels, names = forest.labels
    pairs = [(kind, relation_of(name)) for kind in kinds for name in names]
    faults = _doubtful_arcs(heads, words * len(names) + labels, pairs)
    faults |= _rivals(heads, labels, names) | _adrift(heads, is_root) | _crossed(heads, is_root)
    is_suspect = np.bincount(owners[is_root], minlength=len(trees)) != 1
    is_suspect[owners[faults]] = True
    places: list[int] = np.flatnonzero(is_suspect).tolist()
    return places


def _kind(chunk: str) -> str:
    """All that the laws ask of a word, such as `PART Polarity=Neg`."""
    word = ud_words(chunk)[0]
    return " ".join([word.upos, *sorted(word.features & laws.FEATURES)])


# The lemma makes no difference, and without it there are few chunks to take apart.
_kind_of_shape = Memo(_kind, 50_000).__getitem__
_kind_of = Memo[str, str](lambda text: _kind_of_shape(_LEMMA.sub("|x", text)), 50_000).__getitem__


def _doubtful_arcs(heads: Array, codes: Array, pairs: list[tuple[str, str]]) -> Array:
    """`codes` gives each node's place in `pairs`, of a kind of word and a relation."""
    sides = np.sign(heads - np.arange(len(heads))) + 1
    shape = (len(pairs), len(pairs), 3)
    arcs = np.ravel_multi_index((codes, codes[heads], sides), shape)
    distinct, places = np.unique(arcs, return_inverse=True)
    parts = (part.tolist() for part in np.unravel_index(distinct, shape))
    verdicts = [
        _is_innocent(*pairs[own], *pairs[head], side - 1)
        for own, head, side in zip(*parts, strict=True)
    ]
    return ~np.array(verdicts, bool)[places]


@lru_cache(maxsize=50_000)
def _is_innocent(kind: str, relation: str, head_kind: str, head_relation: str, side: int) -> bool:
    """`side` is 1 if the head comes later, -1 if it comes earlier, and 0 for the root."""
    if not side or relation == "ROOT":
        return not side and relation == "ROOT"
    word, head = (
        UdWord(upos, features=frozenset(features))
        for upos, *features in (kind.split(), head_kind.split())
    )
    is_noun_phrase = head.upos in laws.NOMINALS and head_relation in laws.NOMINAL_RELATIONS
    return (
        laws.may_bear(word.upos, relation)
        and laws.may_govern(head, head_relation, word, relation)
        and not (side > 0 and relation in laws.HEAD_FIRST)
        and not (relation == "FIXED" and head.upos == "PROPN")
        and not (relation == "OBL" and is_noun_phrase)
    )


def _rivals(heads: Array, labels: Array, names: list[str]) -> Array:
    """The nodes that have two subjects or two objects."""
    found = np.zeros(len(heads), bool)
    for relations in (laws.SUBJECTS, ("OBJ",)):
        is_argument = np.array([relation_of(name) in relations for name in names], bool)
        found |= np.bincount(heads[is_argument[labels]], minlength=len(heads)) > 1
    return found


def _adrift(heads: Array, is_root: Array) -> Array:
    """The nodes with no root above them. Each round doubles how far up every node has looked."""
    for _ in range(_LONGEST_SCREENED.bit_length()):
        heads = heads[heads]
    return ~is_root[heads]


def _crossed(heads: Array, is_root: Array) -> Array:
    """The nodes that lie under an arc, but are the root or have their head outside it."""
    nodes = np.arange(len(heads))
    lows, highs = np.minimum(nodes, heads), np.maximum(nodes, heads)
    counts = np.maximum(highs - lows - 1, 0)
    under = spans(lows + 1, counts)
    outside = (heads[under] < lows.repeat(counts)) | (heads[under] > highs.repeat(counts))
    found = np.zeros(len(heads), bool)
    found[under[outside | is_root[under]]] = True
    return found

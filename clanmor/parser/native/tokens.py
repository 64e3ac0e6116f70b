"""The chunks of many %mor tiers, laid end to end as columns of hashed attributes.

With `_` for padding, the tiers `det|the n|dog .` and `co|no !` become

    _ _ _ WALL the dog END _ _ WALL no END _ _

so a position is one number for the whole batch, and a feature that looks two tokens away needs no
test for the edge of its tier. A terminator is not searched: END carries its spelling.
"""

import re
import struct
import zlib
from collections.abc import Mapping, Sequence
from itertools import repeat
from typing import NamedTuple

import numpy as np

from clanmor.arrays import Array
from clanmor.bulk import Memo
from clanmor.chat.alignment import MARK_CATEGORIES
from clanmor.chat.item import chunks
from clanmor.stages import Items

ATTRIBUTES = (
    *("word", "lemma", "tag", "class", "form", "group"),
    *("terminator", "verb_gap", "verbs_ahead"),
)
GROUPS = 32
"""How many groups of tags there can be, each with a bit of its own. The last is the wall's."""
NOWHERE = 0
"""The position of a token that does not exist. Padding lies around it and between tiers."""
REACH = 2
"""How far from a position a feature may look without leaving the padding."""

# What a row stands for. Terminators and strange marks are left out of the search.
PADDING, WALL, END, WORD, MARK, STRANGE_MARK, TERMINATOR = range(7)

_BLANK = 0x9E3779B9
# A row holds the six attributes that a chunk has by itself, then these three.
_ROW = struct.Struct("=9I")
_KIND, _IS_VERB, _GROUP = 6, 7, 8
_CHUNK = re.compile(r"([^|]*)\|(.[^-&=]*|)([^=]*)(.*)", re.DOTALL)


def digest(text: str) -> int:
    """A hash that is the same in every run. The product hides that a CRC is linear."""
    return zlib.crc32(text.encode("utf-8", "replace")) * 0x9E3779B97F4A7C15 >> 24 & 0xFFFFFFFF


def tag_of(chunk: str) -> str:
    return chunk.partition("|")[0].rpartition("#")[2]


class Tokens(NamedTuple):
    """Each tier is a wall, the chunks that are searched, an end and some padding."""

    attributes: Array
    """A row for each of ATTRIBUTES, a column for each position."""
    kinds: Array
    groups: Array
    group_bits: Array
    verbs_so_far: Array
    marks_so_far: Array
    walls: Array
    ends: Array
    chunk_kinds: Array
    """The kind of every chunk of every tier, searched or not."""
    chunk_counts: Array


class Tagset:
    """What the gold showed about tags: which occur, which behave alike and which head clauses."""

    def __init__(self, groups: Mapping[str, int], verbs: Sequence[str]) -> None:
        self.groups = dict(groups)
        self.verbs = list(verbs)
        self._rows_of = Memo(self._describe_item, 50_000).__getitem__

    def kind(self, item: str) -> int:
        """The kind of each of an item's chunks."""
        if "|" not in item:
            return TERMINATOR
        if (tag := item.partition("|")[0]) not in MARK_CATEGORIES:
            return WORD
        return MARK if tag in self.groups else STRANGE_MARK

    def encode(self, batch: Sequence[Items]) -> Tokens:
        padding = _edge(PADDING) * REACH
        wall, end = _edge(WALL), _edge(END) + padding
        tiers = map(b"".join, map(map, repeat(self._rows_of), batch))
        packed = b"".join([_edge(PADDING), padding, wall, (end + wall).join(tiers), end])
        rows = np.frombuffer(packed, np.uint32).reshape(-1, _ROW.size // 4)
        all_kinds = rows[:, _KIND]
        all_ends = np.flatnonzero(all_kinds == END)
        last = rows[all_ends - 1]
        terminators = np.where(last[:, _KIND] == TERMINATOR, last[:, 0], np.uint32(_BLANK))
        columns = np.ascontiguousarray(rows.compress(all_kinds <= MARK, axis=0).T)
        kinds = columns[_KIND]
        walls, ends = np.flatnonzero(kinds == WALL), np.flatnonzero(kinds == END)
        columns[0, ends] = terminators
        verbs_so_far = np.cumsum(columns[_IS_VERB], dtype=np.int32)
        groups = columns[_GROUP].view(np.int32)
        context = _context(columns, verbs_so_far, ends, terminators)
        return Tokens(
            attributes=np.concatenate([columns[:_KIND], context]),
            kinds=kinds,
            groups=groups,
            group_bits=1 << groups,
            verbs_so_far=verbs_so_far,
            marks_so_far=np.cumsum(kinds == MARK, dtype=np.int32),
            walls=walls,
            ends=ends,
            chunk_kinds=all_kinds[all_kinds >= WORD],
            chunk_counts=all_ends - np.flatnonzero(all_kinds == WALL) - 1,
        )

    def _describe_item(self, item: str) -> bytes:
        return b"".join([self._describe_chunk(chunk, self.kind(item)) for chunk in chunks(item)])

    def _describe_chunk(self, chunk: str, kind: int) -> bytes:
        parts = _CHUNK.match(chunk)
        _, stem, inflection, gloss = parts.groups() if parts else ("", chunk, "", "")
        tag = tag_of(chunk)
        word_class = tag.partition(":")[0]
        group = self.groups.get(tag, self.groups.get(word_class, 0))
        texts = (chunk, stem + gloss, tag, word_class, f"{tag}|{inflection}", str(group))
        return _ROW.pack(*map(digest, texts), kind, tag in self.verbs, group)


def _edge(kind: int) -> bytes:
    value = _BLANK if kind == PADDING else digest(f" {kind}")
    return _ROW.pack(*[value] * _KIND, kind, 0, GROUPS - 1)


def _context(columns: Array, verbs_so_far: Array, ends: Array, terminators: Array) -> Array:
    """The attributes that come from the rest of a token's tier."""
    kinds, is_verb = columns[_KIND], columns[_IS_VERB]
    tier = np.maximum(np.cumsum(kinds == WALL) - 1, 0)
    verbs_before = verbs_so_far - is_verb
    ahead = verbs_so_far[ends][tier] - verbs_before
    next_verb = np.append(np.flatnonzero(is_verb), NOWHERE)[verbs_before]
    gap = np.minimum(next_verb - np.arange(len(kinds)), 5)
    context = np.empty((3, len(kinds)), np.uint32)
    context[0] = terminators[tier]
    context[1] = np.where(ahead > 0, gap + 2, 1)
    context[2] = np.minimum(ahead, 2) + 1
    context[:, kinds == PADDING] = _BLANK
    return context

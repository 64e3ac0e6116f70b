"""The classic parser: CLAN's MEGRASP, with the weights of a `megrasp.mod`."""

import struct
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

import numpy as np

from clanmor.chat.wrap import wrap_mor
from clanmor.parser.megrasp.layout import Layout
from clanmor.parser.megrasp.model import DEFAULT_BEAM, Weights, read_weights
from clanmor.parser.megrasp.scores import ScoreTables
from clanmor.parser.megrasp.search import best_arcs
from clanmor.parser.megrasp.tokens import MegraspToken, tier_tokens
from clanmor.stages import Items, Lines, Tree
from clanmor.storage.files import PathName

_CODE = struct.Struct("n")
# Memory goes with the number of tokens searched together times the size of the agenda.
_BLOCK_SIZE = 700_000


def load_megrasp(path: PathName, beam: int = DEFAULT_BEAM) -> "Megrasp":
    return Megrasp(read_weights(path), beam)


class Megrasp:
    """Nothing is repaired: as in CLAN, a tree may have no root, or several."""

    def __init__(self, weights: Weights, beam: int = DEFAULT_BEAM) -> None:
        self._tables = ScoreTables(weights)
        self._beam = beam
        labels = [action[2:] for action in self._tables.actions]
        self._labels = np.array([*labels, "NONE"], dtype=object)
        self._encode_item = lru_cache(maxsize=100_000)(lambda item: self._encode(tier_tokens(item)))

    def parse(self, batch: Sequence[Items], lines: Lines = ()) -> list[Tree]:
        encode_item = self._encode_item
        return self._parse_encoded(
            [
                # A code in brackets can span several items.
                self._encode(tier_tokens(wrap_mor(items)))
                if "[" in "".join(items)
                else b"".join(map(encode_item, items))
                for items in batch
            ]
        )

    def parse_tiers(self, bodies: Iterable[str], *, keep_zeros: bool = False) -> list[Tree]:
        """Parse tiers as they are laid out in a file."""
        return self._parse_encoded(
            [
                self._encode(tier_tokens(body, keep_zeros=keep_zeros))
                if "[" in body or (keep_zeros and "0" in body)
                else b"".join(map(self._encode_item, body.replace("\n\t", " ").split(" ")))
                for body in bodies
            ]
        )

    def _encode(self, tokens: Iterable[MegraspToken]) -> bytes:
        """Utterances that differ only in words unknown to the model come out alike."""
        return b"".join([_CODE.pack(self._tables.code(token)) for token in tokens])

    def _parse_encoded(self, batch: list[bytes]) -> list[Tree]:
        trees: dict[bytes, Tree] = {}
        # With the longest first, the search does not end on a few of them running alone.
        for block in self._blocks(sorted(dict.fromkeys(batch), key=len, reverse=True)):
            trees.update(zip(block, self._parse_block(block), strict=True))
        return [trees[encoded] for encoded in batch]

    def _blocks(self, utterances: list[bytes]) -> Iterator[list[bytes]]:
        limit = _BLOCK_SIZE * _CODE.size // (self._beam + 2)
        start = size = 0
        for end, encoded in enumerate(utterances, 1):
            size += len(encoded)
            if size > limit or end == len(utterances):
                yield utterances[start:end]
                start, size = end, 0

    def _parse_block(self, block: list[bytes]) -> list[Tree]:
        lengths = [len(encoded) // _CODE.size for encoded in block]
        layout = Layout(self._tables, np.frombuffer(b"".join(block), dtype=np.intp), lengths)
        head_array, actions = best_arcs(self._tables, layout, self._beam)
        heads, labels = tuple(head_array.tolist()), tuple(self._labels[actions].tolist())
        spans = pairwise(accumulate(lengths, initial=0))
        return [Tree(heads[start:end], labels[start:end]) for start, end in spans]

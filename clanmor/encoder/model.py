"""The vectors that the encoder gives to the words of an utterance."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from clanmor.arrays import Array
from clanmor.encoder.file import read_encoder
from clanmor.encoder.graphs import Transformer
from clanmor.encoder.pieces import UNKNOWN_PIECE, WALL_PIECE, Pieces, Splitter
from clanmor.stages import Words

MOST_PIECES = 160
"""A longer utterance is unlike any that the encoder learnt from."""
_PIECES_AT_ONCE = 256
_LARGEST_STATE = 1e4


class Encoder:
    def __init__(self, path: Path) -> None:
        self.file = model = read_encoder(path)
        vocabulary = model.strings("vocabulary")
        model.require({WALL_PIECE, UNKNOWN_PIECE} <= set(vocabulary), "it lacks word pieces")
        model.require(len(set(vocabulary)) == len(vocabulary), "it has a word piece twice")
        self.schemes = model.strings("schemes")
        self._splitter = Splitter(vocabulary)
        self._transformer = Transformer(model, len(vocabulary), MOST_PIECES)
        self.width = self._transformer.width
        self._recent: dict[Words, Array] = {}

    def fits(self, words: Words) -> bool:
        return sum(len(self._splitter.word_pieces(word)[0]) for word in words) < MOST_PIECES

    def vectors(self, lines: Iterable[Words]) -> dict[Words, Array]:
        """For the wall and then each word, the states of its first and last piece.

        Each array is (1 + words, 2, width). Those of one call are kept for the next, since the
        parser asks for what the tagger did.
        """
        wanted = dict.fromkeys(lines)
        found = {words: self._recent[words] for words in wanted if words in self._recent}
        for group in self._groups(words for words in wanted if words not in found):
            ids, shapes = np.array([(p.ids, p.shapes) for _, p in group]).swapaxes(0, 1)
            states = self.checked(self._transformer(ids, shapes))
            for (words, pieces), own in zip(group, states, strict=True):
                found[words] = own[np.array([(0, *pieces.firsts), (0, *pieces.lasts)]).T]
        self._recent = found
        return found

    def checked(self, numbers: Array) -> Array:
        """Weights that are each in range may still overflow together."""
        is_sound = not numbers.size or abs(numbers).max() < _LARGEST_STATE
        self.file.require(is_sound, "its weights give numbers out of all range")
        return numbers

    def _groups(self, lines: Iterable[Words]) -> Iterator[list[tuple[Words, Pieces]]]:
        """Utterances of one length, and few enough for their states to stay in the cache."""
        by_length = defaultdict(list)
        for words in lines:
            pieces = self._splitter.split(words)
            by_length[len(pieces.ids)].append((words, pieces))
        for length, group in by_length.items():
            step = max(1, _PIECES_AT_ONCE // length)
            yield from (group[start : start + step] for start in range(0, len(group), step))

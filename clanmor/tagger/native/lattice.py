"""A batch of utterances as flat arrays: every word, its readings, and the one now chosen.

Utterances lie end to end, with boundary tokens between them, so a neighbour is a position plus an
offset. Each distinct (word, item) is described once, as a type, and positions hold only its number:

    position  _ _ _ I  can .  _ _ _ a  can .
    types     0 0 0 1  2   3  0 0 0 4  2   3      type 2 has the readings mod|can and n|can

`types` and `chosen` are indexed by position, `word_traits` by type, `reading_traits` by reading.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clanmor.arrays import spans
from clanmor.chat.item import is_unknown
from clanmor.stages import Sentence
from clanmor.tagger.native.words import (
    READING_TRAITS,
    WORD_TRAITS,
    describe_word,
    role_bit,
)

Indices = NDArray[np.intp]
Hashes = NDArray[np.uint64]

REACH = 3
"""How far fixed offsets look. As many boundary tokens stand between two utterances."""
OFFSETS = {f"{offset:+}": offset for offset in range(-REACH, REACH + 1) if offset}
LANDMARKS = ("first", "last", "verb", "nominal", "word")
"""What a place can look for: `-verb` is the nearest verb to the left, `+word` the next word
that is no adverb or interjection, `-first` and `+last` the two ends of the utterance."""

_BOUNDARY = ("", "")


class Choices(NamedTuple):
    """Choices to be made: at each position, one of `counts` consecutive `readings`."""

    positions: Indices
    types: Indices
    counts: Indices
    readings: Indices

    @property
    def starts(self) -> Indices:
        return np.cumsum(self.counts) - self.counts

    @property
    def owners(self) -> Indices:
        """For each reading, the number of its choice."""
        return np.repeat(np.arange(len(self.counts)), self.counts)


class Lattice:
    def __init__(
        self,
        batch: Sequence[Sentence],
        open_classes: tuple[str, ...],
        extra_types: Iterable[tuple[str, str]] = (),
    ) -> None:
        all_words, all_items = [words for words, _ in batch], [items for _, items in batch]
        if list(map(len, all_words)) != (sizes := list(map(len, all_items))):
            raise ValueError("a sentence needs one item for each word")
        lengths = np.array(sizes, np.intp)
        self.ends = np.cumsum(lengths + REACH)
        self.starts = self.ends - lengths

        numbers: dict[tuple[str, str], int] = defaultdict(count(1).__next__, {_BOUNDARY: 0})
        pairs = zip(chain.from_iterable(all_words), chain.from_iterable(all_items), strict=True)
        self.words = spans(self.starts, lengths)
        """The positions that are not boundaries."""
        self.types = np.zeros(len(self.words) + REACH * (len(batch) + 1), np.intp)
        """The word type at each position: its spelling together with its item."""
        self.types[self.words] = np.fromiter(map(numbers.__getitem__, pairs), np.intp)
        self.extra_types = np.array([numbers[pair] for pair in extra_types], np.intp)

        described = [describe_word(word, item, open_classes) for word, item in numbers]
        self.items = [item for _, item in numbers]
        self.is_unknown = np.array(list(map(is_unknown, self.items)))
        self.readings = [reading for word in described for reading in word.readings]
        self.reading_counts = counts = np.array([len(word.readings) for word in described], np.intp)
        self.first_readings = np.cumsum(counts) - counts
        self.word_traits = _columns([word.row for word in described], WORD_TRAITS)
        rows = [word.reading_rows for word in described]
        self.reading_traits = _columns(rows, (*READING_TRAITS, "roles"))
        self.reading_traits["rank"] = spans(np.zeros_like(counts), counts).astype(np.uint64)
        self.chosen = self.first_readings[self.types]
        self._nearest: dict[str, Indices] = {}

    def choose(self, positions: Indices, readings: Indices) -> None:
        """Set the readings of some tokens, as their neighbours will see them."""
        self.chosen[positions] = readings
        self._nearest.clear()

    def utterances_at(self, positions: Indices) -> Indices:
        return np.searchsorted(self.ends, positions, "right")

    def ambiguous(self) -> Indices:
        return np.flatnonzero(self.reading_counts[self.types] > 1)

    def choices(self, positions: Indices, types: Indices | None = None) -> Choices:
        """The choices at these positions, as if the words there were of the given types."""
        types = self.types[positions] if types is None else types
        counts = self.reading_counts[types]
        return Choices(positions, types, counts, spans(self.first_readings[types], counts))

    def step(self, positions: Indices, place: str) -> Indices:
        """Go to an offset or a landmark, never beyond the utterance's boundary."""
        if place in OFFSETS:
            return positions + OFFSETS[place]
        if place not in self._nearest:
            self._nearest[place] = self._find(place[1:], forward=place[0] == "+")
        return self._nearest[place][positions]

    def _find(self, landmark: str, forward: bool) -> Indices:
        """For each token, the nearest such landmark on one side. The boundary always is one."""
        edge, roles = self.types == 0, self.reading_traits["roles"]
        if landmark in ("first", "last"):
            found = np.roll(edge, 1 if landmark == "first" else -1)
        elif landmark == "word":
            found = (roles != role_bit("aside")).take(self.chosen)
        else:
            found = (roles & (role_bit(landmark) | role_bit("stop")) != 0).take(self.chosen)
        found = found | edge
        places = np.flatnonzero(found)
        passed = np.cumsum(found)
        nearest = places.take(passed if forward else passed - found - 1, mode="clip")
        return np.where(edge, np.arange(len(edge)), nearest)


def _columns(rows: list[bytes], names: Sequence[str]) -> dict[str, Hashes]:
    table = np.frombuffer(b"".join(rows), "<u4").reshape(-1, len(names))
    return dict(zip(names, table.T.astype(np.uint64, order="C"), strict=True))

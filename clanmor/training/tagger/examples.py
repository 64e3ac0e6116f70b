"""From labelled utterances to the samples that the native tagger learns from.

A sample is one choice among readings, some of which are acceptable. `you drink milk .` gives:

    readings  *drink*: v|drink rather than n|drink. A rare word also poses as unknown, to teach
              the guessing of classes: n|milk rather than v|milk or adj|milk, by its ending.
    gaps      after *you*, v|drink rather than three readings drawn at random from the gold. This
              is negative sampling, and it lets unambiguous words teach which tag suits a place.
    known     each word with its one reading, only to be counted.
"""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clanmor.chat.item import is_unknown
from clanmor.stages import Items, Sentence, Words
from clanmor.tagger.native.features import FeatureTemplate, feature_slots
from clanmor.tagger.native.lattice import Choices, Hashes, Indices, Lattice
from clanmor.tagger.native.words import describe_reading, is_open_class
from clanmor.training.folds import FOLDS

_LONGEST_RUN = 300
_RARE = 2
_OPEN_CLASSES = 8
_UNKNOWN_WEIGHT = 0.3
_MOST_GAPS = 100_000
_FEWEST_GAPS = 1_000
"""In very little gold, each gap is posed several times, with other rivals."""
_RIVALS = 3


class TaggerExample(NamedTuple):
    """An utterance to learn from."""

    words: Words
    items: Items
    """MOR's item for each word, with all its readings."""
    targets: Sequence[Collection[str]]
    """For each word, the acceptable readings. With none, the word serves only as context."""
    weight: float = 1.0
    domain: str = ""
    """A name for data with habits of its own. The tagger follows those of the domain ""."""


class Samples(NamedTuple):
    """Choices, each with a weight, a fold and a domain, and which readings are acceptable."""

    choices: Choices
    acceptable: NDArray[np.bool_]
    weights: NDArray[np.float32]
    folds: Indices
    domains: Hashes

    def slots(
        self, lattice: Lattice, templates: Sequence[FeatureTemplate], bits: int
    ) -> NDArray[np.int32]:
        """(readings, features): each feature's slot in the table of weights."""
        width = sum(len(template.crossed) for template in templates)
        table = np.empty((len(self.acceptable), width), np.int32)
        columns = feature_slots(lattice, self.choices, templates, bits, self.domains)
        for number, column in enumerate(columns):
            table[:, number] = column
        return table


class TrainingSet:
    """The three kinds of sample that a set of examples gives: `readings`, `known` and `gaps`."""

    def __init__(
        self, examples: Sequence[TaggerExample], folds: Sequence[int], random: np.random.Generator
    ) -> None:
        words = [word for example in examples for word in example.words]
        targets = [t for e in examples for _, t in zip(e.words, e.targets, strict=True)]
        self.open_classes, rare = _open_classes(examples)
        self.lattice = lattice = Lattice(
            [Sentence(example.words, example.items) for example in examples],
            self.open_classes,
            extra_types=[(words[index], f"?|{words[index]}") for index in rare],
        )
        self.folds = np.array(folds, np.intp)
        self._weights = np.array([example.weight for example in examples], np.float32)
        names = {"": 0}
        numbers = [names.setdefault(example.domain, len(names)) for example in examples]
        self._domains = np.array(numbers, np.uint64)

        every = lattice.choices(lattice.words)
        pairs = zip(every.readings.tolist(), every.owners.tolist(), strict=True)
        acceptable = np.array([lattice.readings[r] in targets[index] for r, index in pairs], bool)
        acceptable &= ~lattice.is_unknown[every.types][every.owners]
        right = np.bincount(every.owners[acceptable], minlength=len(targets))

        informative = (right > 0) & (right < every.counts)
        self.ambiguous_count = int(informative.sum())
        positions = np.concatenate([every.positions[informative], every.positions[list(rare)]])
        types = np.concatenate([every.types[informative], lattice.extra_types])
        guessed = np.array(
            [name == pos for pos in rare.values() for name in self.open_classes], bool
        )
        self.readings = self._samples(
            lattice.choices(positions, types),
            np.concatenate([acceptable[informative[every.owners]], guessed]),
        )
        """Ambiguous words, and then rare ones posing as unknown."""
        self.readings.weights[self.ambiguous_count :] *= _UNKNOWN_WEIGHT

        is_word = np.array(["|" in reading for reading in lattice.readings])
        sure = acceptable & (right == 1)[every.owners] & is_word[every.readings]
        self.known = self._among(every.positions[every.owners[sure]], every.readings[sure, None])
        """Every word whose one reading is known, be it ambiguous or not."""
        self.gaps = self._gaps(random)

    def folds_at(self, positions: Indices) -> Indices:
        return self.folds[self.lattice.utterances_at(positions)]

    def _gaps(self, random: np.random.Generator) -> Samples:
        """Which of a few readings fills the gap here? So unambiguous words teach syntax too."""
        known = self.known.choices
        some = np.sort(random.permutation(len(known.positions))[:_MOST_GAPS])
        some = some.repeat(max(1, _FEWEST_GAPS // max(1, len(some))))
        rivals = random.choice(known.readings, (len(some), _RIVALS))
        return self._among(known.positions[some], np.column_stack([known.readings[some], rivals]))

    def _among(self, positions: Indices, readings: Indices) -> Samples:
        """A row of readings for each position. Those with the tag of the first are acceptable."""
        tags = self.lattice.reading_traits["tag"][readings]
        counts = np.full(len(positions), readings.shape[1])
        choices = Choices(positions, self.lattice.types[positions], counts, readings.ravel())
        return self._samples(choices, (tags == tags[:, :1]).ravel())

    def _samples(self, choices: Choices, acceptable: NDArray[np.bool_]) -> Samples:
        examples = self.lattice.utterances_at(choices.positions)
        weights = self._weights[examples]
        return Samples(choices, acceptable, weights, self.folds[examples], self._domains[examples])


def interleaved_folds(count: int) -> list[int]:
    """Short runs in turn, which give each fold its share of every source in mixed material."""
    run = max(1, min(_LONGEST_RUN, count // (FOLDS * 2)))
    return [number // run % FOLDS for number in range(count)]


def _open_classes(examples: Sequence[TaggerExample]) -> tuple[tuple[str, ...], dict[int, str]]:
    """The usual categories of rare words; and those words, by their number, with their category."""
    frequency = Counter(word for example in examples for word in example.words)
    tokens = (token for e in examples for token in zip(e.words, e.items, e.targets, strict=True))
    rare = {}
    for index, (word, item, target) in enumerate(tokens):
        if frequency[word] <= _RARE or is_unknown(item):
            found = {describe_reading(reading).pos for reading in target if "|" in reading}
            if len(found) == 1 and is_open_class(category := found.pop()):
                rare[index] = category
    commonest = Counter(rare.values()).most_common(_OPEN_CLASSES)
    classes = tuple(category for category, count in commonest if count >= len(rare) / 100)
    return classes or ("n",), {index: pos for index, pos in rare.items() if pos in classes}

"""The native tagger: a log-linear choice among MOR's readings, made in several passes.

Each pass sees the readings that the pass before chose for the other words. Scores are sums of
integers, so they are the same in any batch and on any machine.
"""

from collections.abc import Iterator, Sequence
from itertools import starmap
from os import PathLike
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clanmor.arrays import softmax
from clanmor.bulk import records
from clanmor.stages import Sentence, Tagged
from clanmor.storage.modelfile import Content, ModelFile, load_model, save_model
from clanmor.tagger.native.features import FeatureTemplate, feature_slots, parse_template
from clanmor.tagger.native.lattice import Choices, Indices, Lattice
from clanmor.tagger.native.words import is_open_class

FORMAT_VERSION = 1
SCALE = 64
"""The score that stands for one unit of log-odds."""

ReadingScores = NDArray[np.int32]
Ranking = tuple[tuple[str, float], ...]
"""A word's readings with their probabilities, likeliest first."""

_CHOICES_AT_ONCE = 6_000  # Few enough for their features to stay in the processor's cache.
_UTTERANCES_AT_ONCE = 20_000
_MAX_PASSES = 8
_MAX_TEMPLATES = 500
_MAX_OPEN_CLASSES = 50


class Pass(NamedTuple):
    templates: Sequence[FeatureTemplate]
    weights: NDArray[np.int8]
    """A power of two of them."""
    carried: int
    """The share of the earlier pass's scores, out of SCALE, that is added to its own."""
    settled: int
    """A word whose best reading leads by this score skips the later passes. 0 means never."""

    def score(self, lattice: Lattice, choices: Choices) -> ReadingScores:
        # A template that looks at no other word is scored once for each type, not for each token.
        alone = [template for template in self.templates if "@" not in template.text]
        in_context = [template for template in self.templates if "@" in template.text]
        types = np.flatnonzero(np.bincount(choices.types))
        of_types = lattice.choices(np.zeros_like(types), types)
        by_reading = np.zeros(len(lattice.readings), np.int32)
        by_reading[of_types.readings] = self._sum(lattice, of_types, alone)
        return by_reading.take(choices.readings) + self._sum(lattice, choices, in_context)

    def _sum(
        self, lattice: Lattice, choices: Choices, templates: Sequence[FeatureTemplate]
    ) -> ReadingScores:
        bits = len(self.weights).bit_length() - 1
        parts = [np.zeros(0, np.int32)]
        for start in range(0, len(choices.positions), _CHOICES_AT_ONCE):
            some = slice(start, start + _CHOICES_AT_ONCE)
            part = lattice.choices(choices.positions[some], choices.types[some])
            parts.append(np.zeros(len(part.readings), np.int32))
            for slots in feature_slots(lattice, part, templates, bits):
                parts[-1] += self.weights.take(slots, mode="wrap")
        return np.concatenate(parts)


class NativeTagger:
    def __init__(self, passes: Sequence[Pass], open_classes: Sequence[str]) -> None:
        self.passes = list(passes)
        self.open_classes = tuple(open_classes)
        """The categories that an unknown word may be guessed to have."""

    def tag(self, batch: Sequence[Sentence]) -> list[Tagged]:
        """Choose one reading of every word. No result depends on the rest of the batch."""
        tagged = []
        for lattice in self._lattices(batch):
            self.decide(lattice, lattice.ambiguous())
            tagged += _read_off(lattice)
        return tagged

    def probabilities(self, batch: Sequence[Sentence]) -> list[tuple[Ranking, ...]]:
        """Every word's readings, with the one that `tag` chooses first.

        For an unknown word they are the guesses, such as `n|zorp` and `v|zorp`.
        """
        found = []
        for lattice in self._lattices(batch):
            rankings: list[Ranking] = [((lattice.readings[r], 1.0),) for r in lattice.chosen]
            for choices, scores in self.decide(lattice, lattice.ambiguous()):
                for position, ranking in _rank(lattice, choices, scores / SCALE):
                    rankings[position] = ranking
            found += [tuple(rankings[start:end]) for start, end in _bounds(lattice)]
        return found

    def decide(self, lattice: Lattice, positions: Indices) -> list[tuple[Choices, ReadingScores]]:
        """Leave the best readings in the lattice; return what each pass made of its choices."""
        decisions = []
        earlier = np.zeros(1, np.int32)
        for this_pass in self.passes:
            if not len(positions):
                break
            choices = lattice.choices(positions)
            scores = this_pass.score(lattice, choices) + earlier * this_pass.carried // SCALE
            best, leads = _best_readings(choices, scores)
            lattice.choose(positions, best)
            decisions.append((choices, scores))
            doubtful = leads < (this_pass.settled or np.inf)
            positions, earlier = positions[doubtful], scores[doubtful.repeat(choices.counts)]
        return decisions

    def save(self, path: str | PathLike[str]) -> None:
        contents: dict[str, Content] = {
            "open_classes": self.open_classes,
            "passes": len(self.passes),
        }
        for number, (templates, weights, carried, settled) in enumerate(self.passes):
            contents[f"templates{number}"] = [template.text for template in templates]
            contents[f"weights{number}"] = weights
            contents[f"carried{number}"] = carried
            contents[f"settled{number}"] = settled
        save_model(path, "tagger", FORMAT_VERSION, contents)

    def _lattices(self, batch: Sequence[Sentence]) -> Iterator[Lattice]:
        for start in range(0, len(batch), _UTTERANCES_AT_ONCE):
            yield Lattice(batch[start : start + _UTTERANCES_AT_ONCE], self.open_classes)


def _best_readings(choices: Choices, scores: ReadingScores) -> tuple[Indices, ReadingScores]:
    """Each choice's best reading (MOR's first, in a tie), and its lead over the second best."""
    starts, counts = choices.starts, choices.counts
    top = np.maximum.reduceat(scores, starts)
    winners = np.flatnonzero(scores == np.repeat(top, counts))
    best = winners[np.searchsorted(winners, starts)]
    others = scores.copy()
    others[best] = -(2**30)
    return choices.readings[best], top - np.maximum.reduceat(others, starts)


def _bounds(lattice: Lattice) -> Iterator[tuple[int, int]]:
    return zip(lattice.starts.tolist(), lattice.ends.tolist(), strict=True)


def _read_off(lattice: Lattice) -> list[Tagged]:
    items = np.array(lattice.readings, object).take(lattice.chosen).tolist()
    unknown = np.flatnonzero(lattice.is_unknown[lattice.types])
    owners = lattice.utterances_at(unknown)
    guesses: dict[int, list[tuple[int, str]]] = {}
    for position, owner in zip(unknown.tolist(), owners.tolist(), strict=True):
        guess = (position - int(lattice.starts[owner]), items[position])
        guesses.setdefault(owner, []).append(guess)
        items[position] = lattice.items[lattice.types[position]]
    tiers = map(tuple(items).__getitem__, starmap(slice, _bounds(lattice)))
    tagged = records(Tagged, tiers, [()] * len(lattice.starts))
    for owner, found in guesses.items():
        tagged[owner] = Tagged(tagged[owner].items, tuple(found))
    return tagged


def _rank(
    lattice: Lattice, choices: Choices, log_odds: NDArray[np.float64]
) -> Iterator[tuple[int, Ranking]]:
    starts, owners = choices.starts, choices.owners
    shares = softmax(log_odds, choices.counts)
    order = np.lexsort((-log_odds, owners))
    readings = [lattice.readings[reading] for reading in choices.readings[order]]
    ranked = list(zip(readings, shares[order].tolist(), strict=True))
    for position, start, count in zip(choices.positions, starts, choices.counts, strict=True):
        yield position, tuple(ranked[start : start + count])


def load_native_tagger(path: str | PathLike[str]) -> NativeTagger:
    model = load_model(path, "tagger", FORMAT_VERSION)
    open_classes = model.strings("open_classes")
    few = 0 < len(open_classes) <= _MAX_OPEN_CLASSES
    model.require(
        few and all(map(is_open_class, open_classes)), "its open classes are not categories"
    )
    passes = model.integer("passes", range(1, _MAX_PASSES + 1))
    return NativeTagger([_load_pass(model, number) for number in range(passes)], open_classes)


def _load_pass(model: ModelFile, number: int) -> Pass:
    texts = model.strings(f"templates{number}")
    small = len(texts) <= _MAX_TEMPLATES and all(len(text) < 200 for text in texts)
    model.require(small, "it has too many features")
    try:
        templates = [parse_template(text) for text in texts]
    except ValueError:
        templates = []
    model.require(templates, "it names features that do not exist")
    weights = model.array(f"weights{number}", np.int8)
    model.require(len(weights) > 1 and len(weights).bit_count() == 1, "weights are missing")
    carried = model.integer(f"carried{number}", range(2 * SCALE + 1))
    return Pass(templates, weights, carried, model.integer(f"settled{number}", range(2**24)))

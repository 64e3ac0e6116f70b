"""Training the native tagger from utterances in memory, whose labels may be partial.

Each pass is a weighted sum of component models that are trained apart, so that the strong features
of one cannot leave another's undertrained (logarithmic pooling; Smith, Cohn and Osborne 2005).
The components are added into one table, and cost nothing when tagging.

Passes are stacked (Cohen and Carvalho 2005). Every component is fitted once without each fold and
once with all. The held-out scores decide its weight in the sum, and the held-out tags are what the
next pass is trained to read: if the first pass tends to take *drink* for a noun, the second learns
how far to believe a noun beside it.
"""

from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from clanmor.chat.item import alternatives, is_unknown
from clanmor.stages import Items, Sentence, Tagged
from clanmor.tagger.native.features import FeatureTemplate, parse_template
from clanmor.tagger.native.tagger import SCALE, NativeTagger, Pass
from clanmor.tagger.native.words import describe_reading
from clanmor.training.folds import FOLDS
from clanmor.training.tagger.examples import Samples, TaggerExample, TrainingSet, interleaved_folds
from clanmor.training.tagger.fitting import Floats, count_weights, fit_shares, fit_weights
from clanmor.training.tagger.templates import COUNTED, Plan, context_only, schedule_for

__all__ = ["TaggerExample", "TrainedTagger", "closest_readings", "gold_example", "train_tagger"]

EPOCHS = 6
_GAP_EPOCHS = 2
_FEWEST_BITS = 16
_USUAL_SHARES = {"readings": 0.5, "gaps": 0.2, "counts": 0.1, "earlier": 0.25}


class TrainedTagger(NamedTuple):
    tagger: NativeTagger
    folds: Sequence[int]
    """The fold of each example."""
    fold_taggers: Sequence[NativeTagger]
    """For each fold, a tagger that has not seen it."""

    def tag_held_out(self, batch: Sequence[Sentence], examples: Sequence[int]) -> list[Tagged]:
        """Tag sentences, each by the tagger that has not seen the example of that number."""
        tagged: dict[int, Tagged] = {}
        for fold, tagger in enumerate(self.fold_taggers):
            places = [p for p, example in enumerate(examples) if self.folds[example] == fold]
            tagged.update(zip(places, tagger.tag([batch[p] for p in places]), strict=True))
        return [tagged[place] for place in range(len(batch))]


def closest_readings(item: str, gold: str) -> list[str]:
    """The gold reading if MOR offers it; else those with its tag; else with its categories."""
    readings = alternatives(item)
    if gold in readings or is_unknown(item):
        return [gold]
    wanted = describe_reading(gold)
    same_pos = [reading for reading in readings if describe_reading(reading).pos == wanted.pos]
    return [r for r in same_pos if describe_reading(r).tag == wanted.tag] or same_pos


def gold_example(
    sentence: Sentence, gold: Items, weight: float = 1.0, domain: str = ""
) -> TaggerExample:
    targets = [closest_readings(*pair) for pair in zip(sentence.items, gold, strict=True)]
    return TaggerExample(sentence.words, sentence.items, targets, weight, domain)


def train_tagger(
    examples: Sequence[TaggerExample],
    *,
    folds: Sequence[int] | None = None,
    seed: int = 0,
    epochs: int = EPOCHS,
    margins: Sequence[float] = (),
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> TrainedTagger:
    """The same examples and seed give the same tagger. Give `folds` if held-out tags are scored.

    The examples are learnt once with each of `margins`, which by default depend on their number.
    """
    folds = interleaved_folds(len(examples)) if folds is None else folds
    random = np.random.default_rng(seed)
    passes, usual_margins = schedule_for(sum(len(example.words) for example in examples))
    margins = margins or usual_margins
    ticks, total = count(1), len(margins) * len(passes) * (2 + len(COUNTED)) * (FOLDS + 1)
    rounds = []
    for margin in margins:
        training_set = TrainingSet(examples, folds, random)
        trainer = _TaggerTrainer(
            training_set, random, epochs, margin, lambda: progress(next(ticks), total)
        )
        rounds.append(trainer.train(passes))
    *fold_taggers, tagger = map(_averaged, zip(*rounds, strict=True))
    return TrainedTagger(tagger, folds, fold_taggers)


def _averaged(taggers: Sequence[NativeTagger]) -> NativeTagger:
    passes = [
        alike[0]._replace(
            weights=np.rint(np.mean([each.weights for each in alike], axis=0)).astype(np.int8),
            carried=round(sum(each.carried for each in alike) / len(alike)),
        )
        for alike in zip(*(tagger.passes for tagger in taggers), strict=True)
    ]
    return NativeTagger(passes, taggers[0].open_classes)


class _Component(NamedTuple):
    tables: list[Floats]
    """Its weights without each fold, and then with all."""
    held_out_scores: Floats
    """Its score for each reading of the training samples, by the table that has not seen it."""
    usual_share: float


class _TaggerTrainer:
    def __init__(
        self,
        training_set: TrainingSet,
        random: np.random.Generator,
        epochs: int,
        margin: float,
        tick: Callable[[], None],
    ) -> None:
        self.training_set = training_set
        self._random = random
        self._effort = {"readings": (epochs, margin), "gaps": (_GAP_EPOCHS, 0)}
        self._tick = tick
        self.taggers = [NativeTagger([], training_set.open_classes) for _ in range(FOLDS + 1)]
        self._earlier = np.zeros(len(training_set.readings.acceptable), np.float32)

    def train(self, passes: Sequence[Plan]) -> list[NativeTagger]:
        """A tagger without each fold, and then one with all."""
        for plan in passes:
            self._tag_held_out()
            self._add_pass(plan)
        return self.taggers

    def _tag_held_out(self) -> None:
        """Give every word the reading that the passes so far choose when they have not seen it."""
        lattice = self.training_set.lattice
        positions = lattice.ambiguous()
        folds = self.training_set.folds_at(positions)
        for fold, tagger in enumerate(self.taggers[:FOLDS]):
            tagger.decide(lattice, positions[folds == fold])

    def _add_pass(self, plan: Plan) -> None:
        training_set = self.training_set
        templates = [parse_template(line) for line in plan.templates.splitlines() if line]
        bits = min(plan.most_bits, max(_FEWEST_BITS, (len(self._earlier) * 32).bit_length()))
        components = [
            self._component("readings", training_set.readings, templates, bits),
            self._component("gaps", training_set.gaps, context_only(templates), bits),
            *(
                self._component("counts", training_set.known, [parse_template(t)], bits)
                for t in COUNTED
            ),
        ]
        held_out = [*(component.held_out_scores for component in components), self._earlier]
        usual = [*(component.usual_share for component in components), _USUAL_SHARES["earlier"]]
        shares = fit_shares(training_set.readings, training_set.ambiguous_count, held_out, usual)
        self._earlier = _weighted_sum(shares, held_out)
        carried = round(float(shares[-1]) * SCALE)
        for fold, tagger in enumerate(self.taggers):
            table = _weighted_sum(shares[:-1], [component.tables[fold] for component in components])
            weights = np.clip(np.rint(table * SCALE), -127, 127).astype(np.int8)
            tagger.passes.append(Pass(templates, weights, carried, round(plan.settled * SCALE)))

    def _component(
        self, kind: str, samples: Samples, templates: Sequence[FeatureTemplate], bits: int
    ) -> _Component:
        lattice, judged = self.training_set.lattice, self.training_set.readings
        slots = samples.slots(lattice, templates, bits)
        tables = []
        for fold in range(FOLDS + 1):
            used = np.flatnonzero((samples.folds != fold) & (samples.weights > 0))
            if kind == "counts":
                table = count_weights(samples, slots, used, 2**bits)
            else:
                epochs, margin = self._effort[kind]
                table = fit_weights(
                    samples, slots, used, 2**bits, self._random, epochs=epochs, margin=margin
                )
            tables.append(table)
            self._tick()
        if samples is not judged:
            slots = judged.slots(lattice, templates, bits)
        held_out_scores = np.zeros(len(slots), np.float32)
        folds = judged.folds[judged.choices.owners]
        for fold, table in enumerate(tables[:FOLDS]):
            held_out_scores[folds == fold] = table.take(slots[folds == fold]).sum(axis=1)
        return _Component(tables, held_out_scores, _USUAL_SHARES[kind])


def _weighted_sum(shares: Floats, arrays: Sequence[Floats]) -> Floats:
    total = np.zeros_like(arrays[0])
    for share, array in zip(shares, arrays, strict=True):
        total += share * array
    return total

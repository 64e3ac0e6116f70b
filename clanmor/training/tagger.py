"""Training the native tagger from utterances in memory, whose labels may be partial."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from clanmor.chat.item import alternatives, is_unknown
from clanmor.post.native import NativeTagger, Pass, best_readings
from clanmor.post.native_features import Template, feature_slots, parse_template
from clanmor.post.native_lattice import Choices, Lattice, spans
from clanmor.post.native_words import describe_reading
from clanmor.stages import Items, Sentence, Tagged, Words
from clanmor.training import tagger_templates
from clanmor.training.tagger_fit import Lessons, fit

FOLDS = 5
SCALE = 32
SETTLED = 0
MAX_BITS = 21
MAX_OPEN_CLASSES = 8
RARE = 2
MAX_CLOZE = 40_000
CLOZE_WEIGHT = 0.3
CLOZE_RIVALS = 3
UNKNOWN_WEIGHT = 0.3


class Example(NamedTuple):
    """An utterance to learn from."""

    words: Words
    items: Items
    """MOR's item for each word, with all its readings."""
    targets: Sequence[Collection[str]]
    """For each word, the acceptable readings. With none, the word serves only as context."""
    weight: float = 1.0
    domain: str = ""
    """A name for data with habits of its own. The tagger follows those of the domain ""."""


class Training(NamedTuple):
    tagger: NativeTagger
    folds: Sequence[int]
    """The fold of each example."""
    fold_taggers: Sequence[NativeTagger]
    """For each fold, a tagger that has not seen it. Empty unless cross-validation was asked."""

    def tag_held_out(self, batch: Sequence[Sentence], examples: Sequence[int]) -> list[Tagged]:
        """Tag sentences, each by the tagger that has not seen the example of that number."""
        tagged: dict[int, Tagged] = {}
        for fold, tagger in enumerate(self.fold_taggers):
            places = [p for p, example in enumerate(examples) if self.folds[example] == fold]
            tagged.update(zip(places, tagger.tag([batch[p] for p in places]), strict=True))
        return [tagged[place] for place in range(len(batch))]


def closest_readings(item: str, gold: str) -> list[str]:
    """The gold reading if MOR offers it; else those with its tag; else with its categories."""
    if is_unknown(item) or item == gold:
        return [gold]
    readings = alternatives(item)
    if gold in readings:
        return [gold]
    wanted = describe_reading(gold)
    same_pos = [reading for reading in readings if describe_reading(reading).pos == wanted.pos]
    return [r for r in same_pos if describe_reading(r).tag == wanted.tag] or same_pos


def gold_example(sentence: Sentence, gold: Items, weight: float = 1.0, domain: str = "") -> Example:
    targets = [closest_readings(*pair) for pair in zip(sentence.items, gold, strict=True)]
    return Example(sentence.words, sentence.items, targets, weight, domain)


def train_tagger(
    examples: Sequence[Example],
    *,
    seed: int = 0,
    cross_validate: bool = False,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Training:
    course = _Course(examples, seed)
    lattice = course.lattice
    passes: list[Pass] = []
    fold_passes: list[list[Pass]] = [[] for _ in range(FOLDS)]
    total = len(tagger_templates.PASSES) * (FOLDS + 1) - (0 if cross_validate else FOLDS)
    done = 0
    for number, text in enumerate(tagger_templates.PASSES, 1):
        templates = [parse_template(line) for line in text.splitlines() if line]
        lessons = course.lessons(templates, MAX_BITS)
        last = number == len(tagger_templates.PASSES)
        chosen = lattice.chosen.copy()
        for fold in [*(range(FOLDS) if cross_validate or not last else ()), None]:
            used = np.flatnonzero(course.lesson_folds != fold)
            weights = fit(lessons, used, MAX_BITS, seed)
            whole = np.clip(np.rint(weights * SCALE), -127, 127).astype(np.int8)
            fitted = Pass(templates, whole, SCALE, 0 if last else SETTLED * SCALE)
            (passes if fold is None else fold_passes[fold]).append(fitted)
            if fold is not None and not last:
                positions = lattice.ambiguous()
                choices = lattice.choices(positions[course.token_folds[positions] == fold])
                if len(choices.positions):
                    scores = fitted.score(lattice, choices)
                    chosen[choices.positions] = best_readings(choices, scores)[0]
            done += 1
            progress(done, total)
        lattice.choose(chosen)
    fold_taggers = [NativeTagger(p, course.open_classes) for p in fold_passes if cross_validate]
    return Training(NativeTagger(passes, course.open_classes), course.folds.tolist(), fold_taggers)


class _Course:
    def __init__(self, examples: Sequence[Example], seed: int) -> None:
        random = np.random.default_rng(seed)
        words = [word for example in examples for word in example.words]
        items = [item for example in examples for item in example.items]
        targets = [target for example in examples for target in example.targets]
        frequency = Counter(words)
        rare = {}
        for index, (word, item, target) in enumerate(zip(words, items, targets, strict=True)):
            if target and (frequency[word] <= RARE or is_unknown(item)):
                poses = {describe_reading(reading).pos for reading in target if "|" in reading}
                if len(poses) == 1 and not set(pos := poses.pop()) & set("~?"):
                    rare[index] = pos
        counts = Counter(rare.values()).most_common(MAX_OPEN_CLASSES)
        self.open_classes = tuple(pos for pos, n in counts if n >= len(rare) / 100) or ("n",)
        rare = {index: pos for index, pos in rare.items() if pos in self.open_classes}
        self.lattice = lattice = Lattice(
            [Sentence(example.words, example.items) for example in examples],
            self.open_classes,
            [(words[index], "?|") for index in rare],
        )
        lengths = lattice.ends - lattice.starts
        positions = spans(lattice.starts, lengths)
        block = max(1, min(300, len(examples) // (FOLDS * 2)))
        self.folds = np.arange(len(examples)) // block % FOLDS
        owner = np.zeros(len(lattice.types), np.intp)
        owner[positions] = np.repeat(np.arange(len(examples)), lengths)
        self.token_folds = self.folds[owner]

        every = lattice.choices(positions)
        ok = np.array(
            [
                lattice.readings[reading] in targets[index]
                for reading, index in zip(every.readings.tolist(), every.owners.tolist())
            ],
            bool,
        )
        right = np.bincount(every.owners, ok, len(positions))
        known = ~lattice.is_unknown[every.types]
        taught = known & (right > 0) & (right < every.counts)
        real = lattice.choices(positions[taught])
        real_ok = ok[taught[every.owners]]

        unknown = lattice.choices(positions[list(rare)], lattice.extra_types)
        unknown_ok = np.array([c == pos for pos in rare.values() for c in self.open_classes], bool)

        certain = ok & (known & (right == 1))[every.owners]
        certain &= np.array(["|" in r for r in lattice.readings])[every.readings]
        gold, where = every.readings[certain], positions[every.owners[certain]]
        picked = random.permutation(len(gold))[:MAX_CLOZE]
        table = np.column_stack([gold[picked], random.choice(gold, (len(picked), CLOZE_RIVALS))])
        tags = lattice.reading_traits["tag"][table]
        cloze_ok = (tags == tags[:, :1]).ravel()
        n = np.full(len(picked), CLOZE_RIVALS + 1)
        cloze = Choices(where[picked], 0 * n, n, table.ravel())
        self.cloze_rows = table.size

        self.choices = Choices(*map(np.concatenate, zip(real, unknown, cloze, strict=True)))
        self.acceptable = np.concatenate([real_ok, unknown_ok, cloze_ok])
        owners = owner[self.choices.positions]
        sizes = [len(part.counts) for part in (real, unknown, cloze)]
        self.weights = np.repeat([1, UNKNOWN_WEIGHT, CLOZE_WEIGHT], sizes)
        self.weights *= np.array([example.weight for example in examples])[owners]
        self.lesson_folds = self.folds[owners]
        names = {"": 0}
        numbers = [names.setdefault(example.domain, len(names)) for example in examples]
        self.domains = np.array(numbers, np.uint64)[owners]

    def lessons(self, templates: Sequence[Template], bits: int) -> Lessons:
        shared = [
            bool(t.context)
            and all("@" in part for part, _ in t.context)
            and trait not in ("reading", "lexeme", "rank")
            for t in templates
            for trait in t.crossed
        ]
        slots = np.empty((len(self.acceptable), len(shared)), np.int32)
        found = feature_slots(self.lattice, self.choices, templates, bits, self.domains)
        for column, values in enumerate(found):
            slots[:, column] = values
        slots[len(slots) - self.cloze_rows :, ~np.array(shared)] = -1
        return Lessons(self.choices.counts, self.weights.astype(np.float32), slots, self.acceptable)

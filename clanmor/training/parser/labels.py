"""Fitting the labeller: a softmax over labels for each gold arc."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.special import softmax

from clanmor.arrays import Array
from clanmor.parser.native import labels as arcs
from clanmor.parser.native.labels import AS_ROOT, OF_MARK, OF_WORD, ON_WALL, Labeller
from clanmor.parser.native.projectivity import LIFTED
from clanmor.parser.native.templates import Templates
from clanmor.parser.native.tokens import Tagset
from clanmor.training.adagrad import AdaGrad
from clanmor.training.parser.gold import UNKNOWN_LABEL, GoldTree, gold_positions
from clanmor.training.parser.templates import LABEL_TEMPLATES

EPOCHS = 8
RATE = 0.1
PLAIN_RATE = 0.5
"""For features of one tag, which are well attested and may have to outvote many sparser ones."""
DROPOUT = 0.05
BATCH_ARCS = 256
_MAX_FEATURES = 400_000
_FALLBACKS = {AS_ROOT: "ROOT", OF_WORD: "DEP", OF_MARK: "PUNCT"}


def train_labeller(
    golds: Sequence[GoldTree], tagset: Tagset, random: np.random.Generator, tick: Callable[[], None]
) -> tuple[Labeller, list[str], str]:
    """The labeller, its labels and the commonest label of marks. `tick` follows each epoch."""
    templates = Templates(LABEL_TEMPLATES, arcs.ROLES, arcs.MEASURES)
    tokens = tagset.encode([gold.items for gold in golds])
    heads = gold_positions(tokens, [gold.heads for gold in golds])
    described = arcs.describe_arcs(tokens, heads, templates)
    names = [label for gold in golds for label in gold.labels[1:]]
    places = list(map(_place, names, described.places.tolist()))
    labels, allowed, mark = _inventory(places, names)
    known = np.flatnonzero([place is not None for place in places])
    numbers = {label: number for number, label in enumerate(labels)}
    answers = np.array([numbers[names[arc]] for arc in known], np.intp)
    weights = np.repeat([gold.weight for gold in golds], tokens.ends - tokens.walls - 1)[known]
    slots, features = _number_features(arcs.slots_of(described.keys.T[known]))
    rates = np.full((len(slots) + 1, 1), RATE, np.float32)
    rates[features[:, list(map(_is_plain, templates.texts))]] = PLAIN_RATE
    learner = AdaGrad((len(rates), len(labels)), RATE)
    _fit(learner, rates, features, answers, weights.astype(np.float32), random, tick)
    return (
        Labeller(templates, *_compact(slots, learner.weights[1:], features), allowed),
        labels,
        mark,
    )


def _inventory(places: Sequence[int | None], names: Sequence[str]) -> tuple[list[str], Array, str]:
    """The labels, the places where each was seen, and the commonest one of marks."""
    counts = Counter(pair for pair in zip(places, names, strict=True) if pair[0] is not None)
    for place, label in _FALLBACKS.items():
        if not any(seen == place for seen, _ in counts):
            counts[place, label] = 0
    labels = sorted({label for _, label in counts})
    allowed = np.array([[(place, label) in counts for label in labels] for place in range(4)])
    mark = next(label for (place, label), _ in counts.most_common() if place == OF_MARK)
    return labels, allowed, mark.partition(LIFTED)[0]


def _place(label: str, place: int) -> int | None:
    """Where a gold arc stands, or None if a well-formed tree could not have its label there."""
    if label.endswith("ROOT"):
        return AS_ROOT if place == ON_WALL else None
    if label == UNKNOWN_LABEL or (label == "PUNCT" and place != OF_MARK):
        return None
    return place


def _is_plain(template: str) -> bool:
    return template.endswith((".tag side", ".form side")) and len(template.split()) == 2


def _number_features(slots: Array) -> tuple[Array, Array]:
    """The slots that are used most, and each feature's number among them, from 1; else 0."""
    counts = np.bincount(slots.ravel(), minlength=1 << arcs.SLOT_BITS)
    used = np.flatnonzero(counts)
    used = np.sort(used[np.argsort(-counts[used], kind="stable")[:_MAX_FEATURES]])
    numbers = np.zeros(len(counts), np.int32)
    numbers[used] = np.arange(1, len(used) + 1)
    return used.astype(np.uint32), numbers[slots]


def _fit(
    learner: AdaGrad,
    rates: Array,
    features: Array,
    answers: Array,
    weights: Array,
    random: np.random.Generator,
    tick: Callable[[], None],
) -> None:
    """`features` is (arcs, templates): rows of the table. Row 0, for dropped ones, stays zero."""
    table = learner.weights  # (features, labels)
    batch_count = max(len(answers) // BATCH_ARCS, 30)
    for _ in range(EPOCHS):
        for batch in np.array_split(random.permutation(len(answers)), batch_count):
            rows = features[batch]
            rows *= random.random(rows.shape, np.float32) >= DROPOUT
            scores = table.take(rows.T, axis=0).sum(axis=0) / np.float32(1 - DROPOUT)
            errors = softmax(scores, axis=1)  # (arcs, labels)
            errors[np.arange(len(batch)), answers[batch]] -= 1
            telling = np.abs(errors).max(axis=1) > 0.003
            touched, slopes = _sum_by_row(rows[telling], (errors * weights[batch, None])[telling])
            learner.step(touched, slopes, rates[touched])
            table[0] = 0
        tick()


def _sum_by_row(rows: Array, errors: Array) -> tuple[Array, Array]:
    touched, columns = np.unique(rows.ravel(), return_inverse=True)
    starts = np.arange(len(rows) + 1) * rows.shape[1]
    uses = csr_array((np.ones(rows.size, np.float32), columns, starts), (len(rows), len(touched)))
    return touched, uses.T @ errors


def _compact(slots: Array, table: Array, features: Array) -> tuple[Array, Array]:
    """Round the weights, and keep the rows that matter most."""
    whole = np.rint(table * (127 / np.abs(table).max(initial=2.0))).astype(np.int8)
    whole[np.abs(whole) < 2] = 0
    uses = np.bincount(features.ravel(), minlength=len(slots) + 1)[1:]
    worth = np.abs(whole).max(axis=1) * np.sqrt(uses)
    best = np.argsort(-worth, kind="stable")[: arcs.MAX_ROWS]
    kept = np.sort(best[worth[best] > 0])
    return slots[kept], whole[kept]

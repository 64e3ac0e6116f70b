"""Training the native parser from %mor tiers and their trees."""

from collections.abc import Callable, Iterable
from itertools import count

import numpy as np

from clanmor.errors import ClanmorError
from clanmor.parser.native.parser import NativeParser
from clanmor.stages import Items, Tree
from clanmor.training.parser import head_scorer
from clanmor.training.parser import labels as parser_labels
from clanmor.training.parser.gold import (
    UNKNOWN_HEAD,
    UNKNOWN_LABEL,
    GoldTree,
    ParserExample,
    is_usable,
    searched_part,
    with_lifted_arcs,
    without_repeats,
)
from clanmor.training.parser.moves import MoveLearner
from clanmor.training.parser.tagset import learn_tagset

__all__ = ["UNKNOWN_HEAD", "UNKNOWN_LABEL", "ParserExample", "train_parser"]

EPOCHS = 10
_SNAPSHOTS_PER_EPOCH = 4
# The mean of several fits depends less on the seed. More chunks than these are steady enough
# without it, and fewer are only a trial.
_AVERAGED_FITS = 3
_MIDDLING = range(5_000, 100_000)


def train_parser(
    examples: Iterable[tuple[Items, Tree] | tuple[Items, Tree, float]],
    *,
    seed: int = 0,
    epochs: int = EPOCHS,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> NativeParser:
    """An example is a %mor tier, its tree and perhaps a weight. The same seed gives the same model.

    Any head may be UNKNOWN_HEAD and any label UNKNOWN_LABEL. Examples whose trees are ill formed,
    or do not fit their items, are passed over.
    """
    usable = without_repeats(filter(is_usable, (ParserExample(*example) for example in examples)))
    tagset = learn_tagset(usable)
    golds = [gold for e in usable if len((gold := searched_part(e, tagset)).heads) > 1]
    if not any(any(gold.labels) for gold in golds):
        remedy = "Give transcripts whose %grt tiers have one item for each chunk of %trn."
        raise ClanmorError("There is no usable tree to train a parser on.", remedy=remedy)
    fits = _AVERAGED_FITS if sum(len(gold.heads) for gold in golds) in _MIDDLING else 1
    ticks = count(1)
    total = head_scorer.FOLDS + 1 + fits * epochs * _SNAPSHOTS_PER_EPOCH + parser_labels.EPOCHS

    def tick() -> None:
        progress(next(ticks), total)

    random = np.random.default_rng(seed)
    many_on_wall = any(map(_shares_wall, golds))
    if not many_on_wall:
        golds = list(map(_with_one_root, golds))
    head_learner = head_scorer.HeadScorerLearner(golds, tagset, random, tick)
    learner = MoveLearner(tagset, head_learner, many_on_wall, random)
    for _ in range(fits):
        _fit_moves(learner, golds, epochs, tick)
    trees = with_lifted_arcs(_completed(learner, golds))
    labeller, labels, mark = parser_labels.train_labeller(trees, tagset, random, tick)
    return NativeParser(tagset, head_learner.head_scorer, learner.scorer(), labeller, labels, mark)


def _fit_moves(
    learner: MoveLearner, golds: list[GoldTree], epochs: int, tick: Callable[[], None]
) -> None:
    learner.start_afresh()
    for epoch in range(epochs):
        batches = learner.batches(golds)
        for part in range(_SNAPSHOTS_PER_EPOCH):
            for batch in batches[part::_SNAPSHOTS_PER_EPOCH]:
                learner.learn(batch)
            if epoch >= epochs * 3 // 10:  # The early weights would only blur the average.
                learner.snapshot()
            tick()


def _completed(learner: MoveLearner, golds: list[GoldTree]) -> list[GoldTree]:
    return [
        _with_heads(gold, heads)
        for batch in learner.batches(golds)
        for gold, heads in zip(batch, learner.complete(batch), strict=True)
    ]


def _shares_wall(gold: GoldTree) -> bool:
    """Whether the gold names a relation, such as BEG, that hangs on the wall beside the root."""
    on_wall = {label for head, label in zip(gold.heads, gold.labels, strict=True) if head == 0}
    return any(
        label not in (UNKNOWN_LABEL, "PUNCT") and not label.endswith("ROOT") for label in on_wall
    )


def _with_one_root(gold: GoldTree) -> GoldTree:
    """Forget any second attachment to the wall."""
    on_wall = [i for i, head in enumerate(gold.heads) if i and head == 0]
    on_wall.sort(key=lambda i: gold.labels[i].endswith("ROOT"))
    extra = set(on_wall[:-1])
    return _with_heads(gold, [UNKNOWN_HEAD if i in extra else h for i, h in enumerate(gold.heads)])


def _with_heads(gold: GoldTree, heads: list[int]) -> GoldTree:
    """A label holds only as long as its head does."""
    labels = [
        label if old == new else UNKNOWN_LABEL
        for label, old, new in zip(gold.labels, gold.heads, heads, strict=True)
    ]
    return gold._replace(heads=heads, labels=labels)

"""What the encoder is taught: utterances, each with its labels in one scheme or in both."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from clanmor.chat.item import alternatives, chunks, is_unknown
from clanmor.encoder.file import UD
from clanmor.gold.reader import GoldUtterance
from clanmor.gold.usable import tree_problem
from clanmor.mor.lookup import Lookup
from clanmor.stages import Items, Tree, Words
from clanmor.ud.scheme import matching_drafts
from recipes.english.labels import acceptable, wanted_like


class Choices(NamedTuple):
    """For each word, MOR's readings and those of them that are right."""

    scheme: str
    offered: tuple[tuple[str, ...], ...]
    right: tuple[tuple[str, ...], ...]
    rough: bool = False
    """Rough labels count half, and may keep habits of their own that the model will not copy."""


class Parse(NamedTuple):
    scheme: str
    items: Items
    tree: Tree
    rough: bool = False


@dataclass
class Labels:
    share: float = 0.0
    """How often an epoch shows the utterance."""
    choices: Counter[Choices] = field(default_factory=Counter)
    parses: Counter[Parse] = field(default_factory=Counter)


class Material(dict[Words, Labels]):
    """One pass through the encoder teaches all that is known of an utterance."""

    def add(self, words: Words, labels: Choices | Parse, share: float = 1.0) -> None:
        known = self.setdefault(words, Labels())
        known.share = max(known.share, share)
        if isinstance(labels, Choices):
            known.choices[labels] += 1
        elif len(labels.tree.heads) == sum(len(chunks(item)) for item in labels.items):
            known.parses[labels] += 1

    def add_gold(
        self,
        gold: Iterable[GoldUtterance],
        scheme: str,
        lexicon: Lookup,
        share: float = 1.0,
        rough: bool = False,
    ) -> None:
        for utterance in gold:
            words, items = lexicon.sentence(utterance.words or ())
            if not words or len(words) != len(utterance.items):
                continue
            pairs = zip(items, utterance.items, strict=True)
            right = tuple(_right_readings(scheme, *pair) for pair in pairs)
            self.add(words, Choices(scheme, offered_readings(items), right, rough), share)
            if utterance.tree and not tree_problem(utterance):
                labels = zip(right, utterance.items, strict=True)
                chosen = tuple(readings[0] if readings else item for readings, item in labels)
                self.add(words, Parse(scheme, chosen, utterance.tree, rough), share)

    def epoch(self, number: int, seed: int) -> list[Words]:
        """An utterance with a share of 0.25 comes in every fourth epoch."""
        phases = Random(seed)
        shown = []
        for words, labels in self.items():
            phase = phases.random()
            before, after = (int(phase + labels.share * n) for n in (number, number + 1))
            shown += [words] * (after - before)
        Random(f"{seed} {number}").shuffle(shown)
        return shown


def offered_readings(items: Sequence[str]) -> tuple[tuple[str, ...], ...]:
    return tuple(
        () if is_unknown(item) else tuple(dict.fromkeys(alternatives(item))) for item in items
    )


def _right_readings(scheme: str, offered: str, gold: str) -> tuple[str, ...]:
    if is_unknown(offered):
        return (gold,)
    if scheme == UD:
        return tuple(matching_drafts(offered, gold))
    return (gold,) if gold in alternatives(offered) else acceptable(offered, wanted_like(gold))

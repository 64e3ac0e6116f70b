"""The tiers that MEGRASP reads, and scoring its trees against the gold tier."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from clanmor.chat.gra import read_tree
from clanmor.chat.utterance import Utterance
from clanmor.parser.megrasp.tokens import MegraspToken, tier_tokens
from clanmor.stages import Tree

# POST itself leaves a `^` now and then.
_UNDECIDED_SHARE = 0.2


class TierNames(NamedTuple):
    source: str = "%mor"
    output: str = "%gra"
    gold: str = "%grt"

    @property
    def keeps_zeros(self) -> bool:
        """CLAN strips the 0 of an omitted word on %mor only."""
        return self.source != "%mor"

    def tokens(self, utterance: Utterance) -> list[MegraspToken]:
        return tier_tokens(utterance.body(self.source) or "", keep_zeros=self.keeps_zeros)

    def training_example(self, utterance: Utterance) -> tuple[list[MegraspToken], Tree] | None:
        """Gold that has no %mor is read from %trn."""
        name, tokens = self.source, self.tokens(utterance)
        if not tokens and name == "%mor":
            name, tokens = "%trn", tier_tokens(utterance.body("%trn") or "")
        tree = self._replace(source=name if tokens else self.source).gold_tree(utterance, tokens)
        return None if tree is None else (tokens, tree)

    def gold_tree(self, utterance: Utterance, tokens: list[MegraspToken]) -> Tree | None:
        relations = utterance.items(self.gold)
        if not relations:
            return None
        nodes = [word if tag == "punct" else f"{tag}|{word}" for tag, word in tokens]
        return read_tree(relations, (self.source, nodes), self.gold)


def is_undecided(bodies: Iterable[str]) -> bool:
    """Whether these tiers look as "mor +d" leaves them."""
    undecided = ["^" in body for body in bodies if body]
    return sum(undecided) > max(1, _UNDECIDED_SHARE * len(undecided))


@dataclass
class Score:
    tokens: int = 0
    right_heads: int = 0
    right_arcs: int = 0

    def add(self, tree: Tree, gold: Tree) -> None:
        for head, label, gold_head, gold_label in zip(*tree, *gold, strict=True):
            self.tokens += 1
            self.right_heads += head == gold_head
            self.right_arcs += head == gold_head and label == gold_label

    def __str__(self) -> str:
        return (
            f"Number of tokens: {self.tokens}\n"
            f"Unlabeled accuracy: {self.right_heads / self.tokens:.6f}\n"
            f"Labeled accuracy: {self.right_arcs / self.tokens:.6f}"
        )

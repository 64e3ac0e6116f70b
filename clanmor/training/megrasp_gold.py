"""The tiers that MEGRASP reads, and scoring its trees against the gold tier."""

from dataclasses import dataclass
from typing import NamedTuple

from clanmor.chat.gra import parse_relation
from clanmor.chat.side_by_side import side_by_side
from clanmor.chat.utterance import Utterance
from clanmor.errors import TranscriptError
from clanmor.grasp.megrasp_tokens import Token, tier_tokens
from clanmor.stages import Items, Tree


class Tiers(NamedTuple):
    source: str = "%mor"
    output: str = "%gra"
    gold: str = "%grt"

    @property
    def keeps_zeros(self) -> bool:
        """CLAN strips the 0 of an omitted word on %mor only."""
        return self.source != "%mor"

    def tokens(self, utterance: Utterance) -> list[Token]:
        return tier_tokens(utterance.body(self.source) or "", keep_zeros=self.keeps_zeros)

    def training_example(self, utterance: Utterance) -> tuple[list[Token], Tree] | None:
        """Gold that has no %mor is read from %trn."""
        name, tokens = self.source, self.tokens(utterance)
        if not tokens and name == "%mor":
            name, tokens = "%trn", tier_tokens(utterance.body("%trn") or "")
        tree = self._replace(source=name if tokens else self.source).gold_tree(utterance, tokens)
        return None if tree is None else (tokens, tree)

    def gold_tree(self, utterance: Utterance, tokens: list[Token]) -> Tree | None:
        """Gold items are paired with tokens by position, whatever number they carry."""
        items = utterance.items(self.gold)
        if not items:
            return None
        relations = [parse_relation("0|" + item.partition("|")[2]) for item in items]
        if len(items) != len(tokens):
            counts = f"{len(tokens)} words and clitics, but {self.gold} has {len(items)} items"
            raise self._misfit(f"{self.source} has {counts}.", tokens, items)
        heads, labels = [], []
        for place, (item, arc) in enumerate(zip(items, relations, strict=True)):
            if arc is None or arc.head > len(items):
                fault = "has its head past the end" if arc else "is not number|head|LABEL"
                raise self._misfit(f'"{item}" on {self.gold} {fault}.', tokens, items, place)
            # In older gold the root is its own head.
            heads.append(0 if arc.head == place + 1 and "ROOT" in arc.label else arc.head)
            labels.append(arc.label)
        return Tree(tuple(heads), tuple(labels))

    def _misfit(
        self, cause: str, tokens: list[Token], items: Items, parting: int | None = None
    ) -> TranscriptError:
        words = [word if tag == "punct" else f"{tag}|{word}" for tag, word in tokens]
        rows = side_by_side((f"{self.source}:", words), (f"{self.gold}:", items), parting)
        remedy = "  Correct the tiers; until then this utterance is skipped."
        return TranscriptError(f"{cause}\n{rows}", remedy=remedy)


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

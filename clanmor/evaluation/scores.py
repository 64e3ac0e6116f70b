"""Counting agreement with the gold: of %mor items word by word, and of %gra arc by arc."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache

from clanmor.chat.alignment import is_word
from clanmor.chat.item import chunks, is_unknown
from clanmor.stages import Items, Tree

_AFTER_LEMMA = re.compile("[-&=]")

_ChunkPlace = tuple[int, int]
"""A word's position and a chunk's position in it, so that a misread clitic shifts no other arc."""
_WALL = (-1, 0)


@lru_cache(maxsize=50_000)
def pos(item: str) -> str:
    """The categories of an item's word and clitics. An undecided item matches no decided one."""
    if "^" in item:
        return "(undecided)"
    return "~".join(chunk.partition("|")[0].rpartition("#")[2] for chunk in chunks(item))


def lemmas(item: str) -> list[str]:
    return [_AFTER_LEMMA.split(chunk.partition("|")[2])[0].lower() for chunk in chunks(item)]


def percent(part: int, whole: int) -> float | None:
    return round(100 * part / whole, 2) if whole else None


@dataclass
class LabelCounts:
    """For each category or relation: how often it is in the gold, is given, and is right."""

    wanted: Counter[str] = field(default_factory=Counter)
    given: Counter[str] = field(default_factory=Counter)
    right: Counter[str] = field(default_factory=Counter)

    def add(self, wanted: str | None, given: str | None, right: bool) -> None:
        if wanted is not None:
            self.wanted[wanted] += 1
            self.right[wanted] += right
        if given is not None:
            self.given[given] += 1

    def labels(self) -> list[str]:
        """Commonest first."""
        every = self.wanted.keys() | self.given.keys()
        return sorted(every, key=lambda label: (-self.wanted[label], -self.given[label], label))

    def precision(self, label: str) -> float | None:
        return percent(self.right[label], self.given[label])

    def recall(self, label: str) -> float | None:
        return percent(self.right[label], self.wanted[label])


@dataclass
class WordScores:
    words: int = 0
    counts: Counter[str] = field(default_factory=Counter)
    categories: LabelCounts = field(default_factory=LabelCounts)
    confusions: dict[tuple[str, str], Counter[str]] = field(default_factory=dict)
    """For a gold category and the one given instead, the gold items concerned."""

    def add(self, gold: Items, given: Items) -> None:
        """All of an utterance is wrong if its two tiers differ in length."""
        for place, wanted in enumerate(gold):
            if not is_word(wanted):
                continue
            self.words += 1
            if len(given) == len(gold):
                self._add_word(wanted, given[place])
            else:
                self.counts["misaligned"] += 1
                self.categories.add(pos(wanted), None, False)

    def totals(self) -> dict[str, float | None]:
        measures = ("full", "pos", "lemma", "unknown", "misaligned")
        return {"words": self.words} | {m: percent(self.counts[m], self.words) for m in measures}

    def _add_word(self, wanted: str, given: str) -> None:
        same_pos = pos(given) == pos(wanted)
        self.counts["full"] += given == wanted
        self.counts["pos"] += same_pos
        self.counts["lemma"] += given == wanted or lemmas(given) == lemmas(wanted)
        self.counts["unknown"] += is_unknown(given)
        self.categories.add(pos(wanted), pos(given), same_pos)
        if not same_pos:
            self.confusions.setdefault((pos(wanted), pos(given)), Counter())[wanted] += 1


@dataclass
class ArcScores:
    arcs: int = 0
    right_heads: int = 0
    relations: LabelCounts = field(default_factory=LabelCounts)
    """A relation is right only if its head is."""
    confusions: Counter[tuple[str, str]] = field(default_factory=Counter)

    def add(self, gold: Items, gold_tree: Tree, given: Items, tree: Tree | None) -> None:
        found = _arcs(given, tree) if tree and len(given) == len(gold) else {}
        for node, (wanted_head, wanted) in _arcs(gold, gold_tree).items():
            if is_word(gold[node[0]]):
                head, label = found.get(node, (None, None))
                self.arcs += 1
                self.right_heads += head == wanted_head
                self.relations.add(wanted, label, (head, label) == (wanted_head, wanted))
                if label not in (None, wanted):
                    self.confusions[wanted, str(label)] += 1

    def totals(self) -> dict[str, float | None]:
        las = percent(self.relations.right.total(), self.arcs)
        return {"arcs": self.arcs, "las": las, "uas": percent(self.right_heads, self.arcs)}


def _arcs(items: Items, tree: Tree) -> dict[_ChunkPlace, tuple[_ChunkPlace, str]]:
    """Each chunk's head and relation, without any subtype. Empty if the tiers do not line up."""
    nodes = [(word, chunk) for word, item in enumerate(items) for chunk in range(len(chunks(item)))]
    if len(nodes) != len(tree.heads) or max(tree.heads, default=0) > len(nodes):
        return {}
    heads = [_WALL, *nodes]
    return {
        node: (_WALL if heads[head] == node else heads[head], label.partition("-")[0])
        for node, head, label in zip(nodes, tree.heads, tree.labels, strict=True)
    }

"""Counting agreement with the gold: of %mor items word by word, and of %gra arc by arc."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache

from clanmor.chat.alignment import is_word
from clanmor.chat.item import chunks, is_unknown
from clanmor.evaluation.labels import NOTHING, LabelPairs
from clanmor.gold.usable import Places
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
class WordScores:
    words: int = 0
    counts: Counter[str] = field(default_factory=Counter)
    categories: LabelPairs = field(default_factory=Counter)
    mistagged: dict[tuple[str, str], Counter[str]] = field(default_factory=dict)
    """For a gold category and the one given instead, the gold items concerned."""

    def add(self, gold: Items, given: Items, places: Places | None = None) -> None:
        """`places` has the place in `given` of each gold item that is to be scored.

        Without it, items are paired in order, and all are wrong if the tiers differ in length.
        """
        for wanted, place in zip(gold, _in_order(gold) if places is None else places, strict=True):
            if place is None or not is_word(wanted):
                continue
            self.words += 1
            if places is not None or len(given) == len(gold):
                self._add_word(wanted, given[place])
            else:
                self.counts["misaligned"] += 1
                self.categories[pos(wanted), NOTHING] += 1

    def totals(self) -> dict[str, float | None]:
        measures = ("full", "pos", "lemma", "unknown", "misaligned")
        return {"words": self.words} | {m: percent(self.counts[m], self.words) for m in measures}

    def _add_word(self, wanted: str, given: str) -> None:
        same_pos = pos(given) == pos(wanted)
        self.counts["full"] += given == wanted
        self.counts["pos"] += same_pos
        self.counts["lemma"] += given == wanted or lemmas(given) == lemmas(wanted)
        self.counts["unknown"] += is_unknown(given)
        self.categories[pos(wanted), pos(given)] += 1
        if not same_pos:
            self.mistagged.setdefault((pos(wanted), pos(given)), Counter())[wanted] += 1


@dataclass
class ArcScores:
    arcs: int = 0
    right_heads: int = 0
    right_arcs: int = 0
    relations: LabelPairs = field(default_factory=Counter)
    """The right label on a wrong head counts as a miss and a false alarm."""

    def add(
        self,
        gold: Items,
        gold_tree: Tree,
        given: Items,
        tree: Tree | None,
        places: Places | None = None,
    ) -> None:
        lines_up = places is not None or len(given) == len(gold)
        found = _arcs(given, tree) if tree and lines_up else {}
        moved = dict(enumerate(_in_order(gold) if places is None else places)) | {-1: -1}
        for (word, chunk), (head, wanted) in _arcs(gold, gold_tree).items():
            if is_word(gold[word]) and (place := moved[word]) is not None:
                given_head, label = found.get((place, chunk), (None, NOTHING))
                self._add_arc(wanted, label, given_head == (moved[head[0]], head[1]))

    def totals(self) -> dict[str, float | None]:
        las = percent(self.right_arcs, self.arcs)
        return {"arcs": self.arcs, "las": las, "uas": percent(self.right_heads, self.arcs)}

    def _add_arc(self, wanted: str, given: str, right_head: bool) -> None:
        self.arcs += 1
        self.right_heads += right_head
        self.right_arcs += right_head and given == wanted
        if given == wanted and not right_head:
            self.relations.update([(wanted, NOTHING), (NOTHING, given)])
        else:
            self.relations[wanted, given] += 1


def _in_order(items: Items) -> Places:
    return range(len(items))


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

"""The %gra tier: `index|head|LABEL` for each word, clitic and terminator."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from clanmor.chat.item import chunks
from clanmor.chat.side_by_side import side_by_side
from clanmor.errors import TranscriptError
from clanmor.stages import Items, Tree

_RELATION = re.compile(r"([0-9]{1,9})\|([0-9]{1,9})\|([^|]+)")


class Relation(NamedTuple):
    number: int
    head: int
    label: str

    def __str__(self) -> str:
        return f"{self.number}|{self.head}|{self.label}"


def parse_relation(text: str) -> Relation | None:
    match = _RELATION.fullmatch(text)
    return Relation(int(match[1]), int(match[2]), match[3]) if match else None


@lru_cache(maxsize=1000)
def is_root(label: str) -> bool:
    """ROOT, INCROOT, and the PROOT and AUX-ROOT of some corpora."""
    return "ROOT" in label.upper()


def tree_of(relations: Sequence[Relation]) -> Tree:
    """Relations go by position. A root that heads itself, as in older corpora, gets head 0."""
    heads = (0 if r.head == n and is_root(r.label) else r.head for n, r in enumerate(relations, 1))
    return Tree(tuple(heads), tuple(relation.label for relation in relations))


def first_cycle(heads: Sequence[int]) -> list[int]:
    """The numbers of words whose heads run in a circle, if any do. Each word is visited once."""
    reached_from = [0] * (len(heads) + 1)
    for start in range(1, len(heads) + 1):
        path, word = [], start
        while word > 0 and not reached_from[word]:
            reached_from[word] = start
            path.append(word)
            word = heads[word - 1]
        if word > 0 and reached_from[word] == start:
            return path[path.index(word) :]
    return []


def read_tree(relations: Sequence[str], chunks_on: tuple[str, Sequence[str]], tier: str) -> Tree:
    """A gold tier as a tree, which may be ill formed, over the chunks of the tier named.

    As in CLAN, items are paired with chunks by position, whatever number they carry.
    """
    source, nodes = chunks_on

    def misfit(cause: str, place: int | None = None) -> TranscriptError:
        rows = side_by_side((f"{source}:", nodes), (f"{tier}:", relations), place)
        remedy = "  Correct the tiers; until then this tree is skipped."
        return TranscriptError(f"{cause}\n{rows}", remedy=remedy)

    if len(relations) != len(nodes):
        counts = f"{len(nodes)} words and clitics, but {tier} has {len(relations)} items"
        raise misfit(f"{source} has {counts}.")
    parsed = []
    for place, text in enumerate(relations):
        relation = parse_relation("0|" + text.partition("|")[2])
        if relation is None or relation.head > len(nodes):
            fault = "has its head past the end" if relation else "is not number|head|LABEL"
            raise misfit(f'"{text}" on {tier} {fault}.', place)
        parsed.append(relation)
    return tree_of(parsed)


def tree_items(tree: Tree) -> list[str]:
    return list(map(_relation_text, count(1), tree.heads, tree.labels))


@lru_cache(maxsize=20_000)
def _relation_text(number: int, head: int, label: str) -> str:
    return f"{number}|{head}|{label}"


def chunk_count(items: Items | Sequence[str]) -> int:
    """How many %gra items a %mor tier needs."""
    return sum(len(chunks(item)) if "~" in item or "$" in item else 1 for item in items)

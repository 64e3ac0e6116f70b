"""The %gra tier: `index|head|LABEL` for each word, clitic and terminator."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from clanmor.chat.item import chunks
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


def tree_items(tree: Tree) -> list[str]:
    return list(map(_relation_text, count(1), tree.heads, tree.labels))


@lru_cache(maxsize=20_000)
def _relation_text(number: int, head: int, label: str) -> str:
    return f"{number}|{head}|{label}"


def chunk_count(items: Items | Sequence[str]) -> int:
    """How many %gra items a %mor tier needs."""
    return sum(len(chunks(item)) if "~" in item or "$" in item else 1 for item in items)

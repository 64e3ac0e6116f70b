"""Gold trees, checked and put in the form that the parser's search can reach.

The static oracle of arc-standard parsing gives the moves that build a tree: join the top two
phrases as soon as the dependent has all its own dependents, and otherwise shift. It gets stuck on
crossing arcs, so the tree is projectivised first: the shortest crossing arc is lifted to its
grandparent until none is left. In `what do you want to eat`, that moves *what* from *eat*
to *want*.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from clanmor.arrays import Array
from clanmor.chat.gra import first_cycle
from clanmor.chat.item import chunks
from clanmor.parser.native.projectivity import LIFTED
from clanmor.parser.native.search import LEFT, RIGHT, SHIFT
from clanmor.parser.native.tokens import MARK, WORD, Tagset, Tokens
from clanmor.stages import Items, Tree

UNKNOWN_HEAD = -1
UNKNOWN_LABEL = ""
_RARE_LIFT = 3


class ParserExample(NamedTuple):
    """A %mor tier and its tree, in which any head or label may be unknown."""

    items: Items
    tree: Tree
    weight: float = 1.0


class GoldTree(NamedTuple):
    """An example's tree over the searched chunks only. Index 0 of both lists is the wall's."""

    items: Items
    heads: list[int]
    labels: list[str]
    weight: float


def is_usable(example: ParserExample) -> bool:
    """Whether what is known of the tree fits the items and could be part of a well-formed one."""
    heads, labels = example.tree
    count = sum(len(chunks(item)) for item in example.items)
    if not (len(heads) == len(labels) == count and example.weight > 0):
        return False
    if not all(UNKNOWN_HEAD <= head <= count for head in heads) or first_cycle(heads):
        return False
    if any(LIFTED in label or len(label.split()) > 1 for label in labels):
        return False
    roots = [head for head, label in zip(heads, labels, strict=True) if label.endswith("ROOT")]
    return roots == [0] or (not roots and UNKNOWN_LABEL in labels)


def without_repeats(examples: Iterable[ParserExample]) -> list[ParserExample]:
    """A repeat says little that is new, so it adds only a little weight."""
    weights: dict[tuple[Items, Tree], list[float]] = {}
    for items, (heads, labels), weight in examples:
        weights.setdefault((tuple(items), Tree(tuple(heads), tuple(labels))), []).append(weight)
    return [ParserExample(*pair, max(each) * len(each) ** 0.25) for pair, each in weights.items()]


def searched_part(example: ParserExample, tagset: Tagset) -> GoldTree:
    kinds = [tagset.kind(item) for item in example.items for _ in chunks(item)]
    kept = [0, *(number for number, kind in enumerate(kinds, 1) if kind in (WORD, MARK))]
    index = {number: i for i, number in enumerate(kept)}
    heads = [index.get(example.tree.heads[number - 1], UNKNOWN_HEAD) for number in kept[1:]]
    labels = [
        UNKNOWN_LABEL if head == UNKNOWN_HEAD else example.tree.labels[number - 1]
        for number, head in zip(kept[1:], heads, strict=True)
    ]
    return GoldTree(example.items, [0, *heads], [UNKNOWN_LABEL, *labels], example.weight)


def gold_positions(tokens: Tokens, trees: Sequence[Sequence[int]]) -> Array:
    """The head of every position of `tokens`, as a position."""
    heads = np.zeros(len(tokens.kinds), np.intp)
    local = np.array([head for tree in trees for head in tree[1:]], np.intp)
    walls = np.repeat(tokens.walls, tokens.ends - tokens.walls - 1)
    heads[tokens.kinds >= WORD] = np.where(local == UNKNOWN_HEAD, UNKNOWN_HEAD, local + walls)
    return heads


def oracle(heads: Sequence[int]) -> tuple[list[int], list[int]]:
    """The nearest tree without crossing arcs, and the moves that build it after the first shift."""
    lifted = list(heads)
    while (moves := _derive(lifted)) is None:
        _lift_shortest_crossing(lifted)
    return lifted, moves[1:]


def with_lifted_arcs(golds: Sequence[GoldTree]) -> list[GoldTree]:
    """Trees as the search would build them, their labels saying where lifted arcs belong."""
    lifted = list(map(_lift, golds))
    counts = Counter(label for gold in lifted for label in gold.labels if LIFTED in label)
    plain = {label: label.partition(LIFTED)[0] for label in counts if counts[label] < _RARE_LIFT}
    return [gold._replace(labels=[plain.get(x, x) for x in gold.labels]) for gold in lifted]


def _lift(gold: GoldTree) -> GoldTree:
    heads, _ = oracle(gold.heads)
    labels = list(gold.labels)
    for node, (true, new) in enumerate(zip(gold.heads, heads, strict=True)):
        if true != new:
            halves = gold.labels[node], gold.labels[true]
            is_plain = all(
                half and half != "PUNCT" and not half.endswith("ROOT") for half in halves
            )
            labels[node] = LIFTED.join(halves) if is_plain else UNKNOWN_LABEL
    return gold._replace(heads=heads, labels=labels)


def _derive(heads: Sequence[int]) -> list[int] | None:
    waiting = Counter(heads[1:])
    stack, queue, moves = [0], 1, []
    while len(stack) > 1 or queue < len(heads):
        if len(stack) > 2 and heads[stack[-2]] == stack[-1] and not waiting[stack[-2]]:
            moves.append(LEFT)
            waiting[heads[stack.pop(-2)]] -= 1
        elif len(stack) > 1 and heads[stack[-1]] == stack[-2] and not waiting[stack[-1]]:
            moves.append(RIGHT)
            waiting[heads[stack.pop()]] -= 1
        elif queue < len(heads):
            moves.append(SHIFT)
            stack.append(queue)
            queue += 1
        else:
            return None
    return moves


def _lift_shortest_crossing(heads: list[int]) -> None:
    """Move up the shortest arc that spans a chunk which does not descend from its head."""
    for node in sorted(range(1, len(heads)), key=lambda node: abs(heads[node] - node)):
        head = heads[node]
        between = range(min(node, head) + 1, max(node, head))
        if not all(_descends(heads, other, head) for other in between):
            # An arc lifted to the wall would make a second root, so the obstacle moves instead.
            if heads[head] == 0:
                node = next(n for n in between if not _descends(heads, n, head))
                while heads[node]:
                    node = heads[node]
                heads[node] = head
            else:
                heads[node] = heads[head]
            return


def _descends(heads: Sequence[int], node: int, ancestor: int) -> bool:
    while node not in (0, ancestor):
        node = heads[node]
    return node == ancestor

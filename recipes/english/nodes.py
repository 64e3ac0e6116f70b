"""A dependency tree that can be rearranged."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from clanmor.stages import Items, Tree
from recipes.english.labels import Chunk, Source, chunks, tags

VERBS = tags("v cop part aux mod")
NOUNS = tags(
    "n n:prop n:pt n:let n:adj n:gerund det:num meta chi neo fam test L2 pro:sub pro:obj pro:per "
    "pro:dem pro:indef pro:poss pro:refl pro:int"
)
ADVERBS = tags("adv adv:tem")


class Unconvertible(Exception):
    """The tree has no safe counterpart in the current scheme, so it is left out."""


@dataclass(eq=False)
class Node:
    tag: str
    stem: str
    inflection: frozenset[str]
    label: str
    position: int
    sentence: list["Node"] = field(repr=False)
    head: "Node | None" = field(default=None, repr=False)

    def attach(self, head: "Node | None", label: str) -> None:
        self.head, self.label = head, label

    def children(self, *labels: str) -> list["Node"]:
        """The dependents, in order; only those with one of the labels, if any is given."""
        return [n for n in self.sentence if n.head is self and (not labels or n.label in labels)]

    def ancestors(self) -> Iterator["Node"]:
        node = self.head
        for _ in self.sentence:
            if node is None:
                return
            yield node
            node = node.head
        raise Unconvertible

    def phrase(self) -> list["Node"]:
        """This node and all below it, in order."""
        return [node for node in self.sentence if node is self or self in node.ancestors()]

    def neighbour(self, offset: int) -> "Node | None":
        position = self.position + offset
        return self.sentence[position] if 0 <= position < len(self.sentence) else None

    def before(self, other: "Node") -> bool:
        return self.position < other.position

    def replace(self, old: "Node", label: str, taking: Iterable["Node"] = ()) -> None:
        """Take the place of `old` and some of its dependents; `old` then hangs here as `label`."""
        for node in list(taking):
            node.head = self
        self.attach(old.head, old.label)
        old.attach(self, label)


def build(found: Sequence[Chunk], tree: Tree) -> list[Node]:
    if len(found) != len(tree.heads) or not all(0 <= h <= len(found) for h in tree.heads):
        raise Unconvertible
    nodes: list[Node] = []
    for position, (chunk, label) in enumerate(zip(found, tree.labels, strict=True)):
        nodes.append(Node(*chunk, label, position, nodes))
    for node, head in zip(nodes, tree.heads, strict=True):
        node.head = nodes[head - 1] if head else None
    for node in nodes:
        list(node.ancestors())  # refuses a cycle
    return nodes


def nodes_of(items: Items, tree: Tree) -> list[Node]:
    return build([chunk for item in items for chunk in chunks(item)], tree)


def retagged(source: Source, items: Items) -> list[Node]:
    """The source's tree over the current scheme's items."""
    if source.tree is None:
        raise Unconvertible
    tree, end = source.tree, 0
    for wanted, item in zip(source.wanted, items, strict=True):
        end += len(chunks(item))
        if len(chunks(item)) > len(wanted):  # the `to` of have_to goes with the verb after it
            tree = with_node(tree, end - 1, end, "INF")
    return nodes_of(items, tree)


def tree_of(nodes: Sequence[Node]) -> Tree:
    heads = tuple(node.head.position + 1 if node.head else 0 for node in nodes)
    return Tree(heads, tuple(node.label for node in nodes))


def with_node(tree: Tree, position: int, head: int, label: str) -> Tree:
    """Insert a node after the first `position`; `head` is in the old numbering."""
    heads = [*tree.heads[:position], head, *tree.heads[position:]]
    labels = (*tree.labels[:position], label, *tree.labels[position:])
    return Tree(tuple(h + (h > position) for h in heads), labels)


def without_node(tree: Tree, position: int) -> Tree:
    """Remove the node at a position from 0; the node before it inherits its dependents."""
    heads = (*tree.heads[:position], *tree.heads[position + 1 :])
    labels = (*tree.labels[:position], *tree.labels[position + 1 :])
    return Tree(tuple(h - (h > position) for h in heads), labels)

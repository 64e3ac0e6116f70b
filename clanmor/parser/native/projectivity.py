"""Crossing arcs, as in `what do you want to eat ?`, which the search cannot build.

This is pseudo-projective parsing (Nivre and Nilsson 2005). Training projectivises each tree: it
lifts a crossing arc to a higher head, and notes the true head's label in the arc's own. So *what*
hangs on *want* as `OBJ|COMP`: an OBJ whose true head is a COMP somewhere below. Here that is undone
by a breadth-first search from *want*, which finds the COMP *eat*.
"""

from collections import defaultdict

from clanmor.stages import Tree

LIFTED = "|"
"""Joins the two halves of such a label. No label of %gra can hold it."""
_MOST_TRIED = 30


def deprojectivise(tree: Tree) -> Tree:
    # Lifted chunks are never searched, so none can be moved below another, or below itself.
    children: dict[int, list[int]] = defaultdict(list)
    for number, (head, label) in enumerate(zip(*tree, strict=True), 1):
        if LIFTED not in label:
            children[head].append(number)
    heads, labels = list(tree.heads), list(tree.labels)
    for index, label in enumerate(tree.labels):
        labels[index], _, wanted = label.partition(LIFTED)
        if wanted:
            heads[index] = _true_head(tree, children, index + 1, wanted)
    return Tree(tuple(heads), tuple(labels))


def _true_head(tree: Tree, children: dict[int, list[int]], lifted: int, wanted: str) -> int:
    """The highest chunk with the wanted label that only a crossing arc reaches, or the head."""
    head = tree.heads[lifted - 1]
    siblings = children[head][-_MOST_TRIED:]
    if lifted < head:
        queue = [sibling for sibling in siblings if sibling > head]
    else:
        queue = [sibling for sibling in siblings if sibling < lifted]
    for tried, node in enumerate(queue):
        if tree.labels[node - 1] == wanted:
            return _end_of_chain(tree, children, node)
        if tried < _MOST_TRIED:
            queue += children[node][-_MOST_TRIED:]
    return head


def _end_of_chain(tree: Tree, children: dict[int, list[int]], node: int) -> int:
    """In `want to try to eat`, the last verb."""
    for _ in range(_MOST_TRIED):
        last = children[node][-1:]
        if not last or tree.labels[last[0] - 1] != tree.labels[node - 1]:
            break
        node = last[0]
    return node

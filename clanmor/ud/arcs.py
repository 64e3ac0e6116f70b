"""A dependency tree that can be changed, and the repairs that need only its shape."""

from collections.abc import Iterator, Sequence

from clanmor.chat.gra import first_cycle, is_root
from clanmor.stages import Tree


def single_rooted(tree: Tree, marks: Sequence[bool]) -> Tree:
    """Heads with one root and no cycle. Labels stay. `marks` tells which nodes are punctuation.

    The root is a word if possible: one with head 0 and a root's label, else with either. Whatever
    else has head 0 is hung on it, and so is one node of each cycle.
    """
    heads, labels = list(tree.heads), tree.labels
    if heads.count(0) == 1 and not first_cycle(heads):
        return tree
    root = min(range(len(heads)), key=lambda n: (marks[n], heads[n] != 0, not is_root(labels[n])))
    heads = [head or root + 1 for head in heads]
    heads[root] = 0
    while cycle := first_cycle(heads):
        heads[min(cycle) - 1] = root + 1
    return Tree(tuple(heads), labels)


def punctuation_uncrossed(heads: Sequence[int], marks: Sequence[int]) -> list[int]:
    """Heads under which the arc of no mark crosses another. Both lists count nodes from 1.

    In `he said yes , please` the comma lies under the arc from `yes` to `please`, so it cannot
    hang on the root. It goes to the largest phrase that begins or ends at it and gives no crossing,
    or if that stops being so as other marks move, to its neighbour, which can cross nothing.
    """
    arcs = _MarkArcs(heads, marks)
    moved: set[int] = set()
    while crossing := [mark for mark in marks if arcs.crosses(mark, arcs.heads[mark])]:
        for mark in marks:
            while arcs.heads[mark] in arcs.marks:
                arcs.heads[mark] = arcs.heads[arcs.heads[mark]]
        for mark in crossing:
            phrases = () if mark in moved else arcs.phrases_beside(mark)
            if head := next((top for top in phrases if not arcs.crosses(mark, top)), 0):
                arcs.heads[mark] = head
            else:
                arcs.attach_to_neighbour(mark)
            moved.add(mark)
    return arcs.heads[1:]


class _MarkArcs:
    def __init__(self, heads: Sequence[int], marks: Sequence[int]) -> None:
        self.heads = [0, *heads]
        self.marks = set(marks)

    def crosses(self, mark: int, head: int) -> bool:
        """As the validator sees it: arcs from the mark's own ancestors never count against it."""
        heads = self.heads
        above = {0, *self._upwards(head)}
        low, high = sorted((mark, head))
        below = {head, mark}
        for node in range(low + 1, high):
            path = []
            while node and node not in below:
                path.append(node)
                node = heads[node]
            if not node:
                return True
            below.update(path)
        inside = range(low + 1, high)
        beyond = range(mark + 1, len(heads)) if head < mark else range(1, mark)
        return any(heads[n] in beyond and heads[n] not in above for n in inside) or any(
            heads[n] in inside and heads[n] not in above for n in beyond
        )

    def phrases_beside(self, mark: int) -> list[int]:
        """The head of the largest phrase on each side; the dependent one first."""
        left, right = (list(self._upwards(self._neighbour(mark, step))) for step in (-1, 1))
        shared = set(left) & set(right)
        tops = [[node for node in side if node not in shared] for side in (right, left)]
        return [side[-1] for side in tops if side]

    def attach_to_neighbour(self, mark: int) -> None:
        word = self._neighbour(mark, -1) or self._neighbour(mark, 1)
        for between in range(mark, word, 1 if mark < word else -1):
            self.heads[between] = word

    def _neighbour(self, node: int, step: int) -> int:
        """The nearest word on one side, or 0."""
        while node in self.marks:
            node += step
        return node % len(self.heads)

    def _upwards(self, node: int) -> Iterator[int]:
        while node:
            yield node
            node = self.heads[node]

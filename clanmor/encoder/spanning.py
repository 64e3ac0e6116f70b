"""The best tree over scored arcs: a maximum spanning arborescence, by Chu, Liu and Edmonds.

Each node takes its best head. If that makes a cycle, the cycle is shrunk to one node, the smaller
graph is solved, and the arc that then enters the cycle breaks it. If 1 and 2 want each other, and
the wall costs 1 three points and 2 only one, then 2 goes to the wall and 1 stays with 2.
"""

import numpy as np
from numpy.typing import NDArray

NEVER = -1e9
"""The score of an arc that must not be made."""


def best_heads(scores: NDArray[np.float64]) -> NDArray[np.intp]:
    """`scores` is (dependent, head), with NEVER on its diagonal. Node 0, the wall, gets head 0."""
    heads: NDArray[np.intp] = scores.argmax(axis=1)
    heads[0] = 0
    cycle = np.array(_cycle(heads.tolist()), np.intp)
    if not len(cycle):
        return heads
    rest = np.setdiff1d(np.arange(len(heads)), cycle)
    entering = scores[np.ix_(cycle, rest)] - scores[cycle, heads[cycle], None]
    leaving = scores[np.ix_(rest, cycle)]
    shrunk = np.full((len(rest) + 1, len(rest) + 1), -np.inf)
    shrunk[:-1, :-1] = scores[np.ix_(rest, rest)]
    shrunk[-1, :-1], shrunk[:-1, -1] = entering.max(axis=0), leaving.max(axis=1)
    *outer, entry = best_heads(shrunk)
    for place, head in enumerate(outer):
        heads[rest[place]] = rest[head] if head < len(rest) else cycle[leaving[place].argmax()]
    heads[cycle[entering[:, entry].argmax()]] = rest[entry]
    return heads


def _cycle(heads: list[int]) -> list[int]:
    reached_from = [0] * len(heads)
    for start in range(1, len(heads)):
        node, path = start, []
        while node and not reached_from[node]:
            reached_from[node] = start
            path.append(node)
            node = heads[node]
        if node and reached_from[node] == start:
            return path[path.index(node) :]
    return []

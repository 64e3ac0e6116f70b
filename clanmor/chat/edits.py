"""Following a person's edits: where an utterance's words have gone, and a tree with new arcs."""

from collections.abc import Mapping, Sequence

from clanmor.chat.gra import is_root
from clanmor.stages import Tree


def follow_words(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """The new place of each old word that is still there.

    This is a longest common subsequence. Among those of one length, the one that explains most
    other words as changed in place wins, which tells repeated words apart: from `that that` to
    `this that`, it is the second word that stays. If nothing tells them apart, the first ones
    stay. A word that occurs once in each line is followed even if it was moved.
    """
    if tuple(old) == tuple(new):
        return {place: place for place in range(len(old))}
    kept = len(old) + 1  # one word kept outweighs any number changed in place
    # best[i][j] is the score of old[i:] against new[j:].
    best = [[0] * (len(new) + 1) for _ in range(len(old) + 1)]
    for i in reversed(range(len(old))):
        row, below = best[i], best[i + 1]
        for j in reversed(range(len(new))):
            row[j] = max(below[j + 1] + (kept if old[i] == new[j] else 1), below[j], row[j + 1])
    places = {}
    i = j = 0
    while i < len(old) and j < len(new):
        if best[i][j] == best[i + 1][j + 1] + (kept if old[i] == new[j] else 1):
            if old[i] == new[j]:
                places[i] = j
            i, j = i + 1, j + 1
        elif best[i][j] == best[i + 1][j]:
            i += 1
        else:
            j += 1
    for i, word in enumerate(old):
        if i not in places and old.count(word) == new.count(word) == 1:
            places[i] = new.index(word)
    return places


def reattached(tree: Tree, chosen: Mapping[int, tuple[int, str]]) -> Tree:
    """The tree with the chosen head and label for some words, which count from 1 as on %gra.

    Other arcs change only where they must for it to stay a tree, by trading places. A word put
    under its own dependent hands its old arc to that dependent: in `1|2|AUX 2|0|ROOT`, choosing
    `2|1|COMP` gives `1|0|ROOT`. A new root hands its old label to the old root, which goes under
    it. The final punctuation follows the root. A choice that contradicts earlier ones is left out.
    """
    arcs = dict(enumerate(zip(tree.heads, tree.labels, strict=True), 1))
    fixed: set[int] = set()
    for word, (head, label) in chosen.items():
        old_head, old_label = arcs[word]
        if head == 0:
            # Older classic trees hang other words on 0 too, such as BEG.
            roots = [w for w, arc in arcs.items() if w != word and arc[0] == 0 and is_root(arc[1])]
            moved = {w: (word, old_label) for w in roots if is_root(label)}
            if not fixed.isdisjoint(moved):
                continue
        elif circle := _path_up(arcs, head, word):
            free = [w for w in circle[:-1] if w not in fixed]
            if not free:
                continue
            moved = {free[0]: (old_head, old_label)}
        else:
            moved = {}
        arcs |= {**moved, word: (head, label)}
        fixed.add(word)
    _move_punctuation(tree, arcs, fixed)
    return Tree(
        tuple(head for head, _ in arcs.values()), tuple(label for _, label in arcs.values())
    )


def _path_up(arcs: Mapping[int, tuple[int, str]], start: int, end: int) -> list[int]:
    """The words from `start` up to `end`; none if `end` is not above it."""
    path = [start]
    while path[-1] != end:
        above = arcs[path[-1]][0]
        if above not in arcs or above in path:
            return []
        path.append(above)
    return path


def _move_punctuation(before: Tree, arcs: dict[int, tuple[int, str]], fixed: set[int]) -> None:
    last = len(arcs)
    head, label = arcs[last]
    roots = [word for word, arc in arcs.items() if arc[0] == 0 and is_root(arc[1])]
    was_on_root = 0 < head <= last and before.heads[head - 1] == 0
    if label.upper() == "PUNCT" and last not in fixed and was_on_root and len(roots) == 1:
        arcs[last] = (roots[0], label)

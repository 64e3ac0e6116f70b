"""The pairs of tags that neighbouring words may take, and the paths through them.

An utterance is a trellis: each word has a set of tags, and a *link* between two words holds the
pairs that training saw between just those two sets. A path takes one pair from each link. For
`we fish .` the links may be {pct-pro}, {pro-n, pro-v} and {n-pct, v-pct}, which make two paths.
Paths are counted backwards by dynamic programming before any is listed, so dead ends cost nothing.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import product
from operator import attrgetter

from clanmor.tagger.post.database import Database, TagSet, rule_key, rule_pairs

TagPath = tuple[int, ...]
TagPairs = list[tuple[int, int, int]]
"""The left tag, right tag and weight of each pair, ascending."""

MOST_POSITIONS = 100
_MOST_PATHS = 2048
_PATH_BUFFER = 50176
_SIZE = attrgetter("size")


class Link:
    """What the database allows between two tag sets. With no rule, that is every pair."""

    def __init__(self, database: Database, left: TagSet, right: TagSet) -> None:
        rule = database.rules.get(rule_key(left, right))
        self._matrix = database.matrix or {}
        self.has_rule = rule is not None
        self.total = rule[0] if rule else 1
        self.pairs: TagPairs = rule_pairs(rule) if rule else list(product(left, right, [0]))
        self.size = len(self.pairs)

    @cached_property
    def counts(self) -> dict[int, dict[int, int]]:
        """By left tag, then right tag, both ascending."""
        counts: dict[int, dict[int, int]] = {}
        for left, right, count in self.pairs:
            counts.setdefault(left, {})[right] = count
        return counts

    @cached_property
    def right_tags(self) -> set[int]:
        return {right for _, right, _ in self.pairs}

    @cached_property
    def unweighted(self) -> TagPairs:
        return [(left, right, 1) for left, right, _ in self.pairs]

    @cached_property
    def seen_bigrams(self) -> TagPairs:
        """Weighed by the matrix; a bigram that it lacks has 0."""
        return [(a, b, self._matrix.get((2, a, b), 0)) for a, b, _ in self.pairs]

    @cached_property
    def all_bigrams(self) -> TagPairs:
        """The same, with 1 for a bigram that it lacks."""
        return [(a, b, self._matrix.get((2, a, b), 1)) for a, b, _ in self.pairs]


def path_limit(links: Sequence[Link]) -> int:
    """With this many paths CLAN's buffer is full, and it falls back."""
    room = _PATH_BUFFER - 4 * len(links) - 2 * sum(map(_SIZE, links))
    return min(_MOST_PATHS, room // (len(links) + 1)) if len(links) < MOST_POSITIONS else 0


def count_paths(links: Sequence[Link]) -> list[dict[int, int]]:
    """For each link, in how many ways each left tag reaches the end. Dead ends are left out."""
    onward = [dict.fromkeys(links[-1].counts, 1)]
    for link in reversed(links[:-1]):
        after, ways = onward[-1], dict[int, int]()
        for left, right, _ in link.pairs:
            if right in after:
                ways[left] = ways.get(left, 0) + after[right]
        onward.append(ways)
    return onward[::-1]


def list_paths(links: Sequence[Link]) -> list[TagPath]:
    """All paths, ascending, or none if there are too many."""
    limit = path_limit(links)
    if limit <= 0:
        return []
    onward = count_paths(links)
    if sum(onward[0].values()) >= limit:
        return []
    paths: list[TagPath] = [(tag,) for tag in onward[0]]
    for link, alive in zip(links, onward[1:], strict=False):
        paths = [(*path, tag) for path in paths for tag in link.counts[path[-1]] if tag in alive]
    return [(*path, min(links[-1].counts[path[-1]])) for path in paths]

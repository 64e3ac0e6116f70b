"""POST's choice among tags, step by step: every path is listed, scored and ranked.

CLAN's results hang on details that look like accidents, and are. They are kept, and marked.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise, product
from math import prod
from typing import NamedTuple, TypeVar

from clanmor.post.database import PCT, Database, TagSet, rule_key, rule_pairs
from clanmor.post.dbfile import Row

TagPath = tuple[int, ...]
Ranked = TypeVar("Ranked")

_MOST_PATHS = 2048
MOST_POSITIONS = 100
_PATH_BUFFER = 50176
_MOST_COMPARED_PAIRS = 2000


class Link:
    """The pairs of tags that two neighbouring words may take."""

    def __init__(self, database: Database, left: TagSet, right: TagSet) -> None:
        rule = database.rules.get(rule_key(left, right))
        self.has_rule = rule is not None
        self.total = rule[0] if rule else 1
        self.pairs = rule_pairs(rule) if rule else [(a, b, 0) for a, b in product(left, right)]
        self.counts: dict[int, dict[int, int]] = {}
        """By left tag, then right tag, both ascending."""
        for a, b, count in self.pairs:
            self.counts.setdefault(a, {})[b] = count
        self.right_tags = {b for _, b, _ in self.pairs}


class Ranking(NamedTuple):
    candidates: list[list[int]]
    """For each position, its tags from best to worst."""
    links: Sequence[Link] = ()
    paths: Sequence[tuple[float, TagPath]] = ()
    no_path: frozenset[int] = frozenset()
    fell_back: bool = False

    def winners(self) -> TagPath:
        return tuple([tags[0] for tags in self.candidates])

    def listed(self, position: int) -> list[int]:
        """CLAN overlooks the last candidate after the fallback."""
        candidates = self.candidates[position]
        return (candidates[:-1] if self.fell_back else candidates) or candidates


def shell_ranked(scored: Sequence[tuple[float, Ranked]]) -> list[tuple[float, Ranked]]:
    """Best first, by CLAN's Shell sort, whose instability settles ties."""
    ranked = list(scored)
    gap = len(ranked) // 2
    while gap:
        # One insertion pass is a stable sort of each interleaved run.
        for start in range(gap):
            ranked[start::gap] = sorted(ranked[start::gap], key=lambda entry: -entry[0])
        gap //= 2
    return ranked


def path_limit(links: Sequence[Link]) -> int:
    """With this many paths CLAN's buffer is full, and it falls back."""
    room = _PATH_BUFFER - 4 * len(links) - 2 * sum([len(link.pairs) for link in links])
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


class Ranker:
    """Ranks the tags of an utterance, given as tag sets with punctuation at both ends."""

    def __init__(self, database: Database) -> None:
        self.matrix, self.width = database.matrix, database.width
        self.link: Callable[[TagSet, TagSet], Link] = lru_cache(maxsize=20_000)(
            lambda left, right: Link(database, left, right)
        )

    def rank(self, sets: Sequence[TagSet]) -> Ranking:
        if len(sets) <= 2:
            return Ranking([list(tags) for tags in sets])
        links = [self.link(left, right) for left, right in pairwise(sets)]
        paths = list_paths(links)
        if not paths:
            return self.fall_back(sets, links)
        ranked = shell_ranked(list(zip(self.scores(paths, links), paths, strict=True)))
        best = [path for score, path in ranked if score > 0] or [ranked[0][1]]
        candidates = [list(dict.fromkeys(tags)) for tags in zip(*best, strict=True)]
        return Ranking(candidates, links, ranked)

    def scores(self, paths: Sequence[TagPath], links: Sequence[Link]) -> list[float]:
        by_rules = [rule_score(path, links) for path in paths]
        if self.matrix is None:
            return by_rules
        if not any(by_rules):
            scores = [self._gram_score(path, 2) for path in paths]
            return scores if any(scores) else [self._gram_score(path, 2, 1) for path in paths]
        if all(map(self.has_long_grams, paths)):
            return [self.long_gram_score(path) for path in paths]
        return by_rules

    def has_long_grams(self, path: TagPath) -> bool:
        """Whether the matrix is wide enough to judge paths, and has every widest n-gram of this."""
        size, matrix = self.width, self.matrix or {}
        for at in range(1, len(path) - size + 1):
            if (size, *path[at : at + size]) not in matrix:
                return False
        return size >= 3

    def long_gram_score(self, path: TagPath) -> float:
        return self._gram_score(path, 3) * (self._gram_score(path, 4) if self.width == 4 else 1)

    def _gram_score(self, path: TagPath, size: int, missing: int = 0) -> float:
        matrix = self.matrix or {}
        grams = [(size, *path[at : at + size]) for at in range(1, len(path) - size + 1)]
        return prod([matrix.get(gram, missing) for gram in grams], start=1.0)

    def fall_back(self, sets: Sequence[TagSet], links: Sequence[Link]) -> Ranking:
        """Without paths, weigh each word's tags by its two links alone."""
        dead, no_path, totals = _compare_links(links)
        last = len(links)
        candidates = [[PCT]]
        for position in range(1, last + 1):
            if position in no_path or (position == last and last - 1 in dead):
                candidates.append(list(sets[position]))
                continue
            shares: list[tuple[int, float]] = []
            if position - 1 not in dead:
                total = totals[position - 1]
                shares += [(tag, count / total) for _, tag, count in links[position - 1].pairs]
            if position < last:
                total = totals[position]
                shares += [(tag, count / total) for tag, _, count in links[position].pairs]
            # Sorted, each tag's largest share comes last and is the one that the dict keeps.
            weights = [(weight, tag) for tag, weight in dict(sorted(shares)).items()]
            candidates.append([tag for _, tag in shell_ranked(weights)])
        if self.matrix is not None and last - 1 not in dead:
            _prune(candidates, self.matrix)
        return Ranking(candidates, links, no_path=frozenset(no_path), fell_back=True)


def rule_score(path: TagPath, links: Sequence[Link]) -> float:
    counts = [link.counts[a][b] for link, (a, b) in zip(links, pairwise(path), strict=True)]
    return prod(counts, start=1.0) / len(links) if all(counts) else 0.0


def _compare_links(links: Sequence[Link]) -> tuple[set[int], set[int], list[int]]:
    """The dead links, the positions without a path, and each link's total."""
    dead: set[int] = set()
    no_path: set[int] = set()
    totals = [link.total for link in links]
    for position, (before, after) in enumerate(pairwise(links), 1):
        if len(before.pairs) + len(after.pairs) >= _MOST_COMPARED_PAIRS:
            continue
        if before.right_tags.isdisjoint(after.counts):
            dead |= {position - 1, position}
            no_path |= {position - 1, position}
            continue
        # A stray write in CLAN: where this offset is also a one-sided tag, it hits the total.
        offset = 2 * len(after.pairs) + 2
        if (offset in before.right_tags) != (offset in after.counts):
            totals[position] = -1
    return dead, no_path, totals


def _prune(candidates: list[list[int]], matrix: Mapping[Row, int]) -> None:
    """Drop candidates that fit no n-gram. As in CLAN, the first word settled ends it all."""
    for position, tags in enumerate(candidates):
        if len(tags) == 1:
            continue
        for before, after in ((2, 0), (0, 2), (3, 0), (0, 3)):
            if position < before or position + after >= len(candidates):
                continue
            left = candidates[position - before : position]
            right = candidates[position + 1 : position + after + 1]
            for tag in tags[::-1]:
                if matrix.keys().isdisjoint(product([before + after + 1], *left, [tag], *right)):
                    tags.remove(tag)
                    if len(tags) == 1:
                        return

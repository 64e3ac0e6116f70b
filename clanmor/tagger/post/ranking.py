"""POST's choice among tags, step by step: every path is listed, scored and ranked.

A path through the trellis of `links.py` is scored by a product of raw counts, with no smoothing.
If some link was never seen in training, those are the counts of tag bigrams. Otherwise they are
those of trigrams and 4-grams, provided that every path has all of its longest ones; and failing
that, the links' own. So `pro v pct` beats `pro n pct` if that trigram was seen more often. With no
path, or too many, each word falls back on its two links alone.

CLAN's results hang on details that look like accidents, and are. They are kept, and marked.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from itertools import pairwise, product
from math import prod
from typing import NamedTuple, TypeVar

from clanmor.tagger.post.database import PCT, Database, TagSet
from clanmor.tagger.post.dbfile import TableRow
from clanmor.tagger.post.links import Link, TagPath, list_paths

Ranked = TypeVar("Ranked")

_MOST_COMPARED_PAIRS = 2000


class TagRanking(NamedTuple):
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


class Ranker:
    """Ranks the tags of an utterance, given as tag sets with punctuation at both ends."""

    def __init__(self, database: Database) -> None:
        self.matrix, self.width = database.matrix, database.width
        self.link: Callable[[TagSet, TagSet], Link] = lru_cache(maxsize=30_000)(
            partial(Link, database)
        )
        self._weigh = lru_cache(maxsize=30_000)(_weigh)

    def rank(self, sets: Sequence[TagSet]) -> TagRanking:
        if len(sets) <= 2:
            return TagRanking([list(tags) for tags in sets])
        links = [self.link(left, right) for left, right in pairwise(sets)]
        paths = list_paths(links)
        if not paths:
            return self.fall_back(sets, links)
        ranked = shell_ranked(list(zip(self.scores(paths, links), paths, strict=True)))
        best = [path for score, path in ranked if score > 0] or [ranked[0][1]]
        candidates = [list(dict.fromkeys(tags)) for tags in zip(*best, strict=True)]
        return TagRanking(candidates, links, ranked)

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

    def fall_back(self, sets: Sequence[TagSet], links: Sequence[Link]) -> TagRanking:
        """Without paths, weigh each word's tags by its two links alone."""
        dead, no_path, totals = _compare_links(links)
        weighed = list(zip(links, totals, strict=True))
        last = len(links)
        candidates = [[PCT]]
        for position in range(1, last + 1):
            if position in no_path or (position == last and last - 1 in dead):
                candidates.append(list(sets[position]))
                continue
            before = None if position - 1 in dead else weighed[position - 1]
            after = weighed[position] if position < last else None
            candidates.append(list(self._weigh(before, after)))
        if self.matrix is not None and last - 1 not in dead:
            _prune(candidates, self.matrix)
        return TagRanking(candidates, links, no_path=frozenset(no_path), fell_back=True)


def rule_score(path: TagPath, links: Sequence[Link]) -> float:
    counts = [link.counts[a][b] for link, (a, b) in zip(links, pairwise(path), strict=True)]
    return prod(counts, start=1.0) / len(links) if all(counts) else 0.0


def _weigh(before: tuple[Link, int] | None, after: tuple[Link, int] | None) -> TagSet:
    """A word's tags, ranked by their largest share of a neighbouring link's total."""
    shares: list[tuple[int, float]] = []
    if before:
        shares += [(tag, count / before[1]) for _, tag, count in before[0].pairs]
    if after:
        shares += [(tag, count / after[1]) for tag, _, count in after[0].pairs]
    # Sorted, each tag's largest share comes last and is the one that the dict keeps.
    weights = [(weight, tag) for tag, weight in dict(sorted(shares)).items()]
    return tuple([tag for _, tag in shell_ranked(weights)])


def _compare_links(links: Sequence[Link]) -> tuple[set[int], set[int], list[int]]:
    """The dead links, the positions without a path, and each link's total."""
    dead: set[int] = set()
    no_path: set[int] = set()
    totals = [link.total for link in links]
    for position, (before, after) in enumerate(pairwise(links), 1):
        if before.size + after.size >= _MOST_COMPARED_PAIRS:
            continue
        if before.right_tags.isdisjoint(after.counts):
            dead |= {position - 1, position}
            no_path |= {position - 1, position}
            continue
        # A stray write in CLAN: where this offset is also a one-sided tag, it hits the total.
        offset = 2 * after.size + 2
        if (offset in before.right_tags) != (offset in after.counts):
            totals[position] = -1
    return dead, no_path, totals


def _prune(candidates: list[list[int]], matrix: Mapping[TableRow, int]) -> None:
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
                if not _has_gram(matrix, [[before + after + 1], *left, [tag], *right]):
                    tags.remove(tag)
                    if len(tags) == 1:
                        return


def _has_gram(matrix: Mapping[TableRow, int], choices: Sequence[Sequence[int]]) -> bool:
    if prod(map(len, choices)) <= len(matrix):
        return not matrix.keys().isdisjoint(product(*choices))
    # Words with dozens of tags each would take minutes the other way.
    sets = list(map(set, choices))
    return any(all(map(set.__contains__, sets, gram)) for gram in matrix)

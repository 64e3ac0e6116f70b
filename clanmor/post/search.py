"""Only the winning tags, found quickly. The result is always that of `Ranker.rank`.

Dynamic programming finds the best path and counts the paths. They are listed only if the best
score is shared, since CLAN's sort then goes by their places, or if long n-grams may decide.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from clanmor.post.database import TagSet
from clanmor.post.ranking import MOST_POSITIONS, Link, Ranker, TagPath, list_paths, path_limit

Weighted = Sequence[tuple[int, int, int]]
"""The left tag, right tag and weight of each pair of a link."""

# Closer scores than this might be rounded to a tie later in the product.
_CLEARLY_MORE = 1 + 1e-9


class _Best(NamedTuple):
    score: float
    path: TagPath
    is_shared: bool
    path_count: int


def _best_path(links: Sequence[Weighted]) -> _Best:
    # For each tag reached: the best score, its path, whether that is shared, the number of paths.
    reached: dict[int, tuple[float, TagPath, bool, int]]
    reached = {left: (1.0, (left,), False, 1) for left, _, _ in links[0]}
    for pairs in links:
        before, reached = reached, {}
        for left, right, weight in pairs:
            if left not in before:
                continue
            score, path, is_shared, count = before[left]
            score *= weight
            if right in reached:
                rival = reached[right]
                count += rival[3]
                if score <= rival[0] * _CLEARLY_MORE:
                    is_shared = rival[2] or score * _CLEARLY_MORE >= rival[0]
                    reached[right] = (max(score, rival[0]), rival[1], is_shared, count)
                    continue
            reached[right] = (score, path + (right,), is_shared, count)  # noqa: RUF005 (quicker)
    return _Best(*next(iter(reached.values()), (0.0, (), False, 0)))


def first_ranked(scores: Sequence[float]) -> int:
    """The index that `shell_ranked` would put first, found by following only the top scores."""
    top = max(scores)
    leaders = [(index, index) for index, score in enumerate(scores) if score == top]
    gap = len(scores) // 2
    while gap and len(leaders) > 1 and leaders[0][0]:
        # In each interleaved run the leaders move to the front, in their present order.
        next_free: dict[int, int] = {}
        moved = []
        for place, index in leaders:
            run = place % gap
            moved.append((next_free.get(run, run), index))
            next_free[run] = moved[-1][0] + gap
        leaders = sorted(moved)
        gap //= 2
    return leaders[0][1]


def _settle_tie(links: Sequence[Link], weights: Iterable[Weighted], divisor: int) -> TagPath:
    paths = list_paths(links)
    scores = [1.0] * len(paths)
    for at, pairs in enumerate(weights):
        weight = {(left, right): count for left, right, count in pairs}
        scores = [s * weight[path[at : at + 2]] for s, path in zip(scores, paths, strict=True)]
    return paths[first_ranked([score / divisor for score in scores])]


class Searcher:
    def __init__(self, ranker: Ranker) -> None:
        self._ranker = ranker
        self.best = lru_cache(maxsize=50_000)(self._search)
        """The winning tag at each position, given the tag sets."""
        self._bigrams = lru_cache(maxsize=20_000)(self._bigram_weights)

    def _search(self, sets: tuple[TagSet, ...]) -> TagPath:
        links = list(map(self._ranker.link, sets, sets[1:]))
        if (
            not 2 <= len(links) < MOST_POSITIONS
            or len(links[-1].right_tags) > 1
            or not self._ranker.matrix
        ):
            return self._by_ranking(sets)
        has_rules = all([link.has_rule for link in links])
        weights = [link.pairs for link in links] if has_rules else self._by_bigrams(links, 0)
        best = _best_path(weights)
        if not best.path_count or best.path_count >= path_limit(links):
            return self._ranker.fall_back(sets, links).winners()
        if best.path_count == 1:
            return best.path
        if not has_rules and best.score == 0:
            weights = self._by_bigrams(links, 1)
            best = _best_path(weights)
        if not best.score < 1e300:
            return self._by_ranking(sets)
        if has_rules and self._ranker.has_long_grams(best.path):
            paths = list_paths(links)
            if all(map(self._ranker.has_long_grams, paths)):
                return paths[first_ranked(list(map(self._ranker.long_gram_score, paths)))]
        if best.is_shared:
            return _settle_tie(links, weights, len(links) if has_rules else 1)
        return best.path

    def _by_ranking(self, sets: Sequence[TagSet]) -> TagPath:
        return self._ranker.rank(sets).winners()

    def _by_bigrams(self, links: Sequence[Link], missing: int) -> list[Weighted]:
        # The punctuation in front takes part in no n-gram.
        first: Weighted = [(left, right, 1) for left, right, _ in links[0].pairs]
        return [first, *[self._bigrams(link, missing) for link in links[1:]]]

    def _bigram_weights(self, link: Link, missing: int) -> Weighted:
        matrix = self._ranker.matrix or {}
        return [(a, b, matrix.get((2, a, b), missing)) for a, b, _ in link.pairs]

"""Only the winning tags, found quickly. The result is always that of `Ranker.rank`.

This is the Viterbi algorithm, which also counts the paths, since too many make CLAN fall back. In
`we fish .`, the paths through `n` and through `v` meet at `pct`, and only the better is kept.

CLAN settles a tie by where its unstable sort leaves the paths. So paths that come within rounding
of the best are kept too; each one's index in CLAN's list is computed from the counts of paths, and
the sort is simulated for those indices alone. All paths are listed only if long n-grams may decide.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from operator import attrgetter

from clanmor.tagger.post.database import TagSet
from clanmor.tagger.post.links import (
    MOST_POSITIONS,
    Link,
    TagPairs,
    TagPath,
    count_paths,
    list_paths,
    path_limit,
)
from clanmor.tagger.post.ranking import Ranker

# A score that is ahead by less might be rounded to a tie later in the product.
_CLEARLY_MORE = 1 + 1e-9
_NEAR_OVERFLOW = 1e300
_MOST_TIED = 64
_HAS_RULE, _BY_RULES = attrgetter("has_rule"), attrgetter("pairs")
_BY_BIGRAMS = attrgetter("seen_bigrams"), attrgetter("all_bigrams")

_Reached = tuple[float, int, TagPath, tuple[TagPath, ...]]
"""Of the paths to a tag: the best score, their number, the best one, and those tied with it."""


def _best_path(weights: Sequence[TagPairs]) -> _Reached:
    """The last link must have only one right tag."""
    reached: dict[int, _Reached] = {weights[0][0][0]: (1.0, 1, weights[0][0][:1], ())}
    for pairs in weights:
        before, reached = reached, {}
        for left, right, weight in pairs:
            if left not in before:
                continue
            score, count, path, tied = before[left]
            score *= weight
            if right in reached:
                top, earlier, top_path, top_tied = reached[right]
                count += earlier
                if score * _CLEARLY_MORE <= top:
                    reached[right] = top, count, top_path, top_tied
                    continue
                if score <= top * _CLEARLY_MORE:
                    score = max(score, top)
                    tied += tuple([other[:-1] for other in (top_path, *top_tied)])
            if tied:
                tied = tuple([(*other, right) for other in tied[:_MOST_TIED]])
            reached[right] = score, count, path + (right,), tied  # noqa: RUF005 (quicker)
    return next(iter(reached.values()), (0.0, 0, (), ()))


def first_ranked(tied: Iterable[int], total: int) -> int:
    """Of `total` entries, which of those with the top score `shell_ranked` would put first."""
    places = [(index, index) for index in sorted(tied)]
    gap = total // 2
    while gap and len(places) > 1 and places[0][0]:
        # In each interleaved run the tied entries move to the front, in their present order.
        next_free: dict[int, int] = {}
        moved = []
        for place, index in places:
            run = place % gap
            moved.append((next_free.get(run, run), index))
            next_free[run] = moved[-1][0] + gap
        places = sorted(moved)
        gap //= 2
    return places[0][1]


def _best_indices(scores: Sequence[float]) -> list[int]:
    top = max(scores)
    return [index for index, score in enumerate(scores) if score == top]


def _settle_tie(
    paths: Sequence[TagPath], links: Sequence[Link], weights: Sequence[TagPairs], divisor: int
) -> TagPath:
    """CLAN's choice among the paths that come close to the top score."""
    onward = count_paths(links)
    scores, by_index = [], []
    for path in paths:
        score, index = 1.0, 0
        for at, pairs in enumerate(weights):
            for left, right, weight in pairs:
                if left == path[at]:
                    if right == path[at + 1]:
                        score *= weight
                        break
                    # The paths that branch off here to a lower tag are listed earlier.
                    index += onward[at + 1].get(right, 0)
        scores.append(score / divisor)
        by_index.append(index)
    tied = {by_index[best]: paths[best] for best in _best_indices(scores)}
    return tied[first_ranked(tied, sum(onward[0].values()))]


class PathSearcher:
    def __init__(self, ranker: Ranker) -> None:
        self._ranker = ranker
        self.best = lru_cache(maxsize=50_000)(self._search)
        """The winning tag at each position, given the tag sets."""

    def _search(self, sets: tuple[TagSet, ...]) -> TagPath:
        ranker = self._ranker
        links = list(map(ranker.link, sets, sets[1:]))
        if not (ranker.matrix and 2 <= len(links) < MOST_POSITIONS and _has_plain_ends(links)):
            return ranker.rank(sets).winners()
        has_rules = all(map(_HAS_RULE, links))
        weights = list(map(_BY_RULES, links)) if has_rules else _bigram_weights(links, 0)
        score, count, path, tied = _best_path(weights)
        if not count or count >= path_limit(links):
            return ranker.fall_back(sets, links).winners()
        if count == 1:
            return path
        if not score:
            weights = _bigram_weights(links, 1)
            score, count, path, tied = _best_path(weights)
        if not 0 < score < _NEAR_OVERFLOW or len(tied) >= _MOST_TIED:
            return ranker.rank(sets).winners()
        if has_rules and ranker.has_long_grams(path) and (best := self._by_long_grams(links)):
            return best
        if tied:
            return _settle_tie((path, *tied), links, weights, len(links) if has_rules else 1)
        return path

    def _by_long_grams(self, links: Sequence[Link]) -> TagPath | None:
        paths = list_paths(links)
        if not all(map(self._ranker.has_long_grams, paths)):
            return None
        scores = list(map(self._ranker.long_gram_score, paths))
        return paths[first_ranked(_best_indices(scores), len(paths))]


def _has_plain_ends(links: Sequence[Link]) -> bool:
    return len(links[0].counts) == len(links[-1].right_tags) == 1


def _bigram_weights(links: Sequence[Link], missing: int) -> list[TagPairs]:
    weights = list(map(_BY_BIGRAMS[missing], links))
    # The punctuation in front takes part in no n-gram.
    weights[0] = links[0].unweighted
    return weights

"""Only the winning tags, found quickly. The result is always that of `Ranker.rank`."""

from functools import lru_cache

from clanmor.post.database import TagSet
from clanmor.post.ranking import Ranker, TagPath


class Searcher:
    def __init__(self, ranker: Ranker) -> None:
        self._ranker = ranker
        self.best = lru_cache(maxsize=50_000)(self._best)

    def _best(self, sets: tuple[TagSet, ...]) -> TagPath:
        return tuple([tags[0] for tags in self._ranker.rank(sets).candidates])

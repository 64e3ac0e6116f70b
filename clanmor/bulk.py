"""Quicker forms of two things that are done for every word or utterance of a corpus."""

from collections.abc import Callable, Iterable
from itertools import repeat
from typing import Any, TypeVar

_K = TypeVar("_K")
_V = TypeVar("_V")
_R = TypeVar("_R", bound=tuple[Any, ...])


class Memo(dict[_K, _V]):
    """A function's results. `map(memo.__getitem__, keys)` takes half the time of `lru_cache`."""

    def __init__(self, function: Callable[[_K], _V], most: int) -> None:
        self._function = function
        self._most = most

    def __missing__(self, key: _K) -> _V:
        if len(self) >= self._most:
            self.clear()
        value = self[key] = self._function(key)
        return value


def records(kind: type[_R], *fields: Iterable[object]) -> list[_R]:
    """`list(map(kind, *fields))` for all fields of a NamedTuple, with no Python call for each."""
    return list(map(tuple.__new__, repeat(kind), zip(*fields, strict=True)))

"""Quicker forms of two things that are done for every word or utterance of a corpus."""

from collections.abc import Callable, Iterable
from itertools import repeat
from typing import Any, TypeVar

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")
_Record = TypeVar("_Record", bound=tuple[Any, ...])


class Memo(dict[_Key, _Value]):
    """A function's results. `map(memo.__getitem__, keys)` takes half the time of `lru_cache`."""

    def __init__(self, function: Callable[[_Key], _Value], most: int) -> None:
        self._function = function
        self._most = most

    def __missing__(self, key: _Key) -> _Value:
        if len(self) >= self._most:
            self.clear()
        value = self[key] = self._function(key)
        return value


def records(kind: type[_Record], *fields: Iterable[object]) -> list[_Record]:
    """`list(map(kind, *fields))` for all fields of a NamedTuple, with no Python call for each."""
    return list(map(tuple.__new__, repeat(kind), zip(*fields, strict=True)))

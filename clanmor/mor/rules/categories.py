"""Categories such as `{[scat n] [gen m]}`, tests on them, and operations that build them.

A category is a flat feature structure, but ordered, and a name may repeat. There is no unification:
a rule tests pairs and then builds its result from left to right, so that
`STARTCAT, DEL [gen], ADD [num pl]` makes `{[scat n] [num pl]}` of the category above.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

Category = str
"""A category in its one standard spelling, so that comparing and hashing it cost nothing."""

EMPTY: Category = "{}"
INNER_BLANK = "\xa0"
"""Stands for a blank within one value: a nested category, a quoted text or a list."""


class FeaturePair(NamedTuple):
    name: str
    values: tuple[str, ...]
    is_list: bool = False

    @property
    def value(self) -> str:
        return " ".join(("OR", *self.values) if self.is_list else self.values)

    def __str__(self) -> str:
        return f"[{self.name} {self.value}]" if self.values else f"[{self.name}]"

    def passes(self, pairs: Iterable["FeaturePair"]) -> bool:
        """This pair as a test. A list of values looks only at a pair's first value."""
        name, wanted, is_list = self
        for other, values, _ in pairs:
            if other == name and (values[0] in wanted if is_list else wanted[0] in values):
                return True
        return False


def category_of(pairs: Iterable[FeaturePair]) -> Category:
    return "{" + " ".join(map(_spelling, pairs)) + "}"


_spelling = lru_cache(maxsize=8192)(FeaturePair.__str__)


@lru_cache(maxsize=8192)
def pairs_of(category: Category) -> tuple[FeaturePair, ...]:
    if category == EMPTY:
        return ()
    return tuple(map(_pair, category[2:-2].split("] [")))


@lru_cache(maxsize=8192)
def _pair(text: str) -> FeaturePair:
    name, *values = text.split(" ")
    is_list = len(values) > 1
    return FeaturePair(name, tuple(values[1:] if is_list else values), is_list)


def first_pair(category: Category, name: str) -> FeaturePair | None:
    for pair in pairs_of(category):
        if pair.name == name:
            return pair
    return None


def value_of(category: Category, name: str) -> str:
    """The value of the first pair of this name, or nothing."""
    pair = first_pair(category, name)
    return pair.value.replace(INNER_BLANK, "_") if pair else ""


class PairTest(NamedTuple):
    pair: FeaturePair
    negated: bool

    def passes(self, category: Category) -> bool:
        return self.pair.passes(pairs_of(category)) != self.negated

    def __str__(self) -> str:
        return f"!{self.pair}" if self.negated else str(self.pair)


@lru_cache(maxsize=8192)
def _pairs_named(name: str, category: Category) -> list[FeaturePair]:
    return [pair for pair in pairs_of(category) if pair.name == name]


def agree(name: str, one: Category, other: Category) -> bool:
    """MATCHCAT: both have as many pairs of this name, and each passes on the other side."""
    ours, theirs = _pairs_named(name, one), _pairs_named(name, other)
    return (
        0 < len(ours) == len(theirs)
        and all(pair.passes(theirs) for pair in ours)
        and all(pair.passes(ours) for pair in theirs)
    )


Verb = Literal["LEXCAT", "STARTCAT", "NEXTCAT", "ADD", "DEL"]


class Operation(NamedTuple):
    verb: Verb
    pair: FeaturePair | None = None


class MissingPairError(LookupError):
    """`STARTCAT [f]` or `NEXTCAT [f]` needed a pair that its input lacks."""


def build(
    operations: Iterable[Operation], start: Category, following: Category | None = None
) -> Category:
    """Carry out operations. `start` is also an a-rule's entry; an END rule has no `following`."""
    result: list[FeaturePair] = []
    for operation in operations:
        verb, pair = operation
        source = following if verb == "NEXTCAT" else start
        if source is None:
            continue
        if verb == "LEXCAT":
            result = list(pairs_of(source))
        elif pair is None:
            result += pairs_of(source)
        elif verb == "DEL":
            deleted = next((old for old in result if old.name == pair.name), None)
            result = [old for old in result if old != deleted]
        elif added := (pair if verb == "ADD" else first_pair(source, pair.name)):
            if not added.passes(result):
                result.append(added)
        elif verb == "NEXTCAT" or following is None:
            raise MissingPairError(f"{verb} {pair}")
    return category_of(result)

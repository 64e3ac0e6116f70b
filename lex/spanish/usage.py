"""How often each reading of each word is meant, estimated from untagged text.

This is expectation maximisation over a naive Bayes model. A reading's weight in a place is the
frequency of its lexeme, times that of its inflection, times how well the words on either side
suit its tag. `agua` could be the imperative of `aguar`, but no other form of that verb occurs,
and the word follows `el`, as nouns do; so nearly all its uses go to the noun.
"""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clanmor.chat.item import Reading
from clanmor.stages import Words

VERB_CLASSES = ("v", "imp", "inf", "part", "cop", "aux")
_NEIGHBOURS = 300
_ROUNDS = 12
_SMOOTHING = 30
_UNSEEN = 0.2

Lexeme = tuple[str, str]
Numbers = NDArray[np.intp]
Weights = NDArray[np.float64]


class Use(NamedTuple):
    """One reading of one word."""

    word: str
    reading: str
    lexeme: Lexeme
    inflection: str
    expected: float = 0.0
    """How many of the word's uses have this reading."""


def describe(word: str, text: str) -> Use:
    host = Reading.parse(text).host
    scat = "v" if host.category in VERB_CLASSES else host.category or ""
    if "ADV" in host.suffixes:
        scat = "adj"
    lexeme = (scat, "".join((*host.prefixes, host.stem)))
    return Use(word, text, lexeme, "".join(map(str, host.affixes)))


def estimate(lines: Iterable[Words], readings: Callable[[str], Sequence[str]]) -> list[Use]:
    places = _places(list(lines))
    uses = [
        describe(word, text) for word in sorted({p[1] for p in places}) for text in readings(word)
    ]
    numbers: dict[str, list[int]] = {}
    for number, use in enumerate(uses):
        numbers.setdefault(use.word, []).append(number)
    known = [(place, count) for place, count in places.items() if place[1] in numbers]
    # One row for each reading in each distinct place.
    rows = [(at, use) for at, (place, _) in enumerate(known) for use in numbers[place[1]]]
    place_of, use_of = np.array(rows).T
    counts = np.array([count for _, count in known], float)[place_of]
    sides = [_numbered(place[side] for place, _ in known)[place_of] for side in (0, 2)]
    is_sure = [len({uses[n].lexeme for n in numbers[use.word]}) == 1 for use in uses]
    model = _Model(uses, np.array(is_sure), use_of, sides)
    shares = np.where(model.is_sure[use_of], 1, 0.02) / np.bincount(place_of)[place_of]
    for _ in range(_ROUNDS):
        weights = model.weights(counts * shares)
        shares = weights / np.bincount(place_of, weights)[place_of]
    totals = np.bincount(use_of, counts * shares)
    return [use._replace(expected=float(total)) for use, total in zip(uses, totals, strict=True)]


class _Model:
    def __init__(
        self, uses: Sequence[Use], is_sure: NDArray[np.bool_], use_of: Numbers, sides: list[Numbers]
    ) -> None:
        self.is_sure = is_sure
        self._use_of = use_of
        self._sides = sides
        self._is_verb = np.array([use.lexeme[0] == "v" for use in uses])
        self._lexemes = _numbered(use.lexeme for use in uses)
        self._classes = _numbered(use.lexeme[0] for use in uses)
        self._forms = _numbered(map(_form, uses))
        self._tags = _numbered(map(_tag, uses))[use_of]
        self._is_open = np.array([use.lexeme[0] in ("n", "adj", "v") for use in uses])

    def weights(self, expected: Weights) -> Weights:
        """From each row's expected count to its new weight."""
        counts = np.bincount(self._use_of, expected).astype(float)
        # A verb has so many forms that those which only it can spell show how common it is.
        evidence = np.where(self._is_verb, 1.5 * counts * self.is_sure, counts)
        lexeme = _summed(self._lexemes, evidence) + _UNSEEN
        form = _summed(self._forms, counts) / _summed(self._classes, counts)
        prior = np.where(self._is_open, lexeme * form, counts + _UNSEEN)
        weights: Weights = prior[self._use_of]
        for neighbours in self._sides:
            usual = _summed(neighbours, expected) / expected.sum()
            together = _summed(self._tags * (_NEIGHBOURS + 2) + neighbours, expected)
            weights *= (together + _SMOOTHING * usual) / (
                _summed(self._tags, expected) + _SMOOTHING
            )
        return weights + 1e-300


def _places(lines: Sequence[Words]) -> Counter[tuple[str, str, str]]:
    """Each word between its neighbours, of which only the commonest are told apart."""
    common = dict(Counter(word for line in lines for word in line).most_common(_NEIGHBOURS))
    places: Counter[tuple[str, str, str]] = Counter()
    for line in lines:
        shown = ["^", *(word if word in common else "" for word in line), "^"]
        places.update(zip(shown, line, shown[2:], strict=False))
    return Counter(
        {place: n for place, n in places.items() if place[1].isalpha() and place[1].islower()}
    )


def _form(use: Use) -> Hashable:
    """Stress tells vos from tú. A noun's own gender is no part of its inflection."""
    inflection = use.inflection.removeprefix("&m").removeprefix("&f")
    ends_stressed = use.lexeme[0] == "v" and bool(re.search("[áéí]s?$", use.word))
    return use.lexeme[0], inflection, ends_stressed, use.reading.count("~")


def _tag(use: Use) -> Hashable:
    category = use.reading.partition("|")[0].rpartition("#")[2]
    if category in ("n", "adj"):
        return category, "PL" in use.inflection, "f" in use.inflection
    if use.lexeme[0] == "v":
        return (
            category,
            "PPART-m" in use.inflection,
            "PRPART" in use.inflection,
            "SUB" in use.inflection,
        )
    return use.reading


def _numbered(keys: Iterable[Hashable]) -> Numbers:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])


def _summed(groups: Numbers, values: Weights) -> Weights:
    """For each element, the sum over its group."""
    return np.bincount(groups, values).astype(float)[groups]

"""A mean length, with how far lengths spread and how well the sample pins the mean down."""

from collections.abc import Sequence
from math import sqrt
from operator import mul
from typing import NamedTuple

_Z = 1.959964
# Student's t at 97.5% for 1 to 7 degrees of freedom. From 8 on, the series in `_t` is within 0.001.
_SMALL_T = (12.706205, 4.302653, 3.182446, 2.776445, 2.570582, 2.446912, 2.364624)


class MeanLength(NamedTuple):
    mean: float | None = None
    deviation: float | None = None
    """The population form, as in CLAN."""
    low: float | None = None
    high: float | None = None
    """The ends of a 95% t-interval, which takes the utterances for independent draws."""


def mean_length(lengths: Sequence[int]) -> MeanLength:
    size, total = len(lengths), sum(lengths)
    if size < 2:
        return MeanLength(float(total) if size else None)
    deviation = sqrt(size * sum(map(mul, lengths, lengths)) - total * total) / size
    mean, margin = total / size, _t(size - 1) * deviation / sqrt(size - 1)
    return MeanLength(mean, deviation, max(1.0, mean - margin), mean + margin)


def mean_of_first(lengths: Sequence[int], size: int) -> float | None:
    return sum(lengths[:size]) / size if len(lengths) >= size else None


def _t(freedom: int) -> float:
    """By the Cornish-Fisher expansion, as SciPy would take longer to import than we to run."""
    if freedom <= len(_SMALL_T):
        return _SMALL_T[freedom - 1]
    terms = (
        (_Z**3 + _Z) / 4,
        (5 * _Z**5 + 16 * _Z**3 + 3 * _Z) / 96,
        (3 * _Z**7 + 19 * _Z**5 + 17 * _Z**3 - 15 * _Z) / 384,
    )
    return _Z + sum(term / freedom**power for power, term in enumerate(terms, 1))

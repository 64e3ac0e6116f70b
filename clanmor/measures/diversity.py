"""Lexical diversity: how varied a sequence of stems is.

The type-token ratio (TTR) falls as a sample grows, and each other measure is a way round that.
NDW counts the types in a fixed number of tokens. MATTR averages the TTR of every run of a fixed
length: with runs of 2, `a a b` has (1/2 + 2/2) / 2 = 0.75. VOCD's D is the one parameter of a
curve of TTR against sample size. CLAN fits it to random samples of 35 to 50 tokens; here it is
fitted to their exact expectation, which is hypergeometric, so that it never varies between runs.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import perm, sqrt

VOCD_SIZES = range(35, 51)


def ndw(stems: Sequence[str], size: int) -> int | None:
    """The number of different words among the first `size`."""
    return len(set(stems[:size])) if len(stems) >= size else None


def mattr(stems: Sequence[str], window: int) -> float | None:
    last_start = len(stems) - window
    if last_start < 0:
        return None
    # A token adds no type to the runs that also hold the one before it of its type.
    repeats = 0
    latest: dict[str, int] = {}
    for place, stem in enumerate(stems):
        before = latest.get(stem, -window)
        latest[stem] = place
        if place - before < window:
            first = place - window + 1 if place >= window else 0
            repeats += (before if before < last_start else last_start) - first + 1
    return 1 - repeats / (window * (last_start + 1))


def vocd(frequencies: Iterable[int]) -> float | None:
    """D, from how often each type occurs. None for too few tokens, or if no type repeats."""
    spectrum = Counter(frequencies)
    tokens = sum(frequency * types for frequency, types in spectrum.items())
    if tokens < VOCD_SIZES[-1] or tokens == spectrum[1]:
        return None
    return _fitted_d(_expected_ttrs(spectrum, tokens))


def _expected_ttrs(spectrum: Counter[int], tokens: int) -> list[float]:
    """For each sample size. `spectrum` holds the number of types of each frequency."""
    missed = [0.0] * len(VOCD_SIZES)
    samples = perm(tokens, VOCD_SIZES[0])
    for frequency, types in spectrum.items():
        others = tokens - frequency
        expected = types * perm(others, VOCD_SIZES[0]) / samples
        for place, size in enumerate(VOCD_SIZES):
            missed[place] += expected
            expected *= (others - size) / ((tokens - size) or 1)
    total = spectrum.total()
    return [(total - absent) / size for absent, size in zip(missed, VOCD_SIZES, strict=True)]


def _fitted_d(ttrs: list[float]) -> float:
    """Least squares for TTR(n) = D/n * (sqrt(1 + 2n/D) - 1), by the Gauss-Newton method."""
    # Solved for D at one size, the curve gives a start that is within a few per cent.
    size, ttr = VOCD_SIZES[7], ttrs[7]
    d = size * ttr * ttr / (2 * (1 - ttr))
    for _ in range(5):
        gradient = curvature = 0.0
        for size, ttr in zip(VOCD_SIZES, ttrs, strict=True):
            root = sqrt(1 + 2 * size / d)
            slope = 2 * size / (d * d * root * (1 + root) ** 2)
            gradient += slope * (ttr - 2 / (1 + root))
            curvature += slope * slope
        d += gradient / curvature
    return d

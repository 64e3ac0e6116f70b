import random
from collections import Counter
from math import comb, sqrt

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import optimize, stats

from clanmor.measures.diversity import VOCD_SIZES, mattr, ndw, vocd
from clanmor.measures.spread import mean_length, mean_of_first


@given(st.lists(st.sampled_from("abcde"), min_size=8, max_size=40), st.integers(2, 8))
@example(list("aaaaaaaa"), 8)
def test_mattr_is_the_mean_over_all_runs(stems, window):
    runs = [stems[start : start + window] for start in range(len(stems) - window + 1)]
    assert mattr(stems, window) == pytest.approx(sum(map(len, map(set, runs))) / window / len(runs))


@pytest.mark.parametrize(
    ("tokens", "types"), [(50, 1), (50, 20), (51, 600), (400, 90), (9000, 900)]
)
def test_d_is_the_least_squares_fit(tokens, types):
    draws = random.Random(1).choices(range(types), [1 / (n + 1) for n in range(types)], k=tokens)
    times = list(Counter(draws).values())
    ttrs = {
        n: sum(1 - comb(tokens - f, n) / comb(tokens, n) for f in times) / n for n in VOCD_SIZES
    }

    def error(d):
        return sum((d / n * (sqrt(1 + 2 * n / d) - 1) - ttr) ** 2 for n, ttr in ttrs.items())

    best = optimize.minimize_scalar(error, bounds=(1e-3, 2000), options={"xatol": 1e-8}).x
    assert vocd(times) == pytest.approx(best, rel=1e-4)


def test_too_small_a_sample_gives_no_figure():
    assert vocd([2] * 24 + [1]) is vocd([1] * 80) is None
    assert mattr(["a"] * 49, 50) is ndw(["a"] * 99, 100) is mean_of_first([1] * 49, 50) is None
    assert (mean_length([]), mean_length([3])) == ((None,) * 4, (3, None, None, None))


@pytest.mark.parametrize("size", [2, 3, 8, 9, 12, 50, 900])
def test_the_interval_is_students(size):
    lengths = [40 + n % 3 for n in range(size)]
    found = mean_length(lengths)
    expected = stats.t.interval(0.95, size - 1, found.mean, stats.sem(lengths))
    assert (found.low, found.high) == pytest.approx(expected, abs=5e-4)

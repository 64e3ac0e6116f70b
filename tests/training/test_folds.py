from collections import Counter
from itertools import groupby

from hypothesis import given
from hypothesis import strategies as st

from clanmor.training.folds import FOLDS, assign_folds, held_out_part


def files_of(sizes):
    return [file for file, size in enumerate(sizes) for _ in range(size)]


@given(st.lists(st.integers(10, 30), min_size=FOLDS, max_size=20))
def test_no_file_is_in_two_folds(sizes):
    files = files_of(sizes)
    folds = assign_folds(files)
    assert len(set(zip(files, folds, strict=True))) == len(sizes)
    assert set(folds) == set(range(FOLDS))
    held_out = held_out_part(files, 8)
    assert len(set(zip(files, held_out, strict=True))) == len(sizes)
    assert 0 < sum(held_out) < len(files)


def test_too_few_files_are_divided_into_long_runs():
    for sizes in ([1000], [400, 600], [970, 10, 10, 10]):
        folds = assign_folds(files_of(sizes))
        assert [len(list(run)) for _, run in groupby(folds)] == [250] * FOLDS
        assert Counter(held_out_part(files_of(sizes), 8))[True] == 125


def test_there_may_be_fewer_utterances_than_folds():
    assert assign_folds(["a", "a"]) == [0, 1]

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from clanmor.arrays import runs, softmax, spans

ROWS = st.lists(st.lists(st.floats(-1000, 1000), min_size=1, max_size=5), min_size=1, max_size=5)


@given(ROWS)
def test_softmax_is_scipys_on_each_row(rows):
    shares = softmax(np.concatenate(rows), np.array([len(row) for row in rows]))
    assert shares == pytest.approx(np.concatenate([special.softmax(row) for row in rows]))


@given(st.lists(st.integers(0, 2), min_size=1))
def test_the_spans_of_runs_cover_everything_once(values):
    starts, sizes = runs(np.array(values))
    assert spans(starts, sizes).tolist() == list(range(len(values)))
    assert np.array(values)[starts].repeat(sizes).tolist() == values

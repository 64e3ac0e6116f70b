import threading
from functools import partial

import pytest

from clanmor.storage import overlap


@pytest.mark.parametrize("count", [0, 1, 50])
def test_results_keep_their_order(count):
    jobs = [partial(str, number) for number in range(count)]
    assert list(overlap.overlapped(jobs)) == list(map(str, range(count)))


@pytest.mark.parametrize(
    ("seconds", "working", "threads"), [(1, 1, 2), (4.2, 1, 4), (100, 1, 8), (1, 0, 8)]
)
def test_the_longer_the_wait_the_more_threads(seconds, working, threads):
    assert overlap.threads_for(seconds, working) == threads


def test_jobs_after_the_first_run_side_by_side():
    meeting = threading.Barrier(2, timeout=30)
    assert sorted(overlap.overlapped([lambda: -1, meeting.wait, meeting.wait])) == [-1, 0, 1]


def test_nothing_more_is_begun_once_the_caller_stops():
    done = []
    results = overlap.overlapped([partial(done.append, number) for number in range(5)])
    next(results)
    results.close()
    assert done == [0]

"""Saving many files with as many threads as the disk makes worthwhile.

Each save waits for the disk, and those waits can overlap. But threads that are not waiting fight
for the interpreter: on a quick disk, eight take half as long again as two. So the first job is
done alone, and the time that it spent waiting decides how many threads do the rest.
"""

from collections.abc import Callable, Iterator, Sequence
from time import perf_counter, thread_time
from typing import TypeVar

_FEWEST_THREADS, _MOST_THREADS = 2, 8
_Done = TypeVar("_Done")


def overlapped(jobs: Sequence[Callable[[], _Done]]) -> Iterator[_Done]:
    """Each job's result, in order. Those not yet begun are dropped if the caller stops."""
    if not jobs:
        return
    began, began_working = perf_counter(), thread_time()
    first = jobs[0]()
    threads = threads_for(perf_counter() - began, thread_time() - began_working)
    yield first
    if len(jobs) > 1:
        yield from _in_threads(jobs[1:], threads)


def _in_threads(jobs: Sequence[Callable[[], _Done]], threads: int) -> Iterator[_Done]:
    from concurrent.futures import ThreadPoolExecutor  # Too slow an import for a single file.

    pool = ThreadPoolExecutor(threads)
    try:
        yield from pool.map(lambda job: job(), jobs)
    finally:
        pool.shutdown(cancel_futures=True)


def threads_for(seconds: float, working: float) -> int:
    """Windows' coarse clock often shows no work at all, and its saves are slow."""
    wanted = round(seconds / working) if working else _MOST_THREADS
    return max(_FEWEST_THREADS, min(wanted, _MOST_THREADS))

"""Sharing files between processes, and stopping them cleanly whatever happens."""

import os
import signal
import threading
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from clanmor.errors import ClanmorError
from clanmor.pipeline.batch import Batcher, Outcome, Settings
from clanmor.pipeline.destination import Task
from clanmor.pipeline.garbage import tune_for_batches
from clanmor.storage.files import temporary_path

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

# A group is tagged as one batch: large enough for NumPy, small enough for memory.
_GROUP_BYTES = 1_000_000
# A worker takes as long to start as this much text takes to tag.
_BYTES_WORTH_A_WORKER = 600_000
# Windows can wait on only so many pipes at once.
_MOST_WORKERS = 60


def tag_files(
    tasks: Sequence[Task], batcher: Batcher, jobs: int | None = None
) -> Generator[Outcome, None, None]:
    """An outcome for each task, in order. By default all cores work, if the job pays for them."""
    sizes = [_size(task.source) for task in tasks]
    if jobs is None:
        jobs = min(_cores(), sum(sizes) // _BYTES_WORTH_A_WORKER)
    piped = any(task.target is None for task in tasks)
    jobs = 1 if piped else max(1, min(jobs, len(tasks), _MOST_WORKERS))
    groups = _groups(tasks, sizes, jobs)
    if jobs > 1 and len(groups) > 1:
        yield from _in_parallel(groups, batcher.settings, min(jobs, len(groups)))
    else:
        for group in groups:
            yield from batcher(group)


def _groups(tasks: Sequence[Task], sizes: list[int], jobs: int) -> list[list[Task]]:
    """Groups shrink towards the end, so that the workers finish together."""
    groups: list[list[Task]] = []
    left, room = sum(sizes), 0
    smallest = min(_GROUP_BYTES // 4, left // jobs)
    for task, size in zip(tasks, sizes, strict=True):
        if room <= 0:
            groups.append([])
            room = min(_GROUP_BYTES, max(smallest, left // (2 * jobs - 1)))
        groups[-1].append(task)
        room -= size
        left -= size
    return groups


class _Worker(NamedTuple):
    process: "BaseProcess"
    connection: "Connection"
    unfinished: deque[Task]


def _in_parallel(groups: list[list[Task]], settings: Settings, jobs: int) -> Iterator[Outcome]:
    from multiprocessing.connection import wait

    waiting = deque(groups)
    order = deque(task for group in groups for task in group)
    finished: dict[Task, Outcome] = {}
    with _started_workers(settings, jobs) as workers:
        while order:
            for worker in workers:
                if waiting and not worker.unfinished:
                    worker.unfinished.extend(group := waiting.popleft())
                    with _noticing_death(worker):
                        worker.connection.send(group)
            busy = [worker for worker in workers if worker.unfinished]
            ready = wait([worker.connection for worker in busy], timeout=0.5)
            for worker in busy:
                if worker.connection in ready:
                    with _noticing_death(worker):
                        outcome = worker.connection.recv()
                    finished[worker.unfinished.popleft()] = outcome
            while order and order[0] in finished:
                yield finished.pop(order.popleft())


@contextmanager
def _started_workers(settings: Settings, jobs: int) -> Iterator[list[_Worker]]:
    from multiprocessing import get_context

    context = get_context("spawn")
    workers: list[_Worker] = []
    try:
        for _ in range(jobs):
            ours, theirs = context.Pipe()
            process = context.Process(target=_serve, args=(theirs, settings), daemon=True)
            with _interrupts_ignored():
                process.start()
                workers.append(_Worker(process, ours, deque()))
            theirs.close()
        yield workers
    finally:
        with _interrupts_ignored():
            _stop(workers)


def _stop(workers: list[_Worker]) -> None:
    """Killing is safe at any moment, since files are replaced atomically."""
    for worker in workers:
        worker.process.kill()
    for worker in workers:
        worker.process.join()
        worker.connection.close()
        for task in worker.unfinished:
            if task.target and worker.process.pid:
                with suppress(OSError):
                    temporary_path(Path(os.path.realpath(task.target)), worker.process.pid).unlink()


@contextmanager
def _noticing_death(worker: _Worker) -> Iterator[None]:
    try:
        yield
    except (EOFError, OSError):
        raise ClanmorError(
            "a worker process died near this file, perhaps for lack of memory. "
            "Each file is wholly old or wholly new.",
            worker.unfinished[0].source,
            remedy="Run the command again, with --jobs 1.",
        ) from None


@contextmanager
def _interrupts_ignored() -> Iterator[None]:
    """A process started here inherits this, so Ctrl-C reaches only its parent."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _serve(connection: "Connection", settings: Settings) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tune_for_batches()
    batcher = Batcher(settings)
    # The pipe breaks if the parent is killed, and then there is nobody left to tell.
    with suppress(EOFError, ConnectionError, MemoryError):
        while True:
            for outcome in batcher(connection.recv()):
                connection.send(outcome)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except OSError:
        return 0

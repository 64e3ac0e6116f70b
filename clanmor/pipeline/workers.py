"""Sharing files between processes, and stopping them cleanly whatever happens."""

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from clanmor.errors import ClanmorError, Problem
from clanmor.pipeline.batch import Batcher, Outcome
from clanmor.pipeline.destination import Task
from clanmor.pipeline.garbage import tune_for_batches
from clanmor.storage.atomic import temporary_path
from clanmor.storage.paths import STANDARD_INPUT
from clanmor.storage.undo import keeping

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

# A group is tagged as one batch: large enough for NumPy, small enough for memory.
_GROUP_BYTES = 1_000_000
# A worker takes as long to start as this much text takes to tag.
_BYTES_WORTH_A_WORKER = 600_000
# Windows can wait on only so many pipes at once.
_MOST_WORKERS = 60


_Answer = TypeVar("_Answer", covariant=True)


class GroupWork(Protocol[_Answer]):
    """Gives a result for each task of a group. A worker makes its own from the `settings`."""

    @property
    def settings(self) -> Any: ...

    def __call__(self, tasks: Sequence[Task]) -> Iterator[_Answer]: ...


def tag_files(
    tasks: Sequence[Task], batcher: Batcher, jobs: int | None = None
) -> Generator[Outcome, None, None]:
    piped = any(task.target is None for task in tasks)
    return share_files(
        tasks, batcher, 1 if piped else jobs, cost=10 if batcher.settings.options.best else 1
    )


def share_files(
    tasks: Sequence[Task],
    work: GroupWork[_Answer],
    jobs: int | None = None,
    bytes_worth_a_worker: int = _BYTES_WORTH_A_WORKER,
    cost: int = 1,
) -> Generator[_Answer, None, None]:
    """A result for each task, in order. By default all cores work, if the job pays for them.

    `cost` is how many times longer a byte takes than in ordinary tagging.
    """
    sizes = [cost * _size(task.source) for task in tasks]
    if jobs is None:
        jobs = min(_cores(), sum(sizes) // bytes_worth_a_worker)
    piped = any(task.source == STANDARD_INPUT for task in tasks)
    jobs = 1 if piped else max(1, min(jobs, len(tasks), _MOST_WORKERS))
    groups = _groups(tasks, sizes, jobs)
    if jobs > 1 and len(groups) > 1:
        yield from _in_parallel(groups, work, min(jobs, len(groups)))
    else:
        for group in groups:
            yield from work(group)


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


def _in_parallel(
    groups: list[list[Task]], work: GroupWork[_Answer], jobs: int
) -> Iterator[_Answer]:
    from multiprocessing.connection import wait

    waiting = deque(groups)
    order = deque(task for group in groups for task in group)
    finished: dict[Task, _Answer] = {}
    with _started_workers(work, jobs) as workers:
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
                        result, notices = worker.connection.recv()
                    keeping.pass_on(notices)
                    finished[worker.unfinished.popleft()] = result
            while order and order[0] in finished:
                yield finished.pop(order.popleft())


@contextmanager
def _started_workers(work: GroupWork[object], jobs: int) -> Iterator[list[_Worker]]:
    from multiprocessing import get_context

    context = get_context("spawn")
    command = keeping.shared_between(jobs)
    workers: list[_Worker] = []
    try:
        for _ in range(jobs):
            ours, theirs = context.Pipe()
            arguments = (theirs, type(work), work.settings, command)
            process = context.Process(target=_serve, args=arguments, daemon=True)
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


def _serve(
    connection: "Connection",
    kind: Callable[[Any], GroupWork[object]],
    settings: object,
    command: keeping.Command,
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tune_for_batches()
    work = kind(settings)
    notices: list[Problem] = []
    # The pipe breaks if the parent is killed, and then there is nobody left to tell.
    with suppress(EOFError, ConnectionError, MemoryError), keeping.part_of(command, notices.append):
        while True:
            for result in work(connection.recv()):
                # Files are saved by other threads meanwhile, which may add to the list.
                connection.send((result, [notices.pop(0) for _ in range(len(notices))]))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except OSError:
        return 0

"""Keeping what a command replaces. `files.write_atomically` sees to it, so no command can forget.

The record is stored first, and the file replaced afterwards. A run that is killed in between
leaves a record whose "before" is the file as it still is, which restoring passes over. A command
that saves a file again stores a new record from the first state to the latest, and then drops its
earlier one, so a whole review is one step back.
"""

import os
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from clanmor.errors import ClanmorError, Problem
from clanmor.storage.undo import store
from clanmor.storage.undo.store import Change, StoredChange

_COMMAND_CHARACTERS = 200


class Command(NamedTuple):
    """All that a worker process needs to store records on its parent's behalf."""

    text: str
    started: int
    room: int
    """The bytes that it may store."""
    is_undo: bool = False


@dataclass
class _Recorder:
    command: Command
    say: Callable[[Problem], None]
    insists: bool = True
    """Whether a file is left as it is if no copy can be kept."""
    suspended: bool = False
    stored: int = 0
    latest: dict[str, StoredChange] = field(default_factory=dict)
    lock: threading.Lock = field(default_factory=threading.Lock)


_recorders: list[_Recorder] = []


@contextmanager
def one_command(text: str, say: Callable[[Problem], None]) -> Iterator[None]:
    """All that is written inside is one step for `clanmor undo`. `say` is given any notices."""
    command = _new_command(text)
    try:
        with part_of(command, say):
            yield
    finally:
        store.prune(command.started)


@contextmanager
def part_of(command: Command, say: Callable[[Problem], None]) -> Iterator[None]:
    _recorders.append(_Recorder(command, say))
    try:
        yield
    finally:
        _recorders.pop()


def shared_between(workers: int) -> Command:
    command = _recorder().command
    return command._replace(room=command.room // workers)


def pass_on(notices: Iterable[Problem]) -> None:
    """Say what a worker process had to say."""
    for problem in notices:
        _recorder().say(problem)


@contextmanager
def no_copies() -> Iterator[None]:
    """For work in a scratch folder, where nothing that is replaced is the user's."""
    recorder = _recorder()
    _recorders.append(_Recorder(recorder.command, recorder.say, suspended=True))
    try:
        yield
    finally:
        _recorders.pop()


@contextmanager
def copy_kept(
    path: str | os.PathLike[str], error: type[ClanmorError], new: Path | None
) -> Iterator[None]:
    """Round the replacing of a file with the file `new`, or its removal if that is None."""
    recorder, real = _recorder(), os.path.realpath(path)
    if recorder.suspended or not os.path.isfile(real):
        yield
        return
    links = os.stat(real).st_nlink
    earlier = recorder.latest.get(real)
    record = None
    try:
        if store.is_on():
            record, earlier = _store(recorder, real, new.read_bytes() if new else None, earlier)
    except (OSError, ClanmorError) as fault:
        _go_on_or_refuse(recorder, path, fault, error)
        earlier = None
    try:
        yield
    except OSError:
        if record:
            record.discard()
        raise
    if earlier:
        earlier.discard()
        del recorder.latest[real]
    if record:
        recorder.latest[real] = record
    if links > 1 and new is not None:
        recorder.say(_split_link(path, links - 1))
    if not recorder.insists:
        store.prune(recorder.command.started)


def _recorder() -> _Recorder:
    """A write from Python is a step of its own. It warns where a command would refuse."""
    return _recorders[-1] if _recorders else _Recorder(_new_command("Python"), _warn, insists=False)


def _new_command(text: str) -> Command:
    if len(text) > _COMMAND_CHARACTERS:
        text = text[:_COMMAND_CHARACTERS] + "..."
    return Command(text, time.time_ns(), store.MOST_BYTES)


def _warn(problem: Problem) -> None:
    warnings.warn(str(problem), stacklevel=2)


def _store(
    recorder: _Recorder, path: str, new: bytes | None, earlier: StoredChange | None
) -> tuple[StoredChange | None, StoredChange | None]:
    """Returns the new record, if one is needed, and the earlier one that it makes needless."""
    old = Path(path).read_bytes()
    if old == new:
        return None, None
    first = None
    if earlier and earlier.change.after == store.digest(old):
        first = earlier.old_bytes(old)
    old, earlier = (old, None) if first is None else (first, earlier)
    if old == new:
        return None, earlier
    marks = store.old_lines_among(old, new)
    text, started, room, is_undo = recorder.command
    before, after = store.digest(old), store.digest(new)
    change = Change(path, text, started, before, after, marks is None, is_undo)
    record = store.packed(change, old if marks is None else marks)
    with recorder.lock:
        recorder.stored += 0 if earlier else len(record)
        is_full = recorder.stored > room
    try:
        if is_full:
            raise OSError(0, f"one command may store {store.MOST_BYTES // 10**6:,} MB")
        return store.add(change, record), earlier
    except (OSError, ClanmorError):
        if change.has_text:
            raise
        return None, None  # Nothing is being lost.


def _go_on_or_refuse(
    recorder: _Recorder, path: str | os.PathLike[str], fault: Exception, error: type[ClanmorError]
) -> None:
    underlying = fault if isinstance(fault, OSError) else fault.__context__
    reason = getattr(underlying, "strerror", None) or "it cannot be written"
    cause = f"no copy for undo can be kept in {store.store_folder()} ({reason})"
    if not recorder.insists:
        recorder.say(Problem(f"{cause}.", path))
        return
    remedy = (
        "Make room there (clanmor undo --empty), write the result somewhere else, or do "
        "without copies: clanmor undo --off, or the environment variable CLANMOR_UNDO=off."
    )
    raise error(f"{cause}, so the file was left as it was.", path, remedy=remedy) from None


def _split_link(path: str | os.PathLike[str], others: int) -> Problem:
    names = "another name, which keeps" if others == 1 else f"{others} other names, which keep"
    cause = f"this file was hard-linked to {names} the old contents."
    return Problem(cause, path, remedy="A symbolic link would follow the change.")

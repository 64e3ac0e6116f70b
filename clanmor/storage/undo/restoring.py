"""Taking back the last command that changed any of some files.

One command goes back at a time. After `mor *.cha` has changed one file of fifty, `undo *.cha`
restores that one, and does not also take from the others what earlier commands wrote.
"""

import os
import time
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import NamedTuple

from clanmor.errors import ClanmorError, Problem
from clanmor.storage.atomic import replace_file
from clanmor.storage.files import file_identity, make_folder, write_atomically
from clanmor.storage.paths import find_files
from clanmor.storage.undo import keeping, store
from clanmor.storage.undo.store import Change, StoredChange


class UndoPlan(NamedTuple):
    last: list[StoredChange]
    """The changes of the latest command."""
    earlier: list[StoredChange]
    """The last change to each of the other files."""


def changes_to(names: Iterable[str]) -> tuple[list[StoredChange], list[Problem]]:
    """The stored changes to these files, newest first, and the names that stand for nothing."""
    stored = store.changes()
    places = [file_identity(record.change.path) for record in stored]
    known = set(places)
    wanted: set[str] = set()
    missing = []
    for name in names:
        sources, problems = find_files([name])
        found = {file_identity(source.path) for source in sources}
        # The store also knows of files that are gone, and of the models below a folder.
        if name and (top := file_identity(os.path.expanduser(name))) in known:
            found.add(top)
        elif name and os.path.isdir(top):
            found |= {top, *(place for place in known if place.startswith(os.path.join(top, "")))}
        wanted |= found
        missing += [] if found else problems
    return [record for record, p in zip(stored, places, strict=True) if p in wanted], missing


def plan(records: Sequence[StoredChange], redo: bool = False) -> UndoPlan:
    by_file: dict[str, list[StoredChange]] = {}
    for record in records:
        if record.change.by_undo == redo:
            by_file.setdefault(record.change.path, []).append(record)
    found = list(filter(None, (_last_change(by_file[path]) for path in sorted(by_file))))
    latest = max((record.change.started for record in found), default=0)
    return UndoPlan(
        [record for record in found if record.change.started == latest],
        [record for record in found if record.change.started != latest],
    )


def restorer(last: Change, say: Callable[[Problem], None]) -> Callable[[StoredChange], None]:
    """Restores the files of that change's command. What it replaces is kept for the way back."""
    command = keeping.Command(last.command, time.time_ns(), store.MOST_BYTES, not last.by_undo)

    def restore(record: StoredChange) -> None:
        old = _checked_old_bytes(record)
        with keeping.part_of(command, say):
            write_atomically(shown_path(record.change), old)
        record.discard()

    return restore


def write_copies(records: Sequence[StoredChange], folder: Path) -> list[Path]:
    """Each stored text as a new file, such as eve.2025-03-01-141500.cha, whatever came since."""
    written = []
    for record in records:
        if record.change.has_text and (data := record.old_bytes(None)) is not None:
            make_folder(folder)
            path = Path(record.change.path)
            stem = f"{path.stem}.{when(record.change):%Y-%m-%d-%H%M%S}"
            names = (folder / f"{stem}{f'-{n}' if n > 1 else ''}{path.suffix}" for n in count(1))
            target = next(n for n in names if not os.path.lexists(n) or _content(n) == data)
            replace_file(target, data, private=True)
            written.append(target)
    return list(dict.fromkeys(written))


def when(change: Change) -> datetime:
    return datetime.fromtimestamp(change.started / 10**9)


def shown_path(change: Change) -> Path:
    path, here = Path(change.path), os.path.realpath(os.curdir)
    return path.relative_to(here) if path.is_relative_to(here) else path


def _last_change(records: list[StoredChange]) -> StoredChange | None:
    """Passes over the records that a killed command stored, and never acted on."""
    now = store.digest(_content(Path(records[0].change.path)))
    made = [record for record in records if record.change.before != now]
    same_command = (r for r in made if r.change.started == made[0].change.started)
    return next((r for r in same_command if r.change.after == now), made[0] if made else None)


def _checked_old_bytes(record: StoredChange) -> bytes:
    change, path = record.change, shown_path(record.change)
    current = _content(path)
    if store.digest(current) != change.after:
        fate = "is gone or unreadable" if current is None else "has been edited"
        command = "clanmor undo" if change.by_undo else change.command
        cause = f'not restored: the file {fate} since "{command}" wrote it.'
        remedy = "To get the earlier version as a separate file, add: --out DIR"
        if not change.has_text:
            remedy = "That command only added lines, so it lost nothing."
        raise ClanmorError(cause, path, remedy=remedy)
    old = record.old_bytes(current)
    if old is None:
        raise ClanmorError("not restored: the stored copy is damaged.", path)
    return old


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes() if path.is_file() else None
    except OSError:
        return None

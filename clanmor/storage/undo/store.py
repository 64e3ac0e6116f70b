"""The undo store: a private folder with one record for each time that a file was replaced.

A record is named PATH-TIME.undo, after a hash of the file's real path and the nanosecond of the
change. It holds a line of JSON (`Change`), and then the old file, compressed. Where the new file
only gained lines, as in a first tagging, nothing was lost and no text is stored: a byte for each
line of the new file says whether the old one had it.
"""

import json
import os
import time
import zlib
from contextlib import suppress
from functools import partial
from hashlib import sha256
from itertools import compress
from pathlib import Path
from typing import NamedTuple

from clanmor.storage.atomic import remove_abandoned, replace_file

MOST_BYTES = 1_000_000_000
MOST_DAYS = 30
_FORMAT = 1
_SUFFIX = ".undo"
_OFF = "off"
_ABSENT = "absent"


class Change(NamedTuple):
    path: str
    command: str
    started: int
    """When the command began, in nanoseconds, which also tells one command from another."""
    before: str
    after: str
    """The digests of the file."""
    has_text: bool
    by_undo: bool
    """Whether `clanmor undo` made the change, so that `--redo` takes it back."""


class StoredChange(NamedTuple):
    file: Path
    change: Change

    def old_bytes(self, current: bytes | None) -> bytes | None:
        """None if the record is damaged, or needs the file as the command left it."""
        try:
            data = zlib.decompress(self.file.read_bytes().partition(b"\n")[2])
        except (OSError, zlib.error):
            return None
        if not self.change.has_text:
            data = b"".join(compress((current or b"").splitlines(keepends=True), data))
        return data if digest(data) == self.change.before else None

    def discard(self) -> None:
        with suppress(OSError):
            self.file.unlink()


def store_folder() -> Path:
    if home := os.environ.get("CLANMOR_HOME"):
        return Path(home) / "undo"
    from platformdirs import user_state_path

    return user_state_path("clanmor", appauthor=False) / "undo"


def is_on() -> bool:
    return not (is_off_by_variable() or os.path.exists(store_folder() / _OFF))


def is_off_by_variable() -> bool:
    return os.environ.get("CLANMOR_UNDO", "").strip().lower() in ("off", "0", "no", "false")


def turn(on: bool) -> None:
    if on:
        (store_folder() / _OFF).unlink(missing_ok=True)
    else:
        (_private_folder() / _OFF).touch(0o600)


def digest(data: bytes | None) -> str:
    return _ABSENT if data is None else sha256(data).hexdigest()


def old_lines_among(old: bytes, new: bytes | None) -> bytes | None:
    """A byte for each line of `new`, 1 for those that make up `old`; None if one is missing."""
    if new is None or len(new) <= len(old):
        return None
    lines = new.splitlines(keepends=True)
    marks, place = bytearray(len(lines)), -1
    try:
        for line in old.splitlines(keepends=True):
            place = lines.index(line, place + 1)
            marks[place] = 1
    except ValueError:
        return None
    return bytes(marks)


def packed(change: Change, content: bytes) -> bytes:
    return json.dumps([_FORMAT, *change]).encode() + b"\n" + zlib.compress(content, 1)


def add(change: Change, record: bytes) -> StoredChange:
    """A record with text has reached the disk when this returns."""
    name = sha256(os.fsencode(os.path.normcase(change.path))).hexdigest()[:24]
    folder, moment = _private_folder(), time.time_ns()
    # Windows' clock may not have moved since this file's last record.
    while (file := folder / f"{name}-{moment}{_SUFFIX}").exists():
        moment += 1
    if change.has_text:
        replace_file(file, record, private=True)
    else:
        # Waiting for the disk would slow every first tagging, and nothing rests on this record.
        with open(file, "wb", opener=partial(os.open, mode=0o600)) as stream:
            stream.write(record)
    return StoredChange(file, change)


def changes() -> list[StoredChange]:
    """All that can be read, newest first."""
    found = []
    for file in _records():
        with suppress(OSError, ValueError, TypeError), file.open("rb") as stream:
            version, *fields = json.loads(stream.readline())
            if version == _FORMAT:
                found.append(StoredChange(file, Change(*fields)))
    return found


def size() -> int:
    return sum(map(_size, _records()))


def remove(records: list[StoredChange] | None = None) -> int:
    """By default all, with any that are damaged or half written. Returns how many."""
    files = _records() if records is None else [record.file for record in records]
    for file in (*files, *(store_folder().glob(".*.tmp") if records is None else ())):
        file.unlink(missing_ok=True)
    return len(files)


def prune(spare_since: int) -> None:
    """Remove what is too old. If anything was stored since that time, also what is too much."""
    # Every command ends here, and there may be thousands of records: too many to make Paths of.
    folder, records = store_folder(), _dated_names()
    prefix = os.path.join(folder, "")
    oldest = time.time_ns() - MOST_DAYS * 86_400 * 10**9
    has_grown = bool(records) and records[0][0] >= spare_since
    total = 0
    for moment, name in records:
        total += _size(prefix + name) if has_grown else 0
        if moment < (spare_since if total > MOST_BYTES else oldest):
            with suppress(OSError):
                (folder / name).unlink()
    with suppress(OSError):
        remove_abandoned(folder)


def _private_folder() -> Path:
    folder = store_folder()
    if not os.path.isdir(folder):
        folder.mkdir(0o700, parents=True, exist_ok=True)
    if os.name == "posix" and folder.stat().st_mode & 0o077:
        folder.chmod(0o700)
    return folder


def _records() -> list[Path]:
    folder = store_folder()
    return [folder / name for _, name in _dated_names()]


def _dated_names() -> list[tuple[int, str]]:
    """Newest first."""
    try:
        names = os.listdir(store_folder())
    except OSError:
        return []
    return sorted([(moment, name) for name in names if (moment := _time(name))], reverse=True)


def _time(name: str) -> int:
    moment = name.removesuffix(_SUFFIX).rpartition("-")[2]
    return int(moment) if moment.isdecimal() and name.endswith(_SUFFIX) else 0


def _size(record: str | Path) -> int:
    try:
        return os.stat(record).st_size
    except OSError:
        return 0

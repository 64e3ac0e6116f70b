"""Where a rewritten transcript goes, and reading and saving it so that no work is lost."""

import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.transcript import Transcript, from_bytes
from clanmor.errors import TranscriptError, UsageError
from clanmor.storage import limits
from clanmor.storage.files import (
    file_identity,
    make_folder,
    read_bytes,
    refuse_oversized,
    write_atomically,
)
from clanmor.storage.paths import STANDARD_INPUT, Source


class Task(NamedTuple):
    source: Path
    target: Path | None
    """None stands for standard output."""


@dataclass(frozen=True)
class Destination:
    """By default, the transcript itself."""

    folder: Path | None = None
    extension: str | None = None
    numbered: bool = False
    screen: bool = False

    def tasks(self, sources: Sequence[Source]) -> list[Task]:
        """Refuses, before anything is written, to let one file's result replace another file."""
        folder = self.folder
        if folder and folder.suffix.lower() in (".cha", ".cex") and not os.path.isdir(folder):
            remedy = "Name a folder, such as --out tagged: each result keeps its file's name."
            raise UsageError(f"--out needs a folder, and {folder} names a file.", remedy=remedy)
        tasks = [Task(source.path, self.target(source)) for source in sources]
        owners = {file_identity(task.source): task.source for task in tasks}
        for source, target in tasks:
            if target is None or target is source:
                continue
            owner = owners.setdefault(file_identity(target), source)
            if owner is not source:
                raise UsageError(
                    f"{source} and {owner} would both end up as {target}.",
                    remedy="Name the folder that holds both, or use another output folder.",
                )
        return tasks

    def target(self, source: Source) -> Path | None:
        if self.screen or source.path == STANDARD_INPUT:
            return None
        path = source.path if self.folder is None else self.folder / source.relative
        if self.extension is None:
            return path
        numbers = map(str, count()) if self.numbered else iter([""])
        paths = (path.parent / f"{path.stem}.{self.extension}{n}.cex" for n in numbers)
        return next(path for path in paths if not (self.numbered and os.path.exists(path)))


class OpenFile:
    """A transcript between its one read and its one write."""

    def __init__(self, task: Task, encoding: str | None = None) -> None:
        self.task = task
        self._stamp = _stamp(task.source)
        piped = task.source == STANDARD_INPUT
        self._original = _read_standard_input() if piped else read_bytes(task.source)
        self.transcript: Transcript = from_bytes(
            self._original, "standard input" if piped else task.source, encoding
        )

    def save(self) -> bytes | None:
        """Write the result, or return it if it is meant for standard output."""
        source, target = self.task
        data = self.transcript.to_bytes()
        if target is None:
            return data
        if target != source:
            make_folder(target.parent)
        elif data == self._original:
            return None
        elif _stamp(source) != self._stamp:
            cause = "another program changed the file meanwhile, so it was left as that saved it."
            raise TranscriptError(cause, source, remedy="Run the command again.")
        write_atomically(target, data)
        return None


def _read_standard_input() -> bytes:
    data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
    refuse_oversized(len(data), "standard input")
    return data


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns

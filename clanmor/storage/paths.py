"""From the names, wildcards and folders that a user typed to a list of files."""

import os
import re
import unicodedata
from collections import deque
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from clanmor.errors import Problem
from clanmor.storage.files import PathName

STANDARD_INPUT = Path("-")
HIDDEN_TXT = "Notepad and TextEdit add .txt, and the desktop may hide it. Remove it from the name."


class Source(NamedTuple):
    path: Path
    relative: Path
    """The name below the folder that was given: where a copy goes in an output folder."""


def find_files(
    names: Iterable[PathName],
    *,
    recursive: bool = False,
    suffixes: tuple[str, ...] = (".cha",),
    output_folder: Path | None = None,
) -> tuple[list[Source], list[Problem]]:
    """Each file once, and a problem for each name that matched none.

    Windows shells leave wildcards to the program. A folder stands for the files with one of
    `suffixes` below it, but for hidden ones and those in folders that hold `0nomor.cdc`.
    `recursive` applies a pattern in every subfolder too. Neither
    descends into `output_folder`, which holds the results of an earlier run.
    """
    search = _FileSearch(recursive, suffixes, output_folder)
    found: dict[str, Source] = {}
    for name in names:
        for source in search.sources(os.fspath(name)):
            found.setdefault(os.path.normcase(os.path.realpath(source.path)), source)
    return list(found.values()), list(dict.fromkeys(search.problems))


class _FileSearch:
    def __init__(self, recursive: bool, suffixes: tuple[str, ...], skipped: Path | None) -> None:
        self.problems: list[Problem] = []
        self._recursive, self._suffixes = recursive, suffixes
        self._skipped = skipped and os.path.realpath(skipped)

    def sources(self, name: str) -> list[Source]:
        if not name:
            # As a path it would stand for the working folder, with everything below it.
            remedy = "If a script made this command, check its variables."
            self.problems.append(Problem("a file name is empty.", remedy=remedy))
            return []
        path = Path(os.path.expanduser(name) if name.startswith(("~/", "~\\")) else name)
        earlier = len(self.problems)
        sources = list(filter(self._is_readable, self._expand(path)))
        if not sources and len(self.problems) == earlier:
            self.problems.append(self._nothing_found(path))
        return sources

    def _expand(self, path: Path) -> Iterator[Source]:
        if path == STANDARD_INPUT:
            yield Source(path, Path("stdin.cha"))
            return
        for match in [path] if self._recursive and not os.path.isdir(path) else self._matches(path):
            if os.path.isdir(match):
                for folder in self._folders(match):
                    for file in self._entries(folder):
                        if file.suffix.lower() in self._suffixes and not os.path.isdir(file):
                            yield Source(file, file.relative_to(match))
            elif self._recursive:
                for top in filter(os.path.isdir, self._matches(match.parent)):
                    for folder in self._folders(top):
                        for file in self._matches(folder / match.name):
                            if not os.path.isdir(file):
                                yield Source(file, file.relative_to(top))
            else:
                yield Source(match, Path(match.name))

    def _matches(self, path: Path) -> list[Path]:
        if os.path.lexists(path):
            return [path]
        if path.parent == path or not re.search(r"[*?]", str(path)):
            return []
        pattern = folded_name(path.name).replace("[", "[[]")
        return [
            entry
            for folder in filter(os.path.isdir, self._matches(path.parent))
            for entry in self._entries(folder)
            if fnmatchcase(folded_name(entry.name), pattern)
        ]

    def _entries(self, folder: Path) -> list[Path]:
        """Hidden names are left out, among them macOS's `._` files and Word's `~$` ones."""
        try:
            return sorted(e for e in folder.iterdir() if not e.name.startswith((".", "~$")))
        except OSError as fault:
            cause = f"this folder cannot be read: {fault.strerror}."
            self.problems.append(Problem(cause, folder, remedy="Check its permissions."))
            return []

    def _folders(self, top: Path) -> Iterator[Path]:
        """Each folder once. Links come last, so that a folder goes by its own name if it can."""
        real_top = Path(os.path.realpath(top))
        seen: set[Path] = set()
        pending = deque([top])
        while pending:
            folder = pending.popleft()
            real = Path(os.path.realpath(folder))
            # A link to a folder above is a loop, and would bring in all that lies beside this one.
            if real in seen or real in real_top.parents or self._is_output(real, real_top):
                continue
            seen.add(real)
            yield folder
            below = list(filter(_is_searched, self._entries(folder)))
            pending.extendleft(reversed([entry for entry in below if not entry.is_symlink()]))
            pending.extend(entry for entry in below if entry.is_symlink())

    def _is_output(self, real: Path, real_top: Path) -> bool:
        skipped = self._skipped
        return bool(
            skipped and real.is_relative_to(skipped) and not real_top.is_relative_to(skipped)
        )

    def _is_readable(self, source: Source) -> bool:
        """A pipe would be waited on for ever, unless it is the shell's own: `<(command)`."""
        path = source.path
        is_special = os.path.exists(path) and not os.path.isfile(path)
        if not is_special or path == STANDARD_INPUT or str(path).startswith(("/dev/", "/proc/")):
            return True
        remedy = "Name a transcript, or - for standard input."
        self.problems.append(Problem("this is a pipe or a device, not a file.", path, None, remedy))
        return False

    def _nothing_found(self, path: Path) -> Problem:
        if os.path.isdir(path):
            return Problem(f"this folder has no {' or '.join(self._suffixes)} files.", path)
        cause = "no file matches this." if "*" in str(path) else "there is no such file."
        if self._matches(Path(f"{path}.txt")):
            return Problem(cause, path, remedy=f"There is {path}.txt: {HIDDEN_TXT}")
        return Problem(cause, path, remedy="Check the name, and which folder you are in.")


def _is_searched(entry: Path) -> bool:
    return os.path.isdir(entry) and not os.path.exists(entry / "0nomor.cdc")


def folded_name(name: str) -> str:
    """Windows and macOS ignore the case of names, and macOS may decompose their accents."""
    return unicodedata.normalize("NFC", name).lower()


def names_in(folder: Path) -> list[str]:
    try:
        return sorted(os.listdir(folder))
    except (OSError, ValueError):
        return []


def file_in(folder: Path, name: str) -> Path | None:
    """A file of a grammar or the working folder, whatever the case of its name."""
    if os.path.isfile(folder / name):
        return folder / name
    matches = (folder / found for found in names_in(folder) if found.lower() == name.lower())
    return next(filter(os.path.isfile, matches), None)

"""From the names, wildcards and folders that a user typed to a list of files."""

import os
import re
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.files import PathName
from clanmor.errors import Problem

STANDARD_INPUT = Path("-")


class Source(NamedTuple):
    path: Path
    relative: Path
    """The name below the folder that was given: where a copy goes in an output folder."""


def find_files(
    names: Iterable[PathName], *, recursive: bool = False, suffixes: tuple[str, ...] = (".cha",)
) -> tuple[list[Source], list[Problem]]:
    """Each file once, and a problem for each name that matched none.

    Windows shells leave wildcards to the program. A folder stands for the files with one of
    `suffixes` anywhere below it. `recursive` applies a pattern in every subfolder too.
    """
    found: dict[str, Source] = {}
    problems = []
    for name in names:
        sources = list(
            _expand(Path(name).expanduser() if _is_home(name) else Path(name), recursive, suffixes)
        )
        if not sources:
            problems.append(_nothing_found(Path(name), suffixes))
        for source in sources:
            found.setdefault(os.path.normcase(os.path.realpath(source.path)), source)
    return list(found.values()), problems


def _is_home(name: PathName) -> bool:
    return os.fspath(name).startswith(("~/", "~\\"))


def _expand(path: Path, recursive: bool, suffixes: tuple[str, ...]) -> Iterator[Source]:
    if path == STANDARD_INPUT:
        yield Source(path, Path("stdin.cha"))
        return
    for match in [path] if recursive and not os.path.isdir(path) else _matches(path):
        if os.path.isdir(match):
            for folder in _folders(match):
                for file in _entries(folder):
                    if file.suffix.lower() in suffixes and not os.path.isdir(file):
                        yield Source(file, file.relative_to(match))
        elif recursive:
            for top in _matches(match.parent):
                for folder in _folders(top):
                    files = (f for f in _matches(folder / match.name) if not os.path.isdir(f))
                    yield from (Source(file, file.relative_to(top)) for file in files)
        else:
            yield Source(match, Path(match.name))


def _matches(path: Path) -> list[Path]:
    """Wildcards ignore case, as on Windows and macOS, so that `*.cha` finds `A.CHA` anywhere."""
    if os.path.lexists(path):
        return [path]
    if path.parent == path or not re.search(r"[*?]", str(path)):
        return []
    pattern = path.name.lower().replace("[", "[[]")
    return [
        entry
        for folder in _matches(path.parent)
        for entry in _entries(folder)
        if fnmatchcase(entry.name.lower(), pattern)
    ]


def _entries(folder: Path) -> list[Path]:
    """Hidden names are left out, among them the `._` files that macOS puts on shared drives."""
    try:
        return sorted(entry for entry in folder.iterdir() if not entry.name.startswith("."))
    except OSError:
        return []


def _folders(top: Path) -> Iterator[Path]:
    yield top
    for entry in _entries(top):
        wanted = os.path.isdir(entry) and not os.path.exists(entry / "0nomor.cdc")
        if wanted and not entry.is_symlink():
            yield from _folders(entry)


def _nothing_found(path: Path, suffixes: tuple[str, ...]) -> Problem:
    if os.path.isdir(path):
        return Problem(f"this folder has no {' or '.join(suffixes)} files.", path)
    cause = "no file matches this." if "*" in str(path) else "there is no such file."
    return Problem(cause, path, remedy="Check the name, and which folder you are in.")

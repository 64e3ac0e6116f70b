"""What post, posttrain, postlist and postmodrules share: their database and their reports."""

import os
from collections.abc import Iterable
from pathlib import Path

from clanmor.chat.files import write_atomically
from clanmor.cli.flags import Flag
from clanmor.errors import ClanmorError, UsageError

DATABASE_NAME = "post.db"
DATABASE = Flag("+dF", r"\+d(.+)", f"the database (default: {DATABASE_NAME})")
LESS_MEMORY = Flag("+lm")

_PRECIOUS_SUFFIXES = (".cha", ".db", ".mod", ".npz")


def database_name(given: str | None) -> str:
    return _expanded(given or DATABASE_NAME)


def _expanded(name: str) -> str:
    """No shell expands a `~` that follows a flag. `Path` would raise on an unknown user."""
    return os.path.expanduser(name)


def output_path(name: str, own_suffix: str = "") -> Path:
    """A slip such as `+otrain.cha` must not replace a transcript or a model."""
    path = Path(_expanded(name))
    if path.exists() and path.suffix.lower() in set(_PRECIOUS_SUFFIXES) - {own_suffix}:
        raise UsageError("this file would be overwritten.", path, remedy="Choose another name.")
    return path


def as_text(lines: Iterable[str]) -> str:
    """Bytes of an old database that are not UTF-8 are shown as escapes."""
    raw = "".join(f"{line}\n" for line in lines).encode("utf-8", "surrogateescape")
    return raw.decode("utf-8", "backslashreplace")


def write_report(path: Path, lines: Iterable[str]) -> None:
    write_atomically(path, as_text(lines).encode(), ClanmorError)

"""What post, posttrain, postlist and postmodrules share: their database and their reports."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from clanmor.cli.clan.flags import Flag
from clanmor.errors import ClanmorError, UsageError
from clanmor.grammar.catalog import is_grammar
from clanmor.storage.files import write_atomically

DATABASE_NAME = "post.db"
DATABASE = Flag("+dF", r"\+d(.+)", f"the database (default: {DATABASE_NAME})")
LESS_MEMORY = Flag("+lm")

_PRECIOUS_SUFFIXES = (".cha", ".db", ".mod", ".npz")
_RULE_FILE = re.compile(
    r"(?i)(?:ar|cr|sf|ex|ud|prepost|postmortem|tags|posttags|0add-to-mor-lex)\.cut"
)


def database_name(given: str | None) -> str:
    return _expanded(given or DATABASE_NAME)


def _expanded(name: str) -> str:
    """No shell expands a `~` that follows a flag. `Path` would raise on an unknown user."""
    return os.path.expanduser(name)


def output_path(name: str, own_suffix: str = "") -> Path:
    """A slip such as `+otrain.cha` must not replace a transcript, a model or a grammar's file."""
    path = Path(_expanded(name))
    is_precious = path.suffix.lower() in set(_PRECIOUS_SUFFIXES) - {own_suffix}
    if os.path.isfile(path) and (is_precious or _is_of_a_grammar(path.resolve())):
        raise UsageError("this file would be overwritten.", path, remedy="Choose another name.")
    return path


def training_output(name: str, own_suffix: str = "") -> Path:
    """Better to hear of a wrong place before the training than after it."""
    path = output_path(name, own_suffix)
    if os.path.isdir(path) or not os.path.isdir(path.parent):
        remedy = "Name a file in a folder that exists."
        raise ClanmorError("a file cannot be written here.", path, remedy=remedy)
    return path


def _is_of_a_grammar(path: Path) -> bool:
    is_inside = path.parent.name.lower() in ("ar", "lex") and is_grammar(path.parent.parent)
    return bool(_RULE_FILE.fullmatch(path.name)) or (is_inside and path.suffix.lower() == ".cut")


def as_text(lines: Iterable[str]) -> str:
    """Bytes of an old database that are not UTF-8 are shown as escapes."""
    raw = "".join(f"{line}\n" for line in lines).encode("utf-8", "surrogateescape")
    return raw.decode("utf-8", "backslashreplace")


def write_report(path: Path, lines: Iterable[str]) -> None:
    write_atomically(path, as_text(lines).encode(), ClanmorError)

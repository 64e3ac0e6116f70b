"""The files of a grammar folder, and the statements in them."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from clanmor.errors import GrammarError, Problem
from clanmor.mor.rules.refusal import ErrorLog
from clanmor.storage.files import numbered, numbered_lines, read_bytes
from clanmor.storage.paths import HIDDEN_TXT

BLANKS = " \t"
EN_DASH = "–"
MAX_STATEMENT = 10_000
SAVE_AS_UTF8 = "Save the file as plain text in UTF-8."

_BLANKS_AT_BAR = re.compile(r"(?<![ \t])[ \t]*\|[ \t]*|\|[ \t]*")
_FIRST_WORD = re.compile(r"([^ \t]*)[ \t]*(.*)", re.DOTALL)


def dashed(text: str) -> str:
    """Hyphens in words become en dashes, so that `-` in an analysis always marks a suffix."""
    return text.replace("-", EN_DASH)


def first_word(text: str) -> tuple[str, str]:
    """The text up to the first blank, and what follows the blanks."""
    match = _FIRST_WORD.match(text)
    assert match
    return match[1], match[2]


def quoted(text: str) -> str:
    """Offending text as a message shows it."""
    text = text.strip(BLANKS).replace("\t", " ")
    return f'"{text}"' if len(text) <= 80 else f'"{text[:77]}..."'


class Statement(NamedTuple):
    """A line of a grammar file. Blanks before a comment are kept: c-rule patterns take them in."""

    text: str
    path: Path
    line: int

    def error(self, cause: str, remedy: str = "") -> GrammarError:
        return GrammarError(cause, self.path, self.line, remedy)

    def lacks(self, keyword: str) -> GrammarError:
        return self.error(
            f"{quoted(self.text)} does not follow the {keyword} that it belongs to.",
            f"Add a line {keyword} above it, or move it.",
        )

    def problem(self, cause: str, remedy: str = "") -> Problem:
        return Problem(cause, self.path, self.line, remedy)


def rule_lines(path: str | os.PathLike[str], warnings: list[Problem]) -> list[tuple[int, str]]:
    """CLAN reads bytes, so one that is not UTF-8 spoils only the word that it stands in."""
    try:
        return numbered_lines(path)
    except GrammarError as error:
        data = read_bytes(path, GrammarError).rstrip(b"\0")
        # An error without a line, or a NUL, shows a file that is not plain text at all.
        if error.problem.line is None or b"\0" in data:
            raise
        text = data.decode(errors="replace")
        cause = "This line, and perhaps later ones, is not valid UTF-8: such words never match."
        warnings.append(error.problem._replace(cause=cause, remedy=SAVE_AS_UTF8))
        return numbered(text)


def _meaningful_lines(path: Path, warnings: list[Problem]) -> Iterator[tuple[int, str]]:
    for number, line in rule_lines(path, warnings):
        # Pasted text brings these, and no word of a main line can hold them.
        text = line.replace("\xa0", " ").replace("\u200b", "").lstrip(BLANKS)
        if (visible := text.lstrip()) and visible[0] != "%":  # Ideographic spaces are unseen too.
            yield number, text


def trimmed_lines(path: Path | None, warnings: list[Problem]) -> list[Statement]:
    """The lines of `sf.cut`, `ex.cut` or `output.cut`, all of which are optional."""
    if path is None:
        return []
    lines = _meaningful_lines(path, warnings)
    return [Statement(text.rstrip(BLANKS), path, line) for line, text in lines]


def statements(path: Path, warnings: list[Problem]) -> Iterator[Statement]:
    """The statements of a rule or lexicon file: continued lines joined, comments removed."""
    continued: list[str] = []
    first = 0
    for number, text in _meaningful_lines(path, warnings):
        if not continued:
            first = number
        if "|" in text:
            text = _BLANKS_AT_BAR.sub("|", text)
        if "\\" in text and text.rstrip(" ").endswith("\\"):
            continued.append(text.rstrip(" ")[:-1])
            continue
        if continued:
            text = " ".join([*continued, text])
            continued = []
        text = text.partition("%")[0].lstrip(BLANKS)
        if len(text) > MAX_STATEMENT:
            cause = f"{quoted(text)} is longer than {MAX_STATEMENT:,} characters."
            raise GrammarError(cause, path, first, "Check for missing line breaks, or split it.")
        if text:
            yield Statement(text, path, first)
    if continued:
        raise GrammarError(
            f"The file ends in a continued line: {quoted(continued[-1])}.",
            path,
            first,
            "Remove the last \\, or finish the statement.",
        )


class GrammarFiles(NamedTuple):
    """The files that MOR reads, each list in reading order."""

    arules: list[Path]
    lexicon: list[Path]
    crules: Path
    output: Path | None
    special_forms: Path | None
    exclusions: Path | None


def find_files(
    folder: Path, extra_lexicon: Path | None = None, lexicon_folder: Path | None = None
) -> GrammarFiles:
    if not folder.is_dir():
        raise GrammarError("There is no such grammar folder.", folder, remedy="Check the path.")
    top = _cut_files(folder)
    inner = _cut_files(_subfolder(folder, "ar"))
    main = _named("ar", top) or _named("ar", inner)
    arules = [main] if main else []
    arules += [path for path in inner if path.stem.lower() != "ar"]
    lexicon = _cut_files(lexicon_folder or _subfolder(folder, "lex"))
    crules = _named("cr", top)
    errors = ErrorLog()
    if not arules:
        errors.add(_missing(folder, "ar.cut", "RULENAME: default, LEX-ENTRY: and ALLO: will do."))
    if not lexicon:
        errors.add(_missing(folder, "lex/*.cut", "An entry reads: dog {[scat n]}"))
    if crules is None:
        errors.add(_missing(folder, "cr.cut", "It needs a START rule and an END rule."))
    errors.raise_if_any()
    assert crules
    return GrammarFiles(
        arules,
        [*lexicon, extra_lexicon] if extra_lexicon else lexicon,
        crules,
        _named("output", top),
        _named("sf", top),
        _named("ex", top),
    )


def misnamed(path: Path) -> Problem:
    return Problem("This file is not read, as its name ends in .txt.", path, remedy=HIDDEN_TXT)


def misnamed_files(folder: Path) -> list[Problem]:
    """Rule and lexicon files that an editor has saved under a name that MOR passes over."""
    places = (folder, _subfolder(folder, "ar"), _subfolder(folder, "lex"))
    names = ((place, sorted(os.listdir(place))) for place in places if place.is_dir())
    return [
        misnamed(place / name)
        for place, listed in names
        for name in listed
        if name.lower().endswith(".cut.txt") and not name.startswith(".")
    ]


def _subfolder(folder: Path, name: str) -> Path:
    spellings = (folder / name, folder / name.title(), folder / name.upper())
    return next(filter(Path.is_dir, spellings), folder / name)


def _cut_files(folder: Path) -> list[Path]:
    if not folder.is_dir():
        return []
    try:
        paths = sorted(folder.iterdir(), key=lambda path: path.name)
    except OSError as error:
        raise GrammarError(
            f"The folder cannot be read: {error.strerror}.", folder, remedy="Check its permissions."
        ) from error
    return [
        path
        for path in paths
        if path.suffix.lower() == ".cut" and not path.name.startswith(".") and not path.is_dir()
    ]


def _named(stem: str, paths: list[Path]) -> Path | None:
    """Windows and macOS ignore the case of names, so grammars made there may have any."""
    named = [path for path in paths if path.stem.lower() == stem]
    return max(named, key=lambda path: path.stem == stem, default=None)


def _missing(folder: Path, name: str, hint: str) -> GrammarError:
    hint = next(map(str, misnamed_files(folder)), hint)
    return GrammarError(
        f"This grammar has no {name}.",
        folder,
        remedy=f"Check that this is the grammar's own folder, or add the file. {hint}",
    )

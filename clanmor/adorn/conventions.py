"""Reading adorn.cut: what a language's written texts have that its transcripts do not."""

from dataclasses import dataclass, field
from pathlib import Path

from clanmor.errors import GrammarError, Problem
from clanmor.mor.rules.refusal import ErrorLog
from clanmor.storage.sections import section_lines

CONVENTIONS_FILE = "adorn.cut"
_WITH_STOPS = ["titles", "abbreviations", "numbering"]
_SECTIONS = [*_WITH_STOPS, "spellings", "numbers", "openers", "speech", "names"]


@dataclass
class Conventions:
    """Every word is kept in lower case. With none, sentences are split by punctuation alone."""

    titles: set[str] = field(default_factory=set)
    abbreviations: set[str] = field(default_factory=set)
    numbering: set[str] = field(default_factory=set)
    spellings: set[str] = field(default_factory=set)
    numbers: set[str] = field(default_factory=set)
    openers: set[str] = field(default_factory=set)
    speech: set[str] = field(default_factory=set)
    names: set[str] = field(default_factory=set)
    read_as: dict[str, str] = field(default_factory=dict)
    """From `etc.=etcetera`: the word to look up in an entry's place."""


def load_conventions(path: Path) -> Conventions:
    conventions, errors = Conventions(), ErrorLog()
    for number, section, line in section_lines(path, _SECTIONS):
        for entry in line.replace("’", "'").split():
            written, equals, word = entry.partition("=")
            if not written or (not word and (equals or section == "numbers")):
                cause = f'"{entry}" is not a form and its word.'
                remedy = "Write the two with no spaces between, as in etc.=etcetera or #th=third."
                errors.add(GrammarError(cause, path, number, remedy))
            elif section in _WITH_STOPS and not written.endswith("."):
                cause = f'"{written}" is in [{section}], but has no full stop.'
                errors.add(GrammarError(cause, path, number, "End it with one."))
            getattr(conventions, section).add(written.lower())
            if word:
                conventions.read_as[written.lower()] = word
    errors.raise_if_any()
    return conventions


def conventions_errors(path: Path | None) -> list[Problem]:
    """For `grammar test`. A grammar need not have the file."""
    errors = ErrorLog()
    if path:
        with errors.catching():
            load_conventions(path)
    return errors.problems

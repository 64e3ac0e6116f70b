"""The errors that users see: where, what is wrong, and what to do about it."""

from collections.abc import Iterable
from os import PathLike
from typing import NamedTuple, Self


class Problem(NamedTuple):
    """Something wrong at a place in a file. Warnings and findings are lists of these."""

    cause: str
    path: str | PathLike[str] | None = None
    line: int | None = None
    remedy: str = ""

    def __str__(self) -> str:
        if self.path is None:
            place = f"line {self.line}: " if self.line else ""
        else:
            place = f"{self.path}:{self.line}: " if self.line else f"{self.path}: "
        gap = "\n" if "\n" in self.cause else " "
        return f"{place}{self.cause}{gap}{self.remedy}".rstrip()


class ClanmorError(Exception):
    """Bad input. Commands print it as it is, without a traceback."""

    def __init__(
        self,
        cause: str,
        path: str | PathLike[str] | None = None,
        line: int | None = None,
        remedy: str = "",
    ) -> None:
        # Passing every argument on lets the error travel back from a worker process.
        super().__init__(cause, path, line, remedy)
        self.problem = Problem(cause, path, line, remedy)

    def __str__(self) -> str:
        return str(self.problem)

    def at(self, path: str | PathLike[str] | None, line: int | None = None) -> Self:
        """The same error, placed by a caller that knows the file and line."""
        return type(self)(self.problem.cause, path, line, self.problem.remedy)


class GrammarError(ClanmorError):
    """A grammar is missing, or one of its rule or lexicon files is broken."""


class ModelError(ClanmorError):
    """A trained model is missing, damaged or of an unknown format."""


class TranscriptError(ClanmorError):
    """A transcript cannot be read or written."""


class UsageError(ClanmorError):
    """A command was called wrongly: exit status 2."""


def did_you_mean(name: str, choices: Iterable[str]) -> str:
    """A sentence naming the nearest choice, or nothing if none is near."""
    from difflib import get_close_matches

    nearest = get_close_matches(name, list(choices), n=1)
    return f'Did you mean "{nearest[0]}"?' if nearest else ""


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"

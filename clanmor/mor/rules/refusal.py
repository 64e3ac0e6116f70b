"""Collecting the errors of a grammar, so that its refusal lists them all at once."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from clanmor.errors import ClanmorError, GrammarError, Problem

_MOST_LISTED = 200


class SeveralErrors(GrammarError):
    """Its `problem` is the first of `problems`, with the others written out after the remedy."""

    problems: Sequence[Problem] = ()


def problems_of(error: ClanmorError) -> list[Problem]:
    if isinstance(error, SeveralErrors) and error.problems:
        return list(error.problems)
    return [error.problem]


def refusal(problems: Sequence[Problem]) -> GrammarError:
    first, *others = problems
    if not others:
        return GrammarError(*first)
    total = f"The grammar has {len(problems):,} errors"
    total += "." if len(problems) <= _MOST_LISTED else "; clanmor grammar test lists them all."
    remedy = "\n".join([first.remedy, *map(str, problems[1:_MOST_LISTED]), total])
    error = SeveralErrors(*first._replace(remedy=remedy))
    error.problems = problems
    return error


class ErrorLog:
    """A reader notes each error here and reads on."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []

    def add(self, error: ClanmorError) -> None:
        self.problems += problems_of(error)

    @contextmanager
    def catching(self) -> Iterator[None]:
        try:
            yield
        except ClanmorError as error:
            self.add(error)

    def in_order(self) -> list[Problem]:
        """Each once: file by file as they were met, and within a file by line."""
        files = {path: n for n, path in enumerate(dict.fromkeys(p.path for p in self.problems))}
        return sorted(dict.fromkeys(self.problems), key=lambda p: (files[p.path], p.line or 0))

    def raise_if_any(self) -> None:
        if self.problems:
            raise refusal(self.in_order())

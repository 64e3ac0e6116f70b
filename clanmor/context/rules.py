"""What PREPOST and POSTMORTEM rules share: their lines, their two sides, the end of a tier."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from os import PathLike
from typing import NamedTuple, TypeVar

from clanmor.errors import GrammarError, Problem
from clanmor.mor.rules.refusal import ErrorLog

KEEP = "$-"
BLANKS = " \t\r\n"


class ElementKind(Enum):
    """The kinds of element on the left side of a rule."""

    PLAIN = auto()
    NEGATIVE = auto()
    REPEAT = auto()
    OPTIONAL = auto()
    BEGIN = auto()
    END = auto()


ANCHORS = {"$b": ElementKind.BEGIN, "$e": ElementKind.END}
BINDING = (ElementKind.PLAIN, ElementKind.BEGIN, ElementKind.END)
"""The kinds that pair up by position with the elements of the right side."""


class _UnclosedError(GrammarError):
    """CLAN loads a rule with an unclosed bracket, so it is no reason to refuse the file."""


class RuleSource(NamedTuple):
    """The text of one rule, and where it stands. Hidden headers do not count as lines."""

    path: str | PathLike[str]
    line: int
    last_line: int
    text: str

    def error(self, cause: str, remedy: str) -> GrammarError:
        return GrammarError(f"{cause}\n    {self.text}", self.path, self.line, remedy)

    def sides(self, arrow: str) -> tuple[list[str], list[str]]:
        """The elements before and after the first match of the regular expression `arrow`."""
        sides = re.split(arrow, self.text, maxsplit=1)
        if len(sides) < 2:
            raise self.error(
                "This rule has no arrow:",
                'Write it as "left => right", or start the line with # to make it a comment.',
            )
        left, right = (re.findall(f"[^{BLANKS}]+", side) for side in sides)
        return left, right

    def inside(self, element: str, closer: str) -> str:
        """An element without the brackets around it."""
        if not element.endswith(closer):
            cause = f'"{element}" has no closing "{closer}", so this rule is left out:'
            remedy = "Close it, and leave no space between the brackets."
            raise _UnclosedError(*self.error(cause, remedy).problem)
        return element[1:-1]

    def partners(self, wanted: int, right: list[str]) -> list[str | None]:
        """One right element for each of `wanted` binding left ones; None where it is missing."""
        if len(right) > wanted:
            raise self.error(
                f"The right side has {len(right)} elements to pair up, the left only {wanted}:",
                "A rule cannot add words: remove the extra ones. Bracketed and ! elements do not "
                "count, and a comment needs a line of its own.",
            )
        return [*right, *[None] * (wanted - len(right))]


@dataclass(frozen=True)
class ContextRule:
    """A rule of either language. `line` and `last_line` differ if it is continued."""

    line: int
    last_line: int
    text: str


Parsed = TypeVar("Parsed", bound=ContextRule)


def parse_each(
    sources: Iterable[RuleSource],
    parse: Callable[[RuleSource], Parsed],
    warnings: list[Problem] | None,
) -> list[Parsed]:
    """The rules among these lines, or an error that lists all the faulty ones."""
    rules, errors = [], ErrorLog()
    for source in sources:
        try:
            if source.text and source.text[0] not in "#%":
                rules.append(parse(source))
        except GrammarError as error:
            if isinstance(error, _UnclosedError) and warnings is not None:
                warnings.append(error.problem)
            else:
                errors.add(error)
    errors.raise_if_any()
    return rules


def is_negative(element: str) -> bool:
    return len(element) > 1 and element[0] == "!"


def positive_choices(choices: Iterable[str]) -> list[str]:
    return [choice for choice in choices if not choice.startswith("!")]


def vetoes(choices: Iterable[str]) -> list[str]:
    """The patterns of the `!` choices in a comma list."""
    return [choice[1:] for choice in choices if choice.startswith("!")]


def is_at_end(words: Sequence[str], place: int) -> bool:
    """As in CLAN, the first word is never at the end, and `?|unknown` passes for a terminator."""
    if place == 0:
        return False
    if place + 1 == len(words):
        return True
    following = words[place + 1]
    if following.startswith("+"):
        return any(mark in following for mark in ".?!")
    return following.startswith((".", "?", "!"))

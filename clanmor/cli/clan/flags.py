"""CLAN's command-line syntax: `+xVALUE` and `-xVALUE` anywhere among the file names."""

import os
import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from clanmor.errors import UsageError
from clanmor.version import VERSION


class Flag(NamedTuple):
    spelling: str
    """As the help shows it: `+dF`, `-b`, or `--out DIR` for an option with a value."""
    pattern: str = ""
    r"""Matches the whole argument, its group being the value: `\+d(.+)`. Default: the spelling."""
    help: str = ""
    """A flag with no help is accepted for CLAN's sake, but not listed."""


@dataclass
class Arguments:
    """A parsed command line."""

    names: list[str] = field(default_factory=list)
    given: list[tuple[Flag, str]] = field(default_factory=list)

    def has(self, *flags: Flag) -> bool:
        return any(flag in flags for flag, _ in self.given)

    def values(self, *flags: Flag) -> list[str]:
        return [value for flag, value in self.given if flag in flags]

    def value(self, *flags: Flag) -> str | None:
        """The value of the last of these flags; empty if it had none, None if none was given."""
        return next(reversed(self.values(*flags)), None)

    def last(self, *flags: Flag) -> Flag | None:
        return next((flag for flag, _ in reversed(self.given) if flag in flags), None)


class Program(NamedTuple):
    name: str
    summary: str
    flags: Sequence[Flag]
    """Tried in order, so list a program's own flags before the common ones."""
    examples: Sequence[tuple[str, str]] = ()
    """A command line, and what it does."""
    operands: str = "FILE..."
    needs_arguments: bool = True

    def parse(self, arguments: Sequence[str]) -> Arguments:
        """For --help, -ver or an empty command line, this prints and exits."""
        if {"--help", "-h", "+h", "-?", "/?"} & set(arguments):
            print(self.help())
            raise SystemExit(0)
        if {"-ver", "--version"} & set(arguments):
            print(f"{self.name} (clanmor) {VERSION}")
            raise SystemExit(0)
        if not arguments and self.needs_arguments:
            print(self.help())
            raise SystemExit(2)
        parsed = Arguments()
        waiting = list(reversed(arguments))
        while waiting:
            argument = waiting.pop()
            if argument == "--":
                parsed.names += reversed(waiting)
                break
            if argument.startswith("--"):
                parsed.given.append(self._option(argument, waiting))
            elif argument.startswith(("+", "-")) and argument != "-":
                parsed.given.append(self._flag(argument))
            else:
                parsed.names.append(checked_name(argument))
        return parsed

    def help(self) -> str:
        sections = [
            f"Usage: {self.name} [FLAGS] {self.operands}".rstrip(),
            textwrap.fill(self.summary, 88),
            "Flags:\n" + _table([(flag.spelling, flag.help) for flag in self.flags if flag.help]),
        ]
        if self.examples:
            sections.append("Examples:\n" + _table(self.examples))
        return "\n\n".join(sections)

    def _flag(self, argument: str) -> tuple[Flag, str]:
        # The sign matters only where a flag exists with both.
        other_sign = ("-" if argument[0] == "+" else "+") + argument[1:]
        for candidate in (argument, other_sign):
            for flag in self.flags:
                pattern = flag.pattern or re.escape(flag.spelling)
                if match := re.fullmatch(pattern, candidate, re.DOTALL):
                    return flag, _unquoted(next(filter(None, match.groups()), ""))
        raise self._unknown(argument)

    def _option(self, argument: str, waiting: list[str]) -> tuple[Flag, str]:
        name, equals, value = argument.partition("=")
        for flag in self.flags:
            known, _, placeholder = flag.spelling.partition(" ")
            if known != name:
                continue
            if placeholder and not equals and waiting and not waiting[-1].startswith(("+", "--")):
                value = waiting.pop()
            if bool(placeholder) != bool(value):
                raise UsageError(f'write "{name}" like this: {flag.spelling}')
            return flag, value
        raise self._unknown(name)

    def _unknown(self, argument: str) -> UsageError:
        remedy = f'{self._advice(argument)} "{self.name} --help" lists the flags.'.lstrip()
        return UsageError(f'{self.name} has no flag "{argument}".', remedy=remedy)

    def _advice(self, argument: str) -> str:
        from difflib import SequenceMatcher

        if os.path.exists(argument):
            return f"For the file of that name, write {os.path.join(os.curdir, argument)}"
        if argument == "+u":
            return "It merges files elsewhere in CLAN, but here each file is done by itself."

        def likeness(flag: Flag) -> float:
            known = flag.spelling.split()[0] if flag.spelling.startswith("--") else flag.spelling
            same_sign = 0.1 * (known[0] == argument[0])
            same_letter = 0.5 * (known[1] == argument[1] != "-")
            ours, theirs = (text.lstrip("+-").lower() for text in (known, argument))
            return SequenceMatcher(None, ours, theirs).ratio() + same_sign + same_letter

        nearest = max((flag for flag in self.flags if flag.help), key=likeness)
        if likeness(nearest) < 0.5:
            return ""
        if '"' in nearest.spelling:
            return f"Write it like this, with straight double quotes: {nearest.spelling}"
        guess = f'Did you mean "{nearest.spelling}"?'
        if not nearest.pattern or not nearest.spelling.startswith(argument[:2]):
            return guess
        if nearest.spelling.startswith(argument) and nearest.spelling[-1].isupper():
            return f"{guess} Its value follows with no space."
        return f"{guess} That is: {nearest.help}."


def checked_name(argument: str) -> str:
    """A flag that is taken for a missing file would leave the others to be done without it."""
    if argument.startswith(("–", "—", "−", "‐", "‑")) and not os.path.exists(argument):
        cause = f'"{argument}" begins with a dash, such as word processors make.'
        raise UsageError(cause, remedy="Type the flag again, with - or --.")
    return argument


def _unquoted(value: str) -> str:
    """Windows' cmd leaves single quotes in place."""
    quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
    return value[1:-1] if quoted else value


def _table(rows: Sequence[tuple[str, str]]) -> str:
    width = min(max(len(left) for left, _ in rows), 36) + 4
    lines = []
    for left, right in rows:
        wrapped = textwrap.wrap(right, 90 - width) or [""]
        if len(left) + 4 > width:
            wrapped.insert(0, "")
        lines.append(f"  {left}".ljust(width) + wrapped[0])
        lines += (" " * width + line for line in wrapped[1:])
    return "\n".join(line.rstrip() for line in lines)

"""Declared variables, and reading the patterns and templates that refer to them."""

import re
from typing import NamedTuple

from clanmor.errors import Problem, did_you_mean
from clanmor.mor.rules.keywords import NAME_BYTES, KeywordLine
from clanmor.mor.rules.patterns import ANY, RUN, Atom, AtomSequence, Bindings, Pattern, Piece
from clanmor.mor.rules.source import BLANKS, Statement, dashed, first_word, quoted

_NAME = r"\([^()]+\)|."
_REFERENCE = re.compile(rf"\$({_NAME})")
_SLOT = re.compile(rf"\$({_NAME})(?:<\$?({_NAME}))?")
_ATOM = re.compile(r"\.\*|\[[^\[\]]*\]|.")
_SET = re.compile(r"\[[^\[\]]*\]")


class Slot(NamedTuple):
    """A variable's binding in a template, translated by `mapping` for `$A<B`."""

    variable: str
    mapping: dict[str, str]


class Template(NamedTuple):
    parts: list[str | Slot]

    @property
    def variables(self) -> list[str]:
        return [part.variable for part in self.parts if isinstance(part, Slot)]

    def fill(self, bindings: Bindings) -> str:
        text = ""
        for part in self.parts:
            if isinstance(part, str):
                text += part
            else:
                bound = bindings[part.variable]
                text += part.mapping.get(bound, bound)
        return text


class Variables:
    """One table serves all a-rule files and then `cr.cut`; the latest declaration counts."""

    def __init__(self, texts: dict[str, str], unused: dict[str, list[Problem]]) -> None:
        self.texts = texts
        self.unused = unused
        self._patterns: dict[tuple[str, bool], Pattern] = {}

    def declare(self, line: KeywordLine, hint: str, *, dashes: bool) -> str:
        """Returns the variable's text. `hint` names the keyword that may have been meant.

        With `dashes`, here and in patterns, hyphens become en dashes: so in c-rules alone.
        """
        _, word, rest, statement = line
        has_equals = statement.text[len(word) :].lstrip(BLANKS).startswith("=")
        if not has_equals and len(word.encode()) > NAME_BYTES:
            raise statement.error(
                f"{quoted(statement.text)} is neither a statement nor a declaration.",
                f"{hint} A blank must follow a keyword, and a declaration reads X = .*".lstrip(),
            )
        text = first_word(_SET.sub(lambda members: re.sub(r"[ \t]", "", members[0]), rest))[0]
        name = _name(word)
        self.texts[name] = dashed(text) if dashes else text
        self._patterns.clear()
        if len(name) > 1 or not (has_equals and text):
            problem = statement.problem(
                f"{quoted(statement.text)} has no effect: it is read as declaring a variable "
                f"{quoted(word)}, which is never used.",
                hint or "Remove it, or correct it if it is a misspelt keyword.",
            )
            self.unused.setdefault(name, []).append(problem)
        return text

    def pattern(self, text: str, statement: Statement, *, dashes: bool = False) -> Pattern:
        if (text, dashes) not in self._patterns:
            pieces = []
            for number, part in enumerate(_REFERENCE.split(text.removeprefix("!"))):
                if number % 2:
                    choices = _choices(self._text(part, statement), statement)
                    pieces.append(Piece(choices, _name(part)))
                elif part:
                    pieces.append(Piece(_choices(dashed(part) if dashes else part, statement)))
            self._patterns[text, dashes] = Pattern(pieces, negated=text.startswith("!"))
        return self._patterns[text, dashes]

    def template(self, text: str, statement: Statement) -> Template:
        parts: list[str | Slot] = []
        position = 0
        for slot in _SLOT.finditer(text):
            parts += [text[position : slot.start()], self._slot(slot[1], slot[2], statement)]
            position = slot.end()
        return Template([part for part in (*parts, text[position:]) if part])

    def _slot(self, written: str, bound: str | None, statement: Statement) -> Slot:
        targets = _members(self._text(written, statement))
        if bound is None:
            return Slot(_name(written), {})
        mapping: dict[str, str] = {}
        for number, member in enumerate(_members(self._text(bound, statement))):
            mapping.setdefault(member, targets[number] if number < len(targets) else "")
        return Slot(_name(bound), mapping)

    def _text(self, reference: str, statement: Statement) -> str:
        name = _name(reference)
        if name not in self.texts:
            raise statement.error(
                f"The variable ${reference} is not declared.",
                did_you_mean(name, self.texts) or f"Declare it further up: {reference} = .*",
            )
        self.unused.pop(name, None)
        return self.texts[name]


def has_hyphen(text: str) -> bool:
    """Whether a pattern or template has one outside the names of its variables."""
    return "-" in _SLOT.sub("", text)


def _name(written: str) -> str:
    return written[1:-1] if len(written) > 2 and written[0] + written[-1] == "()" else written


def _members(text: str) -> list[str]:
    return list(text[1:-1]) if _SET.fullmatch(text) else text.split("|")


def _choices(text: str, statement: Statement) -> tuple[AtomSequence, ...]:
    choices: list[list[Atom]] = [[]]
    for written in _ATOM.findall(text):
        if written == "|":
            choices.append([])
        elif written in ("[", "[]"):
            raise statement.error(
                f"{quoted(text)} has a malformed set.", "A set reads [aeiou] or [^aeiou]."
            )
        else:
            choices[-1].append(_atom(written))
    return tuple(map(tuple, choices))


def _atom(written: str) -> Atom:
    if written.startswith("[^"):
        return Atom(written[2:-1], inverted=True)
    if written.startswith("["):
        return Atom(written[1:-1])
    return {".": ANY, ".*": RUN}.get(written) or Atom(written)

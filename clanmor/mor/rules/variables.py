"""Declared variables, and reading the patterns and templates that refer to them."""

import re
from typing import NamedTuple

from clanmor.errors import Problem, did_you_mean
from clanmor.mor.rules.patterns import ANY, RUN, Atom, AtomSequence, Bindings, Pattern, Piece
from clanmor.mor.rules.source import BLANKS, EN_DASH, Statement, dashed, first_word, quoted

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

    def __init__(self, texts: dict[str, str], unused: dict[str, Problem]) -> None:
        self.texts = texts
        self.unused = unused
        self._patterns: dict[str, Pattern] = {}

    def declare(self, statement: Statement, keywords: tuple[str, ...]) -> None:
        """Read a statement that begins with none of the keywords."""
        word, rest = first_word(statement.text)
        hint = did_you_mean(word.upper(), keywords) or did_you_mean(word.lower(), keywords)
        if not rest.startswith("="):
            raise statement.error(
                f"{quoted(statement.text)} is neither a statement nor a declaration.",
                f"{hint} A blank must follow a keyword, and a declaration reads X = .*".lstrip(),
            )
        text = _SET.sub(lambda members: re.sub(r"[ \t]", "", members[0]), rest[1:])
        text = dashed(first_word(text.lstrip(BLANKS))[0])
        if not text:
            raise statement.error(f"{quoted(word)} has no right side.", "Add a pattern after =.")
        _choices(text, statement)
        name = _name(word)
        self.texts[name] = text
        self._patterns.clear()
        if len(name) > 1:
            self.unused[name] = statement.problem(
                f"{quoted(word)} is declared as a variable, but never used.",
                hint or "Remove it, or correct it if it is a misspelt keyword.",
            )

    def pattern(self, text: str, statement: Statement) -> Pattern:
        if text not in self._patterns:
            pieces = []
            for number, part in enumerate(_REFERENCE.split(text.removeprefix("!"))):
                if number % 2:
                    pieces.append(
                        Piece(_choices(self._text(part, statement), statement), _name(part))
                    )
                elif part:
                    pieces.append(Piece(_choices(dashed(part), statement)))
            self._patterns[text] = Pattern(pieces, negated=text.startswith("!"))
        return self._patterns[text]

    def template(self, text: str, statement: Statement, hyphen: str = EN_DASH) -> Template:
        parts: list[str | Slot] = []
        position = 0
        for slot in _SLOT.finditer(text):
            parts.append(text[position : slot.start()].replace("-", hyphen))
            parts.append(self._slot(slot[1], slot[2], statement))
            position = slot.end()
        parts.append(text[position:].replace("-", hyphen))
        return Template([part for part in parts if part])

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


def right_side(statement: Statement) -> str:
    """What follows `KEYWORD =`."""
    keyword, rest = first_word(statement.text)
    text = rest[1:].lstrip(BLANKS)
    if not rest.startswith("=") or not text:
        raise statement.error(
            f"{quoted(statement.text)} has no right side.", f"Write {keyword} = and its value."
        )
    return text


def name_after_keyword(statement: Statement) -> str:
    """What follows `RULENAME:`, `POST:` or `CTYPE:`."""
    keyword, rest = first_word(statement.text)
    if not rest:
        raise statement.error(f"Nothing follows {keyword}", "Complete the line.")
    return first_word(rest)[0]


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

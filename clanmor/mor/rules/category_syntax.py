"""Reading categories, and the comma-separated tests and operations of rules."""

import re
from collections.abc import Iterator

from clanmor.errors import Problem, did_you_mean
from clanmor.mor.rules.categories import (
    Category,
    FeaturePair,
    Operation,
    PairTest,
    Verb,
    category_of,
)
from clanmor.mor.rules.source import BLANKS, Statement, quoted

_PAIR = re.compile(r'[ \t]*\[([^{}\[\],"%]*)\][ \t]*')
_WORDS = re.compile(r"[^ \t]+")
_VERB = re.compile(r"[^ \t\[]*")
_PAIR_FORM = "A pair reads [name value] or [name OR value value]."

ARULE_VERBS: dict[str, Verb] = {"LEXCAT": "LEXCAT", "ADD": "ADD", "SET": "ADD", "DEL": "DEL"}
CRULE_VERBS: dict[str, Verb] = {
    "STARTCAT": "STARTCAT",
    "NEXTCAT": "NEXTCAT",
    "ADD": "ADD",
    "SET": "ADD",
    "DEL": "DEL",
}


class CategoryReader:
    """Reads the parts of one statement. Raises GrammarError, and adds to `warnings`."""

    def __init__(self, statement: Statement, warnings: list[Problem]) -> None:
        self.statement = statement
        self.warnings = warnings

    def category(self, text: str) -> Category:
        if not (text.startswith("{") and text.endswith("}")):
            raise self.statement.error(
                f"{quoted(text)} is not a category.", "A category reads {[scat n] [gen f]}."
            )
        pairs = []
        rest = text[1:-1].strip(BLANKS)
        while rest:
            pair, rest = self._pair(rest)
            pairs.append(pair)
        return category_of(pairs)

    def tests(self, text: str) -> list[PairTest]:
        tests = []
        for item, is_last in _items(text):
            pair, rest = self._pair(item.removeprefix("!"))
            self._ignore(rest, is_last)
            tests.append(PairTest(pair, item.startswith("!")))
        return tests

    def operations(self, text: str, verbs: dict[str, Verb]) -> list[Operation]:
        operations = []
        for item, is_last in _items(text):
            verb, rest = self._verb(item, verbs)
            pair = None
            if verb in ("ADD", "DEL") or (verb != "LEXCAT" and rest.startswith("[")):
                pair, rest = self._pair(rest or item, needs_value=verb == "ADD")
            self._ignore(rest, is_last)
            if verb == "DEL" and pair and pair.values:
                self._warn(f"DEL {pair} does nothing.", f"Write DEL [{pair.name}].")
            else:
                operations.append(Operation(verb, pair))
        return operations

    def name(self, text: str) -> str:
        """The `[name]` of a MATCHCAT."""
        pair, rest = self._pair(text, needs_value=False)
        if pair.values or rest.strip(BLANKS + ","):
            self._warn(
                f"Only [{pair.name}] counts in {quoted(text)}.",
                "Give each name a MATCHCAT line of its own.",
            )
        return pair.name

    def _verb(self, item: str, verbs: dict[str, Verb]) -> tuple[Verb, str]:
        word = _VERB.findall(item)[0]
        for spelling, verb in verbs.items():
            if word.startswith(spelling):
                return verb, item[len(word) :].lstrip(BLANKS)
        raise self.statement.error(
            f"{quoted(word or item)} is not an operation here.",
            did_you_mean(word.upper(), verbs) or f"Use one of {', '.join(verbs)}.",
        )

    def _pair(self, text: str, needs_value: bool = True) -> tuple[FeaturePair, str]:
        match = _PAIR.match(text)
        words = _WORDS.findall(match[1]) if match else []
        if not match or len(words) < 1 + needs_value or words[1:] == ["OR"]:
            raise self.statement.error(
                f"Expected a pair, but found {quoted(text)}.",
                _PAIR_FORM if needs_value else "Write the name in brackets: [name].",
            )
        name, *values = words
        if values[:1] == ["OR"]:
            return FeaturePair(name, tuple(values[1:]), is_list=True), text[match.end() :]
        if len(values) > 1:
            self._warn(f"Only the first value of {quoted(match[0])} counts.", _PAIR_FORM)
        return FeaturePair(name, tuple(values[:1])), text[match.end() :]

    def _ignore(self, rest: str, is_last: bool) -> None:
        if not rest:
            return
        remedy = "Put a comma before it, or remove it."
        if is_last:
            raise self.statement.error(f"{quoted(rest)} follows an item with no comma.", remedy)
        self._warn(f"{quoted(rest)} is ignored.", remedy)

    def _warn(self, cause: str, remedy: str) -> None:
        self.warnings.append(self.statement.problem(cause, remedy))


def _items(text: str) -> Iterator[tuple[str, bool]]:
    """Each item of a list, and whether no comma follows it."""
    parts = text.split(",")
    for number, part in enumerate(parts, 1):
        if item := part.strip(BLANKS):
            yield item, number == len(parts)

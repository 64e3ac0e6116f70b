"""Reading categories, and the comma-separated tests and operations of rules.

A value may be a nested category, a quoted text or a list in parentheses. Such a value is kept as
one unit in a standard spelling, and equals only a value that is written alike.
"""

import re

from clanmor.errors import Problem, did_you_mean
from clanmor.mor.rules.categories import (
    INNER_BLANK,
    Category,
    FeaturePair,
    Operation,
    PairTest,
    Verb,
    category_of,
)
from clanmor.mor.rules.source import BLANKS, Statement, quoted

_PLAIN_PAIR = re.compile(r'[ \t]*\[([^{}\[\],"(]*)\][ \t]*')
_WORDS = re.compile(r"[^ \t]+")
_VALUE = re.compile(r'"[^"]*"|\([^\[\]{}"]*\)(?=[ \t\]])|[^ \t{}\[\],"]+')
_BRACE_OR_TEXT = re.compile(r'"[^"]*"|[{}]')
_VERB = re.compile(r"[^ \t\[,]*")
_BETWEEN_ITEMS = BLANKS + ","
_DEEPEST_NESTING = 20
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
        while text := text.lstrip(_BETWEEN_ITEMS):
            pair, rest = self._pair(text.removeprefix("!"))
            if pair.values[0][0] in '{"(' and len(pair.values[0]) > 1:
                cause = f"{pair} passes only for a value that is written alike; CLAN may differ."
                self._warn(cause, "To be sure of both, test a plain value.")
            tests.append(PairTest(pair, text.startswith("!")))
            text = self._after_item(rest)
        return tests

    def operations(self, text: str, verbs: dict[str, Verb]) -> list[Operation]:
        operations = []
        while text := text.lstrip(_BETWEEN_ITEMS):
            verb, rest = self._verb(text, verbs)
            pair = None
            if verb in ("ADD", "DEL") or (verb != "LEXCAT" and rest.startswith("[")):
                pair, rest = self._pair(rest or text, needs_value=verb == "ADD")
            text = self._after_item(rest)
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
        words, rest = self._words_of_pair(text)
        if len(words) < 1 + needs_value or words[1:] == ["OR"]:
            raise self.statement.error(
                f"Expected a pair, but found {quoted(text)}.",
                _PAIR_FORM if needs_value else "Write the name in brackets: [name].",
            )
        name, *values = words
        if values[:1] == ["OR"]:
            return FeaturePair(name, tuple(values[1:]), is_list=True), rest
        if len(values) > 1:
            written = text.removesuffix(rest)
            self._warn(f"Only the first value of {quoted(written)} counts.", _PAIR_FORM)
        return FeaturePair(name, tuple(values[:1])), rest

    def _words_of_pair(self, text: str) -> tuple[list[str], str]:
        """The name and values of a leading pair, if there is one, and the text after it."""
        if plain := _PLAIN_PAIR.match(text):
            return _WORDS.findall(plain[1]), text[plain.end() :]
        if not text.lstrip(BLANKS).startswith("["):
            return [], text
        words: list[str] = []
        rest = text.lstrip(BLANKS)[1:]
        while not (rest := rest.lstrip(BLANKS)).startswith("]"):
            if words and (length := category_length(rest)):
                word = self.category(rest[:length])
            elif value := _VALUE.match(rest):
                word, length = value[0], value.end()
            else:
                return [], text
            words.append(INNER_BLANK.join(_WORDS.findall(word)))
            rest = rest[length:]
        return words, rest[1:].lstrip(BLANKS)

    def _after_item(self, text: str) -> str:
        """The remaining items of a list."""
        stray, comma, rest = text.partition(",")
        if stray:
            remedy = "Put a comma before it, or remove it."
            if not comma:
                cause = f"{quoted(stray)} follows an item with no comma."
                raise self.statement.error(cause, remedy)
            self._warn(f"{quoted(stray)} is ignored.", remedy)
        return rest

    def _warn(self, cause: str, remedy: str) -> None:
        self.warnings.append(self.statement.problem(cause, remedy))


def category_length(text: str) -> int:
    """How far the category at the start of the text reaches; 0 if there is none, or no end."""
    depth = 0
    for found in _BRACE_OR_TEXT.finditer(text) if text.startswith("{") else ():
        depth += {"{": 1, "}": -1}.get(found[0], 0)
        if depth == 0:
            return found.end()
        if depth > _DEEPEST_NESTING:
            break
    return 0

"""Tokens that the lexicon need not hold: `@` markers, `$` tags and proper nouns.

Each is searched in the ordinary way, but with a temporary entry for its base. For `b@l-s`, the line
`*@l {[scat n:let]}` of `sf.cut` makes the entry `b {[scat n:let]}`; the marker is removed, and the
c-rules analyse `b-s` as `n:let|b-PL`. A capitalised word gets such an entry only if it has no
reading without one.
"""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from clanmor.errors import GrammarError, Problem
from clanmor.mor.rules.categories import Category, FeaturePair, category_of, pairs_of, value_of
from clanmor.mor.rules.category_syntax import CategoryReader, category_length
from clanmor.mor.rules.source import (
    BLANKS,
    EN_DASH,
    Statement,
    dashed,
    first_word,
    quoted,
    trimmed_lines,
)
from clanmor.mor.search import Result, TemporaryEntry

PROPER_NOUN: Category = "{[scat n:prop] [allo n0]}"
_ARTICLES = ("d'", "l'", "D'", "L'")
_CLITICS_OF_NAMES = ("", "s", "ll", "d")
_SUFFIXES = re.compile(f"[{EN_DASH}+].*", re.DOTALL)

Search = Callable[[str, TemporaryEntry | None], list[Result]]


class TokenResults(NamedTuple):
    searched: str
    """The token as it was searched: with en dashes, without its marker or tag."""
    results: list[Result]


class SpecialForm(NamedTuple):
    """A line of `sf.cut`."""

    literals: list[str]
    """The pattern, cut at each `*`."""
    capital: bool | None
    action: str
    """`skip`, `delete` or a category."""
    source: Statement

    def matches(self, token: str) -> bool:
        if self.capital is not None and token[:1].isupper() != self.capital:
            return False
        if len(self.literals) == 1:
            return token == self.literals[0]
        first, *middle, last = self.literals
        if not (token.endswith(last) and token.startswith(first)):
            return False
        position = len(first)
        for literal in middle:
            position = token.find(literal, position)
            if position < 0:
                return False
            position += len(literal)
        return position <= len(token) - len(last)


def read_special_forms(path: Path | None, warnings: list[Problem]) -> list[SpecialForm]:
    forms = []
    for statement in trimmed_lines(path, warnings):
        text = statement.text
        capital = {"\\c": True, "\\l": False}.get(text[:2])
        pattern, action = first_word(text if capital is None else text[2:].lstrip(BLANKS))
        try:
            action = _action(action, statement, warnings)
        except GrammarError:
            warnings.append(
                statement.problem(
                    f"The line {quoted(text)} has a bad action, and is skipped.",
                    "After the pattern, write a category such as {[scat on]}, skip or delete.",
                )
            )
        else:
            forms.append(SpecialForm(dashed(pattern).split("*"), capital, action, statement))
    return forms


def _action(text: str, statement: Statement, warnings: list[Problem]) -> str:
    word = first_word(text)[0].lower()
    if word in ("skip", "del", "delete"):
        return "skip" if word == "skip" else "delete"
    return CategoryReader(statement, warnings).category(text[: category_length(text)])


class SpecialForms:
    def __init__(self, forms: list[SpecialForm]) -> None:
        self._forms = forms[::-1]
        self._unmarked = [form for form in self._forms if "@" not in "".join(form.literals)]

    def look_up(self, token: str, search: Search, proper_nouns: bool = True) -> TokenResults | None:
        """Search a token in the way that its shape calls for. None if `sf.cut` deletes it."""
        token = dashed(token)
        if "@" in token:
            base, marker = _base_and_marker(token)
            token = f"{base}@{marker}"
            form, is_suffixed = self._form_for(base, marker)
            if form and form.action == "delete":
                return None
            if form:
                return _marked(base, marker, form.action, is_suffixed, search, proper_nouns)
        elif self._unmarked and any(form.matches(token) for form in self._unmarked):
            return TokenResults(token, search(token, None))
        if "$" in token:
            base, _, tag = token.partition("$")
            if base and tag:
                return _tagged(base, tag, search)
        return _plain(token, search, proper_nouns)

    def form_of(self, token: str) -> SpecialForm | None:
        return self._form_for(*_base_and_marker(dashed(token)))[0]

    @property
    def categories(self) -> list[Category]:
        """Those that words can have without an entry."""
        return [PROPER_NOUN, *(form.action for form in self._forms if form.action[0] == "{")]

    def _form_for(self, base: str, marker: str) -> tuple[SpecialForm | None, bool]:
        """The line for a marked token, and whether it matches only without a suffix."""
        marker = marker.partition("$")[0]
        bare, dash, _ = marker.rpartition(EN_DASH)
        for form in self._forms:
            if form.matches(f"{base}@{marker}"):
                return form, False
            if dash and form.matches(f"{base}@{bare}"):
                return form, True
        return None, False


def _base_and_marker(token: str) -> tuple[str, str]:
    base, _, marker = token.rpartition("@")
    return base, f"l{EN_DASH}{marker[1:]}" if marker.startswith("ls") else marker


def _suffixes(marker: str) -> str:
    match = _SUFFIXES.search(marker)
    return match[0] if match else ""


def _scat(tag: str) -> FeaturePair:
    return FeaturePair("scat", (tag.replace(" ", "_"),))


def _marked(
    base: str, marker: str, action: str, is_suffixed: bool, search: Search, proper_nouns: bool
) -> TokenResults:
    is_foreign = marker.startswith("s")
    token = base if is_foreign else base + _suffixes(marker)
    tag = marker.partition("$")[2]
    if action == "skip" and not tag:
        return _plain(token, search, proper_nouns)
    category = action
    if tag:
        pairs = [_scat(tag)]
        if is_foreign and action != "skip" and (language := value_of(action, "scat")):
            pairs.append(_scat(language)._replace(name="@S-L2"))
        category = category_of(pairs)
    results = search(token, TemporaryEntry(base, category))
    if not is_suffixed or action == "skip":
        results = [result for result in results if result.category == category]
    return TokenResults(token, results)


def _tagged(base: str, tag: str, search: Search) -> TokenResults:
    token, scat = base + _suffixes(tag), _scat(tag)

    def of_that_class(text: str) -> list[Result]:
        return [result for result in search(text, None) if pairs_of(result.category)[:1] == (scat,)]

    if results := of_that_class(base):
        return TokenResults(token, results if token == base else of_that_class(token))
    category = category_of([scat])
    results = search(token, TemporaryEntry(base, category))
    return TokenResults(token, [result for result in results if result.category == category])


def _plain(token: str, search: Search, proper_nouns: bool) -> TokenResults:
    temporary = None
    if proper_nouns and token.startswith(_ARTICLES):
        name = token[2:]
        if name[:1].isupper() and _goes_on_as_word(name) and not search(name, None):
            temporary = TemporaryEntry(name.partition("'")[0], PROPER_NOUN)
    results = search(token, temporary)
    if proper_nouns and not results and _is_capitalised(token):
        name, _, clitic = token.partition("'")
        name = name if clitic in _CLITICS_OF_NAMES else token
        results = search(token, TemporaryEntry(name, PROPER_NOUN))
    return TokenResults(token, results)


def _goes_on_as_word(token: str) -> bool:
    return token[1:2].isalpha() or token[1:2] == "_"


def _is_capitalised(token: str) -> bool:
    return token[:1].isupper() and (token[0] != "I" or _goes_on_as_word(token))

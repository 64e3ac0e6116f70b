"""Reading lexicon files: `surface {category} "stem" =gloss=`."""

import re
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import NamedTuple
from unicodedata import is_normalized

from clanmor.errors import GrammarError, Problem
from clanmor.mor.rules.categories import Category
from clanmor.mor.rules.category_syntax import CategoryReader, category_length
from clanmor.mor.rules.refusal import ErrorLog
from clanmor.mor.rules.source import BLANKS, Statement, dashed, quoted, statements

_SURFACE = re.compile(r'(?:"([^"]+)"|(.[^ \t{}\[\],"]*))[ \t]*')
_STEM = r'"((?:\\"|\\(?!")|[^"\\ \t])*)"[ \t]*'
_GLOSS = r"=([^=]*)=[ \t]*"
_FLAT_CATEGORY = re.compile(r'\{[^{}"]*\}')
_FIELDS = re.compile(rf"[ \t]*(?:{_STEM}(?:{_GLOSS})?|{_GLOSS}(?:{_STEM})?)?")
_RUN_OF_BLANKS = re.compile(r"[ \t]+")
_ENTRY_FORM = 'An entry reads: went {[scat v]} "go&PAST" =gloss='


class Entry(NamedTuple):
    surface: str
    category: Category
    stem: str
    gloss: str
    compound: str
    """For `doghouse`, the joined twin of an entry `dog+house`: the form with its `+`."""
    source: Statement


class _Group(NamedTuple):
    category: Category
    stem: str | None
    gloss: str


def read_lexicon(
    paths: Iterable[Path],
    warnings: list[Problem],
    pinyin: bool = False,
    errors: ErrorLog | None = None,
) -> Iterator[Entry]:
    """The entries in reading order. A bad line is a warning, and the rest of it is skipped."""
    reader = _EntryReader(warnings, pinyin)
    for path in paths:
        with errors.catching() if errors else nullcontext():
            for statement in statements(path, warnings):
                yield from reader.entries(statement)


def written_surface(text: str) -> str:
    """The first field of a line of a lexicon or a word list."""
    match = _SURFACE.match(text)
    return (match[1] or match[2]) if match else ""


class _EntryReader:
    def __init__(self, warnings: list[Problem], pinyin: bool) -> None:
        self._warnings = warnings
        self._pinyin = pinyin
        self._categories: dict[str, Category] = {}

    def entries(self, statement: Statement) -> list[Entry]:
        match = _SURFACE.match(statement.text)
        assert match
        surface = match[1] or match[2]
        groups = self._groups(statement, match.end())
        if self._pinyin and groups and groups[0].stem:
            surface = groups[0].stem.removeprefix(":").removesuffix(":")
            groups[0] = groups[0]._replace(stem=None)
        if not is_normalized("NFC", surface):
            cause = f"The entry {quoted(statement.text)} has decomposed accents."
            remedy = "It matches only words typed in the same way. Save the file in composed form."
            self._warnings.append(statement.problem(cause, remedy))
        surface = dashed(surface)
        entries = []
        for category, stem, gloss in groups:
            if "+" in surface:
                self._check_compound(stem, statement)
                joined = surface.replace("+", "")
                form = stem or surface
                entries.append(Entry(joined, category, stem or joined, gloss, form, statement))
            entries.append(Entry(surface, category, stem or surface, gloss, "", statement))
        return entries

    def _groups(self, statement: Statement, position: int) -> list[_Group]:
        groups: list[_Group] = []
        text = statement.text
        try:
            while not groups or position < len(text):
                flat = _FLAT_CATEGORY.match(text, position)
                end = flat.end() if flat else position + category_length(text[position:])
                fields = _FIELDS.match(text, end)
                if end == position or not fields:
                    raise _fault(statement, text[position:], after_group=bool(groups))
                written, position = text[position:end], fields.end()
                stem, gloss, gloss_first, stem_last = fields.groups()
                stem, gloss = stem or stem_last, gloss or gloss_first
                category = self._categories.get(written) or self._category(written, statement)
                if position < len(text) and _is_broken_field(text[position], stem, gloss):
                    raise _fault(statement, text[position:], after_group=True)
                stem = stem and stem.replace('\\"', '"')
                groups.append(_Group(category, stem, _clean_gloss(gloss) if gloss else ""))
        except GrammarError as error:
            problem = error.problem
            skipped = "The rest of the line is skipped." if groups else "The line is skipped."
            self._warnings.append(problem._replace(cause=f"{problem.cause} {skipped}"))
        return groups

    def _category(self, written: str, statement: Statement) -> Category:
        warned = len(self._warnings)
        category = CategoryReader(statement, self._warnings).category(written)
        if len(self._warnings) == warned:
            self._categories[written] = category
        return category

    def _check_compound(self, stem: str | None, statement: Statement) -> None:
        if stem and "+" not in stem:
            self._warnings.append(
                statement.problem(
                    f"The stem of the compound {quoted(statement.text)} has no +.",
                    "Mark the parts in the stem too.",
                )
            )


def _is_broken_field(following: str, stem: str | None, gloss: str | None) -> bool:
    """Whether a group goes on with a stem or gloss that could not be read."""
    return (following == '"' and stem is None) or (following == "=" and gloss is None)


def _clean_gloss(gloss: str) -> str:
    return _RUN_OF_BLANKS.sub("_", dashed(gloss).replace(",", "_").strip(BLANKS))


def _fault(statement: Statement, rest: str, after_group: bool) -> GrammarError:
    if rest.startswith("{"):
        cause = "has a malformed category"
    elif not after_group:
        cause = "has no category after its first word"
    elif rest.startswith('"') and rest.count('"') == 1:
        cause = "has an unclosed stem"
    elif rest.startswith('"') and not re.match(_STEM, rest):
        cause = "has a blank in its stem"
    elif rest.startswith("=") and rest.count("=") == 1:
        cause = "has an unclosed gloss"
    else:
        cause = f"ends in stray text, {quoted(rest)}"
    return statement.error(f"The entry {quoted(statement.text)} {cause}.", _ENTRY_FORM)

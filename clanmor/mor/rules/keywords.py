"""Telling what a statement of a rule file is, as forgivingly as CLAN does.

The first word runs up to a blank or one of `{ } [ ] , "`, so an `=` that touches a keyword is part
of that word. Blanks and `=` signs after the word are skipped. Some keywords are known by their
beginning, the others only if spelt exactly, and any other word declares a variable:

    RULEPACKAGES={a}    RULEPACKAGE, since the word `RULEPACKAGES=` begins so
    NEXTCAT[scat n]     NEXTCAT
    LEXSURF: x          declares a variable named `LEXSURF:`, and so does nothing
"""

import re
from typing import NamedTuple

from clanmor.errors import Problem, did_you_mean
from clanmor.mor.rules.source import BLANKS, Statement, quoted

NAME_BYTES = 9
"""The longest name that CLAN gives a variable."""

_WORD = re.compile(r'(.?[^ \t{}\[\],"]*)(.*)', re.DOTALL)
_SKIPPED = BLANKS + "="


def leading_word(text: str) -> tuple[str, str]:
    """The first word, whatever character it begins with, and all that follows it."""
    match = _WORD.match(text)
    assert match
    return match[1], match[2]


class KeywordLine(NamedTuple):
    keyword: str
    """Empty for a declaration."""
    word: str
    """The first word as written."""
    rest: str
    source: Statement

    @property
    def right_side(self) -> str:
        if not self.rest:
            raise self.source.error(
                f"{quoted(self.source.text)} has no right side.",
                f"Write {self.keyword} = and its value.",
            )
        return self.rest

    def name(self, warnings: list[Problem]) -> str:
        """What `RULENAME:`, `POST:` or `CTYPE:` names."""
        if self.rest:
            name, ignored = leading_word(self.rest)
            if name == ":" and ignored.strip(BLANKS):
                cause = f"{quoted(self.source.text)} names the colon, not what follows it."
                warnings.append(self.source.problem(cause, "Remove the blank before the colon."))
            return name
        if glued := self.word.removeprefix(self.keyword).removeprefix(":"):
            cause = f"CLAN takes {quoted(self.word)} for one word."
            warnings.append(self.source.problem(cause, "Put a blank after the colon."))
            return glued
        if self.keyword == "CTYPE" and "=" in self.source.text:
            return "="
        raise self.source.error(f"Nothing follows {self.word}", "Complete the line.")


class Keywords(NamedTuple):
    """Those of one kind of rule file."""

    by_beginning: tuple[str, ...]
    exact: tuple[str, ...]

    def read(self, statement: Statement) -> KeywordLine:
        word, rest = leading_word(statement.text)
        keyword = word
        if word not in self.exact:
            keyword = next(filter(word.startswith, self.by_beginning), "")
        return KeywordLine(keyword, word, rest.lstrip(_SKIPPED), statement)

    def unglued(self, line: KeywordLine, warnings: list[Problem]) -> KeywordLine:
        """Read `NEXTCAT=...` as it was meant. This is for places where CLAN would refuse it."""
        keyword, _, rest = line.source.text.partition("=")
        if line.keyword or keyword not in self.exact:
            return line
        cause = f"CLAN does not know {quoted(line.word)} for a keyword."
        warnings.append(line.source.problem(cause, "Put a blank before the =."))
        return KeywordLine(keyword, keyword, rest.lstrip(_SKIPPED), line.source)

    def hint(self, word: str) -> str:
        """What to write if the word was meant as a keyword."""
        if word.partition("=")[0] in self.exact:
            return "Put a blank before the =."
        keywords = self.by_beginning + self.exact
        return did_you_mean(word.upper(), keywords) or did_you_mean(word.lower(), keywords)

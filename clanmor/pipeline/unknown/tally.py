"""The unknown words of a run, with likely spellings and what in the grammar may explain them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from clanmor.errors import ClanmorError, Problem
from clanmor.grammar.folder import EXTRA_LEXICON, GrammarFolder
from clanmor.mor.rules.source import misnamed
from clanmor.storage.paths import file_in

_MOST_CAUSES = 5
_QUOTED_ENTRY = re.compile(r'"([^\s"{]+)')


def added_word_warnings(folder: GrammarFolder) -> list[Problem]:
    """A grammar's own warnings are shown on request, but slips in the user's words at once."""
    if added := file_in(Path(), EXTRA_LEXICON):
        return [warning for warning in folder.analyzer.warnings if warning.path == added]
    with_txt = file_in(Path(), f"{EXTRA_LEXICON}.txt")
    return [misnamed(with_txt)] if with_txt else []


class WordHint(NamedTuple):
    word: str
    times: int
    spellings: list[str]
    marker: str
    """The word's `@` marker, if sf.cut lacks it: then no entry or spelling would help."""


class UnknownWords:
    def __init__(self, folder_of: Callable[[Path], GrammarFolder]) -> None:
        self.counts: Counter[str] = Counter()
        self.vocabulary: Counter[str] = Counter()
        """The run's words: the commoner of two likely spellings is offered first."""
        self.details: dict[str, list[str]] = {}
        """What the report says under each word: its places, or the ways it was typed."""
        self._grammars: dict[str, Path] = {}
        self._folder_of = folder_of

    def add(self, word: str, grammar: Path, detail: str | None) -> None:
        self.counts[word] += 1
        self._grammars.setdefault(word, grammar)
        details = self.details.setdefault(word, [])
        if detail:
            details.append(detail)

    def add_spelling(self, word: str, grammar: Path, spelling: str) -> None:
        """Each way of typing the word is listed once, unless it differs only in case."""
        new = spelling.lower() != word.lower() and spelling not in self.details.get(word, ())
        self.add(word, grammar, spelling if new else None)

    def commonest(self, most: int) -> list[WordHint]:
        words = sorted(self.counts, key=lambda word: (-self.counts[word], word))[:most]
        return [
            WordHint(word, self.counts[word], [] if marker else self._spellings(word), marker)
            for word, marker in zip(words, map(self.unknown_marker, words), strict=True)
        ]

    def unknown_marker(self, word: str) -> str:
        base, _, marker = word.rpartition("@")
        if not base or self._folder_of(self._grammars[word]).analyzer.special_forms.form_of(word):
            return ""
        return f"@{marker}"

    def causes(self) -> list[Problem]:
        """Those of the grammars' warnings that may be why a word is unknown."""
        found = []
        for folder in map(self._folder_of, dict.fromkeys(self._grammars.values())):
            found += list(filter(self._explains, folder.analyzer.warnings))[:_MOST_CAUSES]
        return found

    def _spellings(self, word: str) -> list[str]:
        from clanmor.mor.tools.spelling import suggest

        try:
            return suggest(self._folder_of(self._grammars[word]).analyzer, word, self.vocabulary)
        except ClanmorError:
            return []

    def _explains(self, warning: Problem) -> bool:
        """Whether a warning is about a whole file of the grammar, or an unknown word's entry."""
        if Path(warning.path or "").name.lower() == EXTRA_LEXICON:
            return False
        entry = _QUOTED_ENTRY.search(unicodedata.normalize("NFC", warning.cause))
        return warning.line is None or bool(entry and entry[1] in self.counts)

"""MOR: from one token to all its readings."""

from typing import NamedTuple

from clanmor.errors import Problem
from clanmor.mor.automaton import Automaton
from clanmor.mor.output import ReadingWriter
from clanmor.mor.rules.crules import CRules
from clanmor.mor.rules.origins import Origins
from clanmor.mor.rules.source import GrammarFiles
from clanmor.mor.rules.trie import Trie
from clanmor.mor.search import Result, Searcher
from clanmor.mor.special_forms import SpecialForms, TokenResults


class WordAnalysis(NamedTuple):
    """A word typed by a grammar writer: its item, and the result behind each reading."""

    item: str
    results: list[Result]


class Analyzer:
    """A loaded grammar. It remembers no words: callers ask once for each distinct token."""

    def __init__(
        self,
        files: GrammarFiles,
        pinyin: bool,
        trie: Trie,
        origins: Origins,
        crules: CRules,
        special_forms: SpecialForms,
        writer: ReadingWriter,
        warnings: list[Problem],
    ) -> None:
        self.files = files
        self.pinyin = pinyin
        self.trie = trie
        self.origins = origins
        self.crules = crules
        self.special_forms = special_forms
        self.writer = writer
        self.warnings = warnings
        """Those of loading, then any that words have brought to light."""
        self.automaton = Automaton(crules, warnings)
        self.searcher = Searcher(trie, self.automaton)
        self.search = self.searcher.search
        """The bare search, with no special forms, proper nouns or exclusions."""

    def item(
        self, token: str, *, surface_forms: bool = False, proper_nouns: bool = True
    ) -> str | None:
        """The readings joined by `^`; `?|token` if it has none; None if `sf.cut` deletes it."""
        outcome = self.special_forms.look_up(token, self.search, proper_nouns)
        return None if outcome is None else self._item(outcome, surface_forms)

    def readings(self, token: str, *, proper_nouns: bool = True) -> list[str]:
        """The readings one by one; none for an unknown or deleted token."""
        outcome = self.special_forms.look_up(token, self.search, proper_nouns)
        return self.writer.readings(*outcome) if outcome else []

    def look_up(self, word: str, *, surface_forms: bool = False) -> WordAnalysis:
        """As `item`, for the shell and word lists, where `0is` marks an omitted `is`."""
        outcome = self.special_forms.look_up(word, self.search)
        zero = ""
        if outcome and not outcome.results and word.startswith("0") and len(word) > 1:
            zero, outcome = "0", self.special_forms.look_up(word[1:], self.search)
        if outcome is None:
            return WordAnalysis("", [])
        token, results = outcome
        kept = [each for each in results if self.writer.readings(token, [each], surface_forms)]
        readings = [zero + text for text in self.writer.readings(token, kept, surface_forms)]
        return WordAnalysis("^".join(readings) or f"?|{zero}{token}", kept)

    def _item(self, outcome: TokenResults, surface_forms: bool) -> str:
        token, results = outcome
        return "^".join(self.writer.readings(token, results, surface_forms)) or f"?|{token}"

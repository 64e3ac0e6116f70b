"""Words that the grammar does not know: CLAN's .ulx.cex report, and hints on the screen."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from clanmor.cli.console import notice
from clanmor.errors import ClanmorError, Problem
from clanmor.grammar.folder import EXTRA_LEXICON, GrammarFolder
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.rules.source import misnamed
from clanmor.storage.files import make_folder, write_atomically
from clanmor.storage.paths import file_in

_MOST_CAUSES = 5
_QUOTED_ENTRY = re.compile(r'"([^\s"{]+)')


def added_word_warnings(folder: GrammarFolder) -> list[Problem]:
    """A grammar's own warnings are shown on request, but slips in the user's words at once."""
    if added := file_in(Path(), EXTRA_LEXICON):
        return [warning for warning in folder.analyzer.warnings if warning.path == added]
    with_txt = file_in(Path(), f"{EXTRA_LEXICON}.txt")
    return [misnamed(with_txt)] if with_txt else []


def report_path(beside: Path) -> Path:
    return beside.parent / f"{beside.stem}.ulx.cex"


class UnknownWords:
    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.vocabulary: Counter[str] = Counter()
        """The run's words: the commoner of two likely spellings is offered first."""
        self._details: dict[str, list[str]] = {}
        self._grammars: dict[str, Path] = {}

    def add(self, word: str, grammar: Path, detail: str | None) -> None:
        self.counts[word] += 1
        self._grammars.setdefault(word, grammar)
        details = self._details.setdefault(word, [])
        if detail:
            details.append(detail)

    def add_spelling(self, word: str, grammar: Path, spelling: str) -> None:
        """Each way of typing the word is listed once, unless it differs only in case."""
        new = spelling.lower() != word.lower() and spelling not in self._details.get(word, ())
        self.add(word, grammar, spelling if new else None)

    def write(self, beside: Path) -> Path:
        """The report is named after the first transcript. Its entries can go into a lexicon."""
        path = report_path(beside)
        lines = []
        for word in sorted(self._details):
            lines.append(f"{word} {{[scat ?]}}\n")
            lines += (f"        {detail}\n" for detail in self._details[word])
        make_folder(path.parent)
        write_atomically(path, "".join(lines).encode("utf-8", "replace"))
        return path

    def show(self, most: int, analyzer_of: Callable[[Path], Analyzer]) -> None:
        """The commonest, with their counts and likely spellings."""
        from clanmor.mor.tools.spelling import suggest

        commonest = sorted(self.counts, key=lambda word: (-self.counts[word], word))[:most]
        notice("Unknown words:" if len(self.counts) <= most else "The commonest unknown words:")
        for word in commonest:
            try:
                spellings = suggest(analyzer_of(self._grammars[word]), word, self.vocabulary)
            except ClanmorError:
                spellings = []
            hint = f": did you mean {' or '.join(spellings)}?" if spellings else ""
            notice(f"{self.counts[word]:>8,}  {word}{hint}")
        if len(self.counts) > most:
            notice(f"{'':8}  and {len(self.counts) - most:,} more")

    def show_causes(self, analyzer_of: Callable[[Path], Analyzer]) -> None:
        """Those of the grammar's warnings that may be why a word is unknown."""
        for analyzer in map(analyzer_of, dict.fromkeys(self._grammars.values())):
            for warning in list(filter(self._explains, analyzer.warnings))[:_MOST_CAUSES]:
                notice(warning)

    def _explains(self, warning: Problem) -> bool:
        """Whether a warning is about a whole file of the grammar, or an unknown word's entry."""
        if Path(warning.path or "").name.lower() == EXTRA_LEXICON:
            return False
        entry = _QUOTED_ENTRY.search(unicodedata.normalize("NFC", warning.cause))
        return warning.line is None or bool(entry and entry[1] in self.counts)

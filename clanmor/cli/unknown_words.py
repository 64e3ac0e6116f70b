"""Words that the grammar does not know: CLAN's .ulx.cex report, and hints on the screen."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path

from clanmor.chat.files import make_folder, write_atomically
from clanmor.cli.console import notice
from clanmor.errors import ClanmorError
from clanmor.mor.analyzer import Analyzer


class UnknownWords:
    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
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
        path = beside.parent / f"{beside.stem}.ulx.cex"
        lines = []
        for word in sorted(self._details):
            lines.append(f"{word} {{[scat ?]}}\n")
            lines += (f"        {detail}\n" for detail in self._details[word])
        make_folder(path.parent)
        write_atomically(path, "".join(lines).encode("utf-8", "replace"))
        return path

    def show(self, most: int, analyzer_of: Callable[[Path], Analyzer]) -> None:
        """The commonest, with their counts and likely spellings."""
        from clanmor.mor.spelling import suggest

        commonest = sorted(self.counts, key=lambda word: (-self.counts[word], word))[:most]
        notice("Unknown words:" if len(self.counts) <= most else "The commonest unknown words:")
        for word in commonest:
            try:
                spellings = suggest(analyzer_of(self._grammars[word]), word)
            except ClanmorError:
                spellings = []
            hint = f": did you mean {' or '.join(spellings)}?" if spellings else ""
            notice(f"{self.counts[word]:>8,}  {word}{hint}")
        if len(self.counts) > most:
            notice(f"{'':8}  and {len(self.counts) - most:,} more")

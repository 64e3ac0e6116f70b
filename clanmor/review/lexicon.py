"""Adding a word to the lexicon of the working folder, which every grammar reads."""

from collections.abc import Iterable
from pathlib import Path

from clanmor.errors import GrammarError, Problem, UsageError
from clanmor.grammar.catalog import bundled_folder
from clanmor.grammar.folder import EXTRA_LEXICON
from clanmor.storage.encoding import decode
from clanmor.storage.files import numbered_lines, read_bytes, remove_file, write_atomically
from clanmor.storage.paths import file_in


class LexiconAddition:
    """One more line at the end of the file, which can be taken out again."""

    def __init__(self, entry: str) -> None:
        self.path = file_in(Path(), EXTRA_LEXICON) or Path(EXTRA_LEXICON)
        installed = (bundled_folder().resolve(), Path(__file__).resolve().parents[1])
        if any(map(self.path.resolve().is_relative_to, installed)):
            cause = "this folder is part of clanmor itself, and an upgrade would delete the word."
            raise UsageError(cause, remedy="Run the review from a folder of your own.")
        self._old = self._now()
        text, encoding = decode(self._old or b"@UTF8\n", self.path, error=GrammarError)
        newline = "\r\n" if "\r\n" in text else "\n"
        gap = "" if text.endswith(("\n", "\r")) else newline
        self._new = encoding.encode(text + gap + entry + newline, self.path)

    def write(self) -> None:
        write_atomically(self.path, self._new, GrammarError)

    def check(self, warnings: Iterable[Problem]) -> None:
        """Refuse the entry if the grammar, loaded with it, finds fault with its line."""
        last = len(numbered_lines(self.path))
        for warning in warnings:
            if warning.line == last and Path(warning.path or "").name == self.path.name:
                raise UsageError(warning.cause, remedy=warning.remedy)

    def remove(self) -> None:
        if self._now() != self._new:
            cause = "another program has changed the file, so the word was not taken out."
            raise GrammarError(cause, self.path, remedy="Delete its line in an editor.")
        if self._old is None:
            remove_file(self.path)
        else:
            write_atomically(self.path, self._old, GrammarError)

    def _now(self) -> bytes | None:
        return read_bytes(self.path, GrammarError) if self.path.exists() else None

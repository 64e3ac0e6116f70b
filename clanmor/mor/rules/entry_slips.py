"""Entries that load, but are unlikely to do what their writer meant."""

from collections.abc import Iterator
from pathlib import Path

from clanmor.errors import Problem
from clanmor.mor.rules.categories import Category
from clanmor.mor.rules.lexicon import Entry, written_surface
from clanmor.mor.rules.source import EN_DASH, quoted
from clanmor.mor.rules.trie import Trie

_LINES_NAMED = 10


class EntrySlips:
    def __init__(self) -> None:
        self.without_scat: list[tuple[list[Category], Problem]] = []
        """The allomorphs' categories, and the warning to give unless a c-rule asks for one."""
        self._with_hyphen: list[Entry] = []

    def note(self, entry: Entry, made: list[Category]) -> None:
        """`made` is the categories of its allomorphs, to which an a-rule may have added a scat."""
        if entry.compound:
            return
        if "[scat " not in entry.category and made and not any("[scat " in c for c in made):
            warning = entry.source.problem(
                f"The entry {quoted(entry.source.text)} has no scat, which is its part of speech, "
                "and no c-rule asks for its other pairs.",
                "Add one, as in {[scat n]}.",
            )
            self.without_scat.append((made, warning))
        if EN_DASH in entry.surface:
            written = written_surface(entry.source.text)
            if written.strip("-") not in ("", written):
                self._with_hyphen.append(entry)

    def hyphen_warnings(self, trie: Trie) -> Iterator[Problem]:
        """One for each file, since a corpus may write all its affixes with hyphens."""
        by_file: dict[Path, dict[int, Entry]] = {}
        for entry in self._with_hyphen:
            if not trie.allomorphs(entry.surface.strip(EN_DASH)):
                by_file.setdefault(entry.source.path, {}).setdefault(entry.source.line, entry)
        for entries in by_file.values():
            source = next(iter(entries.values())).source
            cause = f"The entry {quoted(source.text)} matches only words typed with that hyphen."
            if others := list(map(str, entries))[1:]:
                named = ", ".join(others[:_LINES_NAMED]) + ", ..." * (len(others) > _LINES_NAMED)
                cause += f" The same holds for line{'s' * (len(others) > 1)} {named}."
            yield source.problem(
                cause,
                f"Write {written_surface(source.text).strip('-')}, as it is the c-rules that make "
                f"it an affix; or, if the hyphen is meant, write it as an en dash ({EN_DASH}).",
            )

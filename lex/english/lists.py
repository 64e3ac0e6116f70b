"""The lists that are edited directly: those in this folder, and the grammar's function words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lex.english.entry import Entry, Word

HERE = Path(__file__).parent
GENERATED = "open-"
"""How the names of generated lexicon files begin."""
# Affixes are not words, and a sound may well be a noun or a verb too.
_NOT_RESERVED = ("affixes.cut", "sounds.cut")


@dataclass
class Lists:
    words: set[Word]
    """Additions that are analysed like any other word."""
    additions: list[Entry]
    """Those that come with an analysis."""
    exclusions: set[Word]
    """The class `*` stands for all, and `-x` for the affix x."""
    verbs: dict[str, tuple[list[str], list[str]]]
    """The pasts and past participles of irregular verbs."""
    plurals: dict[str, str]
    reserved: dict[str, set[str]]
    """The stems of each function word. These get open-class readings only from the additions."""
    sounds: set[str]

    def excludes(self, word: Word) -> bool:
        return word in self.exclusions or Word(word.spelling, "*") in self.exclusions


def read_lists(lexicon: Path) -> Lists:
    reserved: dict[str, set[str]] = {}
    for path in sorted(lexicon.glob("*.cut")):
        if not path.name.startswith(GENERATED) and path.name not in _NOT_RESERVED:
            for surface, stem in cut_entries(path):
                reserved.setdefault(surface, set()).add(stem)
    additions = list(_classed(HERE / "additions.txt"))
    bare = {(head, word) for head, word in additions if " " not in head and "=" not in word}
    return Lists(
        words={Word(word, head) for head, word in bare},
        additions=[_addition(*pair) for pair in additions if pair not in bare],
        exclusions={Word(word, head) for head, word in _classed(HERE / "exclusions.txt")},
        verbs={
            base: (_variants(past), _variants(participle))
            for base, past, participle in map(str.split, _lines(HERE / "irregular-verbs.txt"))
        },
        plurals={row[0]: row[1] for row in map(str.split, _lines(HERE / "irregular-nouns.txt"))},
        reserved=reserved,
        sounds={surface.replace("+", "") for surface, _ in cut_entries(lexicon / "sounds.cut")},
    )


def _lines(path: Path) -> list[str]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line.strip() and line[0] not in "#%@"]


def cut_entries(path: Path) -> Iterator[tuple[str, str]]:
    for line in _lines(path):
        surface, stem = line.split()[0], re.search('"(.*)"', line)
        yield surface, stem[1] if stem else surface


def _classed(path: Path) -> Iterator[tuple[str, str]]:
    for line in _lines(path):
        head, _, words = line.partition(": ")
        for word in words.split():
            yield head, word


def _addition(head: str, word: str) -> Entry:
    scat, _, comp = head.partition(" ")
    surface, _, analysis = word.partition("=")
    return Entry.analysed(surface, scat, analysis or surface, comp)


def _variants(forms: str) -> list[str]:
    return [] if forms == "-" else forms.split("/")

"""A line of the lexicon."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

Pairs = tuple[tuple[str, str], ...]

_GROUP = re.compile(r"\{\[scat ([^\]]+)\]")


class LexiconLine(NamedTuple):
    surface: str
    scat: str
    pairs: Pairs = ()
    stem: str = ""

    @property
    def lexeme(self) -> tuple[str, str]:
        """The class and stem that its readings have: `("v", "canta")`."""
        bare = self.surface.removesuffix("r") if self.scat == "v" else self.surface
        return self.scat, self.stem or bare

    def value(self, name: str) -> str:
        return dict(self.pairs).get(name, "")

    def __str__(self) -> str:
        category = " ".join(f"[{n} {v}]" for n, v in (("scat", self.scat), *self.pairs))
        return f"{self.surface}\t{{{category}}}" + (f'\t"{self.stem}"' if self.stem else "")


def listed_words(files: Iterable[Path], holding: str = "") -> set[tuple[str, str]]:
    """The surface and class of each whole word or infinitive in these lexicon files."""
    return {
        (line.split()[0], scat)
        for path in files
        for line in path.read_text(encoding="utf-8").splitlines()
        if holding in line and not re.search(r"^[%@]|\[(affix|bound|stem) |\[scat pfx", line)
        for scat in _GROUP.findall(line)
    }


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def table_rows(name: str) -> list[list[str]]:
    """The words of each line of one of this folder's lists, without comments."""
    lines = Path(__file__).with_name(name).read_text(encoding="utf-8").splitlines()
    return [words for line in lines if (words := line.partition("#")[0].split())]

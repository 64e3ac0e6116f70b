"""SCOWL: which spellings exist, and how common each is."""

import unicodedata
from pathlib import Path

DIALECTS = ("english", "american", "british", "british_z", "variant_1", "british_variant_1")
RAREST = 70
UNLISTED = 99


class Levels(dict[str, int]):
    """SCOWL's size class of each word, from 10 (the commonest) to 70."""

    def __missing__(self, word: str) -> int:
        return UNLISTED

    def up_to(self, level: int) -> set[str]:
        return {word for word, own in self.items() if own <= level}


def read_scowl(folder: Path) -> Levels:
    levels = Levels()
    for path in sorted(folder.glob("*-words.*")):
        level = int(path.suffix[1:])
        if path.name.partition("-")[0] in DIALECTS and level <= RAREST:
            for word in path.read_text(encoding="utf-8").split():
                if word.isalpha() and word.islower():
                    for spelling in (word, _without_accents(word)):
                        levels[spelling] = min(level, levels[spelling])
    return levels


def _without_accents(word: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))

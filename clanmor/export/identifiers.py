"""From a file's name to the beginning of its ids."""

import re
import unicodedata
from pathlib import PurePath

_LATIN_ACCENTS = re.compile("(?<=[A-Za-z])[\u0300-\u036f]+")
_PUNCTUATION = re.compile(r"[^A-Za-z0-9_\x80-\U0010ffff]+")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")


def file_identifier(name: str) -> str:
    """A name that XML and CoNLL-U both allow. It has no dash or dot, which ids add.

    XML tools disagree on which other letters a name may have, so `小明` is `u5c0fu660e`.
    """
    letters = _LATIN_ACCENTS.sub("", unicodedata.normalize("NFKD", PurePath(name).stem))
    base = _NOT_ASCII.sub(lambda char: f"u{ord(char[0]):04x}", _PUNCTUATION.sub("_", letters))
    return base if base[:1].isalpha() else f"t{base}"


class Identifiers:
    """Keeps apart the files of one export, even where each is written by itself."""

    def __init__(self) -> None:
        self._copies: dict[str, int] = {}

    def distinct(self, identifier: str) -> str:
        copies = self._copies[identifier] = self._copies.get(identifier, 0) + 1
        return identifier if copies == 1 else f"{identifier}.{copies}"

"""The typed form of a %mor item. `str()` of any part gives back exactly the text it came from."""

import re
from dataclasses import dataclass
from typing import NamedTuple

# A `$` or `~` with no category after it belongs to a gloss or stem.
_CLITIC_JOINER = re.compile(r"([~$])(?=[^~$|]*\|)")
COMPOUND_JOINER = re.compile(r"\+(?=[^+|]*\|)")
_AFFIX = re.compile(r"([-&])([^-&]*)")
_STEM = re.compile(r"(?s).?[^-&]*")


class Affix(NamedTuple):
    joiner: str
    """`-` for a suffix, which MLU counts, or `&` for a feature fused with the stem."""
    name: str

    def __str__(self) -> str:
        return self.joiner + self.name


@dataclass(frozen=True, slots=True)
class Chunk:
    """A word or one clitic, which takes one %gra item: `un#v|tie-PAST=loosen`.

    A terminator has no category. A compound has `parts`, and takes its stem (`bird+house`)
    from them all and its affixes and gloss from the last.
    """

    category: str | None
    stem: str
    prefixes: tuple[str, ...] = ()
    affixes: tuple[Affix, ...] = ()
    gloss: str | None = None
    parts: tuple["Chunk", ...] = ()

    @classmethod
    def parse(cls, text: str) -> "Chunk":
        head, bar, rest = text.partition("|")
        if not bar:
            return cls(None, text)
        *prefixes, category = head.split("#")
        before, *part_texts = COMPOUND_JOINER.split(rest)
        if part_texts and not before:
            parts = tuple(map(cls.parse, part_texts))
            stem = "+".join(part.stem for part in parts)
            return cls(category, stem, tuple(prefixes), parts[-1].affixes, parts[-1].gloss, parts)
        form, equals, gloss = rest.partition("=")
        stem = _STEM.findall(form)[0]
        affixes = tuple(Affix(*found) for found in _AFFIX.findall(form, len(stem)))
        return cls(category, stem, tuple(prefixes), affixes, gloss if equals else None)

    @property
    def suffixes(self) -> tuple[str, ...]:
        return tuple(affix.name for affix in self.affixes if affix.joiner == "-")

    @property
    def fused_features(self) -> tuple[str, ...]:
        return tuple(affix.name for affix in self.affixes if affix.joiner == "&")

    def __str__(self) -> str:
        if self.category is None:
            return self.stem
        head = "#".join((*self.prefixes, self.category))
        if self.parts:
            return head + "|" + "".join(f"+{part}" for part in self.parts)
        gloss = "" if self.gloss is None else f"={self.gloss}"
        return f"{head}|{self.stem}{''.join(map(str, self.affixes))}{gloss}"


@dataclass(frozen=True, slots=True)
class Reading:
    """One analysis of a word, with its clitics: `pro|le$v|voir`, `pro|it~cop|be&3S`."""

    host: Chunk
    preclitics: tuple[Chunk, ...] = ()
    postclitics: tuple[Chunk, ...] = ()

    @classmethod
    def parse(cls, text: str) -> "Reading":
        pieces = _CLITIC_JOINER.split(text)
        host = 0
        while pieces[host + 1 : host + 2] == ["$"]:
            host += 2
        # A `$` after a postclitic has no meaning in CHAT, and stays in that clitic's text.
        after = re.split(r"~(?=[^~$|]*\|)", "".join(pieces[host:]))
        first, *postclitics = map(Chunk.parse, after)
        return cls(first, tuple(map(Chunk.parse, pieces[:host:2])), tuple(postclitics))

    @property
    def chunks(self) -> tuple[Chunk, ...]:
        return (*self.preclitics, self.host, *self.postclitics)

    @property
    def category(self) -> str | None:
        return self.host.category

    @property
    def stem(self) -> str:
        return self.host.stem

    def __str__(self) -> str:
        before = "".join(f"{chunk}$" for chunk in self.preclitics)
        return before + "~".join(map(str, (self.host, *self.postclitics)))


@dataclass(frozen=True, slots=True)
class Item:
    """All that stands for one word on %mor: one reading, or several joined by `^`."""

    readings: tuple[Reading, ...]

    @classmethod
    def parse(cls, text: str) -> "Item":
        return cls(tuple(map(Reading.parse, alternatives(text))))

    def __str__(self) -> str:
        return "^".join(map(str, self.readings))


def alternatives(item: str) -> list[str]:
    """The text of each reading of an item."""
    return [item] if item.startswith("+") else item.split("^")


def chunks(item: str) -> list[str]:
    """The text of each word and clitic of an item's first reading."""
    return chunks_and_joiners(item)[::2]


def chunks_and_joiners(item: str) -> list[str]:
    """The same, with the `~` or `$` between each two."""
    return _CLITIC_JOINER.split(alternatives(item)[0])


def is_unknown(item: str) -> bool:
    return item.startswith("?|")

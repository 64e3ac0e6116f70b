"""What the native tagger knows of a word and of its readings, as hashes of their traits.

Traits come from the spelling and from MOR's item alone, so a word or tag that no training
set held is described like any other. Changing a trait changes the model format.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from struct import Struct
from typing import NamedTuple
from zlib import crc32

from clanmor.chat.item import alternatives, chunks, is_unknown

WORD_TRAITS = ("word", "tags", "classes", "end1", "end2", "end3", "start", "shape")


class _ReadingTraits(NamedTuple):
    """The examples are for `pro:per|it~cop|be&3S`."""

    reading: str
    lexeme: str  # pro:per|it~cop|be
    tag: str  # pro:per~cop|be&3S
    pos: str  # pro:per~cop
    major: str  # pro~cop
    head: str  # pro:per
    tail: str  # cop|be, but for a word with no postclitic its category
    affixes: str  # &3S
    build: str  # how many prefixes, suffixes and clitics it has, and whether it is a compound
    final: str  # cop
    core: str  # cop|be
    inflected: str  # cop&3S


READING_TRAITS = _ReadingTraits._fields
ROLES = ("verb", "aside", "nominal", "stop")
"""Kinds of word that features look for at a distance, or look past."""

# These category names are shared by MOR grammars of every language, and by UD.
_ROLE_CATEGORIES = {
    "verb": {"v", "verb", "aux", "cop", "mod", "part", "imp"},
    "aside": {"adv", "neg", "co", "intj", "fil", "post", "bq", "eq"},
    "nominal": {"n", "noun", "propn", "pro", "pron"},
    "stop": {"cm", "beg", "end"},
}
_AFFIX = re.compile(r"[-&]")
_WORD_ROW = Struct(f"<{len(WORD_TRAITS)}I")
_READING_ROW = Struct(f"<{len(READING_TRAITS) + 1}I")
_CACHE_SIZE = 60_000


class HashedReading(NamedTuple):
    tag: str
    pos: str
    row: bytes
    """A hash for each of READING_TRAITS, then a bit for each of ROLES."""


class WordType(NamedTuple):
    readings: Sequence[str]
    row: bytes
    """A hash for each of WORD_TRAITS."""
    reading_rows: bytes


def is_open_class(category: str) -> bool:
    """Whether a guess could put this in place of the `?` and leave a sound item of one chunk."""
    return bool(re.fullmatch(r"\w[\w:]{0,50}", category))


@lru_cache(maxsize=_CACHE_SIZE)
def describe_word(word: str, item: str, open_classes: tuple[str, ...]) -> WordType:
    """An unknown word gets a reading for each open class, and is known by its spelling only."""
    lower = word.lower()
    unknown = is_unknown(item)
    if unknown and open_classes:
        readings = [category + item[1:] for category in open_classes]
    else:
        readings = list(dict.fromkeys(alternatives(item)))
    described = [describe_reading(reading) for reading in readings]
    traits = (
        "?|" if unknown else lower,
        "?|" if unknown else "^".join(sorted({reading.tag for reading in described})),
        "?|" if unknown else "^".join(sorted({reading.pos for reading in described})),
        lower[-1:],
        lower[-2:],
        lower[-3:],
        lower[:1],
        f"{word != lower}{min(len(word), 6)}{unknown}",
    )
    row = _WORD_ROW.pack(*_hashes(traits))
    return WordType(readings, row, b"".join([reading.row for reading in described]))


@lru_cache(maxsize=_CACHE_SIZE)
def describe_reading(reading: str) -> HashedReading:
    if "|" not in reading:
        return HashedReading(reading, reading, _reading_row([reading] * len(READING_TRAITS), _STOP))
    first, *clitics = map(_split_part, chunks(reading))
    prefixes, head, stem, affixes = first
    tag, pos, major, lexeme = head + affixes, head, head.partition(":")[0], f"{head}|{stem}"
    final, tail, core, roles = head, head, lexeme, _roles(head)
    for _, final, clitic, affixes in clitics:
        core = f"{final}|{clitic}"
        # After a proclitic comes an open-class host, whose stem would make the tag too rare.
        tail = final if "$" in reading else core
        tag += f"~{tail}{affixes}"
        pos += f"~{final}"
        major += f"~{final.partition(':')[0]}"
        lexeme += f"~{core}"
        roles |= _roles(final) & ~_ASIDE
    build = f"{prefixes.count('#')} {affixes.count('-')} {len(clitics) + 1} {stem[:1] == '+'}"
    traits = _ReadingTraits(
        reading, lexeme, tag, pos, major, head, tail, affixes, build, final, core, final + affixes
    )
    return HashedReading(tag, pos, _reading_row(traits, roles))


def _split_part(part: str) -> tuple[str, str, str, str]:
    """The prefixes, category, stem and further affixes of a word or clitic."""
    front, _, rest = part.partition("=")[0].partition("|")
    prefixes, mark, category = front.rpartition("#")
    affix = _AFFIX.search(rest, rest.rfind("|") + 1)
    end = affix.start() if affix else len(rest)
    return prefixes + mark, category, rest[:end], rest[end:]


@lru_cache(maxsize=1000)
def _roles(category: str) -> int:
    major = category.partition(":")[0]
    return sum(role_bit(role) for role in ROLES if major in _ROLE_CATEGORIES[role])


def role_bit(role: str) -> int:
    return 1 << ROLES.index(role)


def _reading_row(traits: Sequence[str], roles: int) -> bytes:
    return _READING_ROW.pack(*_hashes(traits), roles)


def _hashes(traits: Sequence[str]) -> list[int]:
    return [crc32(trait.encode("utf-8", "replace")) for trait in traits]


_ASIDE = role_bit("aside")
_STOP = role_bit("stop")

"""What a source says about an utterance, and which of MOR's readings agree with it."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from clanmor.stages import Items, Tree, Words

INFLECTIONS = frozenset({"PL", "3S", "PAST", "PASTP", "PRESP", "CP", "SP", "POSS"})


class Chunk(NamedTuple):
    """A word or clitic of a %mor item. The terminator has no tag."""

    tag: str
    stem: str
    inflection: frozenset[str]


class Wanted(NamedTuple):
    """The tags that a chunk may have. Stem and inflection, if known, only break ties."""

    tags: frozenset[str]
    stem: str = ""
    inflection: frozenset[str] | None = None


class Source(NamedTuple):
    """An utterance in another scheme: for each word its wanted chunks, and a tree over them."""

    words: Words
    wanted: tuple[tuple[Wanted, ...], ...]
    tree: Tree | None


class Example(NamedTuple):
    """An utterance in the current scheme. A word with no acceptable reading is unlabelled."""

    words: Words
    acceptable: tuple[tuple[str, ...], ...]


class Parsed(NamedTuple):
    """An utterance in the current scheme with one reading a word, and its tree."""

    words: Words
    items: Items
    tree: Tree


def tags(names: str) -> frozenset[str]:
    return frozenset(names.split())


def split_chunks(reading: str) -> list[str]:
    return re.split(r"[~$](?=[^~$|]*\|)", reading)


@cache
def chunks(reading: str) -> tuple[Chunk, ...]:
    found = []
    for text in split_chunks(reading):
        tag, bar, rest = text.partition("|")
        stem, *features = re.split("[-&=]", rest)
        inflection = INFLECTIONS.intersection(features)
        found.append(Chunk(tag.rpartition("#")[2] if bar else "", stem, inflection))
    return tuple(found)


def wanted_like(reading: str) -> tuple[Wanted, ...]:
    return tuple(Wanted(frozenset({c.tag}), c.stem, c.inflection) for c in chunks(reading))


@cache
def acceptable(item: str, wanted: tuple[Wanted, ...]) -> tuple[str, ...]:
    """The readings of MOR's item that have the wanted tags, narrowed by stem and inflection."""
    readings = [reading for reading in item.split("^") if _has_tags(chunks(reading), wanted)]
    mismatches = [_mismatches(chunks(reading), wanted) for reading in readings]
    fewest = min(mismatches, default=0)
    return tuple(r for r, count in zip(readings, mismatches, strict=True) if count == fewest)


def _has_tags(found: Sequence[Chunk], wanted: Sequence[Wanted]) -> bool:
    if len(found) == len(wanted) + 1 and found[-1].tag == "inf":
        found = found[:-1]  # older transcripts code have_to as one chunk
    return len(found) == len(wanted) and all(
        chunk.tag in want.tags for chunk, want in zip(found, wanted, strict=True)
    )


def _mismatches(found: Sequence[Chunk], wanted: Sequence[Wanted]) -> int:
    return sum(
        (want.stem not in ("", chunk.stem)) + (want.inflection not in (None, chunk.inflection))
        for chunk, want in zip(found, wanted, strict=False)
    )

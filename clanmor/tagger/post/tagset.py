"""From a %mor item to POST's tags, and from a tag back to the readings that bear it.

A tag is a reading's category with those of its affixes, and its stem, that the database lists as
features. If `PL` and `3S` are, `n|dog-DIM-PL` has the tag `n-PL`, and the clitic group
`pro|it~cop|be&3S` has the one tag `multicat//pro/cop&3S`.

POST cuts items up in its own way, which decides its choices, so `chat.item` cannot serve here.
"""

import re
import string
from collections.abc import Callable, Iterable, Sequence
from os import PathLike
from typing import NamedTuple

from clanmor.storage.files import numbered_lines

PCT_TAG = "pct"
EDGE_WORD = "."
"""What POST puts before an utterance, and after one that has no terminator."""
GROUP_MARK = "multicat//"

_ASCII_UPPER = str.maketrans(string.ascii_lowercase, string.ascii_uppercase)
_PUNCTUATION = string.punctuation.replace("*", "")
_SUFFIX = re.compile(r"[-&][^-&]*")
_CLITIC_BOUNDARY = re.compile(r"(?=[~$])")


def caseless(text: str) -> str:
    """CLAN folds the case of ASCII letters only."""
    return text.upper() if text.isascii() else text.translate(_ASCII_UPPER)


class PostReading(NamedTuple):
    """One alternative of an item. A clitic group has its whole tag as its category."""

    category: str
    prefixes: tuple[str, ...] = ()
    stem: str | None = None
    suffixes: tuple[str, ...] = ()
    """Each with its `-` or `&`."""
    gloss: str = ""

    def __str__(self) -> str:
        head = "#".join((*self.prefixes, self.category))
        stem = "" if self.stem is None else f"|{self.stem}"
        return f"{head}{stem}{''.join(self.suffixes)}{self.gloss}"

    @property
    def affixes(self) -> list[str]:
        return [*self.prefixes, *(suffix[1:] for suffix in self.suffixes)]

    @property
    def is_group(self) -> bool:
        return self.category.startswith(GROUP_MARK)

    @property
    def is_punctuation(self) -> bool:
        return not (self.category + (self.stem or "")).strip(_PUNCTUATION)

    @property
    def is_unknown(self) -> bool:
        return self.category == "?" and self.stem not in (None, "?")

    def keeping(self, wanted: Callable[[str], bool]) -> "PostReading":
        """The reading with only the wanted affixes."""
        if not (self.prefixes or self.suffixes):
            return self
        prefixes = tuple(filter(wanted, self.prefixes))
        suffixes = tuple(suffix for suffix in self.suffixes if wanted(suffix[1:]))
        return PostReading(self.category, prefixes, self.stem, suffixes, self.gloss)

    def order(self) -> tuple[str, int, tuple[str, ...], bool, str]:
        """Readings with the same order count as the same."""
        category, prefixes, stem, suffixes, _ = self
        affixes = tuple(map(caseless, self.affixes)) if prefixes or suffixes else ()
        return caseless(category), len(affixes), affixes, stem is not None, caseless(stem or "")


def parse_reading(text: str) -> PostReading:
    """An alternative without clitics, or one part of a clitic group."""
    body, equals, gloss = text.partition("=")
    head, bar, rest = body.partition("|")
    if bar:
        # The inner suffixes of a compound belong to its stem.
        start = max(rest.rfind("|"), rest.rfind("+")) if rest.startswith("+") else 0
        suffixes = _SUFFIX.findall(rest, start)
        stem = rest[: len(rest) - sum(map(len, suffixes))]
    else:
        head = body.partition("-" if "-" in body else "&")[0]
        stem, suffixes = None, _SUFFIX.findall(body, len(head))
    *prefixes, category = head.split("#")
    return PostReading(category, tuple(prefixes), stem, tuple(suffixes), equals + gloss)


def alternatives(item: str) -> list[str]:
    return [item] if item.startswith("+") else [text for text in item.split("^") if text] or [item]


def brill_sees_words(main_line: str) -> bool:
    """After a final bullet or postcode CLAN miscounts the words, so Brill rules get the stems."""
    return main_line.rstrip().endswith((".", "?", "!"))


def spellings(spoken: Sequence[str], items: Sequence[str]) -> list[str]:
    """The words, after the punctuation put in front: as spoken if that aligns, else the stems."""
    if len(spoken) != len(items):
        firsts = (re.split("[~$]", alternatives(item)[0])[0] for item in items)
        spoken = [parse_reading(first).stem or first for first in firsts]
    return [EDGE_WORD, *spoken]


def sorted_form(readings: Iterable[PostReading]) -> list[PostReading]:
    """In POST's order, with only the first of those that count as the same."""
    listed = list(readings)
    if len(listed) == 1:
        return listed
    first = {reading.order(): reading for reading in reversed(listed)}
    return [first[order] for order in sorted(first)]


def taking_part(items: Sequence[str]) -> list[int]:
    """The positions of the items that are tagged: not pauses, stray affixes or `[codes]`."""
    positions = []
    last_closer = max((at for at, item in enumerate(items) if "]" in item), default=-1)
    in_code = False
    for position, item in enumerate(items):
        if in_code or item.startswith("["):
            in_code = "]" not in item and position < last_closer
        elif item[:1] not in ":()-":
            positions.append(position)
    return positions


def read_affix_list(path: str | PathLike[str]) -> list[str]:
    """The first word of each line of a file such as tags.cut."""
    lines = [line.split() for _, line in numbered_lines(path)]
    return [words[0] for words in lines if words and not words[0].startswith("%")]


class TagFeatures:
    """The affixes and stems that belong to a tag. Everything else about a reading is ignored."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = {caseless(name) for name in names}

    def has(self, name: str) -> bool:
        return caseless(name) in self._names

    def read(self, alternative: str) -> PostReading:
        if "~" not in alternative and "$" not in alternative:
            return parse_reading(alternative)
        if alternative.startswith("?|"):
            return PostReading("?", stem=alternative[2:])
        first, *others = (parse_reading(part) for part in re.split("[~$]", alternative))
        tags = (str(self.tag(part)) for part in (first._replace(prefixes=()), *others))
        category = GROUP_MARK + "/".join(tags).replace("|", "-")
        *earlier, last = _CLITIC_BOUNDARY.split(alternative.partition("=")[0])
        final = parse_reading(last)
        final = final._replace(suffixes=final.keeping(self.has).suffixes)
        return PostReading(category, stem="+" + "\x01".join((*earlier, str(final))))

    def tag(self, reading: PostReading) -> PostReading:
        if reading.is_punctuation:
            return PostReading(PCT_TAG)
        category, prefixes, stem, suffixes, _ = reading.keeping(self.has)
        return PostReading(category, prefixes, stem if stem and self.has(stem) else None, suffixes)

    def word_key(self, readings: Iterable[PostReading]) -> list[PostReading]:
        """Joined by `^`, these name the word in the table of word frequencies."""
        return sorted_form([PostReading(*reading.keeping(self.has)[:4]) for reading in readings])

    def tags(self, readings: Iterable[PostReading]) -> list[PostReading]:
        return sorted_form(map(self.tag, readings))

    def bears(self, reading: PostReading, tag: PostReading) -> bool:
        """Whether a plain reading is printed when the tag wins."""
        if caseless(reading.category) != caseless(tag.category):
            return False
        if not (reading.prefixes or reading.suffixes or tag.prefixes or tag.suffixes or tag.stem):
            return True
        names = tag.affixes if tag.stem is None else [*tag.affixes, tag.stem]
        own = {caseless(name) for name in (*reading.affixes, reading.stem or "")}
        return all(caseless(name) in own for name in names) and all(
            affix in names for affix in reading.affixes if self.has(affix)
        )


class PostWord:
    """An item as the tagger sees it."""

    __slots__ = ("_features", "_shown", "is_unknown", "item", "key", "readings", "tags")

    def __init__(
        self, item: str, features: TagFeatures, shown: Callable[[str], bool] | None
    ) -> None:
        """`shown` tells which affixes to print; None stands for all."""
        self.item, self._features, self._shown = item, features, shown
        self.readings = [features.read(text) for text in alternatives(item)]
        self.is_unknown = self.readings[0].is_unknown
        self.key = features.word_key(self.readings)
        self.tags = {str(tag): tag for tag in features.tags(self.key)}

    def printed(self, tag: str) -> str:
        """What is left of the item when the tag wins."""
        if self.is_unknown or tag == PCT_TAG or tag not in self.tags:
            return self.item
        if len(self.readings) == 1 and not self._shown:
            return self.item
        winner = self.tags[tag]
        if winner.is_group:
            categories = [reading.category for reading in self.readings]
            return alternatives(self.item)[categories.index(tag)]
        kept = [reading for reading in self.readings if self._features.bears(reading, winner)]
        if self._shown:
            kept = [reading.keeping(self._shown) for reading in kept]
        return "^".join(sorted(dict.fromkeys(map(str, kept)), key=caseless))

    def guessed(self, tag: str) -> str:
        """An unknown word, given the tag's category: `?|zorp` and `n-PL` make `n|zorp`."""
        first_part = tag.removeprefix(GROUP_MARK).partition("/")[0]
        category = re.split("[-&|]", first_part.partition("|")[0].rpartition("#")[2])[0]
        return self.item.replace("?", "unk" if category in (PCT_TAG, "") else category, 1)

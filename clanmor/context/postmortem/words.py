"""The words that POSTMORTEM's rules see in a tier."""

import re
from collections.abc import Sequence

_CODE = r"\[[^][]*\]"
_ITEM = re.compile(rf"([ \t\r\n]*)((?:{_CODE}|[^ \t\r\n])+)")
_CLITIC = re.compile(rf"{_CODE}|((?:(?!{_CODE})[^~])+)")
_MARKS = ",‡“”"
_INTERRUPTIONS = ("+...", "+/.", "+//.", "+/?", "+//?")

Span = tuple[int, int]


def split_tier(text: str) -> tuple[tuple[str, ...], set[int]]:
    """A tier's items, each `[code]` whole, and the places of those after more than one blank."""
    found = _ITEM.findall(text.rstrip(" \t\r\n"))
    set_apart = {place for place, (blanks, _) in enumerate(found) if len(blanks) > 1}
    return tuple(item for _, item in found), set_apart


def clitic_spans(item: str) -> list[Span]:
    """Where an item's words are, leaving out codes, quotation marks and bare separators."""
    spans = []
    for found in _CLITIC.finditer(item):
        word = (found[1] or "").strip(_MARKS)
        if word.strip("‘’") and not word.startswith(("bq|", "eq|")):
            start = item.index(word, found.start())
            spans.append((start, start + len(word)))
    return spans


def interruptions(items: Sequence[str]) -> list[int]:
    return [place for place, item in enumerate(items) if item.startswith(_INTERRUPTIONS)]

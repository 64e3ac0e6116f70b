"""Putting `w` and `pc` tags into the text of a file, and changing nothing else.

A token is a range of its passage. Where a tag lies within that range, each side is a piece with
an element of its own: `<hi><w part="I">fox</w></hi><w part="F">es</w>`. An entity is never cut,
so tokens that share one share an element.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, filterfalse

from clanmor.adorn.passages import Passage, Stretch
from clanmor.adorn.words import TextToken
from clanmor.chat.item import chunks
from clanmor.chat.notation import parse_chunk
from clanmor.export.tei import ID_STEP, analysis_attributes, attributes

_CDATA_START, _CDATA_END = "<![CDATA[", "]]>"


@dataclass(slots=True)
class _TokenPiece:
    """What one element holds. Places are in the passage."""

    first: Stretch
    start: int
    last: Stretch
    end: int


class Markup:
    def __init__(self, text: str, identifier: str, is_ud: bool) -> None:
        self.counts: Counter[str] = Counter()
        self.unknown: Counter[str] = Counter()
        self._text, self._is_ud = text, is_ud
        self._insertions: dict[int, str] = {}
        self._inside_cdata: set[int] = set()
        taken = set(re.findall(rf"{re.escape(identifier)}-[0-9]+", text))
        ids = map(f"{identifier}-%06d".__mod__, count(ID_STEP, ID_STEP))
        self._ids = filterfalse(taken.__contains__, ids)

    def add(self, passage: Passage, tokens: Sequence[TextToken]) -> None:
        marked = []
        for group, pieces in _grouped(passage, tokens):
            self._add_elements(group, pieces)
            marked += group
        self.counts["words"] += sum(token.is_word for token in marked)
        self.counts["sentences"] += sum(token.ends_sentence for token in marked)
        self.unknown.update(token.form for token in marked if token.is_unknown)

    def result(self) -> str:
        parts: list[str] = []
        done = 0
        for place in sorted(self._insertions):
            tags = self._insertions[place]
            if place in self._inside_cdata:
                tags = f"{_CDATA_END}{tags}{_CDATA_START}"
            parts += self._text[done:place], tags
            done = place
        return "".join([*parts, self._text[done:]])

    def _add_elements(self, group: list[TextToken], pieces: list[_TokenPiece]) -> None:
        identifier, first, last = next(self._ids), group[0], group[-1]
        items, ends = first.item, first.ends_sentence
        if first is not last:
            items = " ".join(token.item for token in group if token.is_word)
            ends = any(token.ends_sentence for token in group)
        about = items and _word_attributes(items, self._is_ud)
        for number, piece in enumerate(pieces, 1):
            # In a variant, the rest of the word may lie outside: t<sic>eh</sic>.
            is_first, is_last = piece.start <= first.start, piece.end >= last.end
            part = "" if is_first and is_last else "I" if is_first else "F" if is_last else "M"
            _, _, prefix, declaration = piece.first.setting
            name = prefix + ("w" if items else "pc")
            own = f'.{number}" part="{part}"' if part else '"'
            unit = ' unit="sentence"' if ends and is_last and not items else ""
            opening = f'<{name}{declaration} xml:id="{identifier}{own}{about}{unit}>'
            closing = f"</{name}>"
            if ends and is_last and items:  # a `w` cannot have `unit`
                closing += f'<{prefix}pc{declaration} xml:id="{next(self._ids)}" unit="sentence"/>'
            self._insert(piece.first, piece.start, opening)
            self._insert(piece.last, piece.end, closing)

    def _insert(self, stretch: Stretch, position: int, tag: str) -> None:
        is_cdata = stretch.kind == "cdata"
        if position == stretch.end:
            place = stretch.file_end + is_cdata * len(_CDATA_END)
        elif position == stretch.start:
            place = stretch.file_start - is_cdata * len(_CDATA_START)
        else:
            place = stretch.file_start + position - stretch.start
            if is_cdata:
                self._inside_cdata.add(place)
        self._insertions[place] = self._insertions.get(place, "") + tag


def _grouped(
    passage: Passage, tokens: Sequence[TextToken]
) -> Iterator[tuple[list[TextToken], list[_TokenPiece]]]:
    """Each token with its pieces; several together if they share an entity."""
    group: list[TextToken] = []
    held: list[_TokenPiece] = []
    first, stretches = 0, passage.stretches
    for token in tokens:
        while first < len(stretches) and stretches[first].end <= token.start:
            first += 1
        pieces = _pieces(passage, token, first)
        if not pieces:
            continue
        if held and pieces[0].start < held[-1].end:
            held[-1].last, held[-1].end = pieces[0].last, pieces[0].end
            held += pieces[1:]
            group.append(token)
            continue
        if group:
            yield group, held
        group, held = [token], pieces
    if group:
        yield group, held


def _pieces(passage: Passage, token: TextToken, first: int) -> list[_TokenPiece]:
    if first < len(passage.stretches):
        own = passage.stretches[first]
        if own.start <= token.start and token.end <= own.end and own.kind != "whole":
            return [_TokenPiece(own, token.start, own, token.end)]
    pieces: list[_TokenPiece] = []
    for place in range(first, len(passage.stretches)):
        stretch = passage.stretches[place]
        if stretch.start >= token.end:
            break
        start, end = max(token.start, stretch.start), min(token.end, stretch.end)
        text = passage.text[start:end]
        if text.isspace():
            continue
        if stretch.kind == "whole":
            start, end = stretch.start, stretch.end
        else:  # the spaces round `<lb break="no"/>` stay outside
            start, end = end - len(text.lstrip()), start + len(text.rstrip())
        if pieces and pieces[-1].last.run == stretch.run:
            pieces[-1].last, pieces[-1].end = stretch, end
        else:
            pieces.append(_TokenPiece(stretch, start, stretch, end))
    return pieces


@lru_cache(maxsize=50_000)
def _word_attributes(items: str, is_ud: bool) -> str:
    parsed = (parse_chunk(chunk, is_ud) for item in items.split(" ") for chunk in chunks(item))
    return attributes(**analysis_attributes(parsed), msd=items)

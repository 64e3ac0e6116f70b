"""The text of a document as a reader meets it, with the place in the file of every character.

This is MorphAdorner's "reading sequence". A hard tag begins a new passage, and a jump tag has
passages of its own, so

    <p><hi>fox</hi>es<note>Two.</note> hid.</p>

gives `foxes hid.` and `Two.` lxml knows no places in the file, so the text is scanned too, in step
with the tree. That is safe, as lxml has found it well formed.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from lxml import etree

from clanmor.adorn import tags
from clanmor.adorn.source import XmlSource
from clanmor.adorn.tags import TagClass, TagClasses

# XML cannot hold these two characters, so they are free to stand for tags in a passage.
MAY_BREAK = "\x01"
"""A tag that may be inside a word or between two: `<lb/>`."""
NO_BREAK = "\x02"
"""One that joins the words on each side, whatever spaces there are: `<lb break="no"/>`."""

_CONTEXT = 48
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_QUOTED = """(?:"[^"]*"|'[^']*')"""
_MARKUP = re.compile(
    r"(?P<text>[^<&]+)|&(?P<reference>[^;]+);|(?P<end></[^>]*>)|<!\[CDATA\[(?P<cdata>.*?)\]\]>"
    rf"""|<!--.*?-->|<\?.*?\?>|<![^"'\[>]*(?:{_QUOTED}[^"'\[>]*)*[\[>]"""
    rf"""|(?P<start><[^"'>]*(?:{_QUOTED}[^"'>]*)*>)""",
    re.DOTALL,
)
# Files that declare Latin-1 are often in Windows' superset of it, with its quotation marks.
_WINDOWS = {code: bytes([code]).decode("cp1252", "ignore") or " " for code in range(0x80, 0xA0)}


class Setting(NamedTuple):
    """What a text inherits from the elements round it."""

    language: str = ""
    """Empty if none is given; `foreign` for that element with none."""
    style: str = ""
    """`title` or `name`, which tell what a capital means."""
    prefix: str = ""
    """Such as `tei:`, for our own tags."""
    declaration: str = ""
    """An `xmlns` for them, where TEI's namespace has no prefix in force."""


class Stretch(NamedTuple):
    """Text that may be marked up: where it is in its passage, and where in the file."""

    start: int
    end: int
    file_start: int
    file_end: int
    kind: str
    """`text`, `cdata`, or `whole` for an entity or element that cannot be divided."""
    run: int
    """Stretches of one run have no tag between them, so one `w` can hold them."""
    setting: Setting


@dataclass(slots=True)
class Passage:
    text: str = ""
    stretches: list[Stretch] = field(default_factory=list)
    """Text outside these is only read as context."""
    is_sentence: bool = False
    """Whether it is in an `s`, whose editor has said where the sentence ends."""
    openings: list[int] = field(default_factory=list)
    """Where a verse line or a quotation begins."""
    closings: list[int] = field(default_factory=list)
    """Where a quotation ends."""
    abbreviation_ends: list[int] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)
    length: int = 0

    def add(self, text: str) -> None:
        self.pieces.append(text)
        self.length += len(text)


@dataclass(slots=True)
class _VariantSlot:
    """The text for which a variant stands."""

    before: tuple[Passage, int]
    after: tuple[Passage, int]
    variants: set[etree._Element] = field(default_factory=set)


class _OpenElement(NamedTuple):
    name: str
    kind: TagClass
    setting: Setting
    outer: Passage
    slot: _VariantSlot | None


class PassageReader:
    def __init__(self, source: XmlSource, classes: TagClasses) -> None:
        self.marked_words = 0
        self.passed_over: Counter[str] = Counter()
        """The elements and entities whose text cannot be marked up."""
        self.names: set[str] = set()
        self._source, self._classes = source, classes
        self._passages = [Passage()]
        self._passage = self._passages[0]
        self._open: list[_OpenElement] = []
        self._variants: list[tuple[Passage, _VariantSlot]] = []
        self._run = 0

    def read(self) -> list[Passage]:
        """Those with something to mark up, in the order in which they begin."""
        elements = self._source.root.iter(etree.Element)
        found = _MARKUP.finditer(self._source.text)
        for match in found:
            group = match.lastgroup
            if group == "start":
                element, is_empty = next(elements), match[0].endswith("/>")
                name, kind = self._classify(element)
                if kind in (TagClass.SKIP, TagClass.LETTERS, TagClass.MARKED):
                    text, end = ("", match.end()) if is_empty else self._content(found, elements)
                    self._add_unopened(name, kind, text, match.start(), end)
                    continue
                self._enter(element, name, kind)
                if is_empty:
                    self._leave()
            elif group == "end":
                self._leave()
            elif group and self._open:
                self._add_text(match, group)
        return self._finished()

    def _classify(self, element: etree._Element) -> tuple[str, TagClass]:
        namespace, _, name = str(element.tag).rpartition("}")
        self.names.add(name.lower())
        kind = self._classes.of(name.lower(), namespace[1:] == (self._source.namespace or ""))
        slot = self._open[-1].slot if self._open else None
        is_variant = slot and element in slot.variants and kind is TagClass.SOFT
        return name, TagClass.VARIANT if is_variant else kind

    def _content(
        self, found: Iterator[re.Match[str]], elements: Iterator[etree._Element]
    ) -> tuple[str, int]:
        """Pass over the rest of an element. Returns its text, and where it ends in the file."""
        depth, texts = 1, []
        while depth:
            match = next(found)
            if (group := match.lastgroup) == "start":
                next(elements)
                depth += not match[0].endswith("/>")
            elif group == "end":
                depth -= 1
            elif group == "reference":
                texts.append(self._source.reference(match[group]) or "")
            elif group:
                texts.append(match[group])
        return "".join(texts), match.end()

    def _add_unopened(self, name: str, kind: TagClass, text: str, start: int, end: int) -> None:
        parent = self._open[-1] if self._open else None
        # Alternatives hold no text of their own, so a `w` round one of these would be invalid.
        if kind is TagClass.LETTERS and text and parent and not parent.slot:
            self._add(text, start, end, "whole")
            return
        self._run += 1
        if kind is TagClass.MARKED:
            self.marked_words += name.lower() == "w"
            self._passage.add(f" {text} ")
        elif text or kind is TagClass.SKIP:
            self._passage.add(MAY_BREAK)
            if text.strip() and name.lower() not in (*tags.NOT_THE_TEXT, *self._classes.chosen):
                self.passed_over[f"<{name}>"] += 1

    def _add_text(self, match: re.Match[str], group: str) -> None:
        text = self._source.reference(match[group]) if group == "reference" else match[group]
        if text is None:
            self._run += 1
            self._passage.add(" ")
            self.passed_over[match[0]] += 1
        elif group == "reference":
            self._add(text, *match.span(), "whole")
        elif not (self._open[-1].slot and text.isspace()):  # the layout of a `choice` is no space
            self._add(text, *match.span(group), group)

    def _add(self, text: str, start: int, end: int, kind: str) -> None:
        passage, setting = self._passage, self._open[-1].setting
        at = passage.length
        passage.add(text if text.isascii() else text.translate(_WINDOWS))
        if text and not text.isspace():
            stretch = Stretch(at, passage.length, start, end, kind, self._run, setting)
            passage.stretches.append(stretch)

    def _enter(self, element: etree._Element, name: str, kind: TagClass) -> None:
        name, outer = name.lower(), self._passage
        self._run += 1
        if kind is TagClass.SOFT:
            self._enter_soft(element, name)
        else:
            self._begin_passage(name == "s" or (kind is TagClass.VARIANT and outer.is_sentence))
        if kind is TagClass.VARIANT:
            here = outer, outer.length
            shared = self._open[-1].slot if self._open else None
            self._variants.append((self._passage, shared or _VariantSlot(here, here)))
            self._passage.add(" " * _CONTEXT + ("" if shared else MAY_BREAK))
        here = self._passage, self._passage.length
        slot = (
            _VariantSlot(here, here, _variants_in(element, name))
            if name in tags.ALTERNATIVES
            else None
        )
        self._open.append(_OpenElement(name, kind, self._setting(element, name), outer, slot))

    def _enter_soft(self, element: etree._Element, name: str) -> None:
        passage, breaks = self._passage, element.get("break")
        if name in ("l", "space") or breaks == "yes":
            passage.add(" ")
        elif name in tags.MAY_PART_WORDS:
            passage.add(NO_BREAK if breaks == "no" else MAY_BREAK)
        if name in ("l", "lb") or name in tags.QUOTATIONS:
            passage.openings.append(passage.length)

    def _leave(self) -> None:
        name, kind, _, outer, slot = self._open.pop()
        passage = self._passage
        self._run += 1
        if slot:
            slot.after = passage, passage.length
        if kind is TagClass.HARD:
            self._begin_passage(outer.is_sentence)
        elif kind is not TagClass.SOFT:
            self._passage = outer
            if not (kind is TagClass.VARIANT and self._open and self._open[-1].slot):
                outer.add(MAY_BREAK)
        elif name == "l":
            passage.add(" ")
        elif name in tags.QUOTATIONS:
            passage.closings.append(passage.length)
        if name == "abbr":
            passage.abbreviation_ends.append(passage.length)

    def _begin_passage(self, is_sentence: bool) -> None:
        self._passage = Passage(is_sentence=is_sentence)
        self._passages.append(self._passage)

    def _setting(self, element: etree._Element, name: str) -> Setting:
        outer = self._open[-1].setting if self._open else Setting()
        language = element.get(_LANGUAGE, "foreign" if name == "foreign" else outer.language)
        style = "name" if name in tags.NAMES else "title" if name in tags.TITLES else outer.style
        namespace = self._source.namespace
        prefix, declaration = element.prefix, ""
        if etree.QName(element).namespace != namespace:
            prefix, declaration = None, f' xmlns="{namespace or ""}"'
        code = re.split("[-_]", language.strip().lower())[0]
        return Setting(code, style, f"{prefix}:" if prefix else "", declaration)

    def _finished(self) -> list[Passage]:
        for passage in self._passages:
            passage.text, passage.pieces = "".join(passage.pieces), []
        texts = []
        for variant, slot in self._variants:
            (left, start), (right, end) = slot.before, slot.after
            before = left.text[max(0, start - _CONTEXT) : start].rjust(_CONTEXT)
            texts.append(before + variant.text[_CONTEXT:] + right.text[end : end + _CONTEXT])
        for (variant, _), text in zip(self._variants, texts, strict=True):
            variant.text = text
        return [passage for passage in self._passages if passage.stretches]


def _variants_in(element: etree._Element, name: str) -> set[etree._Element]:
    """Of the alternatives in a `choice` or the like, all but the one that the sentence has."""
    preferred, alternatives = tags.ALTERNATIVES[name]
    children = {
        child: etree.QName(child).localname.lower() for child in element.iterchildren(etree.Element)
    }
    rivals = [child for child, tag in children.items() if not alternatives or tag in alternatives]
    read = [child for child in rivals if children[child] in preferred] or rivals
    return set(rivals).difference(read if name == "subst" else read[:1])

"""An XML file as text and as a tree, read with no network and no other file."""

import codecs
import re
from html.entities import html5
from pathlib import Path

from lxml import etree

from clanmor.errors import ClanmorError
from clanmor.storage.encoding import Encoding

TEI_NAMESPACE = "http://www.tei-c.org/ns/1.0"
MOST_CHARACTERS = 5_000_000
MOST_TAGS = 3_000_000
MOST_NESTING = 256
"""libxml2's own limit."""

_LONGEST_ENTITY = 10_000
_ROOTS_WITHOUT_NAMESPACE = {"tei", "tei.2", "teicorpus", "teicorpus.2", "ets", "text", "body"}
_ROOTS_WITHOUT_NAMESPACE |= {"div", "lg", "p"}
_DECLARED = re.compile(r"""\A(<\?xml\s[^>]{0,200}?encoding\s*=\s*["'])([\w.:-]+)""")
_REFERENCE = re.compile(r"&([^;&]+);")
_PREDEFINED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
# How a document begins in each encoding that ASCII does not tell. UTF-32 must come before UTF-16.
_SIGNATURES = [
    (opening.encode(name), Encoding(name, opening.encode(name) if opening != "<" else b""))
    for opening in ("\ufeff", "<")
    for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
] + [(codecs.BOM_UTF8, Encoding("utf-8", codecs.BOM_UTF8))]
_NAME_THE_ENCODING = "Save the file as UTF-8, or name its encoding, such as --encoding cp1252."


class XmlSource:
    """Tags are put into `text`, so all else keeps its very bytes. `root` is only asked about."""

    def __init__(self, data: bytes, path: Path, encoding: str | None = None) -> None:
        self.path = path
        self.text, self._encoding = _decoded(data, path, encoding)
        self.root = _parsed(self.text, path)
        if self.root.xpath("string-length() > $most", most=MOST_CHARACTERS):
            cause = f"the file is over the limit of {MOST_CHARACTERS:,} characters of text."
            raise ClanmorError(cause, path, remedy="Split it into smaller files.")
        name = etree.QName(self.root)
        self.namespace = name.namespace
        has_tei_name = not name.namespace and name.localname.lower() in _ROOTS_WITHOUT_NAMESPACE
        if name.namespace != TEI_NAMESPACE and not has_tei_name:
            cause = f"this is not TEI: its outermost element is {name.text}."
            remedy = f'A TEI text begins <TEI xmlns="{TEI_NAMESPACE}">.'
            raise ClanmorError(cause, path, remedy=remedy)
        self._declared: dict[str, str | None] = {}
        if (dtd := self.root.getroottree().docinfo.internalDTD) is not None:
            for entity in dtd.iterentities():
                # A name that comes twice is also a parameter entity's, and lxml does not say which.
                is_plain = entity.system_url is None and entity.name not in self._declared
                self._declared[str(entity.name)] = entity.content if is_plain else None
        self._values: dict[str, str | None] = dict(_PREDEFINED)

    def reference(self, name: str) -> str | None:
        """What `&name;` reads as. None if it has markup, is in another file, or is very long."""
        if name not in self._values:
            self._values[name] = None  # which ends any circle
            self._values[name] = self._expanded(name)
        return self._values[name]

    def encoded(self, text: str) -> bytes:
        return self._encoding.byte_order_mark + text.encode(
            self._encoding.name, "xmlcharrefreplace"
        )

    def _expanded(self, name: str) -> str | None:
        if name.startswith("#"):
            return chr(int(name[2:], 16) if name[1] == "x" else int(name[1:]))
        if name not in self._declared:
            # Its DTD is in another file. Those name characters as HTML does: `eacute`, `mdash`.
            return html5.get(f"{name};")
        content = self._declared[name]
        if content is None or "<" in content:
            return None
        pieces, length = [], 0
        for place, piece in enumerate(_REFERENCE.split(content)):
            value = self.reference(piece) if place % 2 else piece
            if value is None or (length := length + len(value)) > _LONGEST_ENTITY:
                return None
            pieces.append(value)
        return "".join(pieces)


def _decoded(data: bytes, path: Path, named: str | None) -> tuple[str, Encoding]:
    """The text, and the encoding to write it in: its own, or UTF-8 if it declares a wrong one."""
    encoding = next((found for start, found in _SIGNATURES if data.startswith(start)), None)
    if encoding is None:
        encoding = Encoding(_unmarked_encoding(data, path, named))
    body = data[len(encoding.byte_order_mark) :]
    try:
        text = body.decode(encoding.name)
    except UnicodeError as fault:
        line = body[: getattr(fault, "start", 0)].decode(encoding.name, "replace").count("\n") + 1
        cause = f"this line is not valid {encoding.name.upper()}."
        raise ClanmorError(cause, path, line, _NAME_THE_ENCODING) from None
    is_marked = encoding.byte_order_mark and not _DECLARED.match(text)
    if is_marked or _family(_declared_encoding(text, path)) == _family(encoding.name):
        return text, encoding
    return _DECLARED.sub(r"\1UTF-8", text), Encoding()


def _unmarked_encoding(data: bytes, path: Path, named: str | None) -> str:
    declared = _declared_encoding(data[:300].decode("latin-1"), path)
    if _family(declared) in ("utf-16", "utf-32"):
        declared = "utf-8"  # or its declaration could not have been read
    if named:
        # One --encoding serves a folder in which some files are converted already.
        is_converted = declared == "utf-8" and _proves_to_be_utf8(data)
        return declared if is_converted else codecs.lookup(named).name
    has_one_byte_a_letter = len("é".encode().decode(declared, "replace")) == 2
    if has_one_byte_a_letter and _proves_to_be_utf8(data):
        cause = f"the file declares {declared}, but seems to be in UTF-8."
        raise ClanmorError(cause, path, 1, "Correct that, or say which it is with --encoding.")
    return declared


def _declared_encoding(text: str, path: Path) -> str:
    name = match[2] if (match := _DECLARED.match(text)) else "utf-8"
    try:
        "<".encode(name).decode(name)
    except (LookupError, ValueError):
        cause = f'the file declares "{name}", which is not a known encoding.'
        raise ClanmorError(cause, path, 1, 'Declare one such as "UTF-8".') from None
    return codecs.lookup(name).name


def _family(codec: str) -> str:
    return codec.removesuffix("-le").removesuffix("-be")


def _proves_to_be_utf8(data: bytes) -> bool:
    try:
        return not data.decode("utf-8").isascii()
    except UnicodeDecodeError:
        return False


def _parsed(text: str, path: Path) -> etree._Element:
    if text.count("<") > MOST_TAGS:
        cause = f"the file is over the limit of {MOST_TAGS:,} tags."
        raise ClanmorError(cause, path, remedy="Split it into smaller files.")
    if not text.lstrip().startswith("<"):
        cause = "this is not an XML file." if text.strip() else "the file is empty."
        raise ClanmorError(cause, path, remedy="Name a TEI text. For a transcript, use: mor FILE")
    parser = etree.XMLParser(
        resolve_entities=False, load_dtd=False, no_network=True, huge_tree=False
    )
    try:
        return etree.fromstring(_DECLARED.sub(r"\1UTF-8", text).encode(errors="replace"), parser)
    except etree.XMLSyntaxError as fault:
        first = next(iter(parser.error_log.filter_from_errors()), None)
        message, line = (first.message, first.line) if first else (fault.msg, fault.lineno)
        raise _refusal(message).at(path, line) from None


def _refusal(message: str) -> ClanmorError:
    if "depth in document" in message:
        cause = f"elements are nested over the limit of {MOST_NESTING} deep."
        return ClanmorError(cause, remedy="Look for end tags that are misplaced.")
    if re.search("(?i)amplification|entity.*(loop|nesting)", message):
        return ClanmorError("its entities expand beyond the limit.", remedy="Write them out.")
    if re.search("(?i)huge|too long|too big|limit", message):
        cause = "one text, name or value is over the limit of the XML reader, about 10 MB."
        return ClanmorError(cause, remedy="Split it.")
    cause = f"this is not well-formed XML: {message.strip().rstrip('.')}."
    return ClanmorError(cause, remedy="Correct it in an XML editor.")

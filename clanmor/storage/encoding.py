"""From a file's bytes to its text and back, in the encoding that the file came in."""

import codecs
import re
from os import PathLike
from typing import NamedTuple

from clanmor.errors import ClanmorError, TranscriptError, UsageError

# UTF-32's little-endian mark begins like UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAVE_AS_TEXT = "Save it as plain text in UTF-8, and try again."
_NAME_THE_TRANSCRIPT = "Name the .cha transcript instead."
_FOREIGN_FORMATS = (
    (rb"(?s)PK\x03\x04.*word/", "a Word document", _SAVE_AS_TEXT),
    (rb"(?s)PK\x03\x04.*(?:xl/|\.spreadsheet)", "a spreadsheet", _SAVE_AS_TEXT),
    (rb"PK\x03\x04", "a zip archive, or a Word or spreadsheet file", "Unpack it or save as text."),
    (rb"\xd0\xcf\x11\xe0", "a Word document or an Excel spreadsheet", _SAVE_AS_TEXT),
    (rb"\{\\rtf", "an RTF (rich text) document", _SAVE_AS_TEXT),
    (rb"%PDF-", "a PDF document", _NAME_THE_TRANSCRIPT),
    (rb"<\?xml", "an XML file, such as ELAN's", "Export it as CHAT, and try again."),
    (rb"(?i)<!doctype html|<html", "a web page", _SAVE_AS_TEXT),
    (
        rb"(?s)RIFF....(?:WAVE|AVI )|FORM....AIF|ID3[\x02-\x04]|OggS\0|fLaC"
        rb"|\0...ftyp|\xff[\xf2-\xfb]",
        "an audio or video file",
        _NAME_THE_TRANSCRIPT,
    ),
    (rb"WX(?:!\x01Uw|\x01!wU)", "a POST database", _NAME_THE_TRANSCRIPT),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "an image", _NAME_THE_TRANSCRIPT),
    (rb"\x1f\x8b|\xfd7zXZ", "a compressed file", "Unpack it, and try again."),
)
_ASK_FOR_ENCODING = (
    "Save the file as UTF-8, or name its encoding: --encoding cp1252 (Windows), "
    "mac-roman (old Macs), gb18030 (Chinese)..."
)


class Encoding(NamedTuple):
    name: str = "utf-8"
    byte_order_mark: bytes = b""

    def encode(self, text: str, path: str | PathLike[str] | None) -> bytes:
        try:
            return self.byte_order_mark + text.encode(self.name)
        except UnicodeEncodeError as error:
            raise TranscriptError(
                f'the result needs "{text[error.start]}", which {self.name} cannot hold.',
                path,
                remedy="Save the file as UTF-8, and run again without --encoding.",
            ) from None


def checked_encoding(name: str) -> str:
    """The name itself, if it is that of a text encoding."""
    try:
        "a".encode(name).decode(name)
    except (LookupError, ValueError):
        raise UsageError(
            f'"{name}" is not a known encoding.',
            remedy="Try cp1252, mac-roman, gb18030 or shift-jis.",
        ) from None
    return name


def decode(
    data: bytes,
    path: str | PathLike[str] | None,
    declared: str | None = None,
    error: type[ClanmorError] = TranscriptError,
) -> tuple[str, Encoding]:
    """The text without its byte-order mark, and the encoding that gives `data` back from it."""
    _refuse_foreign_format(data, path, error)
    encoding = _encoding_of(data, declared)
    body = data[len(encoding.byte_order_mark) :]
    try:
        text = body.decode(encoding.name)
    except UnicodeError as fault:
        before = body[: getattr(fault, "start", 0)].decode(encoding.name, "replace")
        remedy = _ASK_FOR_ENCODING if error is TranscriptError else _SAVE_AS_TEXT
        cause = f"this line is not valid {encoding.name.upper()}."
        raise error(cause, path, line_number(before, len(before)), remedy) from None
    if "\0" in text:
        raise error(
            "this line has NUL bytes: the file is not text, or is UTF-16 with no byte-order mark.",
            path,
            line_number(text, text.index("\0")),
            _SAVE_AS_TEXT,
        )
    if not encoding.name.startswith("utf-") and text.encode(encoding.name, "replace") != body:
        cause = f"the file cannot be written back unchanged in {encoding.name}."
        raise error(cause, path, remedy=_SAVE_AS_TEXT)
    return text, encoding


HIDDEN_HEADERS = ("@UTF8", "@PID", "@Window", "@Font", "@Color words")
"""CLAN's editor hides these, so line numbers leave them out."""

_HIDDEN_LINE = re.compile(rf"(?<![^\r\n])(?:{'|'.join(HIDDEN_HEADERS)})")


def count_lines(text: str) -> int:
    """How many line ends the text has, not counting those of hidden headers."""
    ends = text.count("\n") + text.count("\r") - text.count("\r\n")
    return ends - len(_HIDDEN_LINE.findall(text)) if "@" in text else ends


def line_number(text: str, offset: int) -> int:
    return max(1, count_lines(text[:offset]) + 1)


def _encoding_of(data: bytes, declared: str | None) -> Encoding:
    for mark, name in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return Encoding(name, mark)
    if declared is None or _proves_to_be_utf8(data):
        return Encoding()
    name = codecs.lookup(checked_encoding(declared)).name
    # These codecs would add a byte-order mark that the file does not have.
    unmarked = {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}
    return Encoding(unmarked.get(name, name))


def _proves_to_be_utf8(data: bytes) -> bool:
    """Lets one --encoding serve a folder in which some files are already converted."""
    if not data.startswith(b"@UTF8"):
        return False
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _refuse_foreign_format(
    data: bytes, path: str | PathLike[str] | None, error: type[ClanmorError]
) -> None:
    if data.startswith((b"@", b"*")):
        return
    for signature, kind, remedy in _FOREIGN_FORMATS:
        if re.match(signature, data):
            raise error(f"this seems to be {kind}, not plain text.", path, remedy=remedy)

"""A CHAT file that can be written back byte for byte.

The text is only cut, before each line that begins with `*`, and joining the pieces gives it back.
So a line that would land in the wrong piece, such as an indented `*CHI:`, is looked for first.
"""

import re
from functools import cached_property
from itertools import accumulate, repeat
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.languages import language_codes
from clanmor.chat.utterance import TIER, Utterance, unwrap
from clanmor.errors import Problem, TranscriptError
from clanmor.storage.encoding import HIDDEN_HEADERS, Encoding, count_lines, decode, line_number
from clanmor.storage.files import PathName, read_bytes, write_atomically

_FIRST_TIER = re.compile(r"(?<![^\r\n])(?:@\w|\*[^\s:*]+[ \t]*:)")
_TIER_START = re.compile(r"[\r\n][@*%]")
_HIDDEN_HEADER = re.compile("|".join(HIDDEN_HEADERS))
_LINE_END = re.compile(r"\r\n|\r|\n")
# Each alternative begins after a line end: a stray line, a speaker with no colon, an indented tier.
_ODD_LINE = (
    r"(?:[^@*%\r\n \t\xa0]|\*(?![^\s:]+[ \t]*:)"
    r"|[ \t\xa0]+(?:[*%][\w-]{1,8}:(?:[ \t\xa0]|(?![^\s|]*\|))|@[A-Z]))"
)
_ODD_AFTER_LF = re.compile(rf"\n{_ODD_LINE}")
_ODD_AFTER_ANY = re.compile(rf"[\r\n]{_ODD_LINE}")


class Participant(NamedTuple):
    code: str
    name: str = ""
    role: str = ""
    age: str = ""
    id: str = ""
    """The whole value of the speaker's @ID header."""


class Transcript:
    """Headers, then utterances. `str()` gives the whole text."""

    def __init__(
        self, text: str, path: PathName | None = None, encoding: Encoding | None = None
    ) -> None:
        self.path = None if path is None else Path(path)
        self.encoding = encoding or Encoding()
        self.notices: list[Problem] = []
        start = self._start_of_chat(text)
        self._refuse_odd_lines(text, start)
        # A NUL, which no transcript has, marks the cuts: far quicker than a regular expression.
        marked = "\0" + text[start:] if text.startswith("*", start) else text[start:]
        marked = marked.replace("\r*", "\r\0*") if "\r" in marked else marked
        head, *raws = marked.replace("\n*", "\n\0*").split("\0")
        self._note = text[:start]
        self._head = head
        first_end = _LINE_END.search(text)
        newline = first_end[0] if first_end else "\n"
        lines = _first_lines(raws, line_number(text, start + len(head)))
        self.utterances = list(map(Utterance, raws, lines, repeat(newline)))
        if not raws:
            cause = "the file has no utterances." if text else "the file is empty."
            self.notices.append(Problem(cause, self.path))

    def __str__(self) -> str:
        return self._note + self._head + "".join([u.raw for u in self.utterances])

    def __repr__(self) -> str:
        return f"<Transcript {self.path or '(text)'}: {len(self.utterances)} utterances>"

    def to_bytes(self) -> bytes:
        return self.encoding.encode(str(self), self.path)

    def write(self, path: PathName) -> None:
        """Save atomically, with the encoding and line ends that the transcript came with.

        What the file held before is kept for `clanmor undo`.
        """
        write_atomically(path, self.to_bytes())

    @cached_property
    def headers(self) -> list[tuple[str, str]]:
        """The name and value of each tier above the first utterance."""
        return [(match[1].rstrip(), unwrap(match[2])) for match in TIER.finditer(self._head)]

    def header_values(self, name: str) -> list[str]:
        return [value for found, value in self.headers if found.lower() == name.lower()]

    @property
    def languages(self) -> list[str]:
        values = self.header_values("@Languages") or self.header_values("@Language")
        return language_codes(",".join(values))

    @cached_property
    def participants(self) -> dict[str, Participant]:
        """By speaker code in capitals, from @Participants and @ID."""
        found: dict[str, Participant] = {}
        for entry in ",".join(self.header_values("@Participants")).split(","):
            if fields := entry.split():
                code, role = fields[0].upper(), fields[-1] if fields[1:] else ""
                found[code] = Participant(code, " ".join(fields[1:-1]), role)
        for value in self.header_values("@ID"):
            fields = [field.strip() for field in value.split("|")] + [""] * 8
            if code := fields[2].upper():
                known = found.get(code, Participant(code))
                found[code] = known._replace(role=fields[7] or known.role, age=fields[3], id=value)
        return found

    def _start_of_chat(self, text: str) -> int:
        first = _FIRST_TIER.search(text)
        if first is None:
            if text.strip():
                remedy = 'Write each utterance on a line of its own, such as "*CHI:\thello ."'
                raise TranscriptError("this is not a CHAT transcript.", self.path, 1, remedy)
            return len(text)
        if text[: first.start()].strip():
            cause = "the text above the first header is kept, and ignored."
            self.notices.append(Problem(cause, self.path, 1))
        return first.start()

    def _refuse_odd_lines(self, text: str, start: int) -> None:
        if "\0" in text:
            line = line_number(text, text.index("\0"))
            raise TranscriptError("this line has a NUL character.", self.path, line, "Delete it.")
        pattern = _ODD_AFTER_ANY if "\r" in text else _ODD_AFTER_LF
        owner = searched = start
        hidden_utterance = None
        for match in pattern.finditer(text, start):
            offset = match.start() + 1
            if text[offset] in " \t\xa0":
                for tier in _TIER_START.finditer(text, searched, offset):
                    owner = tier.end() - 1
                searched = offset
                if not text[owner : owner + 4].lower().startswith(("*", "%mor", "%gra")):
                    # A comment may well quote an utterance.
                    hidden_utterance = hidden_utterance or ("*" in match[0] and offset)
                    continue
            cause, remedy = _diagnosis(text, offset)
            raise TranscriptError(cause, self.path, line_number(text, offset), remedy)
        if hidden_utterance:
            cause, _ = _diagnosis(text, hidden_utterance)
            remedy = "It counts as part of the tier above, unless you delete the blanks before it."
            line = line_number(text, hidden_utterance)
            self.notices.append(Problem(cause, self.path, line, remedy))


def read(path: PathName, encoding: str | None = None) -> Transcript:
    """Read a CHAT file. `encoding` is needed only for legacy files, such as "cp1252" ones."""
    return from_bytes(read_bytes(path), path, encoding)


def from_bytes(data: bytes, path: PathName | None, encoding: str | None = None) -> Transcript:
    text, found = decode(data, path, encoding)
    return Transcript(text, path, found)


def _diagnosis(text: str, offset: int) -> tuple[str, str]:
    first, line = text[offset], _LINE_END.split(text[offset : offset + 60])[0].strip()
    if first in " \t\xa0":
        # Read as a continuation, it would be tagged as words or deleted with an old %mor.
        return f'"{line}" looks like a tier, but is indented.', "Delete the blanks before it."
    if not first.isprintable():
        cause = f"this line begins with an invisible character, U+{ord(first):04X}."
        return cause, "Joining files or pasting can leave one. Delete it, or retype the line."
    if first == "*":
        return f'"{line}" has no speaker code and colon.', 'Begin it like this: "*CHI:".'
    return (
        f'"{line}" does not begin with @, * or %: it may be a continuation that lost its tab.',
        "Put a tab before it, or make it a tier.",
    )


def _first_lines(raws: list[str], first: int) -> list[int]:
    joined = "".join(raws)
    if "\r" in joined or _HIDDEN_HEADER.search(joined):
        return list(accumulate(map(count_lines, raws), initial=first))
    return list(accumulate(map(str.count, raws, repeat("\n")), initial=first))

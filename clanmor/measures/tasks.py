"""The tasks of a session, which CHAT calls gems."""

import re

from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import TIER, unwrap

_MARKER = re.compile(r"[\r\n](?=@(?:[Gg]|[BbEe][Gg])\b)")


def tasks_of(transcript: Transcript) -> list[tuple[str, ...]]:
    """The tasks open at each utterance, outermost first.

    `@Bg` opens one until its `@Eg`. `@G` opens one until the next of these three headers.
    """
    tasks = _OpenTasks()
    for name, value in transcript.headers:
        tasks.read(name, value)
    found = []
    for utterance in transcript.utterances:
        found.append(tasks.names)
        if "@" in utterance.raw:
            for marker in _MARKER.finditer(utterance.raw):
                if header := TIER.match(utterance.raw, marker.end()):
                    tasks.read(header[1], unwrap(header[2]))
    return found


class _OpenTasks:
    def __init__(self) -> None:
        self.names: tuple[str, ...] = ()
        self._begun: list[str] = []

    def read(self, header: str, value: str) -> None:
        header, name = header.strip().lower(), value or "unnamed"
        if header == "@bg":
            self._begun.append(name)
        elif header == "@eg":
            others = [begun for begun in self._begun if begun.lower() != name.lower()]
            # One that names no open task ends the innermost.
            self._begun = others if others != self._begun else others[:-1]
        elif header != "@g":
            return
        self.names = tuple(dict.fromkeys([*self._begun, *[name] * (header == "@g")]))

"""The words to be decided, and the files that they are in."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.alignment import align_utterance
from clanmor.chat.item import Reading, alternatives
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance
from clanmor.errors import TranscriptError
from clanmor.stages import Items, Words
from clanmor.storage.files import read_bytes, write_atomically


class ReviewedFile:
    """A transcript that is saved again and again, but never over another program's changes."""

    def __init__(self, path: Path, transcript: Transcript) -> None:
        self.path = path
        self.transcript = transcript
        self._on_disk = transcript.to_bytes()

    def save(self) -> None:
        data = self.transcript.to_bytes()
        if data == self._on_disk:
            return
        if read_bytes(self.path) != self._on_disk:
            cause = "another program has changed the file, so this choice was not saved."
            raise TranscriptError(cause, self.path, remedy="Quit, and start the review again.")
        write_atomically(self.path, data)
        self._on_disk = data


class Choice(NamedTuple):
    reading: str
    probability: float | None = None


class Question(NamedTuple):
    file: ReviewedFile
    number: int
    """The utterance's place in the transcript."""
    position: int
    """The item's place on the tier."""
    words: Words | None
    """The word of each item, if the tier lines up with the main line."""
    choices: tuple[Choice, ...]

    @property
    def utterance(self) -> Utterance:
        return self.file.transcript.utterances[self.number]

    @property
    def undecided(self) -> str:
        """The item that leaves the class open: `und|drink`."""
        if self.words:
            return f"und|{self.words[self.position].partition('@')[0]}"
        return f"und|{Reading.parse(self.choices[0].reading).stem}"


def ambiguous_words(file: ReviewedFile, tier: str) -> Iterator[Question]:
    """Each item with a `^`, in the order of the file."""
    for number, utterance in enumerate(file.transcript.utterances):
        items = utterance.items(tier) if "^" in utterance.raw else None
        open_items = [
            (place, found) for place, item in enumerate(items or ()) if (found := readings(item))
        ]
        words = aligned_words(utterance, items) if items and open_items else None
        for position, found in open_items:
            yield Question(file, number, position, words, tuple(map(Choice, found)))


def readings(item: str) -> list[str]:
    """The readings to choose among: none if the item is not ambiguous."""
    found = [] if item.startswith("?|") else list(filter(None, alternatives(item)))
    return list(dict.fromkeys(found)) if len(found) > 1 else []


def aligned_words(utterance: Utterance, items: Items) -> Words | None:
    pairs = align_utterance(utterance, items)
    return tuple(pair.token.text for pair in pairs) if pairs else None

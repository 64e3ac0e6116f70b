"""The words to be decided, and the files that they are in."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.alignment import align_utterance, is_word
from clanmor.chat.choices import ChoiceRecord, has_choices, tagged_words, word_places
from clanmor.chat.item import Reading, alternatives
from clanmor.chat.notation import layers, relation_tiers
from clanmor.chat.selection import Selection, precode
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance
from clanmor.errors import TranscriptError
from clanmor.stages import Items, Words
from clanmor.storage.files import read_bytes, write_atomically


class ReviewedFile:
    """A transcript that is saved again and again, but never over another program's changes."""

    def __init__(self, path: Path, transcript: Transcript, tier: str = "%mor") -> None:
        self.path = path
        self.transcript = transcript
        self.tier = tier
        self._on_disk = transcript.to_bytes()
        self._words: dict[int, Words | None] = {}

    def save(self) -> None:
        data = self.transcript.to_bytes()
        if data == self._on_disk:
            return
        if read_bytes(self.path) != self._on_disk:
            cause = "another program has changed the file, so this choice was not saved."
            raise TranscriptError(cause, self.path, remedy="Quit, and start the review again.")
        write_atomically(self.path, data)
        self._on_disk = data

    def items(self, number: int) -> Items:
        return self.transcript.utterances[number].items(self.tier) or ()

    def words(self, number: int) -> Words | None:
        """The word of each item of an utterance, if the tier lines up with the main line."""
        if number not in self._words:
            pairs = align_utterance(self.transcript.utterances[number], self.items(number))
            self._words[number] = tuple(pair.token.text for pair in pairs) if pairs else None
        return self._words[number]

    def utterances_with(self, word: str) -> list[int]:
        """Much quicker than aligning every tier."""
        return [number for number, words in enumerate(self._main_words) if word in words]

    @cached_property
    def _main_words(self) -> list[Words]:
        found: list[Words] = [()] * len(self.transcript.utterances)
        for number, utterance in enumerate(self.transcript.utterances):
            with suppress(TranscriptError):
                found[number] = tagged_words(utterance)
        return found

    def language(self, number: int) -> str | None:
        return precode(self.transcript.utterances[number].main) or self.main_language

    @cached_property
    def main_language(self) -> str | None:
        return Selection().language(self.transcript)

    @cached_property
    def ud_utterances(self) -> frozenset[int]:
        own = (layer for layer in layers(self.transcript) if layer[0].mor_name == self.tier)
        return frozenset(number for number, tiers in enumerate(next(own, ())) if tiers.is_ud)


class Choice(NamedTuple):
    reading: str
    probability: float | None = None


class Question(NamedTuple):
    """One item of the tier under review. Its properties show the file as it is now."""

    file: ReviewedFile
    number: int
    """The utterance's place in the transcript."""
    position: int
    """The item's place on the tier."""

    @property
    def utterance(self) -> Utterance:
        return self.file.transcript.utterances[self.number]

    @property
    def items(self) -> Items:
        return self.file.items(self.number)

    @property
    def item(self) -> str:
        return self.items[self.position]

    @property
    def words(self) -> Words | None:
        return self.file.words(self.number)

    @property
    def word(self) -> str:
        """Where the tier does not line up, the item's stem has to do."""
        if words := self.words:
            return words[self.position]
        return Reading.parse(alternatives(self.item)[0]).stem

    @property
    def is_ud(self) -> bool:
        return self.number in self.file.ud_utterances

    @property
    def relation_tier(self) -> str | None:
        """The one that the utterance has, or else the usual one; None for a tier of codes."""
        names = relation_tiers(self.file.tier)
        present = (name for name in names if self.utterance.body(name) is not None)
        return next(present, names[0] if names else None)

    @property
    def undecided(self) -> str:
        """The item that leaves the class open: `und|drink`."""
        return f"und|{self.word.partition('@')[0]}"

    @property
    def is_recorded(self) -> bool:
        """Whether the item is one that a person chose, in this review or an earlier one."""
        places = has_choices(self.utterance.raw) and word_places(self.utterance, self.items)
        if not places or (word := places[self.position]) is None:
            return False
        return ChoiceRecord(self.utterance).items(self.file.tier, self.is_ud).get(word) == self.item


def ambiguous_words(files: Iterable[ReviewedFile]) -> Iterator[Question]:
    """Each item with a `^`, in the order of the files."""
    for file in files:
        for number, utterance in enumerate(file.transcript.utterances):
            if "^" in utterance.raw:
                items = enumerate(file.items(number))
                yield from (Question(file, number, n) for n, item in items if readings(item))


def words_of(file: ReviewedFile, number: int) -> list[Question]:
    """The items of one utterance, but for its punctuation."""
    items = enumerate(file.items(number))
    return [Question(file, number, n) for n, item in items if is_word(item) or readings(item)]


def readings(item: str) -> list[str]:
    """The readings to choose among: none if the item is not ambiguous."""
    found = [] if item.startswith("?|") else list(filter(None, alternatives(item)))
    return list(dict.fromkeys(found)) if len(found) > 1 else []

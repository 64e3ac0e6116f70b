"""What the stages of the chain pass to one another: plain tuples of text, in batches."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

Words = tuple[str, ...]
"""The cleaned tokens of a main line, separators and terminator included."""

Items = tuple[str, ...]
"""The items of a %mor tier, as written: `n|dog-PL^v|dog-3S`, `?|zorp`, `cm|cm`, `.`."""

Lines = Sequence[Words | None]
"""The words of each tier of a batch, where they are known. Only the encoder's parser reads them."""


class Sentence(NamedTuple):
    """An utterance before tagging: each word, and MOR's item with all its readings."""

    words: Words
    items: Items


class Tagged(NamedTuple):
    """A tagger's choice. Unknown words stay `?|word` in `items`."""

    items: Items
    guesses: tuple[tuple[int, str], ...] = ()
    """For each unknown word, its position and the item that `+unk` writes: `(2, "n|zorp")`."""

    def with_guesses(self, rewritten: Items | None = None) -> Items:
        """The items, or what rules made of them, with the guess for each word still unknown."""
        items = self.items if rewritten is None else rewritten
        if not self.guesses:
            return items
        guessed = list(items)
        for position, guess in self.guesses:
            if guessed[position].startswith("?|"):
                guessed[position] = guess
        return tuple(guessed)


class Tree(NamedTuple):
    """A head and a label for each %gra chunk (word, clitic or terminator). The wall is 0."""

    heads: tuple[int, ...]
    labels: tuple[str, ...]


class Tagger(Protocol):
    def tag(self, batch: Sequence[Sentence]) -> list[Tagged]:
        """Choose among readings. No result depends on the rest of the batch."""
        ...


class Parser(Protocol):
    def parse(self, batch: Sequence[Items], lines: Lines = ()) -> list[Tree]:
        """Parse %mor tiers. No result depends on the rest of the batch."""
        ...

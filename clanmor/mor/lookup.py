"""From a main line's words to MOR's items: once per distinct word, and forgiving of typing."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import chain, repeat

from clanmor.bulk import records
from clanmor.chat.item import is_unknown
from clanmor.chat.tokens import is_terminator
from clanmor.mor.analyzer import Analyzer
from clanmor.stages import Sentence, Words

_REMEMBERED_WORDS = 100_000
_JOINERS = re.compile("[\u200c\u200d]")
_CURLY_APOSTROPHES = re.compile("[’‘ʼ´]")


class Lookup(dict[str, str | None]):
    """Maps any word to its item, or to None if the grammar deletes it."""

    def __init__(
        self, analyzer: Analyzer, *, surface_forms: bool = False, proper_nouns: bool = True
    ) -> None:
        self.analyzer = analyzer
        self._surface_forms = surface_forms
        self._proper_nouns = proper_nouns

    def __missing__(self, word: str) -> str | None:
        if len(self) >= _REMEMBERED_WORDS:
            self.clear()
        item = self[word] = word if is_terminator(word) else self._analyze(word)
        return item

    def sentence(self, words: Words) -> Sentence:
        items = tuple(map(self.__getitem__, words))
        if None in items:
            kept = [(word, item) for word, item in zip(words, items, strict=True) if item]
            return Sentence(tuple(word for word, _ in kept), tuple(item for _, item in kept))
        if not "".join(words).isascii():
            words = tuple(map(self.spelling, words))
        return Sentence(words, items)  # type: ignore[arg-type]

    def sentences(self, batch: Sequence[Words]) -> list[Sentence]:
        """`sentence` for each line. Most need only their words looked up."""
        items = {word: self[word] for word in dict.fromkeys(chain.from_iterable(batch))}
        found = records(Sentence, batch, map(tuple, map(map, repeat(items.__getitem__), batch)))
        if odd := {word for word, item in items.items() if item is None or not word.isascii()}:
            for place, words in enumerate(batch):
                if not odd.isdisjoint(words):
                    found[place] = self.sentence(words)
        return found

    def spelling(self, word: str) -> str:
        """The word as the grammar knows it: perhaps with composed accents or a plain apostrophe."""
        if _is_abbreviation(word):
            bare = word[:-1]
            forms = (word, bare, bare.replace(".", "_"), bare.replace(".", ""))
            return next(filter(self.is_listed, forms), word) if word.islower() else word
        composed = unicodedata.normalize("NFC", word)
        plain = _CURLY_APOSTROPHES.sub("'", _JOINERS.sub("", composed))
        if plain == word:
            return word
        # The lexicon first: the rule for proper nouns would accept `Kim’s` as a name of its own.
        for form in dict.fromkeys((word, composed, plain)):
            if self.is_listed(form) and "@" not in form:
                return form
        return composed if is_unknown(self.analyzer.item(plain) or "") else plain

    def is_listed(self, word: str) -> bool:
        """Whether the grammar knows the word without taking it for a name."""
        return not is_unknown(self.analyzer.item(word, proper_nouns=False) or "")

    def _analyze(self, word: str) -> str | None:
        return self.analyzer.item(
            word if word.isascii() and not _is_abbreviation(word) else self.spelling(word),
            surface_forms=self._surface_forms,
            proper_nouns=self._proper_nouns,
        )


def _is_abbreviation(word: str) -> bool:
    """Only a line that is read as it was meant has such a word: `etc.`, `p.m.`"""
    return word.endswith(".") and word[0].isalpha() and "@" not in word

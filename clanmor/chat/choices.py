"""The %xpick tier: what a person has chosen in `review`, for every later tagging to honour.

The tier repeats the utterance's words as they were when it was written, and puts a code after
each word that has a choice:

    *CHI:   it's a drink .
    %xpick: it's [= gra 1~2|0|ROOT] a drink [= mor n|drink] [= gra 3|1~2|PRED] .

A code names a tier, with `:ud` for the UD scheme, and gives an item or a relation. A relation
counts words, not clitics, so that it outlives another word's change of reading: `1~2` is the
second part of word 1. Reading the tier compares its words with those on the main line now, and
moves each choice to where its word has gone. This is a stored format: see docs/review.md.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from clanmor.chat import mainline
from clanmor.chat.alignment import align_utterance, line_as_tagged
from clanmor.chat.edits import follow_words, reattached
from clanmor.chat.item import chunks
from clanmor.chat.utterance import Utterance, split_items
from clanmor.chat.wrap import wrap_mor
from clanmor.stages import Tree, Words

CHOICE_TIER = "%xpick"

_RELATION_TIERS = ("gra", "grt", "xgra", "xgrt", "ugra")
_CODE = re.compile(r"\[= ([^ ]+) ([^ ]+)\]")
_NUMBER = r"([0-9]{1,5})(?:~([1-9][0-9]?))?"
_RELATION = re.compile(rf"{_NUMBER}\|{_NUMBER}\|([^|]+)")

WordPlaces = Sequence[int | None]
"""For each item of a tier, the place of its word among `tagged_words`; None if it has none."""


class WordPart(NamedTuple):
    """What takes one relation: a word, or one of its clitics. Both count from 0."""

    word: int
    part: int = 0

    def __str__(self) -> str:
        return f"{self.word + 1}~{self.part + 1}" if self.part else str(self.word + 1)


class ChosenArc(NamedTuple):
    head: WordPart | None
    """None for the root."""
    label: str


class ChoiceRecord:
    """An utterance's choices, by the present places of their words. Only `write` changes it.

    `words` is for tagging, which may read the line otherwise than it was read last time.
    """

    def __init__(self, utterance: Utterance, words: Words | None = None) -> None:
        self.utterance = utterance
        self.words = tagged_words(utterance) if words is None else words
        self.lapsed: list[str] = []
        """Each choice whose word has been changed or removed, as `drink [= mor n|drink]`."""
        self.unread: list[tuple[int, str]] = []
        """Codes that are damaged or from a later version. They stay with their words."""
        self._items: dict[tuple[str, int], str] = {}
        self._arcs: dict[tuple[str, WordPart], ChosenArc] = {}
        then, self._codes = _words_and_codes(utterance.items(CHOICE_TIER) or ())
        places = follow_words(_composed(then), _composed(self.words)) if self._codes else {}
        for word, code in self._codes:
            if word not in places or not self._take(code, word, places):
                self.lapsed.append(" ".join([*then[word : word + 1], code]))

    def items(self, tier: str = "%mor", ud: bool = False) -> dict[int, str]:
        """The chosen item of each word that has one."""
        key = _key(tier, ud)
        return {word: item for (found, word), item in self._items.items() if found == key}

    def arcs(self, tier: str = "%gra", ud: bool = False) -> dict[WordPart, ChosenArc]:
        key = _key(tier, ud)
        return {part: arc for (found, part), arc in self._arcs.items() if found == key}

    def corrected(
        self, tree: Tree, parts: Sequence[WordPart | None], tier: str = "%gra", ud: bool = False
    ) -> Tree:
        """A parser's tree with the chosen heads and relations. `parts` is from `word_parts`."""
        numbers: dict[WordPart | None, int] = {part: n for n, part in enumerate(parts, 1)}
        numbers[None] = 0
        chosen = {
            numbers[part]: (numbers[head], label)
            for part, (head, label) in self.arcs(tier, ud).items()
            if part in numbers and head in numbers
        }
        return reattached(tree, chosen) if chosen else tree

    def choose(self, word: int, item: str, tier: str = "%mor", ud: bool = False) -> None:
        self._items[_key(tier, ud), word] = item

    def attach(self, part: WordPart, arc: ChosenArc, tier: str = "%gra", ud: bool = False) -> None:
        self._arcs[_key(tier, ud), part] = arc

    def forget(self, tier: str, ud: bool = False, where: int | WordPart | None = None) -> None:
        """Drop a word's item, a part's relation, or all the choices for a tier."""
        key = _key(tier, ud)

        def stays(found: str, place: int | WordPart) -> bool:
            return found != key or where not in (None, place)

        self._items = {at: item for at, item in self._items.items() if stays(*at)}
        self._arcs = {at: arc for at, arc in self._arcs.items() if stays(*at)}

    def write(self) -> None:
        """Bring the tier up to date, without the lapsed choices. It goes when none is left."""
        codes: dict[int, list[str]] = {}
        for word, code in self._written_codes():
            codes.setdefault(word, []).append(code)
        if not codes:
            if self._codes:
                self.utterance.remove_tier(CHOICE_TIER)
            return
        units = [unit for n, word in enumerate(self.words) for unit in (word, *codes.get(n, ()))]
        old = self.utterance.items(CHOICE_TIER)
        if old == split_items(" ".join(units)):
            return
        # A NUL, which no transcript has, keeps a code on one line.
        body = wrap_mor([unit.replace(" ", "\0") for unit in units]).replace("\0", " ")
        if old is None:
            self.utterance.put_tier(CHOICE_TIER, body, _last_tier(self.utterance))
        else:
            self.utterance.replace_tier(CHOICE_TIER, body)
        self._codes = list(self._written_codes())

    def _take(self, code: str, word: int, places: dict[int, int]) -> bool:
        """False for a relation whose head has gone."""
        match = _CODE.fullmatch(code)
        if match and match[1].partition(":")[0] not in _RELATION_TIERS:
            self._items[match[1], places[word]] = match[2]
        elif match and (relation := _RELATION.fullmatch(match[2])):
            _, part, number, head_part, label = relation.groups("1")
            head = None
            if int(number):
                if int(number) - 1 not in places:
                    return False
                head = WordPart(places[int(number) - 1], int(head_part) - 1)
            self._arcs[match[1], WordPart(places[word], int(part) - 1)] = ChosenArc(head, label)
        else:
            self.unread.append((places[word], code))
        return True

    def _written_codes(self) -> Iterator[tuple[int, str]]:
        for (key, word), item in sorted(self._items.items()):
            yield word, f"[= {key} {item}]"
        for (key, part), (head, label) in sorted(self._arcs.items()):
            yield part.word, f"[= {key} {part}|{head or 0}|{label}]"
        yield from self.unread


def has_choices(text: str) -> bool:
    """A quick first test of an utterance's or a whole transcript's text."""
    return CHOICE_TIER in text


def word_places(utterance: Utterance, items: Sequence[str]) -> WordPlaces | None:
    """For a tier that is in the file, in any notation. None if it does not line up."""
    pairs = align_utterance(utterance, items)
    if pairs is None:
        return None
    places = follow_words([pair.token.text for pair in pairs], tagged_words(utterance))
    return list(map(places.get, range(len(pairs))))


def tagged_words(utterance: Utterance) -> Words:
    """The main line's words, read as they were for the %mor that it has."""
    return mainline.words(line_as_tagged(utterance.main, utterance.items("%mor")))


def word_parts(places: WordPlaces, items: Sequence[str]) -> list[WordPart | None]:
    """What each relation of the tier's tree belongs to."""
    return [
        None if word is None else WordPart(word, part)
        for word, item in zip(places, items, strict=True)
        for part in range(len(chunks(item)))
    ]


def _composed(words: Words) -> list[str]:
    """An editor that takes accents apart has changed no word."""
    return [unicodedata.normalize("NFC", word) for word in words]


def _key(tier: str, ud: bool) -> str:
    return tier.removeprefix("%").lower() + (":ud" if ud else "")


def _words_and_codes(pieces: Sequence[str]) -> tuple[Words, list[tuple[int, str]]]:
    """Each code comes with the place of the word before it. No word begins with a bracket."""
    words: list[str] = []
    codes: list[tuple[int, str]] = []
    is_open = False
    for piece in pieces:
        if piece.startswith("["):
            codes.append((max(0, len(words) - 1), piece))
        elif is_open:
            codes[-1] = (codes[-1][0], f"{codes[-1][1]} {piece}")
        else:
            words.append(piece)
            continue
        is_open = not piece.endswith("]")
    return tuple(words), codes


def _last_tier(utterance: Utterance) -> str | None:
    """The last dependent tier before any header."""
    last = None
    for name, _ in utterance.tiers():
        if not name.startswith("%"):
            break
        last = name
    return last

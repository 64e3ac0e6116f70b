"""Which utterances count for MLU, and how long each is.

A turn is one main line with its %mor. It is counted or left out whole. An utterance is one turn,
or several of one speaker that CHAT ties together: `I want +/.` and a later `+, juice .` are one
utterance of three words. As in CLAN, lengths come from %mor, whether or not it fits the main line.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

from clanmor.chat import mainline
from clanmor.chat.alignment import as_counted
from clanmor.chat.item import alternatives
from clanmor.chat.notation import Tiers
from clanmor.chat.slips.reading import as_meant
from clanmor.chat.tokens import Kind
from clanmor.chat.utterance import Utterance, split_items
from clanmor.chat.wildcards import star_pattern
from clanmor.errors import TranscriptError
from clanmor.measures.morphemes import (
    BOUNDARIES,
    Count,
    is_unintelligible,
    morphemes,
    own_count,
    with_stem_hyphens,
)

_GAPS = ("xxx", "yyy", "www")
_GAP = re.compile("|".join(_GAPS))
_MLUE = re.compile(r"\[\+\s+mlue\s*\]", re.IGNORECASE)
_HYPHENATED = re.compile(r"-(?<=\w-)\w")
_CODES_AND_BULLETS = re.compile("\\[[^\\[\\]]*\\]|\x15[^\x15]*\x15")
_RESUMES = re.compile(r"(?<!\S)\+,")
_BROKEN_OFF = re.compile(r"\+(?://?|\.\.)[.?]")
_RUNS_ON = re.compile(r"\+\.(?![.?])")


class LeftOut(Enum):
    """Why a turn does not count for MLU."""

    UNINTELLIGIBLE = "unintelligible (xxx, yyy)"
    UNTRANSCRIBED = "untranscribed (www)"
    MLUE = "marked [+ mlue]"
    NO_WORDS = "no words"
    UNTAGGED = "no %mor"
    UNSELECTED = "not selected"


@dataclass(frozen=True)
class Counting:
    """How to count. All but `count` are for the options of `mlu`."""

    count: Count = Count.CLASSIC
    boundaries: str = BOUNDARIES
    kept_gaps: tuple[str, ...] = ()
    """Those of xxx, yyy and www that do not rule a turn out."""
    keep_mlue: bool = False
    not_classes: tuple[str, ...] = ()
    not_alone: tuple[str, ...] = ()
    """Items that do not make a turn by themselves."""


@dataclass(slots=True)
class Turn:
    utterance: Utterance
    mor: str
    items: list[str]
    words: int
    morphemes: int
    left_out: LeftOut | None
    continues: bool = False
    """Whether it is a later part of the speaker's last utterance."""

    @property
    def share(self) -> tuple[int, int, int]:
        """The utterances, words and morphemes that it adds to its speaker's MLU."""
        return (0, 0, 0) if self.left_out else (int(not self.continues), self.words, self.morphemes)


def layer_count(layer: Sequence[Tiers]) -> Count:
    """The one count for a file's tiers as they stand."""
    schemes = [tiers.is_ud for tiers in layer if tiers.items]
    return own_count(2 * sum(schemes) > len(schemes))


def layer_turns(layer: Sequence[Tiers]) -> list[Turn]:
    """A joined turn for each utterance, of whichever speaker."""
    utterances = [tiers.utterance for tiers in layer]
    bodies = [None if tiers.items is None else " ".join(tiers.items) for tiers in layer]
    lines = [as_meant(utterance.main) for utterance in utterances]
    turns = measure_turns(zip(utterances, lines, bodies, strict=True), Counting(layer_count(layer)))
    join_turns(turns)
    return turns


def measure_turns(
    tagged: Iterable[tuple[Utterance, str, str | None]], counting: Counting
) -> list[Turn]:
    """Each utterance comes with its main line as it is to be read, and its %mor if it has one."""
    length_of = _item_lengths(counting)
    turns = []
    for utterance, main, mor in tagged:
        tier = mor or ""
        items = tier.split() if tier.isascii() else list(split_items(tier))
        if main is not utterance.main:
            items = list(as_counted(utterance.main, items)[1])
        if "-" in main and _HYPHENATED.search(main):
            items = [with_stem_hyphens(item, main) for item in items]
        lengths = list(map(length_of, items))
        words = len(lengths) - lengths.count(0)
        reason, lower = None, main.lower()
        if "xxx" in lower or "yyy" in lower or "www" in lower or "[+" in main or "unk|" in tier:
            reason = _marked_out(main, items, counting)
        if not (reason or words):
            reason = LeftOut.UNTAGGED if mor is None and _has_words(main) else LeftOut.NO_WORDS
        if counting.not_alone and not reason and _only(counting.not_alone, items, lengths):
            reason = LeftOut.UNSELECTED
        turns.append(Turn(utterance, tier, items, words, sum(lengths), reason))
    return turns


def join_turns(turns: Iterable[Turn]) -> None:
    """Mark those that continue an utterance. Turns that are left out may come between."""
    for turn in continuations(turn for turn in turns if not turn.left_out):
        turn.continues = True


def continuations(turns: Iterable[Turn]) -> Iterator[Turn]:
    """Those that go on from their speaker's last turn among these."""
    unfinished: dict[str, str] = {}
    for turn in turns:
        main = turn.utterance.main
        if not (unfinished or "+" in main):
            continue
        speaker, line = turn.utterance.speaker, _CODES_AND_BULLETS.sub(" ", main)
        last = unfinished.pop(speaker, None)
        if last and (_RUNS_ON.search(last) or _RESUMES.search(line)):
            yield turn
        if _BROKEN_OFF.search(line) or _RUNS_ON.search(line):
            unfinished[speaker] = line


def utterance_lengths(turns: Iterable[Turn]) -> tuple[list[int], list[int]]:
    """The words, and the morphemes, of each utterance that counts in one speaker's turns."""
    in_words: list[int] = []
    in_morphemes: list[int] = []
    for turn in turns:
        if turn.continues:
            in_words[-1] += turn.words
            in_morphemes[-1] += turn.morphemes
        elif not turn.left_out:
            in_words.append(turn.words)
            in_morphemes.append(turn.morphemes)
    return in_words, in_morphemes


def _gaps(main: str) -> set[str]:
    """Which of xxx, yyy and www stand for speech here: not retraced, replaced or in a comment."""
    said = main.split()
    # Without a code, a gap that stands apart is all that there is to find.
    if "[" in main or len(_GAP.findall(main.lower())) != sum(map(_GAPS.__contains__, said)):
        with suppress(TranscriptError):
            said = [token.text for token in mainline.tokens(main) if not token.retraced]
    return {word.partition("@")[0].lower() for word in said}.intersection(_GAPS)


@lru_cache(maxsize=8)
def _item_lengths(counting: Counting) -> Callable[[str], int]:
    @lru_cache(maxsize=20_000)
    def length(item: str) -> int:
        category = item.partition("|")[0].rpartition("#")[2]
        if _is_among(category, counting.not_classes):
            return 0
        return morphemes(item, counting.count, counting.boundaries)

    return length


def _marked_out(main: str, items: list[str], counting: Counting) -> LeftOut | None:
    found = _gaps(main) | {item[-3:] for item in filter(is_unintelligible, items)}
    if found := found.difference(counting.kept_gaps):
        return LeftOut.UNTRANSCRIBED if "www" in found else LeftOut.UNINTELLIGIBLE
    return LeftOut.MLUE if _MLUE.search(main) and not counting.keep_mlue else None


def _has_words(main: str) -> bool:
    try:
        return any(t.kind is Kind.WORD and not t.retraced for t in mainline.tokens(main))
    except TranscriptError:
        return True


def _only(patterns: tuple[str, ...], items: list[str], lengths: list[int]) -> bool:
    words = (alternatives(item)[0] for item, length in zip(items, lengths, strict=True) if length)
    return all(_is_among(word, patterns) for word in words)


def _is_among(text: str, patterns: tuple[str, ...]) -> bool:
    return any(star_pattern(pattern).match(text) for pattern in patterns)

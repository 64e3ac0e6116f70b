"""What the chain takes from a transcript, and what it reports about it."""

import itertools
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from clanmor.chat import mainline
from clanmor.chat.notation import is_mostly_ud
from clanmor.chat.selection import Selection
from clanmor.chat.slips.plain import plain_words
from clanmor.chat.slips.reading import survey
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance
from clanmor.errors import Problem, TranscriptError, UsageError
from clanmor.stages import Words

_SCHEME_SAMPLE = 20


@dataclass(frozen=True)
class Intake:
    """Which words of a transcript go to the chain."""

    selection: Selection = field(default_factory=Selection)
    tier: str | None = None
    """A dependent tier to read in place of the main line."""
    fold_capitals: bool = False
    keep_mor: bool = False
    """Parse the %mor that is there, and do not tag."""
    update: bool = False
    """Keep the items that are there, and make only what is missing or stale."""
    forget_choices: bool = False
    """Drop this scheme's choices from %xpick, where the default is to honour them."""

    def __post_init__(self) -> None:
        if self.update and self.keep_mor:
            raise UsageError(
                "--update and --keep-mor cannot be combined.", remedy="Use one of them."
            )


class UnknownWord(NamedTuple):
    word: str
    line: int
    utterance: int
    """Counted from 1 over all the main tiers of the file."""


@dataclass
class Report:
    """What was found and done in one transcript."""

    words: int = 0
    unknown: list[UnknownWord] = field(default_factory=list)
    vocabulary: Counter[str] = field(default_factory=Counter)
    """How often each token occurs; counted only if some word is unknown, to rank its spellings."""
    stale_gra: int = 0
    """Old %gra tiers that do not fit the new %mor: removed, unless the user stopped the chain."""
    choices: int = 0
    """Those on %xpick that were honoured, or forgotten if that was asked for."""
    stale_items: list[tuple[int, str]] = field(default_factory=list)
    """The line and text of each item that `update` found to be no word's any more."""
    other_scheme: bool = False
    sentence_capitals: bool = False
    notices: list[Problem] = field(default_factory=list)


class Prepared(NamedTuple):
    """A transcript that has passed every step that can fail."""

    transcript: Transcript
    utterances: list[Utterance]
    lines: list[Words]
    report: Report

    def note(self, utterance: Utterance, cause: str, remedy: str = "") -> None:
        self.report.notices.append(Problem(cause, self.transcript.path, utterance.line, remedy))


class LinesRead(NamedTuple):
    utterances: list[Utterance]
    """Those that have a line to read."""
    texts: list[str]
    lines: list[Words]
    slips: list[Problem]
    """Notices of slips in the typing."""


def read_selected(
    transcript: Transcript, selected: list[Utterance], tier: str | None, literal: bool
) -> LinesRead:
    if tier is not None:
        utterances = [utterance for utterance in selected if utterance.body(tier) is not None]
        texts = [utterance.body(tier) or "" for utterance in utterances]
        return LinesRead(utterances, texts, read_lines(transcript, utterances, texts), [])
    texts = [utterance.main for utterance in selected]
    lines, places = plain_words(texts)
    others = [selected[place] for place in places]
    meant, slips = survey(others, transcript.path, literal=literal)
    for place, text, words in zip(
        places, meant, read_lines(transcript, others, meant), strict=True
    ):
        texts[place], lines[place] = text, words
    return LinesRead(selected, texts, lines, slips)


def read_lines(
    transcript: Transcript, utterances: list[Utterance], texts: list[str]
) -> list[Words]:
    lines = []
    for utterance, text in zip(utterances, texts, strict=True):
        try:
            lines.append(mainline.words(text))
        except TranscriptError as error:
            raise error.at(transcript.path, utterance.line) from None
    return lines


def has_ud_tiers(utterances: list[Utterance]) -> bool | None:
    """The scheme of the first %mor tiers, if there are any."""
    items = _first_items(utterances)
    return is_mostly_ud(items) if items else None


def refuse_other_scheme(transcript: Transcript, utterances: list[Utterance], ud: bool) -> None:
    """For work that builds on the %mor that is there."""
    # Items such as `adj|big` fit both schemes. One more UD item settles such a tie for --ud.
    if is_mostly_ud(_first_items(utterances) + ["noun|x"] * ud) != ud:
        remedy = "Leave out --ud." if ud else "Add --ud."
        raise TranscriptError("its %mor is in the other scheme.", transcript.path, remedy=remedy)


def _first_items(utterances: list[Utterance]) -> list[str]:
    tagged = (u.items("%mor") or () for u in utterances if "%mor" in u.raw)
    return [item for tier in itertools.islice(tagged, _SCHEME_SAMPLE) for item in tier]

"""What the chain takes from a transcript, and what it reports about it."""

import itertools
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from clanmor.chat import mainline
from clanmor.chat.notation import is_mostly_ud
from clanmor.chat.selection import Selection
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance
from clanmor.errors import Problem, TranscriptError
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
    precoded: int = 0
    """Utterances passed over for their language precode, when no flag said what to do with them."""
    other_scheme: bool = False
    sentence_capitals: bool = False
    notices: list[Problem] = field(default_factory=list)


class Prepared(NamedTuple):
    """A transcript that has passed every step that can fail."""

    transcript: Transcript
    utterances: list[Utterance]
    lines: list[Words]
    report: Report


def read_lines(transcript: Transcript, intake: Intake) -> tuple[list[Utterance], list[Words]]:
    """The selected utterances, and the words of each."""
    utterances = intake.selection.utterances(transcript)
    if intake.tier:
        utterances = [u for u in utterances if u.body(intake.tier) is not None]
    lines = []
    for utterance in utterances:
        text = utterance.body(intake.tier) or "" if intake.tier else utterance.main
        try:
            lines.append(mainline.words(text))
        except TranscriptError as error:
            raise error.at(transcript.path, utterance.line) from None
    return utterances, lines


def has_ud_tiers(utterances: list[Utterance]) -> bool | None:
    """The scheme of the first %mor tiers, if there are any."""
    tagged = (u.items("%mor") or () for u in utterances if "%mor" in u.raw)
    items = [item for tier in itertools.islice(tagged, _SCHEME_SAMPLE) for item in tier]
    return is_mostly_ud(items) if items else None

"""Mean length of utterance, by CLAN's rules on what counts."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from clanmor.chat.tokens import Kind
from clanmor.export.analysis import AnalysedUtterance

_EXCLUDED = re.compile(r"\[\+ +mlue *\]", re.IGNORECASE)
# These stand for one word that could not be made out, so the utterance's length is still known.
_SINGLE_WORDS = ("xx", "yy")


class Length(NamedTuple):
    """What an utterance adds to its speaker's totals. MLU is their quotient."""

    utterances: int = 0
    words: int = 0
    morphemes: int = 0


def count_words(analysis: AnalysedUtterance) -> int:
    return sum(word.is_said for word in analysis.words)


def count_morphemes(analysis: AnalysedUtterance) -> int:
    return sum(part.morphemes for word in analysis.words for part in word.parts)


def lengths(analyses: Iterable[AnalysedUtterance]) -> Iterator[Length]:
    """An utterance broken off with `+/.` and taken up again with `+,` counts as one."""
    interrupted: set[str] = set()
    for analysis in analyses:
        speaker = analysis.utterance.speaker
        resumes = speaker in interrupted and any(token.text == "+," for token in analysis.tokens)
        interrupted.discard(speaker)
        if not _counts(analysis):
            yield Length()
            continue
        if analysis.words[-1].token.text in ("+/.", "+/?"):
            interrupted.add(speaker)
        yield Length(int(not resumes), count_words(analysis), count_morphemes(analysis))


def _counts(analysis: AnalysedUtterance) -> bool:
    if not (analysis.analysed and count_words(analysis)):
        return False
    unknown_length = (
        token.kind is Kind.UNTRANSCRIBED and token.text not in _SINGLE_WORDS
        for token in analysis.tokens
    )
    return not any(unknown_length) and not _EXCLUDED.search(analysis.utterance.main)

"""CLAN's MLU program: the lengths of each speaker's utterances, under its options."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from clanmor.chat import mainline
from clanmor.chat.tokens import Kind
from clanmor.chat.transcript import Transcript
from clanmor.errors import TranscriptError
from clanmor.measures.measurer import sample_turns
from clanmor.measures.notes import Caution
from clanmor.measures.sampling import Sample, Sampling
from clanmor.measures.tiers import FileTiers, MemoryTagger, SampleTiers
from clanmor.measures.turns import Counting, LeftOut, utterance_lengths

MAIN_LINE = "main line"
_COMPARISONS = {">": operator.gt, "<": operator.lt, "=": operator.eq}


class LengthTest(NamedTuple):
    comparison: str
    length: int
    in_words: bool

    def passes(self, words: int, morphemes: int) -> bool:
        return bool(
            _COMPARISONS[self.comparison](words if self.in_words else morphemes, self.length)
        )


@dataclass(frozen=True)
class MluOptions:
    counting: Counting
    sampling: Sampling
    tests: tuple[LengthTest, ...] = ()
    first: int = 1
    last: int | None = None
    """Among the utterances that count, from 1."""
    main_line: bool = False
    retracings: bool = False


class SpeakerLengths(NamedTuple):
    sample: Sample
    tiers: SampleTiers
    words: list[int]
    morphemes: list[int]
    cautions: list[Caution]


def speaker_lengths(
    transcript: Transcript, options: MluOptions, tagger: MemoryTagger
) -> Iterator[SpeakerLengths]:
    """As in CLAN, a file with no %mor counts nothing. Only UD tiers are replaced in memory."""
    source = FileTiers(transcript, options.sampling, tagger)
    for sample in options.sampling.samples(transcript):
        if options.main_line:
            tiers = _main_lines(transcript, sample, options.retracings)
        elif source.is_tagged:
            tiers = source.for_count(sample.places, options.counting.count)
        else:
            tiers = source.own(sample.places)
        turns = sample_turns(transcript, sample, tiers.bodies, options.counting)
        pairs = zip(*utterance_lengths(turns), strict=True)
        kept = [pair for pair in pairs if all(test.passes(*pair) for test in options.tests)]
        kept = kept[options.first - 1 : options.last]
        cautions = [Caution.RETAGGED] * tiers.replaces_ud
        if any(t.left_out is LeftOut.UNTAGGED and "[-" not in t.utterance.main for t in turns):
            cautions.append(Caution.UNTAGGED if source.is_tagged else Caution.NO_TIERS)
        yield SpeakerLengths(sample, tiers, [w for w, _ in kept], [m for _, m in kept], cautions)


def _main_lines(transcript: Transcript, sample: Sample, retracings: bool) -> SampleTiers:
    """Each word as an item with no class, so that the same rules apply."""
    bodies: list[str | None] = []
    for utterance in map(transcript.utterances.__getitem__, sample.places):
        try:
            tokens = mainline.tokens(utterance.main)
        except TranscriptError as error:
            raise error.at(transcript.path, utterance.line) from None
        said = (t for t in tokens if t.kind is Kind.WORD and (retracings or not t.retraced))
        bodies.append(" ".join(f"|{token.text}" for token in said))
    return SampleTiers(bodies, MAIN_LINE)

"""POSTTRAIN's log of mismatches between %mor and %trn, in CLAN's three styles."""

from collections.abc import Collection, Iterator, Sequence
from itertools import zip_longest

from clanmor.chat.wrap import wrap_mor
from clanmor.tagger.post.styles import RULED_LINE, numbered_list
from clanmor.tagger.post.tagset import spellings
from clanmor.training.post.gold import Labelled
from clanmor.training.post.trainer import PostExample, Tally, Verdict, tagged_items

MISMATCHES, WORD_PER_LINE, EVERY_UTTERANCE = 0, 1, 2


def file_log(
    name: str, tallied: Sequence[tuple[Labelled, Tally]], styles: Collection[int]
) -> Iterator[str]:
    """The lines about one transcript."""
    for labelled, tally in tallied:
        if WORD_PER_LINE in styles:
            yield from _word_lines(labelled.example, tally)
        if EVERY_UTTERANCE in styles or (MISMATCHES in styles and tally.is_faulty):
            yield from _utterance_lines(name, labelled, tally)
    tallies = [tally for _, tally in tallied]
    if errors := sum(tally.is_faulty for tally in tallies):
        yield f"there were a total of {errors} errors in a total of {len(tallies)} MOR statements"
    else:
        yield f'----- there were no errors in file "{name}"'
    yield ""
    yield f"{sum(tally.pairs for tally in tallies)} rules were modified or created"
    yield f"number of words processed: {sum(tally.counted_words for tally in tallies)}"
    yield f"number of ambiguous words: {sum(tally.ambiguous_words for tally in tallies)}"


def _utterance_lines(name: str, labelled: Labelled, tally: Tally) -> Iterator[str]:
    utterance, example = labelled
    yield ""
    yield f"*{utterance.speaker}:\t{utterance.main}"
    yield f"%mor:\t{utterance.body('%mor') or wrap_mor(example.mor)}"
    yield f"%trn:\t{utterance.body('%trn')}"
    if not tally.is_faulty:
        return
    yield ""
    if tally.verdicts is None:
        yield "## not the same number of words between %mor: and %trn: lines"
    else:
        spoken = spellings(example.words, tagged_items(example.mor))
        faults = [(at, verdict) for at, verdict in enumerate(tally.verdicts) if verdict.fault]
        for position, verdict in faults:
            yield from _verdict_lines(position, spoken[position], verdict)
            yield ""
        yield f"{len(faults)} errors in the above utterance"
    # CLAN points here at the line after the main tier.
    yield f'*** File "{name}": line {utterance.line + 1}.'
    yield RULED_LINE


def _word_lines(example: PostExample, tally: Tally) -> Iterator[str]:
    if tally.verdicts is None:
        tiers = example.words, tagged_items(example.trn), tagged_items(example.mor)
        yield "@@@ @@@"
        yield from ("@@@ " + " ".join(row) for row in zip_longest(*tiers, fillvalue="---"))
        yield "@@@ @@@"
        return
    spoken = spellings(example.words, tagged_items(example.mor))
    for position, verdict in enumerate(tally.verdicts[1:], 1):
        if verdict.fault or tally.verdicts[position - 1].fault:
            yield from _verdict_lines(position, spoken[position], verdict)
        else:
            yield f"{spoken[position]} {verdict.gold} {verdict.item}"


def _verdict_lines(position: int, word: str, verdict: Verdict) -> Iterator[str]:
    yield f"#{position} Word: {word} "
    yield f"%mor: {numbered_list(verdict.tags)}"
    yield f"%trn: {verdict.gold} => {verdict.fault or 'ok'}"

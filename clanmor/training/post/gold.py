"""The utterances of a transcript that POSTTRAIN can learn from, running MOR where needed."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from clanmor.chat.mainline import words
from clanmor.chat.side_by_side import side_by_side
from clanmor.chat.tokens import is_terminator
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance, unwrap
from clanmor.errors import Problem, TranscriptError
from clanmor.stages import Items, Words
from clanmor.tagger.post.tagset import brill_sees_words
from clanmor.training.post.trainer import PostExample, tagged_items

if TYPE_CHECKING:
    from clanmor.grammar.folder import GrammarFolder


class Labelled(NamedTuple):
    utterance: Utterance
    example: PostExample


def labelled_utterances(
    transcript: Transcript,
    selected: Sequence[Utterance],
    grammar: Callable[[], "GrammarFolder"],
    report: Callable[[Problem], None],
) -> list[Labelled]:
    """`grammar` is called only for a transcript whose gold has no %mor at all."""
    gold = [utterance for utterance in selected if utterance.items("%trn")]
    if not gold:
        report(Problem("no selected utterance has a %trn tier.", transcript.path))
        return []
    spoken = [_words(utterance, transcript) for utterance in gold]
    tiers = [utterance.items("%mor") or () for utterance in gold]
    if any(tiers):
        _check_existing_tiers(transcript, tiers, spoken, report)
    else:
        spoken, tiers = _analyse(spoken, grammar())
    return [
        Labelled(u, _example(u, mor, main_words))
        for u, main_words, mor in zip(gold, spoken, tiers, strict=True)
        if mor
    ]


def _example(utterance: Utterance, mor: Items, spoken: Words) -> PostExample:
    mor, trn = (_closed(tier, utterance) for tier in (mor, utterance.items("%trn") or ()))
    return PostExample(mor, trn, spoken if brill_sees_words(utterance.main) else ())


def misalignment(labelled: Labelled, transcript: Transcript) -> Problem:
    mor, trn = tagged_items(labelled.example.mor), tagged_items(labelled.example.trn)
    # All readings side by side would bury the difference.
    shown = [item.partition("^")[0] + "^..." * ("^" in item) for item in mor]
    rows = side_by_side(("%mor:", shown), ("%trn:", trn))
    cause = f"%mor has {len(mor)} items, but %trn has {len(trn)}.\n{rows}"
    remedy = "  Correct %trn; until then it is skipped."
    return Problem(cause, transcript.path, labelled.utterance.line, remedy)


def _words(utterance: Utterance, transcript: Transcript) -> Words:
    try:
        return words(utterance.main)
    except TranscriptError as error:
        raise error.at(transcript.path, utterance.line) from None


def _has_words(spoken: Words) -> bool:
    return not all(map(is_terminator, spoken))


def _analyse(spoken: Sequence[Words], grammar: "GrammarFolder") -> tuple[list[Words], list[Items]]:
    sentences = [grammar.lexicon.sentence(main_words) for main_words in spoken]
    tiers = [sentence.items if _has_words(sentence.words) else () for sentence in sentences]
    if grammar.prepost:
        tiers = grammar.prepost.apply(tiers)
    return [sentence.words for sentence in sentences], tiers


def _check_existing_tiers(
    transcript: Transcript,
    tiers: Sequence[Items],
    spoken: Sequence[Words],
    report: Callable[[Problem], None],
) -> None:
    remedy = 'Run "mor +d" on the file first.'
    if lacking := sum(
        not mor and _has_words(main) for mor, main in zip(tiers, spoken, strict=True)
    ):
        cause = f"utterances with %trn but no %mor are skipped: {lacking:,} here."
        report(Problem(cause, transcript.path, remedy=remedy))
    if not any("^" in item for tier in tiers for item in tier):
        cause = "no word on %mor has several readings, so this file shows no choice being made."
        report(Problem(cause, transcript.path, remedy=remedy))


def _closed(items: Items, utterance: Utterance) -> Items:
    """With the main tier's final mark, if the tier lacks it."""
    main = unwrap(utterance.main)
    if main.endswith((".", "?", "!")) and not main.endswith("...") and items[-1][-1] != main[-1]:
        return (*items, main[-1])
    return items

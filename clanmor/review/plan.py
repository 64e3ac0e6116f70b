"""Opening files for review, choosing the words to visit, and telling afterwards what was done."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from clanmor.chat.transcript import Transcript
from clanmor.errors import TranscriptError, counted, did_you_mean
from clanmor.grammar.folder import EXTRA_LEXICON
from clanmor.pipeline import cached_choices
from clanmor.review import search
from clanmor.review.grammars import ReviewGrammars
from clanmor.review.questions import Question, ReviewedFile, ambiguous_words
from clanmor.review.session import Session
from clanmor.review.steps import Effect

_EFFECTS = {
    Effect.GRA_FOLLOWED: "The tree of {} changed with its readings.",
    Effect.GRA_CORRECTED: "Corrected relations in {}.",
    Effect.TRN_WRITTEN: "Wrote %trn for {}.",
    Effect.TRN_KEPT: "Kept the %trn of {}, though it differs. Compare with: trnfix FILE",
    Effect.GRA_REMOVED: "Removed the %gra of {}, which no longer had the right number of items.",
    Effect.GRA_STALE: "The relations of {} were made for other readings, and may now be wrong.",
    Effect.GRA_MISFIT: "The relations of {} no longer fit. Find them with: clanmor check FILE",
    Effect.UNRECORDED: "In {}, a chosen item has no word, so tagging again will not keep it. "
    "See: clanmor check FILE",
}


@dataclass(frozen=True)
class WantedWords:
    """With nothing set, the ambiguous ones."""

    uncertain: bool = False
    unknown: bool = False
    word: str = ""
    word_class: str = ""

    def questions(
        self, files: Sequence[ReviewedFile], grammars: ReviewGrammars, doubtful: Sequence[Question]
    ) -> list[Question]:
        """`doubtful` is the tagger's list, if `uncertain` is set."""
        found = [*(search.unknown_words(files, grammars) if self.unknown else ()), *doubtful]
        if not (self.word or self.word_class):
            return found if self.uncertain or self.unknown else list(ambiguous_words(files))
        matching = search.matching_words(files, self.word, self.word_class.removesuffix("|"))
        if self.uncertain or self.unknown:
            return list(filter(set(matching).__contains__, found))
        return matching

    def none_found(self, tier: str, speakers: frozenset[str]) -> str:
        words = f"No word{' of ' * bool(speakers)}{' or '.join(sorted(speakers))} on {tier}"
        if self.word or self.word_class:
            return f"{words} matches."
        if self.unknown and not self.uncertain:
            return f"{words} is unknown."
        hint = "" if self.uncertain else " To see the likeliest errors, add --uncertain."
        return f"{words} has several readings.{hint}"


def open_for_review(
    path: Path, transcript: Transcript, tier: str, grammars: ReviewGrammars
) -> ReviewedFile:
    if not any(utterance.body(tier) is not None for utterance in transcript.utterances):
        names = {name for utterance in transcript.utterances for name, _ in utterance.tiers()}
        remedy = "Add it with: mor +d FILE" if tier == "%mor" else did_you_mean(tier, names)
        raise TranscriptError(f"there is no {tier} to review.", path, remedy=remedy)
    if not os.access(path, os.W_OK):
        raise TranscriptError("the file is read-only.", path, remedy="Make it writable.")
    file = ReviewedFile(path, transcript, tier)
    grammars.settle_scheme(file)
    return file


def take_over_cached_choices(file: ReviewedFile) -> Iterator[str]:
    if moved := cached_choices.take_over(file.transcript, file.path):
        file.save()
        cached_choices.discard(file.path)
        yield f"{file.path}: Moved {counted(moved, 'choice')} from the cache folder to %xpick."


def summary(session: Session) -> Iterator[str]:
    decided = session.decided
    is_correcting = not (session.in_order and session.complete)
    corrections = f", {sum(decided.values()):,} of them changed" if is_correcting else ""
    left = sum(question not in decided for question in session.route.main.stops)
    yield f"Decided {counted(len(decided), 'word')}{corrections}; {left:,} left."
    if entries := sum(bool(step.entry) for step in session.steps):
        yield f"Added {counted(entries, 'word')} to {EXTRA_LEXICON}, read by mor in this folder."
    yield from effects(session)


def effects(session: Session) -> Iterator[str]:
    for effect, message in _EFFECTS.items():
        if utterances := session.affected(effect):
            yield message.format(counted(utterances, "utterance"))
    if session.affected(Effect.GRA_REMOVED) or session.affected(Effect.GRA_STALE):
        yield from (f"There was no parser: {error}" for error in session.grammars.errors)
    lacks_trees = any(question.utterance.body("%gra") is None for question in session.decided)
    if (lacks_trees or session.affected(Effect.GRA_STALE)) and session.files[0].tier == "%mor":
        yield "To make the trees, keeping your choices, run: clanmor tag --keep-mor FILE"

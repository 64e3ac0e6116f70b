"""`clanmor review`: choose among readings at the keyboard."""

import os
import sys
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import click

from clanmor.cli.commands.options import encoding_option
from clanmor.cli.console import notice, progress
from clanmor.cli.reading import Inputs
from clanmor.errors import ClanmorError, Problem, UsageError, counted, did_you_mean
from clanmor.review.questions import Question, ReviewedFile, ambiguous_words
from clanmor.review.session import Effect, Session
from clanmor.storage.paths import STANDARD_INPUT

_EXAMPLES = """\b
Examples:
  clanmor review eve01.cha            each word with several readings, after mor +d
  clanmor review gold --trn           the same, making %trn for training
  clanmor review *.cha --uncertain    tagged files, the likeliest errors first
  clanmor review eve01.cha --tier spa
"""
_EFFECTS = {
    Effect.TRN_WRITTEN: "Wrote %trn for {}.",
    Effect.TRN_KEPT: "Kept the %trn of {}, though it differs. Compare with: trnfix FILE",
    Effect.GRA_REMOVED: "Removed the %gra of {}, which no longer had the right number of items.",
    Effect.GRA_STALE: "The relations of {} were made for other readings, and may now be wrong.",
    Effect.GRA_MISFIT: "The relations of {} no longer fit. Find them with: clanmor check FILE",
}


@click.command(epilog=_EXAMPLES)
@click.argument("paths", nargs=-1, required=True, metavar="FILE...")
@click.option("--uncertain", is_flag=True, help="Visit the tagger's least certain words first.")
@click.option("--trn", is_flag=True, help="Copy each settled utterance to %trn, for training.")
@click.option("--tier", default="%mor", metavar="NAME", help="The tier to work on, if not %mor.")
@click.option("--grammar", metavar="G", help="The grammar for --uncertain. Default: by language.")
@encoding_option
def command(
    paths: tuple[str, ...],
    uncertain: bool,
    trn: bool,
    tier: str,
    grammar: str | None,
    encoding: str | None,
) -> int:
    """Show each ambiguous word in its utterance, and take one key for its reading.

    Each choice is saved at once. Keys: 1-9 and then letters choose, 0 writes und|, s skips,
    u undoes, q quits.
    """
    tier = "%" + tier.strip("%: ").lower()
    if trn and tier == "%trn":
        raise UsageError("--trn copies to %trn, the tier under review.", remedy="Leave it out.")
    if str(STANDARD_INPUT) in paths:
        raise UsageError("review reads keys from standard input.", remedy="Name a file, not -.")
    inputs = Inputs(paths, encoding)
    files = _open(inputs, tier)
    if uncertain:
        questions = _uncertain_words(files, tier, grammar, inputs)
    else:
        questions = [question for file in files for question in ambiguous_words(file, tier)]
    session = Session(files, questions, tier, trn=trn, in_order=not uncertain)
    try:
        if questions:
            _ask(session, inputs)
        elif files and not inputs.failures:
            hint = "" if uncertain else " To see the likeliest errors, add --uncertain."
            notice(f"No word on {tier} has several readings.{hint}")
        session.finish()
    finally:
        if uncertain:
            _remember(session)
        _summarise(session)
    return int(bool(inputs.failures))


def _open(inputs: Inputs, tier: str) -> list[ReviewedFile]:
    files = []
    for source, transcript in inputs.transcripts("Reading"):
        if not any(utterance.body(tier) is not None for utterance in transcript.utterances):
            names = {name for utterance in transcript.utterances for name, _ in utterance.tiers()}
            remedy = "Add it with: mor +d FILE" if tier == "%mor" else did_you_mean(tier, names)
            inputs.fail(Problem(f"there is no {tier} to review.", source.path, remedy=remedy))
        elif not os.access(source.path, os.W_OK):
            inputs.fail(Problem("the file is read-only.", source.path, remedy="Make it writable."))
        else:
            files.append(ReviewedFile(source.path, transcript))
    return files


def _uncertain_words(
    files: Sequence[ReviewedFile], tier: str, grammar: str | None, inputs: Inputs
) -> list[Question]:
    from clanmor.review.uncertainty import Doubts

    doubts = Doubts(grammar, tier)
    errors: dict[str, None] = {}
    with progress("Weighing readings", len(files)) as advance:
        for file in files:
            try:
                doubts.add(file)
            except ClanmorError as error:
                errors[str(error if error.problem.path else error.at(file.path))] = None
            advance(1)
    for message in errors:
        inputs.fail(message)
    if doubts.misaligned:
        left_out = counted(doubts.misaligned, "utterance")
        notice(f"Left out {left_out} whose {tier} does not line up. See: clanmor check FILE")
    return doubts.questions()


def _ask(session: Session, inputs: Inputs) -> None:
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        cause = f"{counted(len(session.questions), 'word')} to review, but this is not a terminal."
        raise UsageError(cause, remedy="Run the command with no pipe or redirection.")
    from clanmor.review.terminal import Terminal

    terminal = Terminal(session)
    try:
        terminal.run()
    except EOFError:
        raise KeyboardInterrupt from None  # the terminal was closed
    for message in dict.fromkeys(terminal.errors):
        inputs.fail(message)


def _remember(session: Session) -> None:
    from clanmor.review.uncertainty import Memory

    decisions: defaultdict[Path, list[tuple[Question, str]]] = defaultdict(list)
    for step in session.steps:
        if step.question and step.reading:
            decisions[step.question.file.path].append((step.question, step.reading))
    for path, made in decisions.items():
        Memory(path).add(made)


def _summarise(session: Session) -> None:
    decided = [step for step in session.steps if step.reading]
    if decided or (session.questions and sys.stdin.isatty() and sys.stdout.isatty()):
        changed = sum(step.changed for step in decided)
        corrections = "" if session.in_order else f", {changed:,} of them changed"
        left = len(session.questions) - len(decided)
        notice(f"Decided {counted(len(decided), 'word')}{corrections}; {left:,} left.")
    for effect, message in _EFFECTS.items():
        if utterances := session.affected(effect):
            notice(message.format(counted(utterances, "utterance")))
    stale = session.affected(Effect.GRA_REMOVED) + session.affected(Effect.GRA_STALE)
    if stale and session.tier == "%mor":
        notice("Parse again, keeping your choices, with: clanmor tag --keep-mor FILE")

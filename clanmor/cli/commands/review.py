"""`clanmor review`: choose among readings, and correct tiers, at the keyboard."""

import sys
from collections.abc import Sequence

import click

from clanmor.cli.commands.options import encoding_option
from clanmor.cli.console import notice, progress
from clanmor.cli.reading import Inputs
from clanmor.errors import ClanmorError, UsageError, counted
from clanmor.grammar.catalog import find_grammar
from clanmor.pipeline.chain import Options
from clanmor.review import plan
from clanmor.review.grammars import ReviewGrammars
from clanmor.review.questions import Question, ReviewedFile
from clanmor.review.session import Session
from clanmor.review.uncertainty import Doubts
from clanmor.storage.paths import STANDARD_INPUT

_EXAMPLES = """\b
Examples:
  clanmor review eve01.cha            each word with several readings, after mor +d
  clanmor review gold --trn           the same, making %trn for training
  clanmor review *.cha --uncertain    tagged files, the likeliest errors first
  clanmor review *.cha --unknown      the words that the grammar does not know
  clanmor review *.cha --word that --speaker CHI
  clanmor review eve01.cha --tier spa
"""


@click.command(epilog=_EXAMPLES)
@click.argument("paths", nargs=-1, required=True, metavar="FILE...")
@click.option("--uncertain", is_flag=True, help="Visit the tagger's least certain words first.")
@click.option("--unknown", is_flag=True, help="Visit the words that the grammar does not know.")
@click.option("--word", default="", metavar="WORD", help="Visit this word or stem; * is any text.")
@click.option("--class", "word_class", default="", metavar="CLASS", help="Visit this class.")
@click.option("--line", metavar="N", help="Start at this line; with several files, FILE:N.")
@click.option("--speaker", multiple=True, metavar="CODE", help="Keep to this speaker. Repeatable.")
@click.option("--trn", is_flag=True, help="Copy each settled utterance to %trn, for training.")
@click.option("--tier", default="%mor", metavar="NAME", help="The tier to work on, if not %mor.")
@click.option("--grammar", metavar="G", help="For readings and trees. Default: by language.")
@click.option("--classic", is_flag=True, help="Make trees with MEGRASP, as tag --classic does.")
@click.option("--best", is_flag=True, help="Rank readings and make trees as tag --best does.")
@encoding_option
def command(
    paths: tuple[str, ...],
    uncertain: bool,
    unknown: bool,
    word: str,
    word_class: str,
    line: str | None,
    speaker: tuple[str, ...],
    trn: bool,
    tier: str,
    grammar: str | None,
    classic: bool,
    best: bool,
    encoding: str | None,
) -> int:
    """Show each ambiguous word in its utterance, and take one key for its reading.

    Each choice is saved at once, the tree follows it, and later taggings keep it. Keys: 1-9 and
    then letters choose, 0 writes und|, s skips, u undoes, q quits, and ? lists the others.
    """
    tier = "%" + tier.strip("%: ").lower()
    if trn and tier == "%trn":
        raise UsageError("--trn copies to %trn, the tier under review.", remedy="Leave it out.")
    if str(STANDARD_INPUT) in paths:
        raise UsageError("review reads keys from standard input.", remedy="Name a file, not -.")
    if grammar:
        find_grammar(grammar)
    inputs = Inputs(paths, encoding)
    grammars = ReviewGrammars(grammar, Options(classic=classic, best=best))
    files = _open(inputs, tier, grammars)
    wanted = plan.WantedWords(uncertain, unknown, word, word_class)
    doubtful = _doubtful_words(files, grammars, tier, inputs) if uncertain else []
    session = Session(
        files,
        wanted.questions(files, grammars, doubtful),
        grammars,
        speakers=speaker,
        trn=trn,
        in_order=not uncertain,
        complete=wanted == plan.WantedWords(),
    )
    if line is not None and files:
        session.go_to_line(line)
    if session.question:
        if best:
            grammars.require(session.question)
        _ask(session, inputs)
    elif files:
        if not inputs.failures:
            notice(wanted.none_found(tier, session.speakers))
        session.finish()
        inputs.say(*plan.effects(session))
    return int(bool(inputs.failures))


def _open(inputs: Inputs, tier: str, grammars: ReviewGrammars) -> list[ReviewedFile]:
    files = []
    for source, transcript in inputs.transcripts("Reading"):
        with inputs.guard():
            file = plan.open_for_review(source.path, transcript, tier, grammars)
            inputs.say(*plan.take_over_cached_choices(file))
            files.append(file)
    return files


def _doubtful_words(
    files: Sequence[ReviewedFile], grammars: ReviewGrammars, tier: str, inputs: Inputs
) -> list[Question]:
    doubts = Doubts(grammars)
    with progress("Weighing readings", len(files)) as advance:
        for file in files:
            try:
                doubts.add(file)
            except ClanmorError as error:
                inputs.fail(error if error.problem.path else error.at(file.path))
            advance(1)
    if doubts.misaligned:
        left_out = counted(doubts.misaligned, "utterance")
        notice(f"Left out {left_out} whose {tier} does not line up. See: clanmor check FILE")
    return doubts.questions()


def _ask(session: Session, inputs: Inputs) -> None:
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        words = counted(len(session.route.stops), "word")
        cause = f"{words} to review, but this is not a terminal."
        raise UsageError(cause, remedy="Run the command with no pipe or redirection.")
    from clanmor.review.dialogue import ReviewDialogue
    from clanmor.review.terminal import Terminal

    dialogue = ReviewDialogue(session)
    try:
        Terminal(dialogue).run()
        session.finish()
    except EOFError:
        raise KeyboardInterrupt from None  # the terminal was closed
    finally:
        for message in dialogue.errors:
            inputs.fail(message)
        inputs.say(*plan.summary(session))

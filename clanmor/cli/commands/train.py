"""`clanmor train`: a copy of a grammar, with native models trained on gold transcripts."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from clanmor.cli.commands.options import encoding_option
from clanmor.cli.commands.score_tables import print_accuracy, print_rules
from clanmor.cli.console import notice, progress
from clanmor.errors import UsageError, counted

if TYPE_CHECKING:
    from clanmor.training.train import TrainingOutcome

_EXAMPLES = """\b
Examples:
  clanmor train gold --grammar spa --out myspa       every .cha file in the folder "gold"
  clanmor train a.cha b.cha --grammar mine --out mine2
  clanmor train --ud a.conllu --grammar eng --out my-ud
  clanmor tag transcripts --grammar myspa            then use the result
"""


@click.command("train", epilog=_EXAMPLES)
@click.argument("paths", nargs=-1, required=True, metavar="GOLD...")
@click.option("--grammar", metavar="G", help="A folder or installed name. Default: by language.")
@click.option("--out", required=True, metavar="DIR", help="A new folder, or one that train made.")
@click.option("--ud", is_flag=True, help="Train the models for --ud, on UD gold or CoNLL-U.")
@encoding_option
def command(
    paths: tuple[str, ...], grammar: str | None, out: str, ud: bool, encoding: str | None
) -> int:
    """Copy a grammar, and train a tagger on %trn and a parser on %grt for the copy.

    With no %grt, the copy keeps the grammar's own parser. The same gold gives the same models.
    """
    from clanmor.gold.reader import read_gold
    from clanmor.gold.usable import grammar_for, tree_problem
    from clanmor.grammar.folder import GrammarFolder
    from clanmor.training.train import train_grammar
    from clanmor.training.ud import needs_ud, train_ud

    gold = read_gold(paths, encoding=encoding)
    source, target = grammar_for(gold.utterances, grammar, encoding), Path(out).expanduser()
    if not ud and needs_ud(gold.utterances, GrammarFolder(source)):
        raise UsageError("The gold is in the UD scheme.", remedy="Add --ud.")
    problems = [*gold.problems, *filter(None, map(tree_problem, gold.utterances))]
    for problem in problems:
        notice(problem)
    outcome = (train_ud if ud else train_grammar)(gold.utterances, source, target, _step)
    _show(outcome, target, len(problems))
    print(f'Use the new grammar with: clanmor tag FILES --grammar "{target}"{" --ud" * ud}')
    return 0


@contextmanager
def _step(name: str) -> Iterator[Callable[[int, int], None]]:
    notice(f"{name}...")
    shown = 0.0
    with progress(name, 1) as advance:

        def report(done: int, total: int) -> None:
            nonlocal shown
            advance(done / total - shown)
            shown = done / total

        yield report


def _show(outcome: "TrainingOutcome", target: Path, skipped: int) -> None:
    from clanmor.grammar.folder import PARSER_FILES, GrammarFolder

    print_rules(
        "Rules commented out in the copy, as they did more harm than good", outcome.rules_off
    )
    held_out = (
        "whole files" if outcome.by_file else "runs of utterances: other files may score less"
    )
    print_accuracy(
        f"Held-out accuracy, by {held_out}", outcome.words, outcome.arcs, outcome.arcs_from_gold
    )
    if missed := outcome.unreachable:
        commonest = ", ".join(f"{item} ({count})" for item, count in missed.most_common(5))
        print(f"MOR does not offer the gold's category for {counted(missed.total(), 'word')}.")
        print(f"Add the readings to the lexicon, or correct %trn. The commonest: {commonest}.")
    if skipped:
        print(f"Skipped {counted(skipped, 'faulty tier')}, listed above.")
    print(f"Trained the tagger on {counted(outcome.utterances, 'utterance')}.")
    if outcome.trees:
        print(f"Trained the parser on {counted(outcome.trees, 'tree')}.")
    elif kept := GrammarFolder(target).model_file(PARSER_FILES, classic=False):
        print(f"The gold has no usable %grt, so the copy keeps the grammar's {kept.name}.")
    else:
        print("The gold has no usable %grt and the grammar no parser, so it will write no %gra.")

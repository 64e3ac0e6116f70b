"""`clanmor evaluate`: a grammar's accuracy on gold transcripts, and where it goes wrong."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import click

from clanmor.cli.commands.options import encoding_option
from clanmor.cli.commands.score_tables import print_accuracy, print_rules, print_table
from clanmor.cli.console import notice, progress
from clanmor.cli.reading import Inputs
from clanmor.errors import counted
from clanmor.storage.paths import find_files

if TYPE_CHECKING:
    from clanmor.evaluation.evaluate import Evaluation

_CONFUSIONS_SHOWN = 15
_EXAMPLES = """\b
Examples:
  clanmor evaluate gold/test                        with the grammar of the files' language
  clanmor evaluate gold/test --grammar mygrammar
  clanmor evaluate gold/test --classic              CLAN's models, to compare
  clanmor evaluate gold/test --json > scores.json
"""


@click.command("evaluate", epilog=_EXAMPLES)
@click.argument("paths", nargs=-1, required=True, metavar="GOLD...")
@click.option("--grammar", metavar="G", help="A folder or installed name. Default: by language.")
@click.option("--classic", is_flag=True, help="Use post.db and megrasp.mod, as CLAN does.")
@click.option("--ud", is_flag=True, help="Score the UD tiers; the default if the gold is UD.")
@click.option("--best", is_flag=True, help="Fewer errors, but slower. Needs the extra: best.")
@click.option("--json", "as_json", is_flag=True, help="Print every figure, as JSON.")
@encoding_option
def command(
    paths: tuple[str, ...],
    grammar: str | None,
    classic: bool,
    ud: bool,
    best: bool,
    as_json: bool,
    encoding: str | None,
) -> int:
    """Tag gold afresh, and score the result against its %trn and %grt, or its CoNLL-U.

    No file is changed. Use transcripts that the grammar was not trained on.
    """
    from clanmor.evaluation.evaluate import evaluate
    from clanmor.gold.reader import SUFFIXES, Gold
    from clanmor.gold.usable import grammar_for
    from clanmor.grammar.folder import GrammarFolder
    from clanmor.pipeline.chain import Chain, Options
    from clanmor.training.ud import needs_ud

    gold, inputs = Gold(), Inputs((), encoding).add(find_files(paths, suffixes=SUFFIXES))
    for source in inputs.each("Reading"):
        with inputs.guard():
            gold.read(source.path, encoding)
    if inputs.failures and not gold.utterances:
        return 1
    folder = GrammarFolder(grammar_for(gold.utterances, grammar, encoding), working_folder=Path())
    ud = ud or needs_ud(gold.utterances, folder)
    chain = Chain(folder, Options(classic=classic, ud=ud, best=best))
    for problem in (*gold.problems, *chain.load()):
        notice(problem)
    with progress("Scoring", None):
        result = evaluate(gold.utterances, chain)
    if as_json:
        print(json.dumps(result.as_json(), ensure_ascii=False, indent=1))
    else:
        _show(result, f"Accuracy of {folder.path}")
    return int(bool(inputs.failures))


def _show(result: "Evaluation", title: str) -> None:
    figures = result.as_json()

    def table(name: str, key: str, header: tuple[str, ...], most: int | None = None) -> None:
        rows = [
            [" ".join(cell) if isinstance(cell, list) else cell for cell in row.values()]
            for row in figures[key][:most]
        ]
        print_table(name, header, rows)

    per_label, confusion = ("", "gold", "given", "precision", "recall"), ("gold", "given", "times")
    table("Categories", "categories", per_label)
    if result.has_parser:
        table("Relations (right only with the right head)", "relations", per_label)
    name = "Commonest confusions of"
    table(f"{name} category", "category_confusions", (*confusion, "such as"), _CONFUSIONS_SHOWN)
    table(f"{name} relation", "relation_confusions", confusion, _CONFUSIONS_SHOWN)
    active = [effect for effect in result.rules if effect.fixes or effect.breaks]
    print_rules("Context rules", active)
    if idle := len(result.rules) - len(active):
        print(f"{counted(idle, 'context rule')} made no difference here.\n")
    arcs = result.arcs if result.has_parser else None
    print_accuracy(title, result.words, arcs, result.arcs_from_gold)

"""`clanmor export`: the analyses as CSV, CoNLL-U, JSON or TEI."""

import sys
from pathlib import Path

import click

from clanmor.cli.commands.options import encoding_option, with_home
from clanmor.cli.console import notice
from clanmor.cli.reading import Inputs
from clanmor.cli.streaming import write_stream
from clanmor.errors import counted
from clanmor.export.formats import FORMATS, choose_format, names_one_file
from clanmor.export.run import Export

_EXAMPLES = """\b
Examples:
  clanmor export transcripts --to csv --out words.csv
  clanmor export transcripts --to csv --per utterance --out utterances.csv
  clanmor export *.cha --to conllu --out treebank
  clanmor export eve01.cha --to json
"""


@click.command(epilog=_EXAMPLES)
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@click.option(
    "--to",
    required=True,
    type=click.Choice(list(FORMATS), case_sensitive=False),
    help="The format.",
)
@click.option(
    "--per",
    type=click.Choice(["word", "utterance"]),
    help="What a row of CSV stands for. The default is a word or clitic.",
)
@click.option(
    "--out",
    type=click.Path(path_type=Path, readable=False),
    metavar="DIR",
    callback=with_home,
    help="A folder for one file per transcript, or a name such as words.csv for one file in all.",
)
@encoding_option
def command(
    paths: tuple[str, ...], to: str, per: str | None, out: Path | None, encoding: str | None
) -> int:
    """Write the analyses that transcripts have, to standard output unless --out is given.

    Each PATH is a transcript, a folder or a wildcard. An utterance whose words and %mor do not
    line up is reported, and exported without analysis.
    """
    chosen = choose_format(to, per)
    one_file = out is not None and names_one_file(out, to)
    inputs = Inputs(paths, encoding)
    export = Export(inputs.sources, chosen, notice, inputs.fail)
    transcripts = inputs.transcripts("Exporting", quiet=out is None and sys.stdout.isatty())
    if out is not None:
        (export.to_file if one_file else export.to_folder)(transcripts, out)
    elif inputs.sources:
        write_stream(export.stream(transcripts), chosen.mark)
    for line in (*export.totals.summary(out), *export.outputs.replacements()):
        notice(line)
    if inputs.failures:
        notice(f"{counted(inputs.failures, 'file')} could not be exported.")
    return int(bool(inputs.failures or export.totals.counts["unreadable"]))

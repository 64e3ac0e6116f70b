"""`clanmor view`: the trees of a transcript on one HTML page."""

from pathlib import Path

import click

from clanmor.cli.commands.options import encoding_option, with_home
from clanmor.cli.console import notice, write_bytes
from clanmor.cli.reading import Inputs
from clanmor.errors import UsageError, counted
from clanmor.export.html.frame import refuse_foreign_page
from clanmor.export.html.view import documents, page
from clanmor.export.targets import Outputs
from clanmor.storage.paths import STANDARD_INPUT

_EXAMPLES = """\b
Examples:
  clanmor view eve01.cha
  clanmor view eve01.cha --out pages/eve.html
"""


@click.command(epilog=_EXAMPLES)
@click.argument("file")
@click.option(
    "--out",
    type=click.Path(path_type=Path, allow_dash=True, readable=False),
    metavar="PAGE",
    callback=with_home,
    help="Where to write the page, if not beside the transcript; - is standard output.",
)
@encoding_option
def command(file: str, out: Path | None, encoding: str | None) -> int:
    """Draw each utterance of FILE with its analyses and relations, on one HTML page.

    The page needs no network. It has filters, MLU for each speaker, and marks on unknown words
    and on differences from %trn and %grt.
    """
    inputs = Inputs([file], encoding)
    if len(inputs.sources) > 1:
        raise UsageError(f"{file} stands for {len(inputs.sources)} files.", remedy="Name one.")
    for source, transcript in inputs.transcripts("Drawing", quiet=True):
        document, gold = documents(transcript, source.relative.name)
        data = page(document, gold).encode(errors="replace")
        target = _target(source.path, out)
        if target == STANDARD_INPUT:
            write_bytes(data)
        else:
            Outputs(inputs.sources).save(target, data)
            utterances = counted(len(document.analyses), "utterance")
            notice(f"Wrote {target}, with {utterances}. Open it in a web browser.")
        if faulty := sum(bool(analysis.problems) for analysis in document.analyses):
            notice(f"{counted(faulty, 'utterance')} had faulty tiers, which the page shows.")
        if all(analysis.tiers.items is None for analysis in document.analyses):
            notice(f"There is no %mor to draw. Add it with: mor {source.path}")
    return int(bool(inputs.failures))


def _target(source: Path, out: Path | None) -> Path:
    if out is not None and not out.is_dir():
        return out
    if source == STANDARD_INPUT and out is None:
        return STANDARD_INPUT
    path = (out or source.parent) / f"{source.stem}.html"
    refuse_foreign_page(path)
    return path

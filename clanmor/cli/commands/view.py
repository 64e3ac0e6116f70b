"""`clanmor view`: the trees of transcripts on one HTML page."""

from pathlib import Path

import click

from clanmor.cli.commands.options import encoding_option, with_home
from clanmor.cli.console import notice, typed, write_bytes
from clanmor.cli.reading import Inputs
from clanmor.errors import counted
from clanmor.export.html.view import ViewedFile, page, page_path
from clanmor.export.targets import Outputs, names_in_folder
from clanmor.storage.paths import STANDARD_INPUT

_EXAMPLES = """\b
Examples:
  clanmor view eve01.cha
  clanmor view corpus --out pages/eve.html
"""


@click.command(epilog=_EXAMPLES)
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@click.option(
    "--out",
    type=click.Path(path_type=Path, allow_dash=True, readable=False),
    metavar="PAGE",
    callback=with_home,
    help="Where to write the page, if not beside the transcripts; - is standard output.",
)
@encoding_option
def command(paths: tuple[str, ...], out: Path | None, encoding: str | None) -> int:
    """Draw each utterance of these files or folders with its analyses and relations, on one page.

    The page needs no network. It has filters, MLU for each speaker, and marks on unknown words
    and on differences from %trn and %grt.
    """
    inputs = Inputs(paths, encoding)
    if not inputs.sources:
        return 1
    target = page_path(inputs.sources, out)
    names = names_in_folder(inputs.sources, "")
    files = []
    for source, transcript in inputs.transcripts("Drawing", quiet=len(names) == 1):
        files.append(ViewedFile(transcript, names[source].as_posix() + source.relative.suffix))
        if not files[-1].is_tagged:
            notice(f"There is no %mor to draw. Add it with: mor {typed(source.path)}")
    if not files:
        return 1
    data = page(files).encode(errors="replace")
    if target == STANDARD_INPUT:
        write_bytes(data)
    else:
        outputs = Outputs(inputs.sources)
        outputs.save(target, data)
        utterances = counted(sum(file.size for file in files), "utterance")
        source_files = f" from {len(files):,} files" if len(files) > 1 else ""
        notice(f"Wrote {target}, with {utterances}{source_files}. Open it in a web browser.")
        inputs.say(*outputs.replacements())
    if faulty := sum(file.faulty for file in files):
        notice(f"{counted(faulty, 'utterance')} had faulty tiers, which the page shows.")
    return int(bool(inputs.failures))

"""`clanmor adorn`: a TEI text with its words marked up."""

import sys
from functools import partial
from pathlib import Path

import click

from clanmor.adorn.tags import TagClass, TagClasses
from clanmor.cli.commands.options import with_home
from clanmor.cli.console import notice, write_bytes
from clanmor.cli.reading import Inputs
from clanmor.errors import UsageError, counted
from clanmor.storage import limits
from clanmor.storage.encoding import checked_encoding
from clanmor.storage.files import read_bytes, refuse_oversized
from clanmor.storage.paths import STANDARD_INPUT, find_files

_EXAMPLES = """\b
Examples:
  clanmor adorn fox.xml > fox-adorned.xml
  clanmor adorn books --out adorned
  clanmor adorn poems.xml --hard l --skip note,fw --ud --out adorned
"""
_tags_option = partial(click.option, multiple=True, metavar="TAGS")


@click.command(epilog=_EXAMPLES)
@click.argument("paths", nargs=-1, required=True, metavar="FILE.xml...")
@click.option(
    "--out",
    type=click.Path(path_type=Path, readable=False),
    metavar="DIR",
    callback=with_home,
    help="Write the results into this folder.",
)
@click.option("--grammar", metavar="G", help="A folder or installed name. Default: by language.")
@click.option("--ud", is_flag=True, help="Use Universal Dependencies classes and features.")
@click.option("--classic", is_flag=True, help="Use post.db, as CLAN does.")
@click.option("--best", is_flag=True, help="Use the slower, more accurate encoder.")
@_tags_option("--hard", help="These tags end a sentence. Join names with commas.")
@_tags_option("--soft", help="These end nothing, not even a word.")
@_tags_option("--jump", help="These are read by themselves, as a note is.")
@_tags_option("--skip", help="These are left unmarked.")
@click.option("--encoding", metavar="E", help="For a file that declares the wrong one, or none.")
def command(
    paths: tuple[str, ...],
    out: Path | None,
    grammar: str | None,
    ud: bool,
    classic: bool,
    best: bool,
    encoding: str | None,
    **tags: tuple[str, ...],
) -> int:
    """Mark up the words and sentences of TEI texts, to standard output unless --out is given.

    Each word gets its lemma, class and %mor item. The header, the other markup and the text stay
    as they are. A folder stands for the .xml files below it, and - for standard input.
    """
    from clanmor.adorn.adorner import Adorner
    from clanmor.adorn.source import XmlSource
    from clanmor.export.targets import Outputs, names_in_folder
    from clanmor.pipeline.chain import Options
    from clanmor.pipeline.garbage import tune_for_batches

    tune_for_batches()
    classes = TagClasses({TagClass(kind): names for kind, names in tags.items()})
    encoding = encoding and checked_encoding(encoding)
    if out and not out.is_dir() and (out.exists() or out.suffix.lower() == ".xml"):
        raise UsageError(f"--out {out} is no folder.", remedy="For one file, use > in its place.")
    inputs = Inputs((), None).add(find_files(paths, suffixes=(".xml", ".tei"), output_folder=out))
    if out is None and len(inputs.sources) > 1:
        cause = f"{len(inputs.sources)} texts cannot share standard output, as each is a document."
        raise UsageError(cause, remedy="Add --out DIR.")
    adorner = Adorner(grammar, Options(classic=classic, ud=ud, best=best), classes, inputs.say)
    outputs, names = Outputs(inputs.sources), names_in_folder(inputs.sources, ".xml")
    for source in inputs.each("Adorning", quiet=out is None):
        with inputs.guard():
            save = partial(outputs.save, out / names[source]) if out else write_bytes
            adorner.adorn(XmlSource(_read(source.path), source.path, encoding), save)
    for line in (*adorner.summary(out), *outputs.replacements()):
        notice(line)
    if inputs.failures:
        notice(f"{counted(inputs.failures, 'file')} could not be adorned.")
    return int(bool(inputs.failures))


def _read(path: Path) -> bytes:
    if path != STANDARD_INPUT:
        return read_bytes(path)
    data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
    refuse_oversized(len(data), "standard input")
    return data

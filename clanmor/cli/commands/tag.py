"""`clanmor tag`: the chain on files, folders, standard input or one utterance."""

import os
from typing import TYPE_CHECKING

import click

from clanmor.cli.clan.common_flags import output_folder
from clanmor.cli.clan.flags import checked_name
from clanmor.cli.console import notice
from clanmor.errors import UsageError
from clanmor.pipeline.destination import Destination
from clanmor.storage.encoding import checked_encoding
from clanmor.storage.paths import find_files

if TYPE_CHECKING:
    from clanmor.pipeline.batch import Settings

_EXAMPLES = """\b
Examples:
  clanmor tag transcripts                 every .cha file in a folder, in place
  clanmor tag *.cha --out tagged          leave the originals as they are
  clanmor tag *.cha --update              tag again, keeping corrections
  clanmor tag --text "where's my ball ?"  one utterance, on the screen
  clanmor tag old.cha --encoding cp1252   a file from an old Windows program
"""


@click.command("tag", epilog=_EXAMPLES)
@click.argument("paths", nargs=-1, metavar="PATH...")
@click.option("--text", help="Tag this utterance, and print its tiers.")
@click.option("--out", metavar="DIR", help="Write the results into this folder.")
@click.option("--grammar", metavar="G", help="A folder or installed name. Default: by language.")
@click.option("--classic", is_flag=True, help="Use post.db and megrasp.mod, as CLAN does.")
@click.option("--ud", is_flag=True, help="Write Universal Dependencies tiers.")
@click.option("--best", is_flag=True, help="Fewer errors, but slower. Needs the extra: best.")
@click.option(
    "--fold-capitals", is_flag=True, help="Look up capitalised first words in lower case."
)
@click.option("--keep-mor", is_flag=True, help="Keep the %mor that is there, and only redo %gra.")
@click.option("--update", is_flag=True, help="Keep the items there; make what is missing or stale.")
@click.option("--forget-choices", is_flag=True, help="Drop the choices made in review.")
@click.option("--dry-run", is_flag=True, help="Write nothing, and show what would change.")
@click.option("--all-languages", is_flag=True, help="Tag each precode with its own grammar.")
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="Processes. Default: all cores.")
@click.option("--encoding", metavar="E", help="For files that are not UTF-8, such as cp1252.")
def command(
    paths: tuple[str, ...],
    text: str | None,
    out: str | None,
    grammar: str | None,
    classic: bool,
    ud: bool,
    best: bool,
    fold_capitals: bool,
    keep_mor: bool,
    update: bool,
    forget_choices: bool,
    dry_run: bool,
    all_languages: bool,
    jobs: int | None,
    encoding: str | None,
) -> int:
    """Add %mor and %gra to CHAT files, in place unless --out is given.

    A folder stands for the .cha files in it and its subfolders, but for hidden ones and
    subfolders that hold 0nomor.cdc; - stands for standard input.
    """
    from clanmor.cli.tagging import run_chain
    from clanmor.pipeline.batch import Settings
    from clanmor.pipeline.chain import Options
    from clanmor.pipeline.intake import Intake

    if (text is None) != bool(paths) or (text is not None and (out or keep_mor or update)):
        raise click.UsageError("Name transcripts or folders, or give --text and no file options.")
    settings = Settings(
        grammar,
        Options(classic=classic, ud=ud, best=best),
        Intake(
            fold_capitals=fold_capitals,
            keep_mor=keep_mor,
            update=update,
            forget_choices=forget_choices,
        ),
        checked_encoding(encoding) if encoding else None,
        all_languages=all_languages,
        dry_run=dry_run,
    )
    if text is not None:
        return _show_tiers(text, settings)
    for path in map(checked_name, paths):
        if path.startswith("+") and not os.path.exists(path):
            raise UsageError(f'"{path}" is no file.', remedy="CLAN's flags go with: mor")
    folder = output_folder(out)
    found = find_files(paths, output_folder=folder)
    return run_chain(found, Destination(folder), settings, jobs, list_unknown=False)


def _show_tiers(text: str, settings: "Settings") -> int:
    from clanmor.cli.unknown_words import explain_unknown_words
    from clanmor.pipeline.one_utterance import tag_text

    tiers, unknown, notices = tag_text(text, settings)
    for problem in notices:
        notice(problem)
    print(tiers, end="")
    if not tiers:
        notice("There is nothing to analyse in this utterance.")
    explain_unknown_words(unknown)
    return 0

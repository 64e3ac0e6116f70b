"""`clanmor measure`: MLU and the other measures, a row for each file and speaker."""

import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

import click

from clanmor.cli.clan.flags import checked_name
from clanmor.cli.commands.options import encoding_option, with_home
from clanmor.cli.console import notice
from clanmor.cli.reading import Inputs
from clanmor.cli.streaming import write_result
from clanmor.errors import UsageError, counted
from clanmor.export.measures.rows import as_csv, as_json
from clanmor.measures.figures import MATTR_WINDOW
from clanmor.measures.measurer import MeasuredFile, measure_files
from clanmor.measures.morphemes import Count
from clanmor.measures.request import ROW_KINDS, Request
from clanmor.measures.summary import RunSummary
from clanmor.storage.paths import STANDARD_INPUT

_ENDINGS = {".txt": "table", ".csv": "csv", ".json": "json", ".html": "html", ".htm": "html"}
_DEFAULT_PAGE = Path("measures.html")
_EXAMPLES = """\b
Examples:
  clanmor measure transcripts
  clanmor measure transcripts --speaker CHI --out measures.csv
  clanmor measure ann.cha --out report.html
  clanmor measure ann.cha --speaker CHI --per utterance
"""


def _names_option(flag: str, name: str, metavar: str, text: str) -> Callable[[Any], Any]:
    return click.option(flag, name, multiple=True, metavar=metavar, help=text)


@click.command(epilog=_EXAMPLES)
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@click.option(
    "--to",
    type=click.Choice(list(dict.fromkeys(_ENDINGS.values())), case_sensitive=False),
    help="The format. Default: by the ending of --out, or else a table.",
)
@click.option(
    "--out",
    type=click.Path(path_type=Path, allow_dash=True, readable=False),
    metavar="FILE",
    callback=with_home,
    help="Write to this file, and not to the screen.",
)
@click.option(
    "--count",
    type=click.Choice([count.value for count in Count], case_sensitive=False),
    default=Count.CLASSIC.value,
    help="How to count morphemes: as CLAN up to 2024 (the default), as CLAN since 2025, or "
    "with compounds, diminutives and gonna as one.",
)
@click.option(
    "--per",
    type=click.Choice(ROW_KINDS),
    default=ROW_KINDS[0],
    help="What a row stands for. With utterance, each has its count, or why it was left out.",
)
@_names_option("--speaker", "speakers", "CODE", "Only this speaker, such as CHI.")
@_names_option("--role", "roles", "ROLE", "Only speakers with this role, such as Target_Child.")
@_names_option("--task", "tasks", "NAME", "Only the utterances of this @G or @Bg.")
@_names_option("--language", "languages", "CODE", "Only utterances in this language, such as spa.")
@_names_option("--postcode", "postcodes", "CODE", "Only utterances marked [+ CODE].")
@_names_option("--without-postcode", "without_postcodes", "CODE", "All but those utterances.")
@click.option(
    "--mattr-window", type=int, default=MATTR_WINDOW, metavar="N", help="In tokens. Default: 50."
)
@click.option("--grammar", metavar="G", help="For files that need tagging. Default: by language.")
@click.option(
    "--best", is_flag=True, help="Tag with fewer errors, but slower. Needs the extra: best."
)
@click.option(
    "--fold-capitals",
    is_flag=True,
    help="In tagging, look up capitalised first words in lower case.",
)
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="Processes. Default: all cores.")
@encoding_option
def command(
    paths: tuple[str, ...], to: str | None, out: Path | None, jobs: int | None, **choices: Any
) -> int:
    """Give MLU, lexical diversity, verbs per utterance and Brown's morphemes for each speaker.

    Each PATH is a transcript, a folder or a wildcard. A file's own %mor is counted; a file with
    none is tagged in memory. No transcript is changed. The options that choose may be repeated.
    """
    for path in map(checked_name, paths):
        if path.startswith("+") and not Path(path).exists():
            raise UsageError(f'"{path}" is no file.', remedy="CLAN's flags go with: mlu")
    to, out = _destination(to, out)
    settings = Request(**choices).settings()
    summary = RunSummary(replace(settings, traced=True) if to == "html" else settings)
    inputs = Inputs(paths, settings.tagging.encoding)
    with closing(_measured(inputs, summary, jobs, out is None and sys.stdout.isatty())) as files:
        # With nothing to report, an earlier result is left as it is.
        if first := next((file for file in files if file.samples), None):
            texts = _formatted(to, chain([first], files), inputs, summary)
            write_result(texts, out, inputs, is_csv=to == "csv")
    _sum_up(inputs, summary, out)
    return int(bool(inputs.failures) or not summary.samples)


def _destination(to: str | None, out: Path | None) -> tuple[str, Path | None]:
    if out is None and to == "html" and sys.stdout.isatty():
        from clanmor.export.html.frame import refuse_foreign_page

        refuse_foreign_page(_DEFAULT_PAGE)
        return to, _DEFAULT_PAGE
    if out is None or out == STANDARD_INPUT:
        return to or "table", None
    ending = out.suffix.lower()
    if (
        out.is_dir()
        or ending in (".xls", ".xlsx", ".pdf", ".docx")
        or not (to or ending in _ENDINGS)
    ):
        remedy = "Name a file that ends in .csv (for Excel), .html (to print), .json or .txt."
        raise UsageError(f"--out {out} is no name for the measures.", remedy=remedy)
    return to or _ENDINGS[ending], out


def _measured(
    inputs: Inputs, summary: RunSummary, jobs: int | None, quiet: bool
) -> Generator[MeasuredFile, None, None]:
    paths = [source.path for source in inputs.sources]
    with closing(measure_files(paths, summary.settings, jobs)) as files:
        for _, file in zip(inputs.each("Measuring", quiet), files, strict=True):
            inputs.say(*file.notices)
            if file.error:
                inputs.fail(file.error)
            else:
                summary.add(file)
                yield file


def _formatted(
    to: str, files: Iterator[MeasuredFile], inputs: Inputs, summary: RunSummary
) -> Iterator[str]:
    settings = summary.settings
    if to == "html":
        from clanmor.export.html.report import report

        return iter([report(files, summary)])
    if to != "table":
        return (as_csv if to == "csv" else as_json)(files, settings.traced)
    from clanmor.export.measures.text import as_listing, as_table

    if settings.traced:
        return as_listing(files, settings.counting.count)
    paths = [source.path for source in inputs.sources]
    names = ["standard input" if path == STANDARD_INPUT else path.as_posix() for path in paths]
    return as_table(files, names, settings)


def _sum_up(inputs: Inputs, summary: RunSummary, out: Path | None) -> None:
    inputs.say(*summary.cautions())
    if not summary.samples:
        notice("Nothing was measured.")
    elif out:
        count = summary.settings.counting.count
        notice(f"Wrote {out}: {counted(summary.files, 'file')}, by the {count} count.")
    if inputs.failures:
        notice(f"{counted(inputs.failures, 'file')} could not be measured.")

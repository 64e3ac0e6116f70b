"""`clanmor export`: the analyses as CSV, CoNLL-U, JSON or TEI."""

import codecs
import io
import os
import stat
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

import click

from clanmor.chat.item import is_unknown
from clanmor.cli.commands.options import encoding_option, with_home
from clanmor.cli.console import notice, write_bytes
from clanmor.cli.reading import Inputs
from clanmor.errors import ClanmorError, UsageError, counted
from clanmor.export.analysis import AnalysedUtterance, Document, analyse
from clanmor.export.formats import FORMATS, UTTERANCE_TABLE, Format
from clanmor.export.mlu import count_words
from clanmor.export.targets import Outputs, names_in_folder
from clanmor.storage.paths import Source

_FILE_ENDINGS = {".cha", ".cex", ".html", ".tsv", ".txt", ".xls", ".xlsx"}
_FILE_ENDINGS |= {chosen.extension for chosen in FORMATS.values()}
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
    if per and to != "csv":
        raise UsageError("--per is for CSV only.", remedy="Leave it out, or use --to csv.")
    chosen = UTTERANCE_TABLE if per == "utterance" else FORMATS[to]
    extension = FORMATS[to].extension
    one_file = out is not None and out.suffix.lower() in (extension, f".{to}") and not out.is_dir()
    if (
        out
        and not one_file
        and not out.is_dir()
        and (out.exists() or out.suffix.lower() in _FILE_ENDINGS)
    ):
        remedy = f"Name a folder, or a file that ends in {extension}."
        raise UsageError(f"--out {out} is no folder, and no name for {to.upper()}.", remedy=remedy)
    run = _ExportRun(Inputs(paths, encoding), chosen, is_csv=to == "csv")
    if out is None:
        run.to_standard_output()
    elif one_file:
        run.to_file(out)
    else:
        run.to_folder(out)
    run.summarise(out)
    return int(bool(run.inputs.failures or run.totals["unreadable"]))


class _ExportRun:
    def __init__(self, inputs: Inputs, chosen: Format, is_csv: bool) -> None:
        self.inputs = inputs
        self.outputs = Outputs(inputs.sources)
        self.format = chosen
        self.totals: Counter[str] = Counter()
        # Without this mark Excel reads a CSV file in a local code page.
        self.mark = codecs.BOM_UTF8 if is_csv else b""

    def to_standard_output(self) -> None:
        if not self.inputs.sources:
            return
        if _output_is_new_file():
            write_bytes(self.mark)
        documents = (document for _, document in self._documents(quiet=sys.stdout.isatty()))
        for text in self.format.write(documents):
            write_bytes(text.encode(errors="replace"))

    def to_file(self, path: Path) -> None:
        data = self._encoded(document for _, document in self._documents())
        if self.totals["files"]:
            self.outputs.save(path, data)

    def to_folder(self, folder: Path) -> None:
        names = names_in_folder(self.inputs.sources, self.format.extension)
        for source, document in self._documents():
            try:
                self.outputs.save(folder / names[source], self._encoded([document]))
            except (ClanmorError, OSError) as error:
                self.inputs.fail(error)
                self.totals.subtract(_count(document))

    def summarise(self, out: Path | None) -> None:
        totals = self.totals
        if totals["files"]:
            notice(
                f"Exported {counted(totals['files'], 'file')}{f' to {out}' if out else ''}: "
                f"{counted(totals['utterances'], 'utterance')}, "
                f"{counted(totals['words'], 'word')}, {totals['unknown']:,} unknown."
            )
        for key, noun, message in (
            ("untagged", "file", "had no %mor, so only words were exported. Add it with: mor FILE"),
            ("unreadable", "utterance", "could not be read, and went without words."),
            ("unanalysed", "utterance", "did not line up, and went without analysis."),
            ("treeless", "utterance", "had relations that do not fit, and went without heads."),
            ("faulty", "utterance", "had other faults. See them with: clanmor check FILE"),
            ("ambiguous", "word", "had several readings. Choose with: clanmor review FILE"),
        ):
            if totals[key]:
                notice(f"{counted(totals[key], noun)} {message}")
        if self.inputs.failures:
            notice(f"{counted(self.inputs.failures, 'file')} could not be exported.")

    def _documents(self, quiet: bool = False) -> Iterator[tuple[Source, Document]]:
        for source, transcript in self.inputs.transcripts("Exporting", quiet):
            document = analyse(transcript, source.path.as_posix())
            for analysis in document.analyses:
                if _state(analysis) not in ("sound", "faulty"):
                    notice("\n".join(map(str, analysis.problems)))
            self.totals.update(_count(document))
            yield source, document

    def _encoded(self, documents: Iterable[Document]) -> bytes:
        data = io.BytesIO()
        data.write(self.mark)
        data.writelines(text.encode(errors="replace") for text in self.format.write(documents))
        return data.getvalue()


def _state(analysis: AnalysedUtterance) -> str:
    if not analysis.problems:
        return "sound"
    if not analysis.tokens:
        return "unreadable"
    if analysis.tiers.items is not None and not analysis.analysed:
        return "unanalysed"
    return "treeless" if analysis.tiers.relations is not None and not analysis.tree else "faulty"


def _count(document: Document) -> Counter[str]:
    analyses = document.analyses
    items = Counter(word.item for analysis in analyses for word in analysis.words)
    totals = Counter(map(_state, analyses))
    totals.update(
        files=1,
        untagged=all(analysis.tiers.items is None for analysis in analyses),
        utterances=len(analyses),
        words=sum(map(count_words, analyses)),
        unknown=sum(number for item, number in items.items() if is_unknown(item)),
        ambiguous=sum(number for item, number in items.items() if "^" in item),
    )
    return totals


def _output_is_new_file() -> bool:
    """True after `> words.csv`. A program reading a pipe does better with no byte-order mark."""
    try:
        status = os.fstat(sys.stdout.fileno())
    except (OSError, ValueError):
        return False
    return stat.S_ISREG(status.st_mode) and status.st_size == 0

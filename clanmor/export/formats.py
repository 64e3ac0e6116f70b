"""The export formats, each as a stream of text that is one valid document for any files."""

import codecs
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from clanmor.errors import UsageError
from clanmor.export import conllu, records, table, tei
from clanmor.export.analysis import Document


class Format(NamedTuple):
    extension: str
    write: Callable[[Iterable[Document]], Iterator[str]]
    mark: bytes = b""
    """What a file begins with. Without one, Excel reads CSV in a local code page."""


def _word_table(documents: Iterable[Document]) -> Iterator[str]:
    yield table.csv_text([table.WORD_COLUMNS])
    for document in documents:
        yield table.csv_text(table.word_rows(document))


def _utterance_table(documents: Iterable[Document]) -> Iterator[str]:
    yield table.csv_text([table.UTTERANCE_COLUMNS])
    for document in documents:
        yield table.csv_text(table.utterance_rows(document))


def _treebank(documents: Iterable[Document]) -> Iterator[str]:
    for document in documents:
        yield "".join(conllu.sentences(document))


def _json(documents: Iterable[Document]) -> Iterator[str]:
    yield records.OPENING
    for number, document in enumerate(documents):
        yield (",\n" if number else "") + records.file_record(document)
    yield records.CLOSING


def _tei(documents: Iterable[Document]) -> Iterator[str]:
    """One transcript is a TEI element; several are a corpus."""
    elements = map(tei.tei_element, documents)
    first, second = next(elements, ""), next(elements, "")
    if not second:
        yield first and tei.DECLARATION + first
        return
    yield tei.corpus_opening() + first + second
    yield from elements
    yield tei.CORPUS_CLOSING


FORMATS = {
    "csv": Format(".csv", _word_table, codecs.BOM_UTF8),
    "conllu": Format(".conllu", _treebank),
    "json": Format(".json", _json),
    "tei": Format(".xml", _tei),
}
UTTERANCE_TABLE = Format(".utterances.csv", _utterance_table, codecs.BOM_UTF8)
_FILE_ENDINGS = {".cha", ".cex", ".html", ".tsv", ".txt", ".xls", ".xlsx"}
_FILE_ENDINGS |= {chosen.extension for chosen in FORMATS.values()}


def choose_format(name: str, per: str | None) -> Format:
    if per and name != "csv":
        raise UsageError("--per is for CSV only.", remedy="Leave it out, or use --to csv.")
    return UTTERANCE_TABLE if per == "utterance" else FORMATS[name]


def names_one_file(out: Path, name: str) -> bool:
    """Whether --out is a file of that format, and not a folder. Any other file is refused."""
    extension = FORMATS[name].extension
    if out.is_dir():
        return False
    if out.suffix.lower() in (extension, f".{name}"):
        return True
    if out.exists() or out.suffix.lower() in _FILE_ENDINGS:
        remedy = f"Name a folder, or a file that ends in {extension}."
        cause = f"--out {out} is no folder, and no name for {name.upper()}."
        raise UsageError(cause, remedy=remedy)
    return False

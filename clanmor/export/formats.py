"""The export formats, each as a stream of text that is one valid document for any files."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from pathlib import PurePath
from typing import NamedTuple

from clanmor.export import conllu, records, table, tei
from clanmor.export.analysis import Document


class Format(NamedTuple):
    extension: str
    write: Callable[[Iterable[Document]], Iterator[str]]


def _word_table(documents: Iterable[Document]) -> Iterator[str]:
    yield table.csv_text([table.WORD_COLUMNS])
    for document in documents:
        yield table.csv_text(table.word_rows(document))


def _utterance_table(documents: Iterable[Document]) -> Iterator[str]:
    yield table.csv_text([table.UTTERANCE_COLUMNS])
    for document in documents:
        yield table.csv_text(table.utterance_rows(document))


def _treebank(documents: Iterable[Document]) -> Iterator[str]:
    for document, identifier in _identified(documents):
        yield "".join(conllu.sentences(document, identifier))


def _json(documents: Iterable[Document]) -> Iterator[str]:
    yield records.OPENING
    for number, document in enumerate(documents):
        yield (",\n" if number else "") + records.file_record(document)
    yield records.CLOSING


def _tei(documents: Iterable[Document]) -> Iterator[str]:
    """One transcript is a TEI element; any other number of them is a corpus."""
    elements = (tei.tei_element(*pair) for pair in _identified(documents))
    first, second = next(elements, ""), next(elements, "")
    if first and not second:
        yield tei.DECLARATION + first
        return
    yield tei.corpus_opening() + first + second
    yield from elements
    yield tei.CORPUS_CLOSING


def _identified(documents: Iterable[Document]) -> Iterator[tuple[Document, str]]:
    """Each with a name of its own that XML allows as an id. It has no dash, which ids add."""
    taken: set[str] = set()
    for document in documents:
        letters = unicodedata.normalize("NFKD", PurePath(document.name).stem)
        base = re.sub(r"[^A-Za-z0-9_]+", "_", letters.encode("ascii", "ignore").decode())
        identifier = base = base if base[:1].isalpha() else f"t{base}"
        copies = 1
        while identifier in taken:
            copies += 1
            identifier = f"{base}.{copies}"
        taken.add(identifier)
        yield document, identifier


FORMATS = {
    "csv": Format(".csv", _word_table),
    "conllu": Format(".conllu", _treebank),
    "json": Format(".json", _json),
    "tei": Format(".xml", _tei),
}
UTTERANCE_TABLE = Format(".utterances.csv", _utterance_table)

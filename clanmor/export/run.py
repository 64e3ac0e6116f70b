"""Exporting many transcripts: as one document, or as a file for each."""

import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from clanmor.chat.transcript import Transcript
from clanmor.errors import ClanmorError
from clanmor.export.analysis import Document, analyse
from clanmor.export.formats import Format
from clanmor.export.identifiers import Identifiers
from clanmor.export.targets import Outputs, names_in_folder
from clanmor.export.totals import ExportTotals, losses
from clanmor.storage.paths import Source

Transcripts = Iterable[tuple[Source, Transcript]]


class Export:
    """`warn` is told of each utterance that loses something, and `fail` of each file."""

    def __init__(
        self,
        sources: Sequence[Source],
        chosen: Format,
        warn: Callable[[object], None],
        fail: Callable[[object], None],
    ) -> None:
        self.totals = ExportTotals()
        self.outputs = Outputs(sources)
        self._sources, self._format = sources, chosen
        self._warn, self._fail = warn, fail

    def stream(self, transcripts: Transcripts) -> Iterator[bytes]:
        """One document for all, a transcript at a time, with no byte-order mark."""
        return self._encoded(document for _, document in self._documents(transcripts))

    def to_file(self, transcripts: Transcripts, path: Path) -> None:
        data = self._marked(self.stream(transcripts))
        if self.totals.counts["files"]:
            self.outputs.save(path, data)

    def to_folder(self, transcripts: Transcripts, folder: Path) -> None:
        names = names_in_folder(self._sources, self._format.extension)
        for source, document in self._documents(transcripts):
            try:
                self.outputs.save(folder / names[source], self._marked(self._encoded([document])))
            except (ClanmorError, OSError) as error:
                self._fail(error)
                self.totals.remove(document)

    def _documents(self, transcripts: Transcripts) -> Iterator[tuple[Source, Document]]:
        identifiers = Identifiers()
        for source, transcript in transcripts:
            document = analyse(transcript, source.path.as_posix())
            document.identifier = identifiers.distinct(document.identifier)
            for message in losses(document):
                self._warn(message)
            self.totals.add(document)
            yield source, document

    def _encoded(self, documents: Iterable[Document]) -> Iterator[bytes]:
        return (text.encode(errors="replace") for text in self._format.write(documents))

    def _marked(self, pieces: Iterable[bytes]) -> bytes:
        data = io.BytesIO()
        data.write(self._format.mark)
        data.writelines(pieces)
        return data.getvalue()

"""From files and folders to rows of plain values, which `pandas.DataFrame` takes as they are."""

import os
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from clanmor.chat.transcript import Transcript, read
from clanmor.errors import TranscriptError
from clanmor.export.analysis import analyse
from clanmor.export.measures.rows import file_rows
from clanmor.export.table import WORD_COLUMNS, word_rows
from clanmor.measures.figures import MATTR_WINDOW
from clanmor.measures.measurer import Measurer
from clanmor.measures.request import Request
from clanmor.measures.summary import RunSummary
from clanmor.measures.tiers import FileTiers, MemoryTagger
from clanmor.storage.files import PathName
from clanmor.storage.paths import find_files

Readable = PathName | Transcript | Iterable[PathName | Transcript]
OneOrMore = str | Iterable[str] | None


def measure(
    paths: Readable,
    *,
    count: str = "classic",
    per: str = "speaker",
    speakers: OneOrMore = None,
    roles: OneOrMore = None,
    tasks: OneOrMore = None,
    languages: OneOrMore = None,
    postcodes: OneOrMore = None,
    without_postcodes: OneOrMore = None,
    mattr_window: int = MATTR_WINDOW,
    grammar: PathName | None = None,
    best: bool = False,
    fold_capitals: bool = False,
    encoding: str | None = None,
) -> list[dict[str, Any]]:
    """The rows of `clanmor measure`: MLU and the other measures for each file and speaker.

    `paths` is a file, folder, wildcard or transcript, or several. The keywords are the command's
    options. A file with no tiers is tagged in memory, and nothing is changed.
    """
    settings = Request(
        count=count,
        per=per,
        speakers=_listed(speakers),
        roles=_listed(roles),
        tasks=_listed(tasks),
        languages=_listed(languages),
        postcodes=_listed(postcodes),
        without_postcodes=_listed(without_postcodes),
        mattr_window=mattr_window,
        grammar=_text(grammar),
        best=best,
        fold_capitals=fold_capitals,
    ).settings()
    measurer, summary = Measurer(settings), RunSummary(settings)
    rows: list[dict[str, Any]] = []
    notices: list[object] = []
    for transcript in _transcripts(paths, encoding):
        file = measurer.measure(transcript)
        summary.add(file)
        rows += file_rows(file, settings.traced)
        notices += file.notices
    _warn([*notices, *summary.cautions()])
    return rows


def words(
    paths: Readable,
    *,
    speakers: OneOrMore = None,
    roles: OneOrMore = None,
    grammar: PathName | None = None,
    best: bool = False,
    fold_capitals: bool = False,
    encoding: str | None = None,
) -> list[dict[str, Any]]:
    """The rows of `clanmor export --to csv`: each word and clitic, with its analysis.

    The arguments are those of `measure`, and a file with no tiers is likewise tagged in memory.
    """
    who = Request(speakers=_listed(speakers), roles=_listed(roles))
    settings = replace(
        who, grammar=_text(grammar), best=best, fold_capitals=fold_capitals
    ).settings()
    sampling, tagging = settings.sampling, settings.tagging
    tagger = MemoryTagger(replace(tagging, options=replace(tagging.options, stop=None)))
    summary = RunSummary(settings)
    rows: list[dict[str, Any]] = []
    notices: list[object] = []
    for transcript in _transcripts(paths, encoding):
        notices += transcript.notices
        summary.matched_speakers |= sampling.selection.matched_speakers(transcript)
        wanted = {sample.speaker.code for sample in sampling.samples(transcript)}
        if wanted and not FileTiers(transcript, sampling, tagger).is_tagged:
            transcript = tagger.tag(transcript, sampling).transcript
        document = analyse(transcript, transcript.path.as_posix() if transcript.path else "")
        for cells in word_rows(document, text=str):
            row = dict(zip(WORD_COLUMNS, (None if c == "" else c for c in cells), strict=True))
            if row["speaker"] in wanted:
                rows.append(row)
    _warn([*notices, *summary.absent_speakers()])
    return rows


def _transcripts(paths: Readable, encoding: str | None) -> Iterator[Transcript]:
    """Every name is looked for before any file is read."""
    given = [paths] if isinstance(paths, str | os.PathLike | Transcript) else list(paths)
    sources, missing = find_files(path for path in given if not isinstance(path, Transcript))
    if missing:
        raise TranscriptError(*missing[0])
    yield from (transcript for transcript in given if isinstance(transcript, Transcript))
    yield from (read(source.path, encoding) for source in sources)


def _listed(names: OneOrMore) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names or ())


def _text(path: PathName | None) -> str | None:
    return None if path is None else os.fspath(path)


def _warn(notices: Iterable[object]) -> None:
    for text in dict.fromkeys(map(str, notices)):
        warnings.warn(text, stacklevel=3)

"""Unknown words on the screen, and `mor +xl`, `+xb` and `+xc`, which only list them."""

import os
from pathlib import Path

from clanmor.cli.console import notice
from clanmor.cli.reading import Inputs
from clanmor.errors import counted
from clanmor.pipeline.unknown.listing import report_path, write_report
from clanmor.pipeline.unknown.search import UnknownWordSearch
from clanmor.pipeline.unknown.tally import UnknownWords
from clanmor.storage.paths import STANDARD_INPUT

_SHOWN_AFTER_TAGGING = 10
_SHOWN_WHEN_ASKED_FOR = 40


def explain_unknown_words(unknown: UnknownWords) -> None:
    if unknown.counts:
        _show_commonest(unknown, _SHOWN_AFTER_TAGGING)
        for cause in unknown.causes():
            notice(cause)


def list_unknown_words(inputs: Inputs, search: UnknownWordSearch, folder: Path | None) -> int:
    searched = 0
    for _, transcript in inputs.transcripts("Looking up"):
        with inputs.guard():
            search.add(transcript)
            searched += 1
        inputs.say(*search.warnings)
    if searched:
        path, relative = inputs.sources[0]
        first = (folder or Path()) / relative if folder or path == STANDARD_INPUT else path
        if unknown := search.unknown.counts.total():
            _show_commonest(search.unknown, _SHOWN_WHEN_ASKED_FOR)
            report = write_report(search.unknown, first)
            notice(f"{counted(search.words, 'word')}, {unknown:,} unknown: see {report}")
        else:
            notice("All words were found in the lexicon.")
            if os.path.exists(report_path(first)):
                notice(f"{report_path(first)} is left from an earlier run.")
    return int(bool(inputs.failures))


def _show_commonest(unknown: UnknownWords, most: int) -> None:
    others = len(unknown.counts) - most
    notice("The commonest unknown words:" if others > 0 else "Unknown words:")
    for word, times, spellings in unknown.commonest(most):
        hint = f": did you mean {' or '.join(spellings)}?" if spellings else ""
        notice(f"{times:>8,}  {word}{hint}")
    if others > 0:
        notice(f"{'':8}  and {others:,} more")

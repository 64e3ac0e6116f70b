"""Reading the transcripts that a command was given, so that one bad file stops no other."""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import click

from clanmor.chat.transcript import Transcript
from clanmor.cli.console import notice, progress
from clanmor.errors import ClanmorError
from clanmor.pipeline.destination import OpenFile, Task
from clanmor.storage.encoding import checked_encoding
from clanmor.storage.paths import Source, find_files

encoding_option = click.option(
    "--encoding",
    metavar="NAME",
    help="The encoding of files that are not Unicode, such as cp1252 or gb18030.",
    callback=lambda _context, _option, name: name and checked_encoding(name),
)


def with_home(_context: click.Context, _option: click.Parameter, path: Path | None) -> Path | None:
    """For an option that names a path: Windows' shells leave `~` to the program."""
    return path and Path(os.path.expanduser(path))


class Inputs:
    """Files, folders and wildcards. What goes wrong is reported at once, and counted."""

    def __init__(self, names: Iterable[str], encoding: str | None) -> None:
        self.encoding = encoding
        self.failures = 0
        self.sources, missing = find_files(names)
        for problem in missing:
            self.fail(problem)

    def fail(self, message: object) -> None:
        notice(message)
        self.failures += 1

    def transcripts(
        self, activity: str, quiet: bool = False
    ) -> Iterator[tuple[Source, Transcript]]:
        """`quiet` is for commands whose results would run into a progress bar."""
        if quiet:
            yield from self._read(self.sources)
            return
        with progress(activity, len(self.sources)) as advance:
            for source in self.sources:
                yield from self._read([source])
                advance(1)

    def _read(self, sources: Sequence[Source]) -> Iterator[tuple[Source, Transcript]]:
        for source in sources:
            try:
                transcript = OpenFile(Task(source.path, None), self.encoding).transcript
            except ClanmorError as error:
                self.fail(error)
                continue
            for problem in transcript.notices:
                notice(problem)
            yield source, transcript

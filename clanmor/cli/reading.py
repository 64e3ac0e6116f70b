"""Reading the transcripts that a command was given, so that one bad file stops no other."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Self

from clanmor.chat.selection import Selection
from clanmor.chat.transcript import Transcript
from clanmor.cli.console import notice, progress
from clanmor.errors import ClanmorError, Problem, counted
from clanmor.pipeline.destination import OpenFile, Task
from clanmor.storage.paths import Source, find_files


class Notices:
    """Says each thing once, since a broken grammar fails every file in the same words."""

    def __init__(self) -> None:
        self._said: set[str] = set()

    def say(self, *messages: object) -> None:
        for message in map(str, messages):
            if message not in self._said:
                self._said.add(message)
                notice(message)


class Inputs:
    """The files of one run. One that fails is reported at once and counted, and stops no other.

    for source, transcript in inputs.transcripts("Counting"):
        with inputs.guard():
            ...
    """

    def __init__(
        self, names: Iterable[str], encoding: str | None, selection: Selection | None = None
    ) -> None:
        self.encoding = encoding
        self.selection = selection or Selection()
        """Only so that a speaker who is in none of the files can be pointed out."""
        self.failures = 0
        self.sources: list[Source] = []
        self.say = Notices().say
        self.add(find_files(names))

    def add(self, found: tuple[Sequence[Source], Sequence[Problem]]) -> Self:
        """Take what `find_files` found, and report what it did not."""
        self.sources += found[0]
        for problem in found[1]:
            self.fail(problem)
        return self

    def fail(self, message: object) -> None:
        self.say(message)
        self.failures += 1

    @contextmanager
    def guard(self, kind: type[ClanmorError] = ClanmorError) -> Iterator[None]:
        """Work on one file."""
        try:
            yield
        except kind as error:
            self.fail(error)

    def each(self, activity: str, quiet: bool = False) -> Iterator[Source]:
        """`quiet` is for commands whose results would run into a progress bar."""
        if quiet:
            yield from self.sources
            return
        with progress(activity, len(self.sources)) as advance:
            for source in self.sources:
                yield source
                advance(1)

    def files(
        self, activity: str, quiet: bool = False, tasks: Sequence[Task] = ()
    ) -> Iterator[tuple[Source, OpenFile]]:
        """Those that can be read, each ready to be saved where its task says."""
        targets = dict(tasks)
        matched: list[set[str]] = []
        for source in self.each(activity, quiet):
            file = None
            with self.guard():
                file = OpenFile(Task(source.path, targets.get(source.path)), self.encoding)
            if file:
                self.say(*file.transcript.notices)
                matched.append(self.selection.matched_speakers(file.transcript))
                yield source, file
        if matched:
            warn_of_absent_speakers(self.selection, set().union(*matched))

    def transcripts(
        self, activity: str, quiet: bool = False
    ) -> Iterator[tuple[Source, Transcript]]:
        return ((source, file.transcript) for source, file in self.files(activity, quiet))


def task_progress(
    description: str, tasks: Sequence[Task]
) -> AbstractContextManager[Callable[[float], None]]:
    return nullcontext(lambda _: None) if on_screen(tasks) else progress(description, len(tasks))


def on_screen(tasks: Sequence[Task]) -> bool:
    """Whether results go to a terminal, where they would run into a progress bar."""
    return sys.stdout.isatty() and any(task.target is None for task in tasks)


def failures(number: int) -> str:
    was = "was left as it was" if number == 1 else "were left as they were"
    return f" {counted(number, 'file')} failed, and {was}." if number else ""


def warn_of_absent_speakers(selection: Selection, matched: Iterable[str]) -> None:
    for pattern in sorted({*selection.speakers, *selection.not_speakers} - set(matched)):
        notice(f'No speaker matches "{pattern}". Check it against @Participants and @ID.')

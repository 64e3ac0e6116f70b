"""Applying one stage to many transcripts: a bad file is reported, and the others are done."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext

from clanmor.chat.selection import Selection
from clanmor.chat.transcript import Transcript
from clanmor.cli.clan import common_flags
from clanmor.cli.clan.flags import Arguments
from clanmor.cli.console import notice, progress, write_bytes
from clanmor.errors import ClanmorError, counted
from clanmor.pipeline.destination import Destination, OpenFile, Task

_UTTERANCES_AT_ONCE = 30_000


class Notices:
    """Says each thing once, since a broken grammar fails every file in the same words."""

    def __init__(self) -> None:
        self._said: set[str] = set()

    def say(self, *messages: object) -> None:
        for message in map(str, messages):
            if message not in self._said:
                self._said.add(message)
                notice(message)


def rewrite_files(
    arguments: Arguments,
    destination: Destination,
    change: Callable[[Transcript], None],
    *,
    prepare: Callable[[list[Transcript]], None] | None = None,
    show_progress: bool = True,
) -> int:
    """Let `change` edit each named transcript, save it, and return the exit status.

    `prepare` sees the transcripts first, several at a time, for work that is quicker in bulk.
    """
    sources, missing = common_flags.sources(arguments)
    selection = common_flags.selection(arguments)
    encoding = common_flags.encoding(arguments)
    tasks = destination.tasks(sources)
    notices = Notices()
    notices.say(*missing)
    failed = 0
    matched: set[str] = set()
    with task_progress("Working", tasks, show_progress) as advance:
        for file in _opened(tasks, encoding, prepare):
            try:
                if isinstance(file, ClanmorError):
                    raise file
                notices.say(*file.transcript.notices)
                matched |= selection.matched_speakers(file.transcript)
                change(file.transcript)
                write_bytes(file.save() or b"")
            except ClanmorError as error:
                notices.say(error)
                failed += 1
            advance(1)
    if len(tasks) > failed:
        warn_of_absent_speakers(selection, matched)
    if tasks:
        notice(f"{counted(len(tasks) - failed, 'file')} done.{failures(failed)}")
    return 1 if failed or missing else 0


def task_progress(
    description: str, tasks: Sequence[Task], wanted: bool = True
) -> AbstractContextManager[Callable[[float], None]]:
    """No bar for results that go to the screen, since they would run into it."""
    on_screen = sys.stdout.isatty() and any(task.target is None for task in tasks)
    return progress(description, len(tasks)) if wanted and not on_screen else nullcontext(_ignore)


def _ignore(_: float) -> None:
    pass


def _opened(
    tasks: Sequence[Task], encoding: str | None, prepare: Callable[[list[Transcript]], None] | None
) -> Iterator[OpenFile | ClanmorError]:
    group: list[OpenFile | ClanmorError] = []
    utterances = 0
    for number, task in enumerate(tasks, 1):
        try:
            group.append(file := OpenFile(task, encoding))
            utterances += len(file.transcript.utterances)
        except ClanmorError as error:
            group.append(error)
        if not prepare or utterances >= _UTTERANCES_AT_ONCE or number == len(tasks):
            if prepare:
                prepare([file.transcript for file in group if isinstance(file, OpenFile)])
            yield from group
            group, utterances = [], 0


def failures(number: int) -> str:
    was = "was left as it was" if number == 1 else "were left as they were"
    return f" {counted(number, 'file')} failed, and {was}." if number else ""


def warn_of_absent_speakers(selection: Selection, matched: Iterable[str]) -> None:
    for pattern in sorted({*selection.speakers, *selection.not_speakers} - set(matched)):
        notice(f'No speaker matches "{pattern}". Check it against @Participants and @ID.')

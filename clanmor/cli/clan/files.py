"""The transcripts that a CLAN command line names, to be read or rewritten."""

from collections.abc import Callable, Iterable, Iterator

from clanmor.chat.transcript import Transcript
from clanmor.cli.clan import common_flags
from clanmor.cli.clan.flags import Arguments
from clanmor.cli.console import notice, write_bytes
from clanmor.cli.reading import Inputs, failures, on_screen
from clanmor.errors import counted
from clanmor.pipeline.alone.models import ModelSearch
from clanmor.pipeline.destination import Destination, OpenFile

_UTTERANCES_AT_ONCE = 30_000


def named_inputs(arguments: Arguments) -> Inputs:
    found = common_flags.sources(arguments)
    return Inputs((), common_flags.encoding(arguments), common_flags.selection(arguments)).add(
        found
    )


def model_search(arguments: Arguments, name: str) -> ModelSearch:
    return ModelSearch(
        name, common_flags.grammar_name(arguments), common_flags.selection(arguments)
    )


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
    inputs = named_inputs(arguments)
    tasks = destination.tasks(inputs.sources)
    quiet = not show_progress or on_screen(tasks)
    files = (file for _, file in inputs.files("Working", quiet, tasks))
    done = 0
    for file in _prepared(files, prepare) if prepare else files:
        with inputs.guard():
            change(file.transcript)
            write_bytes(file.save() or b"")
            done += 1
    if tasks:
        notice(f"{counted(done, 'file')} done.{failures(len(tasks) - done)}")
    return int(bool(inputs.failures))


def _prepared(
    files: Iterable[OpenFile], prepare: Callable[[list[Transcript]], None]
) -> Iterator[OpenFile]:
    group: list[OpenFile] = []
    utterances = 0
    for file in files:
        group.append(file)
        utterances += len(file.transcript.utterances)
        if utterances >= _UTTERANCES_AT_ONCE:
            prepare([member.transcript for member in group])
            yield from group
            group, utterances = [], 0
    prepare([member.transcript for member in group])
    yield from group

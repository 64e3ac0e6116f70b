"""What commands say: results on standard output, notices and progress on standard error."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO, cast

from clanmor.storage.escapes import escaped


class _EscapingStream:
    """A text stream that writes out the control characters that a terminal would obey."""

    def __init__(self, stream: TextIO) -> None:
        self.unescaped = stream

    def write(self, text: str) -> int:
        self.unescaped.write(escaped(text) if isinstance(text, str) else text)
        return len(text)

    def writelines(self, lines: Iterable[str]) -> None:
        for line in lines:
            self.write(line)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.unescaped, name)


@contextmanager
def escaped_output() -> Iterator[None]:
    """Whatever is printed, by whichever code, has its control characters written out."""
    streams = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = (cast(TextIO, _EscapingStream(stream)) for stream in streams)
    try:
        yield
    finally:
        sys.stdout, sys.stderr = streams


def unescaped(stream: TextIO) -> TextIO:
    """The stream itself, for colours of our own. Users' text must then go through `escaped`."""
    while isinstance(stream, _EscapingStream):
        stream = stream.unescaped
    return stream


def notice(message: object) -> None:
    print(message, file=sys.stderr)


def typed(argument: object) -> str:
    """As it must be typed in a command that we suggest."""
    text = str(argument)
    return f'"{text}"' if set(text) & set(" &()[];'") else text


def write_bytes(data: bytes) -> None:
    """Output whose encoding and line ends must not be changed, unless it is only for the eye."""
    if sys.stdout.isatty():
        data = escaped(data.decode("utf-8", "surrogateescape")).encode("utf-8", "surrogateescape")
    sys.stdout.flush()
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()


@contextmanager
def progress(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    """A bar on a terminal and nothing in a pipe. Call the result with the work just done."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    console = Console(file=unescaped(sys.stderr), soft_wrap=True)
    # While the bar is shown, Rich takes over standard error, to print notices above it.
    with (
        Progress(console=console, transient=True, redirect_stdout=False) as bar,
        escaped_output(),
    ):
        task = bar.add_task(escape(escaped(description)), total=total)
        yield lambda amount: bar.advance(task, amount)

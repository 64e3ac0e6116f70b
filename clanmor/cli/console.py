"""What commands say: results on standard output, notices and progress on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


def notice(message: object) -> None:
    print(message, file=sys.stderr)


def typed(argument: object) -> str:
    """As it must be typed in a command that we suggest."""
    text = str(argument)
    return f'"{text}"' if set(text) & set(" &()[];'") else text


def write_bytes(data: bytes) -> None:
    """Output whose encoding and line ends must not be changed."""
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

    console = Console(stderr=True, soft_wrap=True)
    with Progress(console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(description), total=total)
        yield lambda amount: bar.advance(task, amount)

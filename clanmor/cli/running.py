"""Running one command: the process that it needs, and the exit status of each way it can end."""

import errno
import io
import os
import signal
import sys
from contextlib import AbstractContextManager, nullcontext
from importlib import import_module

from clanmor.cli.console import escaped_output, notice
from clanmor.errors import ClanmorError, UsageError
from clanmor.pipeline.garbage import tune_for_batches


def prepare_process() -> None:
    # A scheduler, or pythonw on Windows, may start a program without these.
    for missing in (n for n in ("stdin", "stdout", "stderr") if getattr(sys, n) is None):
        setattr(sys, missing, open(os.devnull, "r+", encoding="utf-8"))  # noqa: SIM115
    # Windows would otherwise write pipes in a code page that lacks most letters.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # Work is shared between processes; BLAS threads would only slow their start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Being told to stop unwinds like Ctrl-C, so workers and temporary files go too.
    for stop in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, stop) and signal.getsignal(getattr(signal, stop)) != signal.SIG_IGN:
            signal.signal(getattr(signal, stop), _interrupt)
    sys.unraisablehook = _interrupt_again
    tune_for_batches()


def run_module(module: str, arguments: list[str], as_typed: str) -> int:
    """Call the `main` of a module of `clanmor.cli`."""
    with escaped_output():
        try:
            main = import_module(f"clanmor.cli.{module}").main
            with _undo_step(arguments, as_typed):
                status: int = main(arguments)
            sys.stdout.flush()
        except SystemExit as stop:
            return stop.code if isinstance(stop.code, int) else int(stop.code is not None)
        except (KeyboardInterrupt, Exception) as error:
            return _status_after(error)
    return status


def _undo_step(arguments: list[str], as_typed: str) -> AbstractContextManager[None]:
    if arguments == ["--help"]:
        return nullcontext()  # It writes nothing, and need not wait for the store to be tidied.
    from clanmor.storage.undo.keeping import one_command

    return one_command(as_typed, notice)


def _status_after(error: BaseException) -> int:
    # A library that is interrupted while it loads raises an error of its own, such as ImportError.
    if isinstance(error, KeyboardInterrupt) or _signals_received:
        return _fail("Interrupted. Each file is wholly old or wholly new.", 130)
    if isinstance(error, ClanmorError):
        return _fail(error, 2 if isinstance(error, UsageError) else 1)
    if isinstance(error, MemoryError):
        return _fail("Out of memory. Close other programs, or work on fewer files at once.", 1)
    if not isinstance(error, OSError):
        raise error
    if _is_closed_pipe(error):
        # The reader, such as `head`, has seen enough; keep Python from complaining at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    place = error.filename or "Reading or writing failed"
    return _fail(f"{place}: {error.strerror or error}. Check the permissions and the disk.", 1)


_signals_received: list[int] = []


def _interrupt(number: int, _: object) -> None:
    _signals_received.append(number)
    raise KeyboardInterrupt


def _interrupt_again(lost: "sys.UnraisableHookArgs") -> None:
    """Python drops an exception raised inside a finaliser, and imports run many of those."""
    if lost.exc_type is KeyboardInterrupt:
        import threading

        threading.Timer(0.01, signal.raise_signal, [signal.SIGINT]).start()
    else:
        sys.__unraisablehook__(lost)


def _is_closed_pipe(error: OSError) -> bool:
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or on_windows


def _fail(message: object, status: int) -> int:
    notice(message)
    return status

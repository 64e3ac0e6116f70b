"""The console scripts. Each imports only its own command, so that it starts at once."""

import errno
import io
import os
import signal
import sys
from collections.abc import Callable
from importlib import import_module
from typing import NoReturn

from clanmor.errors import ClanmorError, UsageError
from clanmor.pipeline.garbage import tune_for_batches

CLAN_PROGRAMS = {
    "mor": "Add %mor and %gra to transcripts; try out a grammar.",
    "post": "Choose among readings with post.db.",
    "postmortem": "Apply the rewrite rules of postmortem.cut.",
    "megrasp": "Parse with megrasp.mod, or train it.",
    "posttrain": "Train post.db on %trn.",
    "postlist": "List what post.db holds.",
    "postmodrules": "Edit the Brill rules of post.db.",
    "trnfix": "Compare two tiers, such as %mor and %trn.",
}


def run(arguments: list[str]) -> int:
    """Run `clanmor ARGUMENTS`, and return its exit status."""
    name = {"postmod": "postmodrules"}.get(arguments[0], arguments[0]) if arguments else ""
    module = f"clan.{name}" if name in CLAN_PROGRAMS else "main"
    try:
        main = import_module(f"clanmor.cli.{module}").main
        status: int = main(arguments if module == "main" else arguments[1:])
        sys.stdout.flush()
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else int(stop.code is not None)
    except ClanmorError as error:
        return _fail(error, 2 if isinstance(error, UsageError) else 1)
    except KeyboardInterrupt:
        return _fail("Interrupted. Each file is wholly old or wholly new.", 130)
    except MemoryError:
        return _fail("Out of memory. Close other programs, or work on fewer files at once.", 1)
    except OSError as error:
        if _is_closed_pipe(error):
            # The reader, such as `head`, has seen enough; keep Python from complaining at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 1
        place = error.filename or "Reading or writing failed"
        return _fail(f"{place}: {error.strerror or error}. Check the permissions and the disk.", 1)
    return status


def _is_closed_pipe(error: OSError) -> bool:
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or on_windows


def _fail(message: object, status: int) -> int:
    print(message, file=sys.stderr)
    return status


def _script(*name: str) -> Callable[[], NoReturn]:
    def start() -> NoReturn:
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
        for stop in ("SIGTERM", "SIGHUP", "SIGBREAK"):
            if hasattr(signal, stop) and signal.getsignal(getattr(signal, stop)) != signal.SIG_IGN:
                signal.signal(getattr(signal, stop), signal.default_int_handler)
        tune_for_batches()
        sys.exit(run([*name, *sys.argv[1:]]))

    return start


clanmor = _script()
mor = _script("mor")
post = _script("post")
posttrain = _script("posttrain")
postlist = _script("postlist")
postmodrules = _script("postmodrules")
postmortem = _script("postmortem")
megrasp = _script("megrasp")
trnfix = _script("trnfix")

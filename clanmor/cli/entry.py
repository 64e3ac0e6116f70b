"""The console scripts. Each imports only its own command, so that it starts at once.

Until a script has started, Ctrl-C gives a traceback, so this module loads nothing that takes time.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import NoReturn

CLAN_PROGRAMS = {
    "mor": "Add %mor and %gra to transcripts; try out a grammar.",
    "mlu": "Give the mean length of utterance.",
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
    from clanmor.cli.running import run_module

    name = {"postmod": "postmodrules"}.get(arguments[0], arguments[0]) if arguments else ""
    if name in CLAN_PROGRAMS:
        return run_module(f"clan.{name}", arguments[1:], " ".join(arguments))
    return run_module("main", arguments, " ".join(["clanmor", *arguments]))


def _script(*name: str) -> "Callable[[], NoReturn]":
    def start() -> "NoReturn":
        try:
            import gc
            import signal

            from clanmor.cli.running import prepare_process

            prepare_process()
            status = run([*name, *sys.argv[1:]])
            # The work is done, and there is nothing left to interrupt but Python's tidying up.
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            gc.freeze()  # That need not search all memory for cycles.
        except KeyboardInterrupt:
            status = 130
        except RuntimeError as error:
            # Python 3.11 wraps an interrupt that comes while a class is being made.
            if not isinstance(error.__cause__, KeyboardInterrupt):
                raise
            status = 130
        sys.exit(status)

    return start


clanmor = _script()
mor = _script("mor")
mlu = _script("mlu")
post = _script("post")
posttrain = _script("posttrain")
postlist = _script("postlist")
postmodrules = _script("postmodrules")
postmortem = _script("postmortem")
megrasp = _script("megrasp")
trnfix = _script("trnfix")

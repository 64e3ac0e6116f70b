"""Replacing a file in one step: the data go to a temporary file beside it, which is renamed.

This keeps no copy for `clanmor undo`. Users' files are written with `files.write_atomically`.
"""

import errno
import os
import stat
import sys
import time
import zlib
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext, suppress
from pathlib import Path

from clanmor.errors import ClanmorError, TranscriptError

# On Windows, virus scanners and folder synchronisers hold a new file open for a moment.
_SECONDS_BETWEEN_TRIES = (0.05, 0.2, 0.75) if sys.platform == "win32" else ()
_ABANDONED_AFTER_SECONDS = 3600


def replace_file(
    path: str | os.PathLike[str],
    data: bytes | Iterable[bytes],
    error: type[ClanmorError] = TranscriptError,
    *,
    private: bool = False,
    round_move: Callable[[Path], AbstractContextManager[object]] = nullcontext,
) -> None:
    """Replace a file whole or not at all, keeping its permissions and any link to it.

    `round_move` is given the finished temporary file. A `private` new file is its owner's alone.
    """
    target = Path(os.path.realpath(path))
    temporary = temporary_path(target, os.getpid())
    try:
        old = target.stat() if target.exists() else None
        if old and not stat.S_ISREG(old.st_mode):
            raise error("this is a folder or a device.", path, remedy="Name an ordinary file.")
        if old and not os.access(target, os.W_OK):
            remedy = "Make it writable, or write the result somewhere else."
            raise error("the file is read-only, and was left as it was.", path, remedy=remedy)
        if private:
            temporary.touch(0o600)
        with temporary.open("wb") as file:
            if old:
                _copy_permissions(old, os.fstat(file.fileno()), temporary)
            file.writelines([data] if isinstance(data, bytes) else data)
            file.flush()
            _sync(file.fileno())
        with round_move(temporary):
            move(temporary, target)
    except OSError as fault:
        raise error(
            f"cannot be written ({fault.strerror}), so nothing was changed.",
            path,
            remedy="Check that the folder exists and is writable, that the disk has room, "
            "and that no other program has the file open.",
        ) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def move(source: Path, target: Path) -> None:
    """Rename a file or folder in one step, replacing any file of that name."""
    for seconds in _SECONDS_BETWEEN_TRIES:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(seconds)
    source.replace(target)


def _sync(descriptor: int) -> None:
    try:
        os.fsync(descriptor)
    except OSError as fault:
        # Some network drives have no such operation.
        if fault.errno not in (errno.EINVAL, errno.ENOTSUP):
            raise


def temporary_path(target: Path, process_id: int) -> Path:
    """Where that process prepares a file. Its parent uses this to clean up after a crash."""
    # The name is cut to fit the file system, and the checksum keeps long names apart.
    checksum = zlib.crc32(os.fsencode(target.name))
    return target.with_name(f".{target.name[:40]}.{checksum:x}.{process_id}.tmp")


def remove_abandoned(folder: Path) -> None:
    """Clear a folder of ours of the temporary files that killed runs left half written."""
    for path in folder.glob(".*.*.*.tmp"):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                path.unlink()


def _copy_permissions(old: os.stat_result, new: os.stat_result, path: Path) -> None:
    if (new.st_uid, new.st_gid, new.st_mode) == (old.st_uid, old.st_gid, old.st_mode):
        return
    # Network drives and memory sticks may refuse either; the text is what matters.
    if hasattr(os, "chown"):
        for owner in (-1, old.st_uid):
            with suppress(OSError):
                os.chown(path, owner, old.st_gid)
    with suppress(OSError):
        path.chmod(stat.S_IMODE(old.st_mode))

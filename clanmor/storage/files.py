"""Safe file access: clear errors on reading, and all or nothing on writing."""

import errno
import os
import re
import stat
import sys
import time
import zlib
from contextlib import suppress
from pathlib import Path

from clanmor.errors import ClanmorError, GrammarError, TranscriptError
from clanmor.storage import limits
from clanmor.storage.encoding import HIDDEN_HEADERS, decode

PathName = str | os.PathLike[str]

# On Windows, virus scanners and folder synchronisers hold a new file open for a moment.
_SECONDS_BETWEEN_TRIES = (0.05, 0.2, 0.75) if sys.platform == "win32" else ()
_COMMENT = re.compile(rb"(?:%|(?<![^\r\n])(?:#|@Font))[^\r\n]*")


def read_bytes(path: PathName, error: type[ClanmorError] = TranscriptError) -> bytes:
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe or device has no size, so the read itself is bounded too.
            data = b"" if size > limits.FILE_BYTES else file.read(size or limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise error("there is no such file.", path, remedy="Check its name and folder.") from None
    except OSError as fault:
        remedy = "Check that it is a file, and that you may read it."
        raise error(f"cannot be read: {fault.strerror}.", path, remedy=remedy) from None
    refuse_oversized(max(size, len(data)), path, error)
    return data


def refuse_oversized(
    size: int, path: PathName, error: type[ClanmorError] = TranscriptError
) -> None:
    if size > limits.FILE_BYTES:
        cause = f"the file is over the limit of {limits.FILE_BYTES // 1_000_000} MB."
        raise error(cause, path, remedy="Split it into smaller files.")


def read_text(
    path: PathName, encoding: str | None = None, error: type[ClanmorError] = TranscriptError
) -> str:
    """The text of a file in any marked encoding, with every line end made a line feed."""
    text, _ = decode(read_bytes(path, error), path, encoding, error)
    return _with_line_feeds(text)


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def numbered_lines(
    path: PathName, error: type[ClanmorError] = GrammarError
) -> list[tuple[int, str]]:
    """The lines of a rule file, numbered as CLAN's editor shows them: without hidden headers."""
    data = read_bytes(path, error)
    try:
        text, _ = decode(data, path, error=error)
    except error:
        if b"\0" in data:
            raise
        # CLAN reads bytes, so an old grammar may well have comments in a legacy encoding.
        data = _COMMENT.sub(lambda comment: comment[0].decode(errors="replace").encode(), data)
        text, _ = decode(data, path, error=error)
    # Joining files leaves their byte-order marks inside, and on Windows a Ctrl-Z at the end.
    text = _with_line_feeds(text).replace("\ufeff", "").removesuffix("\x1a")
    lines = text.removesuffix("\n").split("\n")
    return list(enumerate((line for line in lines if not line.startswith(HIDDEN_HEADERS)), 1))


def write_atomically(
    path: PathName, data: bytes, error: type[ClanmorError] = TranscriptError
) -> None:
    """Replace a file whole or not at all, keeping its permissions and any link to it."""
    target = Path(os.path.realpath(path))
    temporary = temporary_path(target, os.getpid())
    try:
        old = target.stat() if target.exists() else None
        if old and not stat.S_ISREG(old.st_mode):
            raise error("this is a folder or a device.", path, remedy="Name an ordinary file.")
        if old and not os.access(target, os.W_OK):
            remedy = "Make it writable, or write the result somewhere else."
            raise error("the file is read-only, and was left as it was.", path, remedy=remedy)
        with temporary.open("wb") as file:
            if old:
                _copy_permissions(old, temporary)
            file.write(data)
            file.flush()
            _sync(file.fileno())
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


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as fault:
        reason = "a file has that name" if os.path.isfile(path) else fault.strerror
        cause = f"the folder cannot be made: {reason}."
        raise ClanmorError(cause, path, remedy="Choose another place for the output.") from None


def _copy_permissions(old: os.stat_result, path: Path) -> None:
    # Network drives and memory sticks may refuse either; the text is what matters.
    if hasattr(os, "chown"):
        for owner in (-1, old.st_uid):
            with suppress(OSError):
                os.chown(path, owner, old.st_gid)
    with suppress(OSError):
        path.chmod(stat.S_IMODE(old.st_mode))

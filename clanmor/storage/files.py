"""Safe file access: clear errors on reading, and all or nothing on writing."""

import os
import re
import sys
import unicodedata
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from clanmor.errors import ClanmorError, GrammarError, TranscriptError
from clanmor.storage import limits
from clanmor.storage.atomic import replace_file
from clanmor.storage.encoding import HIDDEN_HEADERS, decode
from clanmor.storage.undo import keeping

PathName = str | os.PathLike[str]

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
    return numbered(text)


def numbered(text: str) -> list[tuple[int, str]]:
    # Joining files leaves their byte-order marks inside, and on Windows a Ctrl-Z at the end.
    text = _with_line_feeds(text).replace("\ufeff", "").removesuffix("\x1a")
    lines = text.removesuffix("\n").split("\n")
    return list(enumerate((line for line in lines if not line.startswith(HIDDEN_HEADERS)), 1))


def write_atomically(
    path: PathName, data: bytes | Iterable[bytes], error: type[ClanmorError] = TranscriptError
) -> None:
    """Replace a file whole or not at all, so that `clanmor undo` can bring the old one back."""
    replace_file(path, data, error, round_move=partial(keeping.copy_kept, path, error))


def remove_file(path: Path) -> None:
    """Delete a file so that `clanmor undo` can bring it back."""
    try:
        with keeping.copy_kept(path, ClanmorError, None):
            path.unlink()
    except OSError as fault:
        raise ClanmorError(f"cannot be removed: {fault.strerror}.", path) from None


def file_identity(path: PathName) -> str:
    """The same for every name of one file. Windows and macOS ignore case and composed accents."""
    real = os.path.realpath(path)
    folds = sys.platform in ("win32", "darwin")
    return unicodedata.normalize("NFC", real).lower() if folds else real


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as fault:
        reason = "a file has that name" if os.path.isfile(path) else fault.strerror
        cause = f"the folder cannot be made: {reason}."
        raise ClanmorError(cause, path, remedy="Choose another place for the output.") from None

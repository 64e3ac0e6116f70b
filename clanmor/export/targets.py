"""Where exports go: never onto an input, and never two onto one name."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from pathlib import Path

from clanmor.errors import ClanmorError, counted
from clanmor.storage.files import make_folder, write_atomically
from clanmor.storage.paths import Source
from clanmor.storage.undo import store

_CHAT_OPENINGS = (b"@UTF8", b"@Begin", b"@Font", b"@PID", b"@Languages", b"@Participants", b"*")


def names_in_folder(sources: Sequence[Source], extension: str) -> dict[Source, Path]:
    """Each file's own name. If two share one, the folders that tell them apart are kept."""
    names = [source.relative for source in sources]
    if len({_folded(name.with_suffix("")) for name in names}) < len(names):
        # Leaving out the drive gives any two paths a common root.
        paths = [Path(*Path(os.path.abspath(source.path)).parts[1:]) for source in sources]
        top = os.path.commonpath([path.parent for path in paths])
        names = [path.relative_to(top) for path in paths]
    taken: set[str] = set()
    found = {}
    for source, name in zip(sources, names, strict=True):
        tails = (f"-{number}" if number > 1 else "" for number in count(1))
        candidates = (name.with_name(name.stem + tail + extension) for tail in tails)
        found[source] = next(path for path in candidates if _folded(path) not in taken)
        taken.add(_folded(found[source]))
    return found


class Outputs:
    """Writes files, but not over the inputs or any other transcript."""

    def __init__(self, sources: Iterable[Source]) -> None:
        self._inputs = {_folded(Path(os.path.realpath(source.path))) for source in sources}
        self._replaced: list[Path] = []

    def save(self, path: Path, data: bytes | Iterable[bytes]) -> None:
        is_input = _folded(Path(os.path.realpath(path))) in self._inputs
        if path.is_file() and (is_input or _is_chat(path)):
            what = "one of the inputs" if is_input else "a transcript"
            cause = f"this is {what}, so nothing was written over it."
            raise ClanmorError(cause, path, remedy="Give --out another name.")
        before = _digest(path) if path.is_file() else None
        make_folder(path.parent)
        write_atomically(path, data)
        if before and before != _digest(path):
            self._replaced.append(path)

    def replacements(self) -> Iterator[str]:
        """A notice of the files that were there, since someone may have edited them."""
        if self._replaced:
            first, others = self._replaced[0], len(self._replaced) - 1
            more = f" and {counted(others, 'other file')}" if others else ""
            undo = " To get an old file back: clanmor undo FILE" if store.is_on() else ""
            yield f"Replaced {first}{more}.{undo}"


def _digest(path: Path) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


def _folded(path: Path) -> str:
    """Windows and macOS take names that differ in case for the same."""
    return path.as_posix().casefold()


def _is_chat(path: Path) -> bool:
    if path.suffix.lower() in (".cha", ".cex"):
        return True
    with path.open("rb") as file:
        start = file.read(60).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return start.startswith(_CHAT_OPENINGS)

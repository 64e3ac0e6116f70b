"""The user's cache folder. Nothing depends on it, so any trouble with it is passed over."""

import os
import zlib
from collections.abc import Iterable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from clanmor.errors import ClanmorError
from clanmor.storage.atomic import remove_abandoned, replace_file

MAX_ENTRIES = 12
MAX_BYTES = 200_000_000
_MOST_DIGESTS = 1_000
_DIGESTS_A_FILE = 3
_SUFFIX = ".compiled"
_CHECKSUM_SIZE = 4


def cache_folder() -> Path:
    if chosen := os.environ.get("CLANMOR_CACHE"):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("clanmor", appauthor=False)


def key_for(ingredients: Iterable[bytes]) -> str:
    digest = sha256()
    for ingredient in ingredients:
        digest.update(len(ingredient).to_bytes(8))
        digest.update(ingredient)
    return digest.hexdigest()[:32]


def load(key: str) -> bytes | None:
    """What was stored under this key, unless it is gone or damaged."""
    path = _path(key)
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    data = stored[_CHECKSUM_SIZE:]
    if stored[:_CHECKSUM_SIZE] != _checksum(key, data):
        return None
    with suppress(OSError):
        os.utime(path)  # The entries used longest ago are the first to go.
    return data


def store(key: str, data: bytes) -> None:
    path = _path(key)
    with suppress(OSError, ClanmorError):
        path.parent.mkdir(parents=True, exist_ok=True)
        replace_file(path, _checksum(key, data) + data)
        _prune(path)


def remember_digest(path: Path, data: bytes) -> None:
    """Note what we wrote to a user's file, so that an edit can be told later."""
    note = _digest_path(path)
    if has_digest(path, data):
        return
    with suppress(OSError, ClanmorError):
        note.parent.mkdir(parents=True, exist_ok=True)
        # The earlier ones stay too, since `clanmor undo` may bring such a file back.
        earlier = note.read_bytes().split()[-_DIGESTS_A_FILE:] if note.exists() else []
        replace_file(note, b" ".join([*earlier, key_for([data]).encode()]))
        for old in sorted(note.parent.iterdir(), key=os.path.getmtime)[:-_MOST_DIGESTS]:
            old.unlink()


def has_digest(path: Path, data: bytes) -> bool | None:
    """Whether this is something that we wrote there; None if nothing is remembered."""
    try:
        return key_for([data]).encode() in _digest_path(path).read_bytes()
    except OSError:
        return None


def _digest_path(path: Path) -> Path:
    return cache_folder() / "written" / key_for([os.fsencode(os.path.realpath(path))])


def _path(key: str) -> Path:
    return cache_folder() / (key + _SUFFIX)


def _checksum(key: str, data: bytes) -> bytes:
    return zlib.crc32(data, zlib.crc32(key.encode())).to_bytes(_CHECKSUM_SIZE)


def _prune(newest: Path) -> None:
    """Keep the folder within bounds, and clear away what killed runs left half written."""
    remove_abandoned(newest.parent)
    entries = []
    for path in newest.parent.glob("[0-9a-f]" * 32 + _SUFFIX):
        with suppress(OSError):
            status = path.stat()
            entries.append((path == newest, status.st_mtime, status.st_size, path))
    total = 0
    for count, (is_newest, _, size, path) in enumerate(sorted(entries, reverse=True), 1):
        total += size
        if not is_newest and (count > MAX_ENTRIES or total > MAX_BYTES):
            with suppress(OSError):
                path.unlink()

"""The folder that `clanmor train` writes: a new one, or one that it made before.

A hidden file there has a checksum of each file as training left it, which tells a person's edits
from ours.
"""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path

from clanmor.errors import ClanmorError
from clanmor.grammar.install import copy_grammar, new_folder
from clanmor.storage.atomic import replace_file
from clanmor.storage.files import make_folder, remove_file, write_atomically
from clanmor.storage.undo.keeping import no_copies

CHECKSUMS = ".clanmor-trained.json"

_Checksums = dict[str, str]
"""By each file's name below the folder, written with slashes."""


@contextmanager
def trained_copy(source: Path, target: Path) -> Iterator[Path]:
    """A scratch copy of a grammar to put models in. It goes to `target` if the block succeeds."""
    recorded = _recorded(target)
    if recorded is None:
        with new_folder(target) as folder, no_copies():
            copy_grammar(source, folder)
            yield folder
            _record(folder, _checksums(folder))
        return
    with tempfile.TemporaryDirectory(prefix="clanmor-") as scratch:
        folder = Path(scratch)
        copy_grammar(source, folder)
        copied = _checksums(folder)
        _refuse_edits(target, recorded, copied)
        with no_copies():
            yield folder
        _refuse_edits(target, recorded, copied)
        _update(target, folder, recorded, copied)


def _refuse_edits(target: Path, recorded: _Checksums, copied: _Checksums) -> None:
    for name, checksum in _checksums(target).items():
        # Undo brings an older model back, and nobody edits one.
        is_ours = _is_model(name) or checksum in (recorded.get(name), copied.get(name))
        if name in copied and not is_ours:
            raise ClanmorError(
                "this file has been changed since the folder was trained, so nothing was replaced.",
                target / name,
                remedy=f'To keep the change, train with --grammar "{target}"; or name a new --out.',
            )


def _update(target: Path, new: Path, recorded: _Checksums, copied: _Checksums) -> None:
    """File by file, so that `clanmor undo` can bring each back. Models not trained now stay."""
    old, wanted = _checksums(target), _checksums(new)
    for name in sorted(wanted, key=_is_model):
        keeps_model = _is_model(name) and name in old and wanted[name] == copied.get(name)
        if wanted[name] != old.get(name) and not keeps_model:
            make_folder((target / name).parent)
            write_atomically(target / name, (new / name).read_bytes(), ClanmorError)
            recorded[name] = wanted[name]
            _record(target, recorded)
    for name in old.keys() - wanted.keys():
        if old[name] == recorded.get(name) and not _is_model(name):
            remove_file(target / name)


def _is_model(name: str) -> bool:
    return name.lower().endswith(".npz")


def _checksums(folder: Path) -> _Checksums:
    names = (path.relative_to(folder) for path in sorted(folder.rglob("*")) if path.is_file())
    return {
        name.as_posix(): sha256((folder / name).read_bytes()).hexdigest()
        for name in names
        if not any(part.startswith(".") for part in name.parts)
    }


def _recorded(folder: Path) -> _Checksums | None:
    try:
        found = json.loads((folder / CHECKSUMS).read_bytes())
    except (OSError, ValueError, RecursionError):
        return None
    return found if isinstance(found, dict) else None


def _record(folder: Path, checksums: _Checksums) -> None:
    replace_file(folder / CHECKSUMS, json.dumps(checksums, indent=1).encode(), ClanmorError)

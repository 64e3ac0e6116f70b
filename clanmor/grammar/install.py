"""Copying, unpacking and downloading grammar folders. A new folder appears whole or not at all."""

import os
import re
import secrets
import shutil
import stat
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPException
from pathlib import Path, PurePosixPath
from urllib.parse import quote, unquote, urlsplit
from urllib.request import Request, urlopen

from clanmor.errors import ClanmorError, GrammarError, UsageError
from clanmor.grammar.catalog import installed_folder, is_grammar
from clanmor.grammar.folder import GrammarFolder
from clanmor.storage.atomic import move
from clanmor.storage.files import make_folder
from clanmor.version import VERSION

_MOST_BYTES = 500_000_000
_MOST_FILES = 20_000
_NAME = re.compile(r"\w[\w.+ -]{0,60}(?<![. ])")
_DOWNLOAD_AGAIN = "Download the grammar's zip file again, or name its unpacked folder."


@contextmanager
def new_folder(target: Path, *, replace: bool = False) -> Iterator[Path]:
    """A scratch folder, which becomes `target` if the block succeeds."""
    if not replace and os.path.lexists(target) and not _is_empty_folder(target):
        remedy = "Choose a new name, or move the old folder away."
        raise ClanmorError("this exists already, and was left as it is.", target, remedy=remedy)
    target = target.resolve()
    make_folder(target.parent)
    with _scratch_beside(target) as scratch:
        new, old = scratch / "new", scratch / "old"
        new.mkdir()
        yield new
        if _is_empty_folder(target):
            # It may be the user's working folder, so it must stay the same folder.
            for entry in new.iterdir():
                move(entry, target / entry.name)
            return
        try:
            if target.exists():
                move(target, old)
            move(new, target)
        finally:
            if old.exists() and not target.exists():
                move(old, target)


@contextmanager
def _scratch_beside(target: Path) -> Iterator[Path]:
    # On Windows, what is made in a folder of tempfile's stays closed to colleagues for good.
    scratch = target.with_name(f".clanmor-{secrets.token_hex(4)}")
    try:
        scratch.mkdir()
        yield scratch
    except OSError as fault:
        cause = f"the folder cannot be made ({fault.strerror}: {fault.filename or target.name})."
        remedy = "Check the permissions, and that the disk has room."
        raise ClanmorError(cause, target, remedy=remedy) from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def copy_grammar(source: Path, target: Path) -> None:
    """The copy is writable, and keeps the times that tell which model is newer."""
    for folder, subfolders, names in os.walk(source, followlinks=True):
        here = Path(folder)
        subfolders[:] = [
            name
            for name in subfolders
            if not name.startswith(".")
            and not here.resolve().is_relative_to((here / name).resolve())
        ]
        place = target / here.relative_to(source)
        place.mkdir(exist_ok=True)
        for name in names:
            if not name.startswith(".") and (here / name).is_file():
                shutil.copyfile(here / name, place / name)
                status = (here / name).stat()
                os.utime(place / name, ns=(status.st_atime_ns, status.st_mtime_ns))


def install_grammar(source: str, name: str | None = None, *, replace: bool = False) -> Path:
    """Install a folder, a zip file or the zip file at a URL for this user."""
    with tempfile.TemporaryDirectory(prefix="clanmor-") as scratch:
        folder, default_name = _fetch(source, Path(scratch), name)
        target = installed_folder() / _checked_name(name or default_name)
        if target.exists() and not replace:
            remedy = "Add --replace to overwrite it, or choose another --name."
            raise GrammarError("a grammar of this name is installed.", target, remedy=remedy)
        _check_that_it_loads(folder, source, Path(scratch))
        with new_folder(target, replace=True) as new:
            copy_grammar(folder, new)
    return target


def _fetch(source: str, scratch: Path, wanted: str | None) -> tuple[Path, str]:
    """The grammar's folder, and the name that it goes by."""
    path = Path(os.path.expanduser(source))
    if re.match(r"(?i)(?:https?|file)://", source):
        path = scratch / "download.zip"
        _download(source, path)
        stem = PurePosixPath(unquote(urlsplit(source).path)).stem
    elif os.path.isdir(path):
        folder = _grammar_within(path, source, wanted)
        return folder, folder.resolve().name
    elif os.path.isfile(path):
        stem = path.stem
    else:
        remedy = "Name a grammar folder, a zip file, or an https:// address of one."
        raise GrammarError("there is no such file or folder.", source, remedy=remedy)
    unpacked = scratch / "unpacked"
    _unpack(path, unpacked, source)
    folder = _grammar_within(unpacked, source, wanted)
    return folder, stem if folder == unpacked else folder.name


def _download(url: str, path: Path) -> None:
    try:
        request = Request(
            quote(url, safe="%/:?&=#@+,;~[]"), headers={"User-Agent": f"clanmor/{VERSION}"}
        )
        with urlopen(request, timeout=60) as response, path.open("wb") as file:
            while block := response.read(1 << 20):
                file.write(block)
                if file.tell() > _MOST_BYTES:
                    raise _too_large(url)
    except (OSError, HTTPException, ValueError) as fault:
        cause = f"cannot be downloaded ({getattr(fault, 'reason', fault)})."
        remedy = "Check the address, or download the zip file in a browser and name that."
        raise GrammarError(cause, url, remedy=remedy) from None


def _unpack(path: Path, folder: Path, source: str) -> None:
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
            if len(members) > _MOST_FILES or sum(m.file_size for m in members) > _MOST_BYTES:
                raise _too_large(source)
            places = [folder.joinpath(*_member_parts(member, source)) for member in members]
            folder.mkdir()
            for member, place in zip(members, places, strict=True):
                if not member.filename.endswith(("/", "\\")):
                    place.parent.mkdir(parents=True, exist_ok=True)
                    with archive.open(member) as packed, place.open("wb") as file:
                        shutil.copyfileobj(packed, file)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as fault:
        cause = f"this is not a zip file that can be unpacked ({fault})."
        raise GrammarError(cause, source, remedy=_DOWNLOAD_AGAIN) from None


def _member_parts(member: zipfile.ZipInfo, source: str) -> list[str]:
    parts = re.split(r"[/\\]", member.filename)
    # A colon names a drive on Windows, which also reads ".. " as "..".
    escapes = not parts[0] or any(":" in p or (".." in p and not p.strip(". ")) for p in parts)
    if escapes or stat.S_ISLNK(member.external_attr >> 16):
        raise GrammarError(
            f'its member "{member.filename}" could lead outside the folder; nothing was installed.',
            source,
            remedy="Get the grammar from a source that you trust.",
        )
    return parts


def _grammar_within(top: Path, source: str, wanted: str | None) -> Path:
    for depth in ("", "*", "*/*", "*/*/*"):
        folders = [f for f in (sorted(top.glob(depth)) if depth else [top]) if is_grammar(f)]
        named = [folder for folder in folders if wanted and folder.name.lower() == wanted.lower()]
        if len(named or folders) == 1:
            return (named or folders)[0]
        if folders:
            cause = f"this holds several grammars: {', '.join(f.name for f in folders)}."
            raise GrammarError(cause, source, remedy="Choose one with --name.")
    raise GrammarError("this holds no grammar: there is no cr.cut.", source, remedy=_DOWNLOAD_AGAIN)


def _check_that_it_loads(folder: Path, source: str, scratch: Path) -> None:
    try:
        GrammarFolder(folder).load_stages()
    except ClanmorError as error:
        place = Path(error.problem.path or folder)
        if place.is_relative_to(scratch / "unpacked"):
            member = place.relative_to(scratch / "unpacked").as_posix()
            raise error.at(f"{source}/{member}", error.problem.line) from None
        raise


def _checked_name(name: str) -> str:
    if not _NAME.fullmatch(name):
        remedy = "Give --name of letters and digits, best the language's code, such as spa."
        raise UsageError(f'"{name}" cannot be the name of a grammar.', remedy=remedy)
    return name.lower()


def _too_large(source: str) -> GrammarError:
    cause = f"this is over the limit of {_MOST_BYTES // 1_000_000} MB or {_MOST_FILES:,} files."
    return GrammarError(cause, source, remedy="Name an archive that holds just the grammar.")


def _is_empty_folder(path: Path) -> bool:
    return path.is_dir() and not any(path.iterdir())

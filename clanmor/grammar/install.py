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
from contextlib import contextmanager, suppress
from http.client import HTTPException
from pathlib import Path, PurePosixPath
from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit
from urllib.request import Request, urlopen

import regex

from clanmor.errors import ClanmorError, GrammarError, Problem, UsageError, did_you_mean
from clanmor.grammar.catalog import installed_folder, is_bundled, is_grammar
from clanmor.grammar.folder import GrammarFolder
from clanmor.mor.rules.refusal import problems_of, refusal
from clanmor.storage.atomic import move
from clanmor.storage.files import make_folder
from clanmor.storage.paths import folded_name
from clanmor.storage.undo.keeping import no_copies
from clanmor.version import VERSION

_MOST_BYTES = 500_000_000
_MOST_FILES = 20_000
# Unlike `re`, `regex` counts the vowel signs of Indic scripts as parts of a word.
_NAME = regex.compile(r"\w[\w.+ -]{0,60}(?<![. ])")
_UTF8_FLAG = 0x800
_DOWNLOAD_AGAIN = "Download the grammar's zip file again, or name its unpacked folder."


@contextmanager
def new_folder(
    target: Path, *, replace: bool = False, keep_old_as: Path | None = None
) -> Iterator[Path]:
    """A scratch folder, which becomes `target` if the block succeeds."""
    if not replace and os.path.lexists(target) and not _is_empty_folder(target):
        remedy = "Choose a new name, or move the old folder away."
        raise ClanmorError("this exists already, and was left as it is.", target, remedy=remedy)
    target = target.resolve()
    make_folder(target.parent)
    with _scratch_beside(target) as scratch:
        new, old = scratch / "new", keep_old_as or scratch / "old"
        new.mkdir()
        with no_copies():
            yield new
        if _is_empty_folder(target):
            # It may be the user's working folder, so it must stay the same folder.
            for entry in new.iterdir():
                move(entry, target / entry.name)
            return
        if not target.exists():
            move(new, target)
            return
        if old.exists():
            move(old, scratch / "older")
        make_folder(old.parent)
        try:
            move(target, old)
            move(new, target)
        finally:
            if not target.exists():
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
                if not is_bundled(source):  # Else the times are pip's, and mean nothing.
                    os.utime(place / name, ns=(status.st_atime_ns, status.st_mtime_ns))


class Installation(NamedTuple):
    folder: Path
    warnings: int
    replaced: Path | None
    """Where the grammar that had this name now lies."""


def install_grammar(
    source: str, name: str | None = None, *, choice: str | None = None, replace: bool = False
) -> Installation:
    """Install a folder, a zip file or the zip file at a URL for this user.

    Of several grammars there, `choice` is taken; without it, the one that is called `name`.
    """
    with tempfile.TemporaryDirectory(prefix="clanmor-") as scratch:
        top, top_name = _fetch(source, Path(scratch))
        folder = _chosen(top, choice, source) if choice else _grammar_within(top, source, name)
        default_name = top_name if folder == top else folder.name
        target = installed_folder() / _checked_name(name or default_name)
        if target.exists() and not replace:
            remedy = "Add --replace to overwrite it, or choose another --name."
            raise GrammarError("a grammar of this name is installed.", target, remedy=remedy)
        warnings = _check_that_it_loads(folder, source, Path(scratch))
        old = installed_folder().with_name("replaced") / target.name if target.exists() else None
        with new_folder(target, replace=True, keep_old_as=old) as new:
            copy_grammar(folder, new)
    return Installation(target, warnings, old)


def start_grammar(target: Path, original: Path) -> None:
    with new_folder(target) as copy:
        copy_grammar(original, copy)


def _fetch(source: str, scratch: Path) -> tuple[Path, str]:
    """A folder with all that the source holds, and the name that it goes by."""
    path = Path(os.path.expanduser(source))
    if re.match(r"(?i)(?:https?|file)://", source):
        path = scratch / "download.zip"
        _download(source, path)
        stem = PurePosixPath(unquote(urlsplit(source).path)).stem
    elif os.path.isdir(path):
        return path, path.resolve().name
    elif os.path.isfile(path):
        stem = path.stem
    else:
        remedy = "Name a grammar folder, a zip file, or an https:// address of one."
        raise GrammarError("there is no such file or folder.", source, remedy=remedy)
    unpacked = scratch / "unpacked"
    _unpack(path, unpacked, source)
    return unpacked, stem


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
    name = member.filename
    if not member.flag_bits & _UTF8_FLAG:
        with suppress(UnicodeError):  # macOS and Linux write UTF-8 without saying so.
            name = name.encode("cp437").decode()
    parts = re.split(r"[/\\]", name)
    # A colon names a drive on Windows, which also reads ".. " as "..".
    escapes = not parts[0] or any(":" in p or (".." in p and not p.strip(". ")) for p in parts)
    if escapes or stat.S_ISLNK(member.external_attr >> 16):
        raise GrammarError(
            f'its member "{member.filename}" could lead outside the folder; nothing was installed.',
            source,
            remedy="Get the grammar from a source that you trust.",
        )
    return parts


def _grammars_in(top: Path) -> list[Path]:
    """The outermost first."""
    depths = ("*", "*/*", "*/*/*")
    return list(
        filter(is_grammar, [top, *(f for depth in depths for f in sorted(top.glob(depth)))])
    )


def _label(folder: Path, top: Path, grammars: list[Path]) -> str:
    """What --choose calls it: its name or, if another has that too, its path."""
    is_unique = sum(folded_name(other.name) == folded_name(folder.name) for other in grammars) == 1
    return folder.name if is_unique and folder != top else folder.relative_to(top).as_posix()


def _chosen(top: Path, choice: str, source: str) -> Path:
    grammars = _grammars_in(top)
    labels = {folded_name(_label(folder, top, grammars)): folder for folder in grammars}
    paths = {folded_name(folder.relative_to(top).as_posix()): folder for folder in grammars}
    if found := (labels | paths).get(folded_name(choice).replace("\\", "/").strip("/")):
        return found
    remedy = f"{did_you_mean(choice, labels)} It holds: {', '.join(labels) or 'none'}."
    raise GrammarError(f'this holds no grammar "{choice}".', source, remedy=remedy.lstrip())


def _grammar_within(top: Path, source: str, name: str | None) -> Path:
    grammars = _grammars_in(top)
    if not grammars:
        cause = "this holds no grammar: there is no cr.cut."
        raise GrammarError(cause, source, remedy=_DOWNLOAD_AGAIN)
    outermost = [folder for folder in grammars if len(folder.parts) == len(grammars[0].parts)]
    named = [folder for folder in outermost if folded_name(folder.name) == folded_name(name or "")]
    if len(named or outermost) == 1:
        return (named or outermost)[0]
    labels = [_label(folder, top, grammars) for folder in grammars]
    remedy = f"Say which to install by adding, for example: --choose {labels[0]}"
    raise GrammarError(f"this holds several grammars: {', '.join(labels)}.", source, remedy=remedy)


def _check_that_it_loads(folder: Path, source: str, scratch: Path) -> int:
    """The result is its number of warnings."""

    def in_source(problem: Problem) -> Problem:
        place = Path(problem.path or folder)
        if not place.is_relative_to(scratch / "unpacked"):
            return problem
        member = place.relative_to(scratch / "unpacked").as_posix()
        return problem._replace(path=f"{source}/{member}")

    grammar = GrammarFolder(folder)
    try:
        grammar.load_stages()
    except ClanmorError as error:
        raise refusal(list(map(in_source, problems_of(error)))) from None
    return len(grammar.analyzer.warnings)


def _checked_name(name: str) -> str:
    if not _NAME.fullmatch(name):
        remedy = "Give --name of letters and digits, best the language's code, such as spa."
        raise UsageError(f'"{name}" cannot be the name of a grammar.', remedy=remedy)
    return folded_name(name)


def _too_large(source: str) -> GrammarError:
    cause = f"this is over the limit of {_MOST_BYTES // 1_000_000} MB or {_MOST_FILES:,} files."
    return GrammarError(cause, source, remedy="Name an archive that holds just the grammar.")


def _is_empty_folder(path: Path) -> bool:
    return path.is_dir() and not any(path.iterdir())

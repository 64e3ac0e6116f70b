"""CLAN's report of unknown words, NAME.ulx.cex, which people edit into lexicon entries.

An edited report is someone's work, and is never overwritten or removed: the new one takes a
number, as in NAME.ulx1.cex. The cache remembers a digest of what was written, so any edit shows.
A report of which it knows nothing, from CLAN or another machine, counts as unedited only if it
has exactly the form that they all have.
"""

import os
import re
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple

from clanmor.chat import mainline
from clanmor.chat.slips.reading import as_meant
from clanmor.chat.transcript import read
from clanmor.errors import ClanmorError
from clanmor.grammar.folder import GrammarFolder
from clanmor.mor.lookup import Lookup
from clanmor.pipeline.unknown.tally import UnknownWords
from clanmor.storage import cache
from clanmor.storage.files import make_folder, read_bytes, remove_file, write_atomically

_ENTRY = re.compile(r"^(\S+) \{\[scat \?\]\}\r?$", re.MULTILINE)
_PLACE = re.compile(r'^ {8}File "(.*)": (?:line|speaker) [0-9]+\r?$', re.MULTILINE)
_SPELLING = re.compile(r" {8}\S+")


class ReportFiles(NamedTuple):
    written: Path | None
    edited: list[Path]
    removed: list[Path]
    left: list[Path]
    """Unedited ones whose words are not all known yet."""


class Searched(NamedTuple):
    """What a run has looked at, by which an earlier report is judged."""

    sources: Sequence[Path]
    grammars: Sequence[GrammarFolder]
    encoding: str | None
    proper_nouns: bool = True


def update_report(unknown: UnknownWords, beside: Path, searched: Searched) -> ReportFiles:
    """Write the report if there is a word for it, and remove old ones that have served."""
    data = _text(unknown).encode("utf-8", "replace")
    old = {path: _unedited_text(path, data) for path in _existing(beside)}
    written = None
    if data:
        free = (path for path in _names(beside) if old.get(path, "") is not None)
        written = next(free)
        make_folder(written.parent)
        write_atomically(written, data)
        cache.remember_digest(written, data)
    files = ReportFiles(written, [path for path, text in old.items() if text is None], [], [])
    for path, text in old.items():
        if text is None or path == written:
            continue
        if _has_open_words(text, searched):
            files.left.append(path)
        else:
            remove_file(path)
            files.removed.append(path)
    return files


def _text(unknown: UnknownWords) -> str:
    lines = []
    for word in sorted(unknown.details):
        lines.append(f"{word} {{[scat ?]}}\n")
        lines += (f"        {detail}\n" for detail in unknown.details[word])
    return "".join(lines)


def _names(beside: Path) -> Iterator[Path]:
    return (beside.parent / f"{beside.stem}.ulx{number or ''}.cex" for number in count())


def _existing(beside: Path) -> Iterator[Path]:
    """The user may have moved away the first few, once their words were in the lexicon."""
    gap = 0
    for path in _names(beside):
        gap = 0 if os.path.lexists(path) else gap + 1
        if gap > 10:
            return
        if not gap:
            yield path


def _unedited_text(path: Path, new: bytes) -> str | None:
    try:
        data = read_bytes(path) if os.path.isfile(path) else b""
        text = data.decode("utf-8-sig")
    except (ClanmorError, UnicodeDecodeError):
        return None
    is_ours = cache.has_digest(path, data)
    if is_ours is None:
        lines = text.removeprefix("@UTF8").strip("\r\n").splitlines()
        forms = (_ENTRY, _PLACE, _SPELLING)
        is_ours = bool(lines) and all(any(f.fullmatch(line) for f in forms) for line in lines)
    return text if is_ours or (data and data == new) else None


def _has_open_words(report: str, searched: Searched) -> bool:
    """Whether a word is still unknown and still in a transcript, even one left out today."""
    lexicons = [Lookup(g.analyzer, proper_nouns=searched.proper_nouns) for g in searched.grammars]
    try:
        unknown = {
            word
            for word in _ENTRY.findall(report)
            if all((lexicon[word] or "").startswith("?|") for lexicon in lexicons)
        }
        if not (unknown and lexicons):
            return bool(unknown)
        named = [path for path in dict.fromkeys(_PLACE.findall(report)) if os.path.isfile(path)]
        for path in named or searched.sources:
            utterances = read(path, searched.encoding).utterances
            lines = {line for u in utterances for line in (u.main, as_meant(u.main))}
            words = {word for line in lines for word in mainline.words(line)}
            if not unknown.isdisjoint(map(lexicons[0].spelling, words)):
                return True
    except ClanmorError:
        return True
    return False

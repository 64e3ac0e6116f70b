"""CLAN's report of unknown words, NAME.ulx.cex, whose entries can go into a lexicon."""

from pathlib import Path

from clanmor.pipeline.unknown.tally import UnknownWords
from clanmor.storage.files import make_folder, write_atomically


def report_path(beside: Path) -> Path:
    return beside.parent / f"{beside.stem}.ulx.cex"


def write_report(unknown: UnknownWords, beside: Path) -> Path:
    path = report_path(beside)
    lines = []
    for word in sorted(unknown.details):
        lines.append(f"{word} {{[scat ?]}}\n")
        lines += (f"        {detail}\n" for detail in unknown.details[word])
    make_folder(path.parent)
    write_atomically(path, "".join(lines).encode("utf-8", "replace"))
    return path

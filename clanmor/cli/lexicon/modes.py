"""`mor +xa`, `+xd`, `+xy` and `+e`: reports on the lexicon, in CLAN's formats."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from clanmor.cli.console import notice
from clanmor.errors import ClanmorError, Problem, UsageError, counted
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.tools import reports
from clanmor.storage.files import write_atomically

_MOST_WARNINGS = 30


def show_warnings(warnings: Sequence[Problem]) -> None:
    for warning in warnings[:_MOST_WARNINGS]:
        notice(f"warning: {warning}")
    if len(warnings) > _MOST_WARNINGS:
        notice(f"For all {len(warnings):,} warnings, run: clanmor grammar test")


def list_homographs(analyzer: Analyzer) -> int:
    """+xa: the surfaces that have several entries."""
    show_warnings(analyzer.warnings)
    blocks = reports.homographs(analyzer)
    return _report("ambiguous.xd.cex", blocks, "No surface has more than one entry.")


def list_compound_twins(analyzer: Analyzer) -> int:
    """+xd: the entries that differ from a compound only in their `+` signs."""
    show_warnings(analyzer.warnings)
    blocks = reports.compound_twins(analyzer)
    return _report("compounds.xd.cex", blocks, "No compound has a second entry.")


def _report(name: str, blocks: list[str], nothing_found: str) -> int:
    if blocks:
        _write_lines(Path(name), blocks)
        notice(f"Wrote {counted(len(blocks), 'group')} of entries to {name}.")
    else:
        notice(nothing_found)
    return 0


def _write_lines(path: Path, lines: Iterable[str]) -> None:
    text = "".join(f"{line}\n" for line in lines)
    write_atomically(path, text.encode("utf-8", "backslashreplace"))


def analyze_word_lists(
    analyzer: Analyzer, paths: Sequence[Path], surface_forms: bool = False
) -> int:
    """+xy: analyse the first field of every line, into a file beside each list."""
    status = 0
    for path in paths:
        try:
            analysed = reports.analysed_list(analyzer, path, surface_forms)
            output = path.with_suffix(".ambig.cex")
            _write_lines(output, (f"{word}: {item}" for word, item in analysed))
        except ClanmorError as error:
            notice(error)
            status = 1
        else:
            unknown = sum(item.startswith("?|") for _, item in analysed)
            notice(f"Wrote {counted(len(analysed), 'word')} ({unknown:,} unknown) to {output}.")
    show_warnings(analyzer.warnings)
    return status


def show_allomorphs(analyzer: Analyzer, stems: Sequence[str]) -> int:
    """+e: the allomorphs of the entries named, each as `pony`, `pon*` or `@file`."""
    show_warnings(analyzer.warnings)
    names = [name for stem in stems for name in _names(stem)]
    entries, unmatched = reports.entries_named(analyzer, names)
    for block in reports.allomorph_listing(analyzer, entries):
        print(block)
    for name in unmatched:
        notice(f'No entry of the lexicon matches "{name}".')
    return 0


def _names(stem: str) -> list[str]:
    if not stem.lstrip("@"):
        raise UsageError("+e needs a stem.", remedy='Write +epony, +e"pon*" or +e@stems.cut.')
    return reports.listed_words(Path(stem[1:])) if stem.startswith("@") else [stem]

"""`mor +xa`, `+xd`, `+xy` and `+e`: reports on the lexicon, in CLAN's formats."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from clanmor.chat.wildcards import star_pattern
from clanmor.cli.console import notice
from clanmor.errors import ClanmorError, Problem, UsageError, counted
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.rules.allomorphs import Expansion, Made
from clanmor.mor.rules.lexicon import Entry, read_lexicon, written_surface
from clanmor.mor.rules.source import BLANKS, Statement, dashed
from clanmor.storage.files import numbered_lines, write_atomically

_DIVIDER = "*" * 45
_MOST_WARNINGS = 30


def show_warnings(warnings: Sequence[Problem]) -> None:
    for warning in warnings[:_MOST_WARNINGS]:
        notice(f"warning: {warning}")
    if len(warnings) > _MOST_WARNINGS:
        notice(f"For all {len(warnings):,} warnings, run: clanmor grammar test")


def list_homographs(analyzer: Analyzer) -> int:
    """+xa: the surfaces that have several entries."""
    show_warnings(analyzer.warnings)
    groups = _group_lines(analyzer, lambda surface: surface)
    blocks = [
        [_as_written(line) for line in (first, *reversed(others))]
        for _, (first, *others) in sorted(groups.items())
        if others
    ]
    return _report("ambiguous.xd.cex", blocks, "No surface has more than one entry.")


def list_compound_twins(analyzer: Analyzer) -> int:
    """+xd: the entries that differ from a compound only in their `+` signs."""
    show_warnings(analyzer.warnings)
    groups = _group_lines(analyzer, lambda surface: surface.replace("+", ""))
    blocks = [
        [
            f'    File "{line.path.absolute()}": line {line.line}.\n{_as_written(line)}'
            for line in lines
        ]
        for lines in groups.values()
        if len(lines) > 1 and any("+" in written_surface(line.text) for line in lines)
    ]
    return _report("compounds.xd.cex", blocks, "No compound has a second entry.")


def _group_lines(analyzer: Analyzer, key: Callable[[str], str]) -> dict[str, list[Statement]]:
    groups: dict[str, list[Statement]] = {}
    for entry in read_lexicon(analyzer.files.lexicon, [], analyzer.pinyin):
        if not entry.compound:
            groups.setdefault(key(entry.surface), []).append(entry.source)
    # A line with several categories is several entries, but is shown once.
    return {form: list(dict.fromkeys(lines)) for form, lines in groups.items() if len(lines) > 1}


def _as_written(line: Statement) -> str:
    return re.sub(r"[ \t]", "\t", line.text.rstrip(BLANKS), count=1)


def _report(name: str, blocks: list[list[str]], nothing_found: str) -> int:
    if blocks:
        _write_lines(Path(name), (line for block in blocks for line in (_DIVIDER, *block)))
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
            words = [written_surface(line) for line in _listed(path)]
            items = {
                word: analyzer.look_up(word, surface_forms=surface_forms).item
                for word in dict.fromkeys(words)
            }
            output = path.with_suffix(".ambig.cex")
            _write_lines(output, (f"{word}: {items[word]}" for word in words))
        except ClanmorError as error:
            notice(error)
            status = 1
        else:
            unknown = sum(items[word].startswith("?|") for word in words)
            notice(f"Wrote {counted(len(words), 'word')} ({unknown:,} unknown) to {output}.")
    show_warnings(analyzer.warnings)
    return status


def _listed(path: Path) -> list[str]:
    lines = (line.strip(BLANKS) for _, line in numbered_lines(path, ClanmorError))
    return [line for line in lines if line and line[0] not in "%#"]


def show_allomorphs(analyzer: Analyzer, stems: Sequence[str]) -> int:
    """+e: the allomorphs of the entries named, each as `pony`, `pon*` or `@file`."""
    show_warnings(analyzer.warnings)
    names = [name for stem in stems for name in _names(stem)]
    wanted = {name: star_pattern(dashed(name)) for name in names if "*" in name}
    plain = {dashed(name): name for name in names}
    unmatched = dict.fromkeys(names)

    def is_wanted(entry: Entry) -> bool:
        matched = [name for name, pattern in wanted.items() if pattern.match(entry.surface)]
        matched += [plain[entry.surface]] if entry.surface in plain else []
        for name in matched:
            unmatched.pop(name, None)
        return bool(matched)

    print_allomorphs(analyzer, is_wanted)
    for name in unmatched:
        notice(f'No entry of the lexicon matches "{name}".')
    return 0


def _names(stem: str) -> list[str]:
    if not stem.lstrip("@"):
        raise UsageError("+e needs a stem.", remedy='Write +epony, +e"pon*" or +e@stems.cut.')
    if stem.startswith("@"):
        return [written_surface(line) for line in _listed(Path(stem[1:]))]
    return [stem]


def print_allomorphs(analyzer: Analyzer, is_wanted: Callable[[Entry], bool]) -> None:
    maker = Expansion(analyzer.files).maker
    for entry in filter(is_wanted, read_lexicon(analyzer.files.lexicon, [], analyzer.pinyin)):
        print("\n".join(_allomorph_block(entry, maker.make(entry))))


def _allomorph_block(entry: Entry, made: list[Made]) -> Iterator[str]:
    yield ""
    yield f"lex-entry surface: {entry.surface:<11} cat: {entry.category}"
    for number, (surface, category, _, clause) in enumerate(made, 1):
        yield f"allo {number} RULENAME: {clause.rule.name}"
        if clause.tests:
            yield f"allo {number} LEXCAT: {', '.join(map(str, clause.tests))}"
        yield f"allo {number} surface: {surface}"
        yield f"allo {number} cat: {category}"
        yield ""

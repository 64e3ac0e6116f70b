"""The reports of `mor +xa`, `+xd`, `+xy` and `+e`, as lines in CLAN's formats."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from clanmor.chat.wildcards import star_pattern
from clanmor.errors import ClanmorError
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.rules.allomorphs import Expansion, Made
from clanmor.mor.rules.lexicon import Entry, read_lexicon, written_surface
from clanmor.mor.rules.source import BLANKS, Statement, dashed
from clanmor.storage.files import numbered_lines

_DIVIDER = "*" * 45


def homographs(analyzer: Analyzer) -> list[str]:
    """A block for each surface that has several entries."""
    groups = _lines_by_form(analyzer, lambda surface: surface)
    return [
        _block(map(_as_written, (first, *reversed(others))))
        for _, (first, *others) in sorted(groups.items())
    ]


def compound_twins(analyzer: Analyzer) -> list[str]:
    """A block for each compound and the entries that differ from it only in their `+` signs."""
    groups = _lines_by_form(analyzer, lambda surface: surface.replace("+", ""))
    return [
        _block(
            f'    File "{line.path.absolute()}": line {line.line}.\n{_as_written(line)}'
            for line in lines
        )
        for lines in groups.values()
        if any("+" in written_surface(line.text) for line in lines)
    ]


def _lines_by_form(analyzer: Analyzer, key: Callable[[str], str]) -> dict[str, list[Statement]]:
    """The forms that stand on several lines. A line with several categories counts once."""
    groups: dict[str, dict[Statement, None]] = {}
    for entry in _entries(analyzer):
        if not entry.compound:
            groups.setdefault(key(entry.surface), {})[entry.source] = None
    return {form: list(lines) for form, lines in groups.items() if len(lines) > 1}


def _entries(analyzer: Analyzer) -> Iterator[Entry]:
    return read_lexicon(analyzer.files.lexicon, [], analyzer.pinyin)


def _block(lines: Iterable[str]) -> str:
    return "\n".join([_DIVIDER, *lines])


def _as_written(line: Statement) -> str:
    return re.sub(r"[ \t]", "\t", line.text.rstrip(BLANKS), count=1)


def listed_words(path: Path) -> list[str]:
    """The first field of each line of a word list or a lexicon file."""
    lines = (line.strip(BLANKS) for _, line in numbered_lines(path, ClanmorError))
    return [written_surface(line) for line in lines if line and line[0] not in "%#"]


def analysed_list(analyzer: Analyzer, path: Path, surface_forms: bool) -> list[tuple[str, str]]:
    """Each word of a list, with its item."""
    words = listed_words(path)
    items = {w: analyzer.look_up(w, surface_forms=surface_forms).item for w in dict.fromkeys(words)}
    return [(word, items[word]) for word in words]


def entries_named(analyzer: Analyzer, names: list[str]) -> tuple[list[Entry], list[str]]:
    """The entries whose surface is one of `pony` or `pon*`, and the names that match none."""
    wildcards = {name: star_pattern(dashed(name)) for name in names if "*" in name}
    plain = {dashed(name): name for name in names}
    entries: list[Entry] = []
    used: set[str] = set()
    for entry in _entries(analyzer):
        matched = [name for name, pattern in wildcards.items() if pattern.match(entry.surface)]
        matched += [plain[entry.surface]] if entry.surface in plain else []
        if matched:
            entries.append(entry)
            used.update(matched)
    return entries, [name for name in dict.fromkeys(names) if name not in used]


def allomorph_listing(analyzer: Analyzer, entries: Iterable[Entry] | None = None) -> Iterator[str]:
    """The allomorphs of these entries, or of all."""
    maker = Expansion(analyzer.files).maker
    for entry in _entries(analyzer) if entries is None else entries:
        yield "\n".join(_allomorph_lines(entry, maker.make(entry)))


def _allomorph_lines(entry: Entry, made: list[Made]) -> Iterator[str]:
    yield ""
    yield f"lex-entry surface: {entry.surface:<11} cat: {entry.category}"
    for number, (surface, category, _, clause) in enumerate(made, 1):
        yield f"allo {number} RULENAME: {clause.rule.name}"
        if clause.tests:
            yield f"allo {number} LEXCAT: {', '.join(map(str, clause.tests))}"
        yield f"allo {number} surface: {surface}"
        yield f"allo {number} cat: {category}"
        yield ""

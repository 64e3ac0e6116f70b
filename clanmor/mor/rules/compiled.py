"""The lexicon after the a-rules: made afresh, or taken from the cache."""

import json
from collections.abc import Iterator
from contextlib import suppress
from itertools import starmap
from pathlib import Path
from typing import NamedTuple

from clanmor.errors import GrammarError, Problem
from clanmor.mor.rules.categories import Category
from clanmor.mor.rules.origins import Origins
from clanmor.mor.rules.refusal import ErrorLog
from clanmor.mor.rules.source import GrammarFiles
from clanmor.mor.rules.trie import Trie
from clanmor.mor.rules.variables import Variables
from clanmor.storage import cache
from clanmor.storage import encoding as storage_encoding
from clanmor.storage import files as storage_files
from clanmor.storage.files import read_bytes
from clanmor.version import VERSION


class CompiledLexicon(NamedTuple):
    trie: Trie
    origins: Origins
    variables: Variables
    """As the a-rule files leave them for `cr.cut`."""
    warnings: list[Problem]
    without_scat: list[tuple[list[Category], Problem]]
    """Warnings that hold unless a c-rule asks for one of these categories."""


def compiled_lexicon(files: GrammarFiles, pinyin: bool, errors: ErrorLog) -> CompiledLexicon:
    """After adding to `errors`, the result is good only for finding those of `cr.cut`."""
    paths = files.arules + files.lexicon
    key = cache.key_for(_ingredients(files, pinyin))
    if stored := cache.load(key):
        with suppress(ValueError, LookupError, TypeError):
            return _decode(stored, paths)
    compiled = _compile(files, pinyin, errors)
    # A file saved while it was being read must not leave its new text under the old key.
    if not errors.problems and key == cache.key_for(_ingredients(files, pinyin)):
        cache.store(key, _encode(compiled, paths))
    return compiled


def _compile(files: GrammarFiles, pinyin: bool, errors: ErrorLog) -> CompiledLexicon:
    from clanmor.mor.rules.allomorphs import Expansion
    from clanmor.mor.rules.entry_slips import EntrySlips

    expansion = Expansion(files, pinyin)
    origins = Origins(files.arules + files.lexicon, [])
    slips = EntrySlips()
    trie = Trie.build(expansion.allomorphs(origins, slips))
    errors.problems += expansion.errors.problems
    warnings = [*expansion.warnings, *slips.hyphen_warnings(trie)]
    return CompiledLexicon(trie, origins, expansion.variables, warnings, slips.without_scat)


def _ingredients(files: GrammarFiles, pinyin: bool) -> Iterator[bytes]:
    """All that the result depends on. Contents count, since sizes and dates can stay the same."""
    yield f"{VERSION} {pinyin} {len(files.arules)} {len(files.lexicon)}".encode()
    readers = (Path(module.__file__ or "") for module in (storage_files, storage_encoding))
    code = [*sorted(Path(__file__).parent.glob("*.py")), *readers]
    for path in files.arules + files.lexicon + code:
        yield path.name.encode("utf-8", "backslashreplace")
        yield read_bytes(path, GrammarError)


def _encode(compiled: CompiledLexicon, paths: list[Path]) -> bytes:
    """A line of JSON, then the trie's lines. Files go by number, so a grammar can be moved."""
    trie, origins, variables, warnings, without_scat = compiled
    numbers: dict[object, int] = {path: number for number, path in enumerate(paths)}

    def portable(problem: Problem) -> tuple[str, int, int | None, str]:
        return problem.cause, numbers[problem.path], problem.line, problem.remedy

    header = {
        "categories": trie.categories,
        "makers": origins.makers,
        "variables": variables.texts,
        "unused": {name: list(map(portable, each)) for name, each in variables.unused.items()},
        "warnings": [portable(problem) for problem in warnings],
        "without_scat": [(made, portable(problem)) for made, problem in without_scat],
    }
    return "\n".join([json.dumps(header), *trie.lines]).encode()


def _decode(stored: bytes, paths: list[Path]) -> CompiledLexicon:
    lines = stored.decode().split("\n")
    header = json.loads(lines.pop(0))

    def problem(cause: str, number: int, line: int | None, remedy: str) -> Problem:
        return Problem(cause, paths[number], line, remedy)

    unused = {name: list(starmap(problem, each)) for name, each in header["unused"].items()}
    return CompiledLexicon(
        Trie(lines, header["categories"]),
        Origins(paths, header["makers"]),
        Variables(header["variables"], unused),
        [problem(*fields) for fields in header["warnings"]],
        [(made, problem(*fields)) for made, fields in header["without_scat"]],
    )

"""A grammar's word lists: the spellings in its lexicon, and its own cases in `words.tsv`."""

from pathlib import Path
from typing import NamedTuple

from clanmor.errors import GrammarError, Problem
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.rules.lexicon import read_lexicon
from clanmor.mor.rules.source import EN_DASH, quoted
from clanmor.storage.encoding import HIDDEN_HEADERS
from clanmor.storage.files import read_text

EXPECTED_READINGS = "words.tsv"


class Case(NamedTuple):
    word: str
    item: str
    """Empty if the word is to get no item."""
    line: int


def spelling_list(analyzer: Analyzer) -> list[str]:
    """The entries that are words by themselves, so no affixes, in code-point order."""
    entries = read_lexicon(analyzer.files.lexicon, [], analyzer.pinyin)
    surfaces = {entry.surface for entry in entries if not entry.compound}
    return sorted(each.replace(EN_DASH, "-") for each in surfaces if analyzer.search(each))


def read_cases(path: Path) -> list[Case]:
    cases = []
    for number, line in enumerate(read_text(path, error=GrammarError).split("\n"), 1):
        if not line.strip() or line.startswith(("%", *HIDDEN_HEADERS)):
            continue
        word, _, item = line.strip(" ").partition("\t")
        if not word or " " in word.strip():
            raise GrammarError(
                f"{quoted(line)} is not a word, a tab and its readings.",
                path,
                number,
                "Separate the two columns with a tab.",
            )
        cases.append(Case(word.strip(), item.strip(), number))
    return cases


def differences(analyzer: Analyzer, cases: list[Case], path: Path) -> list[Problem]:
    found = []
    for word, expected, line in cases:
        try:
            item = analyzer.item(word) or ""
        except GrammarError as error:
            item = f"an error: {error}"
        if item != expected:
            is_reordered = sorted(item.split("^")) == sorted(expected.split("^"))
            cause = (
                f"{word}{' has its readings in another order' if is_reordered else ''}\n"
                f"    expected: {expected or 'no item'}\n"
                f"    found:    {item or 'no item'}"
            )
            found.append(Problem(cause, path, line))
    return found

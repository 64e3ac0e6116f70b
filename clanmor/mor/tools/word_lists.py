"""A grammar's word lists: the spellings in its lexicon, and its own cases in `words.tsv`."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.item import is_unknown
from clanmor.errors import GrammarError, Problem, UsageError
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.rules.lexicon import read_lexicon
from clanmor.mor.rules.source import EN_DASH, quoted
from clanmor.storage.encoding import HIDDEN_HEADERS
from clanmor.storage.files import read_text, write_atomically

EXPECTED_READINGS = "words.tsv"


class Case(NamedTuple):
    word: str
    item: str
    """Empty if the word is to get no item."""
    line: int
    notes: str = ""
    """Any further columns, each with its tab."""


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
        word, item, *notes = [*line.strip(" ").split("\t"), ""]
        if not word or " " in word.strip() or ("|" in word and not item):
            raise GrammarError(
                f"{quoted(line)} is not a word, a tab and its readings.",
                path,
                number,
                "Separate the two columns with a tab.",
            )
        cases.append(Case(_cell(word), _cell(item), number, "".join(f"\t{n}" for n in notes[:-1])))
    return cases


def _cell(text: str) -> str:
    """Without the quotation marks that a spreadsheet may have put round it."""
    text = text.strip()
    return text[1:-1].replace('""', '"') if len(text) > 1 and text[0] == text[-1] == '"' else text


def differences(analyzer: Analyzer, cases: list[Case], path: Path) -> list[Problem]:
    found = []
    for word, expected, line, _ in cases:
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


class Recording(NamedTuple):
    """The words of a words.tsv that was renewed."""

    changed: list[str]
    added: list[str]
    dropped: list[str]


def record_cases(analyzer: Analyzer, path: Path, new_words: Sequence[str]) -> Recording:
    """Make today's readings the expected ones. Comments, and the order of the lines, stay.

    A word that the lexicon has lost is dropped. If that leaves none of the lexicon's words, the
    list belonged to another lexicon, and is made afresh: from `new_words`, or from the entries.
    """
    if unfit := [word for word in new_words if word.split() != [word] or word.startswith("%")]:
        raise UsageError(f"{quoted(unfit[0])} is not one word.", remedy="Name each by itself.")
    lines = read_text(path, error=GrammarError).rstrip("\n").split("\n") if path.exists() else []
    cases = read_cases(path) if lines else []
    kept = [c for c in cases if is_unknown(c.item) or not is_unknown(analyzer.item(c.word) or "")]
    if not any(_is_of_lexicon(analyzer, case.word) for case in kept):
        kept, new_words = [], new_words or spelling_list(analyzer)
    listed = {case.word for case in kept}
    added = [word for word in dict.fromkeys(new_words) if word not in listed]
    items = {word: analyzer.item(word) or "" for word in (*listed, *added)}
    rewritten = {case.line: "" for case in cases}
    rewritten |= {line: f"{word}\t{items[word]}{notes}\n" for word, _, line, notes in kept}
    text = "".join(rewritten.get(number, f"{line}\n") for number, line in enumerate(lines, 1))
    text += "".join(f"{word}\t{items[word]}\n" for word in added)
    write_atomically(path, text.encode("utf-8", "backslashreplace"), GrammarError)
    changed = [case.word for case in kept if items[case.word] != case.item]
    return Recording(changed, added, [case.word for case in cases if case.word not in items])


def _is_of_lexicon(analyzer: Analyzer, word: str) -> bool:
    """Names and marked forms have readings in any language."""
    return "@" not in word and bool(analyzer.readings(word, proper_nouns=False))

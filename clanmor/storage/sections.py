"""Rule files made of `[sections]`, with `%` before a comment."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from clanmor.errors import GrammarError, did_you_mean
from clanmor.storage.files import numbered_lines

_RESTORE = "Restore it from a copy, or install the grammar again."
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")


def section_lines(path: Path, sections: Sequence[str]) -> Iterator[tuple[int, str, str]]:
    """The number, section and text of each line that says something.

    Rules that are cut short are still rules, so a file may guard itself: if it has the line
    `@Begin`, it must also have `@End`.
    """
    lines = [(number, text.partition("%")[0].strip()) for number, text in _text_lines(path)]
    texts = [text for _, text in lines]
    if "@Begin" in texts and "@End" not in texts:
        cause = "the file is damaged: it stops before its @End."
        raise GrammarError(cause, path, len(lines), _RESTORE)
    section = None
    for number, text in lines:
        if text.startswith("["):
            section = text.strip("[] ").lower()
            if section not in sections:
                known = f"The sections are: {', '.join(sections)}."
                remedy = did_you_mean(section, sections) or known
                raise GrammarError(f"there is no section {text}.", path, number, remedy)
        elif text not in ("", "@Begin", "@End"):
            if section is None:
                cause = "this line is in no section, so the file may be damaged."
                raise GrammarError(cause, path, number, f"If not, put [{sections[0]}] above it.")
            yield number, section, text


def _text_lines(path: Path) -> list[tuple[int, str]]:
    try:
        lines = numbered_lines(path)
    except GrammarError as error:
        cause, _, line, remedy = error.problem
        cause = f"the file is damaged, or is not UTF-8 text: {cause}"
        raise GrammarError(cause, path, line, f"{remedy} Or else: {_RESTORE}") from None
    for number, text in lines:
        if _CONTROL.search(text.partition("%")[0]):
            cause = "the file is damaged: this line has control characters."
            raise GrammarError(cause, path, number, _RESTORE)
    return lines

"""Patterns in which `*` is any text, and nothing else is special."""

import re
from functools import lru_cache


@lru_cache(maxsize=1000)
def star_pattern(*choices: str) -> re.Pattern[str]:
    """Its `match` takes a whole text that fits any choice."""
    return re.compile("|".join(map(_translate, choices, range(len(choices)))), re.DOTALL)


def _translate(choice: str, number: int) -> str:
    first, *later = map(re.escape, choice.split("*"))
    # The earliest place for the text between two stars is always the best. A lookahead finds it
    # and is never re-entered; otherwise many stars would take exponential time.
    middle = "".join(
        f"(?=(?P<run{number}_{place}>.*?{text}))(?P=run{number}_{place})"
        for place, text in enumerate(later[:-1])
    )
    last = f".*{later[-1]}" if later else ""
    return rf"{first}{middle}{last}\Z"

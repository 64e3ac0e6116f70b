"""Patterns in which `*` is any text, and nothing else is special."""

import re
from fnmatch import translate
from functools import lru_cache


@lru_cache(maxsize=1000)
def star_pattern(*choices: str) -> re.Pattern[str]:
    """Its `match` takes a whole text that fits any choice. `translate` avoids backtracking."""
    return re.compile("|".join(translate(re.sub(r"[\[?]", r"[\g<0>]", text)) for text in choices))

"""The wildcard patterns of context rules, and the matching of many of them at once.

A pattern is a glob whose stars capture, each as little as it can: `*|*-PL` takes `n` and `dog` from
`n|dog-PL`, and the template `*|*` writes them back as `n|dog`. It is compiled to a regular
expression over UTF-8 bytes, because CLAN's `_` stands for one byte.
"""

import re
from collections.abc import Iterable
from functools import cached_property, lru_cache

# A `_` or `*` directly after a star is literal, so it is taken along with that star.
_PIECE = re.compile(r"\\.|\*[*_]?|.", re.DOTALL)
_LITERAL_START = re.compile(r"[^*_\\]*")


def split_unescaped(text: str, separator: str) -> list[str]:
    """Split at each separator that no backslash protects."""
    parts = [""]
    for piece in _PIECE.findall(text):
        if piece == separator:
            parts.append("")
        else:
            parts[-1] += piece
    return parts


def split_prefix(word: str) -> tuple[str, str]:
    """The text up to and including the first `#`, which patterns never see, and the rest."""
    cut = word.find("#") + 1
    return word[:cut], word[cut:]


def _utf8(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


class Wildcard:
    """`*` is any run of characters, `_` any one byte, and `\\` makes the next one literal."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.literal_start: str = _LITERAL_START.findall(text)[0]

    @cached_property
    def _regex(self) -> re.Pattern[bytes]:
        segments = [b""]
        for piece in _PIECE.findall(self.text):
            if piece[0] == "*":
                segments.append(re.escape(_utf8(piece[1:])))
            else:
                segments[-1] += b"." if piece == "_" else re.escape(_utf8(piece[-1]))
        first, *later = segments
        # The earliest place for a segment is always the best, and trying later ones too would take
        # exponential time. A lookahead is never re-entered, so it fixes what the star takes.
        middle = b"".join(
            b"(?=(?P<s%d>.*?)%b)(?P=s%d)%b" % (n, segment, n, segment)
            for n, segment in enumerate(later[:-1])
        )
        last = b"(.*)" + later[-1] if later else b""
        return re.compile(first + middle + last, re.DOTALL)

    def matches(self, word: str) -> bool:
        return word.startswith(self.literal_start) and bool(self._regex.fullmatch(_utf8(word)))

    def captures(self, word: str) -> list[str]:
        """What each star matched, less any part of a character that a `_` cut in two."""
        match = self._regex.fullmatch(_utf8(word))
        return [run.decode("utf-8", "ignore") for run in match.groups()] if match else []


def fill_template(template: str, captures: Iterable[str]) -> str:
    """Put the n-th capture in place of the n-th star. Spare stars stay."""
    remaining = iter(captures)
    return re.sub(
        r"\\(.)|\*", lambda found: found[1] or next(remaining, "*"), template, flags=re.DOTALL
    )


class PatternSet:
    """Patterns with one bit each. A word is tried only against those that its tag allows."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._patterns = {text: Wildcard(text) for text in texts}
        self._bits = {text: 1 << place for place, text in enumerate(self._patterns)}
        self._possible = lru_cache(maxsize=2048)(self._possible_for)

    def __getitem__(self, text: str) -> Wildcard:
        return self._patterns[text]

    def bits(self, texts: Iterable[str]) -> int:
        return sum({self._bits[text] for text in texts})

    def matching(self, word: str) -> int:
        """The bits of all the patterns that match the word."""
        tag = word[: word.find("|") + 1]
        return sum(bit for pattern, bit in self._possible(tag) if pattern.matches(word))

    def _possible_for(self, tag: str) -> list[tuple[Wildcard, int]]:
        return [
            (pattern, self._bits[text])
            for text, pattern in self._patterns.items()
            if pattern.literal_start.startswith(tag) or tag.startswith(pattern.literal_start)
        ]

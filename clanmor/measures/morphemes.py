"""Which %mor items are words, and how many morphemes each has under each count.

| Item                    | classic | capped | brown |
| `v|jump-3S`             |       2 |      1 |     2 |
| `n|+n|bird+n|house-PL`  |       3 |      2 |     2 |
| `part|go-PRESP~inf|to`  |       3 |      2 |     1 |

The classic count is CLAN's up to 2024, and the capped count is CLAN's since 2025.
"""

import re
from enum import StrEnum
from itertools import pairwise

from clanmor.chat.alignment import is_omitted, is_word
from clanmor.chat.item import COMPOUND_JOINER, alternatives, chunks, is_unknown

BOUNDARIES = "-#~$+"
"""The marks that begin a morpheme in the classic count."""
STEM_HYPHEN = "\u2010"
"""Stands for a hyphen that is part of a word's spelling, and so begins no suffix."""

_FILLERS = ("fil|um", "fil|uh")
_UNINTELLIGIBLE = ("unk|xxx", "unk|yyy", "unk|www")
_HYPHEN = re.compile(r"(?<!\w)(\w+)-(?=(\w+))")
_GLOSS = re.compile(r"=[^~$|]*")
# Some older tiers put the gloss before the suffixes: n|gato=cat-PL.
_HYPHEN_BEFORE_NO_CODE = re.compile(r"-(?![A-Z0-9]{2,}\b)")
_COMPOUND_MARK = re.compile(r"(?<=\|)\+")
_DIMINUTIVE = re.compile(r"-DIM\b")
_ALWAYS_TWO = ("-Plur", "-PL", "-POSS", "~part|s", "-PRESP")


class Count(StrEnum):
    CLASSIC = "classic"
    CAPPED = "capped"
    BROWN = "brown"


def own_count(is_ud: bool) -> Count:
    """The count for tiers that are taken as they stand. Those of UD allow no other."""
    return Count.CAPPED if is_ud else Count.CLASSIC


def is_said(item: str) -> bool:
    """Whether the item is that of a spoken word: not punctuation, a 0-word or `xxx`."""
    if "|" not in item:
        return item.isalpha()
    return is_word(item) and not is_omitted(item) and not is_unintelligible(item)


def is_unintelligible(item: str) -> bool:
    return item in _UNINTELLIGIBLE


def morphemes(item: str, count: Count, boundaries: str = BOUNDARIES) -> int:
    """Of the item's first reading; 0 if it is no word for MLU. Any other word has at least 1."""
    reading = alternatives(item)[0]
    if not is_said(reading) or reading in _FILLERS:
        return 0
    if is_unknown(reading):
        reading = reading.replace("-", STEM_HYPHEN)
    if count is Count.CAPPED:
        return 1 + _is_capped_at_two(reading)
    reading = _GLOSS.sub(lambda gloss: _HYPHEN_BEFORE_NO_CODE.sub("_", gloss[0]), reading)
    return _classic(reading, boundaries) if count is Count.CLASSIC else _brown(reading)


def morphemes_by_chunk(item: str, count: Count) -> list[int]:
    """What the word and each of its clitics add. Their sum is the item's count."""
    reading, total = alternatives(item)[0], morphemes(item, count)
    ends, end = [], -1
    for chunk in chunks(item)[:-1]:
        end += len(chunk) + 1
        ends.append(min(total, morphemes(reading[:end], count)))
    return [after - before for before, after in pairwise([0, *ends, total])]


def with_stem_hyphens(item: str, main: str) -> str:
    """Only the main line tells the hyphen of `n:prop|Mary-Jane` from that of `n|gato-f`."""
    spoken = main.lower()
    return _HYPHEN.sub(
        lambda m: m[1] + STEM_HYPHEN if f"{m[1]}-{m[2]}".lower() in spoken else m[0], item
    )


def _classic(reading: str, boundaries: str) -> int:
    text = _COMPOUND_MARK.sub("", reading)
    # A mark before 0 begins something that was left unsaid: n|dog-0PL.
    return 1 + sum(text.count(mark) - text.count(f"{mark}0") for mark in boundaries)


def _brown(reading: str) -> int:
    if "~inf|to" in reading or is_unknown(reading):
        return 1
    parts = []
    for chunk in chunks(reading):
        head, *compounded = COMPOUND_JOINER.split(chunk)
        # Only the last part of a compound is inflected: n|+part|swim-PRESP+n|pool-PL.
        parts.append(head + "".join(compounded[-1:]))
    return _classic(_DIMINUTIVE.sub("", "~".join(parts)), "-#~")


def _is_capped_at_two(reading: str) -> bool:
    category = reading.partition("|")[0]
    if any(mark in reading for mark in _ALWAYS_TWO) or ("-Part" in reading and "-Pres" in reading):
        return True
    if ("-Past" in reading or "-PAST" in reading) and not re.search("-[Ii]rr", reading):
        return True
    if category in ("aux", "mod"):
        return "~part|not" in reading or "~neg|not" in reading
    is_nominal = category in ("noun", "pron", "n") or category.startswith("pro:")
    return is_nominal and "~aux|" in reading

"""From a %mor tier to the tokens that MEGRASP parses."""

import re

MegraspToken = tuple[str, str]
"""A tag and a word."""

LEFT_WALL: MegraspToken = ("LW", "LeftWall")
RIGHT_WALL: MegraspToken = ("RW", "RightWall")
MISSING = "-1"
"""Every value read from a place on the stack or queue that holds nothing."""
NO_TAG = "O"
"""The tag before the left wall, and that of a dependent not yet attached."""

_CODE = re.compile(r"\[[^\]\n]*\]?")
_OMISSION_MARK = re.compile(r"(?<![^ \t\n])0+")
_SEPARATOR = re.compile(r"\n[ \t]*|[ ~$]")


def tier_tokens(body: str, *, keep_zeros: bool = False) -> list[MegraspToken]:
    """Each clitic is a token, and an omitted word is parsed like a spoken one."""
    text = _CODE.sub("", body)
    if not keep_zeros:
        text = _OMISSION_MARK.sub("", text)
    pieces = (piece.strip("\t") for piece in _SEPARATOR.split(text))
    return [_token(piece) for piece in pieces if piece]


def _token(text: str) -> MegraspToken:
    tag, bar, word = text.partition("|")
    return (tag, word) if bar else ("punct", text)


def bucket(distance: int) -> int:
    return 7 if distance >= 7 else min(distance, 4)

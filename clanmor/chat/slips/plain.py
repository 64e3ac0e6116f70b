"""The words of plain main lines, for a whole transcript at once.

Nine lines in ten are made of pieces that mean the same wherever they stand, and can be no part of
a slip: `dog`, `(be)cause`, `&-um`, `(.)`, `dat [: that]`, and a terminator at the end. Each such
piece is read once, in the ordinary way. A line of them then needs only a look-up for each piece,
and no search for slips.
"""

import re
import sys
from collections.abc import Sequence
from itertools import compress, count, repeat
from operator import contains

from clanmor.bulk import Memo
from clanmor.chat import mainline
from clanmor.chat.slips.reading import is_suspect
from clanmor.stages import Words
from clanmor.storage import limits

# Three characters that text hardly ever has: they part lines, end one, and join a code to its word.
_BETWEEN, _END, _GLUE = "\x1c\x1d\x1e"
_NOT_PLAIN = " "
_LAST_BULLET = re.compile(f"\x15[0-9]+_[0-9]+\x15(?={_END})")
_LETTERS = "A-Za-zÀ-ÖØ-öø-ſ"
_WORD = rf"(?:&[-+=~]|0)?(?=[{_LETTERS}(])(?:[{_LETTERS}'+_:@-]|\([a-z']{{1,20}}\)){{1,60}}"
_CODE = rf"\[(?:/[/?]|[?!*<>]|!!|:{_GLUE}{_WORD})\]"
_PLAIN = re.compile(
    rf"{_WORD}(?:{_GLUE}{_CODE}){{0,3}}|[0,„‡]|\(\.{{1,3}}\)|\+[\"<,^]|"
    rf"|(?:[.?!]|\+\.\.[.?]|\+//?[.?]|\+\"/?\.|0|){_END}"
)
_ORDINARY = re.compile(r"(?!.*(?i:xx|yy|www|speaker))[A-Z]?[a-z]{2,60}(?:'[a-z]{1,2})?")
# These can be slips, with certain neighbours.
_WARY = re.compile(r"(?i:speaker)|[A-Z][A-Z']+(?![A-Za-z'])")


def plain_words(mains: Sequence[str]) -> tuple[list[Words], list[int]]:
    """The words of each line, and the places of the lines that are not plain: theirs are void."""
    is_too_long = max(map(len, mains), default=0) >= limits.UTTERANCE_WORDS
    if is_too_long or any(map("".join(mains).__contains__, (_BETWEEN, _END, _GLUE))):
        return [()] * len(mains), list(range(len(mains)))
    text = (_END + _BETWEEN).join([*mains, ""]).replace("\r\n\t", " ").replace("\n\t", " ")
    if "\x15" in text:
        text = _LAST_BULLET.sub("", text).replace(" " + _END, _END)
    lines = text.replace(" [", _GLUE + "[").replace("[: ", "[:" + _GLUE).split(_BETWEEN)[:-1]
    looked_up = map(map, repeat(_word_of), map(str.split, lines, repeat(" ")))
    words = list(map(tuple, map(filter, repeat(None), looked_up)))
    return words, list(compress(count(), map(contains, words, repeat(_NOT_PLAIN))))


def _word(piece: str) -> str:
    """What the piece leaves for %mor: a word, nothing, or _NOT_PLAIN."""
    if _ORDINARY.fullmatch(piece):
        return sys.intern(piece)
    if not _PLAIN.fullmatch(piece) or _WARY.match(piece):
        return _NOT_PLAIN
    text = piece.replace(_GLUE, " ").removesuffix(_END)
    if is_suspect(f"a {text}" if piece.endswith(_END) else f"a {text} a"):
        return _NOT_PLAIN
    words = mainline.words(text)
    return _NOT_PLAIN if len(words) > 1 else sys.intern("".join(words))


_word_of = Memo(_word, 100_000).__getitem__

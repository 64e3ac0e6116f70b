"""From one blank-free chunk of a main line to its clean tokens.

Conversation-analytic marks are deleted, attached punctuation is split off, and each piece loses
its parentheses and prosody: `(be)ca:use↑,` gives `because` and `,`. A piece's first character
then tells its kind.
"""

import re
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from clanmor.errors import TranscriptError
from clanmor.storage import limits

SEPARATORS = frozenset(",‡„")
ABBREVIATION_STOP = "\ue02e"
"""Stands for the stop of `Mr.` until the line has been cut, so that it ends no utterance."""
_LINKERS = frozenset({'+"', "+^", "+<", "+,", "++", "+"})
_MARKS = re.compile(
    "↫[^↫]*↫|[⌈⌉⌊⌋][1-9]?|[↫↑↓→↗↘⇗⇘↻∆∇∙∞∬∮∾≈≋≠≡⁎⁇⁑▁▔◉☺♋⤆⤇§°ˈˌ…‹›〔〕\u1f29\u03ab\u0332]"
)
_QUOTES_AND_SEPARATORS = re.compile("[“”]|([‡„])")
_COMMA = re.compile(r"(,(?![0-9])|^,)")
_PLUS_TERMINATOR = re.compile(r'(\+(?:\.\.[.?]|!\?|//?[.?]|"/?\.|=?\.))$')
_BEFORE_STOP = re.compile(r"(?<=.)(?=[?!])|(?<=[^0-9])(?=\.)|(?<=.)(?=\.(?![0-9]))")
_SUFFIX = re.compile(r"[@$]")
_UNTRANSCRIBED = re.compile(r"(?i:xxx|yyy|www)(?:@s.*)?|xx|yy")
_PARENTHESES = str.maketrans("", "", "()")
_PROSODY = str.maketrans("", "", ":^/")


class Kind(Enum):
    WORD = "word"
    SEPARATOR = "separator"
    TERMINATOR = "terminator"
    OMITTED = "omitted"
    """A 0-word. Old %mor tiers have items for these and for untranscribed material."""
    UNTRANSCRIBED = "untranscribed"
    NONWORD = "nonword"
    """A filler, fragment, event or linker."""


ON_MOR = (Kind.WORD, Kind.SEPARATOR, Kind.TERMINATOR)
"""The kinds that take an item on %mor."""


class Token(NamedTuple):
    text: str
    """The clean form, which MOR looks up; for a replaced word, its target."""
    kind: Kind
    spelling: str
    """The token as typed, with its parentheses and prosodic marks."""
    spoken: str = ""
    """For each word of a replacement, all that was said in its place."""
    retraced: bool = False
    continues: bool = False
    """True for the later words of one replacement: `me` in `lemme [: let me]`."""


def is_terminator(word: str) -> bool:
    """Whether a clean token is copied to %mor as it is."""
    return word in (".", "?", "!") or word.startswith("+")


def without_marks(chunk: str) -> str:
    return chunk if chunk.isascii() else _MARKS.sub("", chunk)


@lru_cache(maxsize=50_000)
def chunk_tokens(chunk: str) -> tuple[Token, ...]:
    if len(chunk) > limits.WORD_CHARACTERS:
        raise TranscriptError(
            f'"{chunk[:30]}..." is over the limit of {limits.WORD_CHARACTERS} characters a word.',
            remedy="Put spaces between the words.",
        )
    if chunk.isascii() and chunk.isalpha():
        return (Token(chunk, _kind(chunk), chunk),)
    bare = without_marks(chunk)
    pieces = _split(bare)
    spellings = pieces
    if bare != chunk:
        typed = [piece for piece in _split(chunk) if without_marks(piece)]
        spellings = typed if len(typed) == len(pieces) else pieces
    cleaned = zip(map(_clean, pieces), spellings, strict=True)
    return tuple(
        Token(_with_stops(text), _kind(text), _with_stops(spelling))
        for text, spelling in cleaned
        if text
    )


def _with_stops(text: str) -> str:
    return text.replace(ABBREVIATION_STOP, ".")


def _split(chunk: str) -> list[str]:
    if chunk.isalpha():
        return [chunk]
    pieces: list[str] = []
    for stretch in filter(None, _QUOTES_AND_SEPARATORS.split(chunk)):
        if stretch.startswith("+"):
            pieces.append(stretch)
            continue
        for part in filter(None, _COMMA.split(stretch)):
            pieces += _split_off_terminators(part)
    return pieces


def _split_off_terminators(part: str) -> list[str]:
    if part.startswith("+"):
        return [part]
    word, *ending = _PLUS_TERMINATOR.split(part)
    # Phonetic transcription uses full stops between syllables.
    phonetic, marker, rest = word.partition("@u") if "@u" in word else ("", "", word)
    first, *others = _BEFORE_STOP.split(marker + rest)
    return [piece for piece in (phonetic + first, *others, *ending) if piece]


def _clean(piece: str) -> str:
    if piece.startswith("+"):
        return piece
    piece = piece.translate(_PARENTHESES)
    suffix = _SUFFIX.search(piece)
    end = suffix.start() if suffix else len(piece)
    return piece[:end].translate(_PROSODY) + piece[end:]


def _kind(text: str) -> Kind:
    if text in _LINKERS or text[0] in "&#-":
        return Kind.NONWORD
    if text[0] == "0":
        return Kind.OMITTED
    if _UNTRANSCRIBED.fullmatch(text):
        return Kind.UNTRANSCRIBED
    if is_terminator(text):
        return Kind.TERMINATOR
    return Kind.SEPARATOR if text in SEPARATORS else Kind.WORD

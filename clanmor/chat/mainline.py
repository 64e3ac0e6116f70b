"""The main line: which words are analysed, once retracings and replacements are applied.

A line is cut into chunks, `<groups>` and `[codes]`. A code acts on its scope, the chunk or group
just before it. Groups nest, so they are read with a stack: `<` opens a list of scopes, and `>`
folds that list into one scope of the list below. In `<I want> [/] I wanna [: want to] go .` the
first code marks its group as retraced and the second replaces one chunk, leaving `I want to go .`

`tokens` does this in full. `words` gives only what %mor needs, by quicker ways where it can.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from clanmor.bulk import Memo
from clanmor.chat.tokens import ON_MOR, Token, chunk_tokens, without_marks
from clanmor.errors import TranscriptError
from clanmor.stages import Words
from clanmor.storage import limits

_ATTRIBUTES = re.compile(
    "(?s)\x02.?|[\u200b\u2060\ufeff\xad\u200e\u200f\u202a-\u202e]"
    # Persian and the Indic scripts spell with joiners, so those stay after their letters.
    "|(?<![\u0600-\u109f])[\u200c\u200d]"
)
_BULLETS_AND_BLANKS = re.compile("\x15[^\x15]*\x15|[\x15\t\r\n\xa0\u202f\u2007]")
_PAUSE = r"\([0-9.:]+\)"
# A pause, which is dropped; or a code, the linker +<, a bracket, or a chunk of anything else.
_PART = re.compile(rf"{_PAUSE}|(\[[^\[\]]*\]|\+<|[<>\[\]]|(?:[^ ;<>\[\](]+|(?!{_PAUSE})\()+)")
_RETRACINGS = frozenset({"[/]", "[//]", "[///]", "[/-]", "[/?]", "[e]"})
_REPLACEMENT = re.compile(r"\[:(?:\*|=x)? (.*)\]")
_TIMES = re.compile("\x15[^\x15]*?([0-9]{1,12})_([0-9]{1,12})-?\x15")

_STRUCTURE = re.compile(r"[\[\]<>\x02\x15]")


def _chunk_words(chunk: str) -> Words:
    """For a chunk that has no brackets."""
    return _on_mor(chunk_tokens(chunk) if chunk.isalpha() else tokens(chunk))


_plain_words = Memo(_chunk_words, 100_000).__getitem__


@dataclass(slots=True)
class _Scope:
    """A chunk or a group: what a following code applies to."""

    tokens: list[Token]
    retraced: bool = False


def words(main: str) -> Words:
    """The tokens that take an item on %mor. Errors have no place yet: the caller knows it."""
    # Two quicker ways than `tokens`, for lines too short to reach a limit.
    if len(main) < limits.UTTERANCE_WORDS:
        text = main if main.isprintable() else _visible(main)
        if not ("[" in text or "<" in text or "]" in text or ">" in text):
            return sum(map(_plain_words, text.split(" ")), ())
        if text.count("<") <= limits.NESTING and (found := _coded_words(text)) is not None:
            return found
    return _on_mor(tokens(main))


def tokens(main: str) -> list[Token]:
    """Every token in order, with those that MOR passes over: retraced, omitted, fillers..."""
    if len(main) > limits.UTTERANCE_CHARACTERS:
        raise _too_long(f"{limits.UTTERANCE_CHARACTERS:,} characters")
    found = _apply_codes(_visible(main))
    if len(found) > limits.UTTERANCE_WORDS:
        raise _too_long(f"{limits.UTTERANCE_WORDS:,} words")
    return found


def time_span(main: str) -> tuple[int, int] | None:
    """From the start of the first time bullet to the end of the last, in milliseconds."""
    bullets = _TIMES.findall(main)
    return (int(bullets[0][0]), int(bullets[-1][1])) if bullets else None


def _on_mor(found: Iterable[Token]) -> Words:
    return tuple([token.text for token in found if token.kind in ON_MOR and not token.retraced])


def _visible(main: str) -> str:
    """The line with blanks for its bullets and line breaks, and no other invisible character."""
    # Most often there are only line breaks and a last bullet, which need no regular expression.
    said, mark, times = main.replace("\n\t", "  ").partition("\x15")
    if said.isprintable() and (not mark or (times[-1:] == mark and times[:-1].isprintable())):
        return f"{said} " if mark else said
    return _BULLETS_AND_BLANKS.sub(" ", _ATTRIBUTES.sub("", main))


def _coded_words(text: str) -> Words | None:
    """What `_apply_codes` leaves for %mor, without the detail; None where it takes more care."""
    found: list[str] = []
    group_starts: list[int] = []
    scope = None
    for part in _PART.findall(text):
        if not part:
            continue
        if part[0] not in "<>[]":
            if (plain := _plain_words(part)) or without_marks(part):
                scope = len(found)
                found += plain
        elif part == "<":
            group_starts.append(len(found))
            scope = None
        elif part == ">" and group_starts:
            scope = group_starts.pop()
        elif len(part) == 1:
            return None
        elif scope is not None and part in _RETRACINGS:
            del found[scope:]
            scope = None
        elif part[1] == ":" and (replacement := _REPLACEMENT.fullmatch(part)):
            if scope is None or _STRUCTURE.search(replacement[1]):
                return None
            found[scope:] = words(replacement[1])
    return None if group_starts else tuple(found)


def _apply_codes(text: str) -> list[Token]:
    groups: list[list[_Scope]] = [[]]
    scopes = groups[0]
    for part in _PART.findall(text):
        if not part:
            continue
        if part[0] not in "<>[]":
            found = chunk_tokens(part)
            if found or without_marks(part):
                scopes.append(_Scope(list(found)))
        elif part == "<":
            scopes = []
            groups.append(scopes)
            if len(groups) > limits.NESTING + 1:
                cause = f"groups in < > are nested over the limit of {limits.NESTING} deep."
                raise TranscriptError(cause, remedy="Remove the brackets that are not needed.")
        elif part == ">" and len(groups) > 1:
            inner = _flatten(groups.pop())
            scopes = groups[-1]
            scopes.append(_Scope(inner))
        elif len(part) == 1:
            raise _unbalanced(part, text)
        elif scopes:
            _apply_code(part, scopes[-1])
    if len(groups) > 1:
        raise _unbalanced("<", text)
    return _flatten(scopes)


def _apply_code(code: str, scope: _Scope) -> None:
    if code in _RETRACINGS:
        scope.retraced = True
    elif replacement := _REPLACEMENT.fullmatch(code):
        said = (token for token in scope.tokens if not (token.retraced or token.continues))
        spoken = " ".join(token.spoken or token.text for token in said)
        scope.tokens = [
            Token(token.text, token.kind, token.spelling, spoken, False, position > 0)
            for position, token in enumerate(_apply_codes(replacement[1]))
        ]


def _flatten(scopes: list[_Scope]) -> list[Token]:
    found: list[Token] = []
    for scope in scopes:
        if scope.retraced:
            found += [token._replace(retraced=True) for token in scope.tokens]
        else:
            found += scope.tokens
    return found


def _unbalanced(bracket: str, text: str) -> TranscriptError:
    partner = {"[": "]", "]": "[", "<": ">", ">": "<"}[bracket]
    shown = " ".join(text.split())
    shown = shown if len(shown) <= 200 else shown[:200] + "..."
    return TranscriptError(
        f'"{bracket}" has no matching "{partner}" in "{shown}".',
        remedy=f'Add the "{partner}", or delete the "{bracket}".',
    )


def _too_long(limit: str) -> TranscriptError:
    cause = f"this utterance is over the limit of {limit}."
    return TranscriptError(cause, remedy="Divide it into several utterances.")

"""Main lines that CHAT would misread: finding them, and reading them as they were meant.

A line is rewritten into the CHAT that its writer meant, and then read as any other. So
`he saw Mr. Fox (laughs) . 1200_2400` has the words `he saw Mr. Fox .`, where CLAN finds eight.
The file keeps the line as it was typed. Few lines have a slip, so one quick search for a sign of
any spares the rest the many patterns of `habits.py`.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import compress, count
from os import PathLike
from typing import NamedTuple

from clanmor.chat import mainline
from clanmor.chat.slips.habits import AFTER_TITLE, HABITS
from clanmor.chat.tokens import ABBREVIATION_STOP, Kind
from clanmor.chat.utterance import Utterance, unwrap
from clanmor.errors import Problem, TranscriptError
from clanmor.storage import limits

_FOREIGN = r"{\\\x0b\x0c\x85¡«»¿\u037e։،؟۔।॥።\u2000-\u200a–—―‘‟…\u2028\u2029″\u205f\u3000-』！-｡"
# A character that some slip needs; then, by looking back at which it was, what must go with it.
_SIGN = re.compile(
    rf"""[.?!*"'(\[_&/<A-Zx{_FOREIGN}-] (?!(?<=[^.?!]\ [.?!])$) (?:
        (?<=[A-Z]) (?: (?<=X)(?![a-z@]) | (?<=^S)(?i:peaker)
          | (?:[A-Z'’]{{0,40}},?\ [A-Z]){{3}}[A-Z'’] )
      | (?<=x) xxx
      | (?<=[.?]) \s+ [^\s\[\x15]
      | (?<=[.?!]) (?<![+\[=(].) (?<!\+[./"!].) (?<!\+[./"]..) (?<![(0-9]\..) (?<!\[!!)
        (?: (?<=[.?!].) | (?<=[.?!]\ .) | (?!\s*(?:$|[\x15\]]|\[\+)|\.*\))
          | (?<=[A-Za-z]\.) {AFTER_TITLE} )
      | (?<=\[) (?: [\ iuIUcC] | /+\  | :[^\s:] | -[a-z] )
      | (?<=\() (?: [(/?] | (?<![^\s<].) (?![0-9.:]+\)) \w[^()]*\) (?![\w'(]) )
      | (?<=_) [0-9]+ (?![0-9\x15])
      | (?<=&) [-=+]?\s
      | (?<=-) (?<!\[-) (?: (?![\w\]]) | (?<![^\s<].) | (?<=--) )
      | (?<=\w/)
      | (?<![^\s<].) (?<=') .{{0,200}} '(?!\w)
      | (?<=<) [\w\ :.]+> (?!\s*\[)
      | (?<=[*"]) (?<![\[+].) (?<!\[:\*)
      | (?<=[{_FOREIGN}])
    )""",
    re.VERBOSE,
)
_SHORT_RETRACING = re.compile(r" (\w+ \w+) \[/\] \1\b")
_LINES_LISTED = 5


class Slip(NamedTuple):
    kind: str
    """The same for all slips of one habit."""
    cause: str
    remedy: str
    mended: bool
    """Whether `as_meant` puts it right."""
    quiet: bool = False
    """Whether it is ordinary punctuation, not worth a notice once it is read rightly."""
    lawful: bool = False
    """Whether it is valid CHAT, and may even be meant so."""


class Survey(NamedTuple):
    lines: list[str]
    """The main line of each utterance, as it is to be read."""
    notices: list[Problem]
    """One for each kind of slip."""


def as_meant(main: str) -> str:
    """The main line as CHAT would have it; the line itself if nothing in it can be put right."""
    return _examine(main)[0] if is_suspect(main) else main


def slips(main: str) -> tuple[Slip, ...]:
    return _examine(main)[1] if is_suspect(main) else ()


def survey(
    utterances: Sequence[Utterance], path: str | PathLike[str] | None, *, literal: bool = False
) -> Survey:
    """With `literal`, lines stay as they are, to be read as CLAN reads them."""
    lines = [utterance.main for utterance in utterances]
    found: dict[str, tuple[Slip, dict[int, None]]] = {}
    for place in compress(count(), map(is_suspect, lines)):
        meant, its_slips = _examine(lines[place])
        if not literal:
            lines[place] = meant
        for slip in its_slips:
            if literal or not slip.quiet:
                found.setdefault(slip.kind, (slip, {}))[1][utterances[place].line] = None
    return Survey(lines, [_notice(slip, path, list(at), literal) for slip, at in found.values()])


def is_suspect(main: str) -> bool:
    return bool(_SIGN.search(main) or ("[/]" in main and _SHORT_RETRACING.search(f" {main}")))


def _notice(
    slip: Slip, path: str | PathLike[str] | None, lines: Sequence[int], literal: bool
) -> Problem:
    first, *others = lines
    cause = slip.cause
    if slip.mended:
        cause += " It is read as CLAN reads it." if literal else " It is read as it was meant."
    if not others:
        return Problem(cause, path, first, slip.remedy)
    listed = ", ".join(map(str, others[:_LINES_LISTED]))
    if len(others) > _LINES_LISTED:
        listed += f" and {len(others) - _LINES_LISTED:,} more"
    likewise = f"Likewise line{'s' * (len(others) > 1)} {listed}."
    return Problem(cause, path, first, f"{slip.remedy} {likewise}")


@lru_cache(maxsize=20_000)
def _examine(main: str) -> tuple[str, tuple[Slip, ...]]:
    if len(main) > limits.UTTERANCE_CHARACTERS:
        return main, ()
    text, found = _mend(unwrap(main).replace("\t", " ").replace("\xa0", " "))
    try:
        found += _further_sentences(text)
    except TranscriptError:
        # Reading the line as typed gives the error in the writer's own words.
        return main, ()
    return text if any(slip.mended for slip in found) else main, tuple(dict.fromkeys(found))


def _mend(text: str) -> tuple[str, list[Slip]]:
    found = []
    for habit in HABITS:
        pieces: list[str] = []
        done = 0
        for match in habit.pattern.finditer(text):
            if match["slip"] is None:
                continue
            chat = habit.in_chat(match)
            shown = {"written": _shown(match[0]), "chat": _shown(chat)}
            cause, remedy = habit.cause.format(**shown), habit.remedy.format(**shown)
            found.append(Slip(habit.cause, cause, remedy, habit.mends, habit.quiet, habit.lawful))
            if habit.mends:
                pieces += text[done : match.start()], chat
                done = match.end()
        text = "".join(pieces) + text[done:]
    return text, found


def _shown(text: str) -> str:
    return text.strip().replace(ABBREVIATION_STOP, ".")


def _further_sentences(text: str) -> Iterator[Slip]:
    said = [t for t in mainline.tokens(text) if t.kind in (Kind.WORD, Kind.TERMINATOR)]
    said = [token for token in said if not token.retraced]
    for before, mark, after in zip(said, said[1:], said[2:], strict=False):
        if mark.kind is Kind.TERMINATOR and after.kind is Kind.WORD:
            place = f"{before.text} {mark.text} {after.text}"
            cause = f'"{place}" has a terminator inside the line: two sentences count as one.'
            remedy = "Give each utterance a line of its own, or delete the terminator."
            yield Slip("sentences", cause, remedy, mended=False)
            return

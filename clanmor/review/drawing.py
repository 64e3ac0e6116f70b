"""What the review shows, as lines of styled text that fit a screen of any size."""

from collections.abc import Sequence
from string import ascii_letters

from prompt_toolkit.utils import get_cwidth

from clanmor.chat.item import alternatives
from clanmor.export.analysis import plain_text
from clanmor.review.questions import Choice, Question, readings
from clanmor.review.session import Session

Line = list[tuple[str, str]]

CHOICE_KEYS = "123456789" + "".join(key for key in ascii_letters if key.lower() not in "qsu")
_HELP = (("0", "undecided"), ("s", "skip"), ("u", "undo"), ("q", "quit"), ("↑↓ Enter", "choose"))
_END_HELP = (("u", "undo"), ("q", "quit"))
_MARGIN = 7


def screen(session: Session, cursor: int, message: Line, width: int, height: int) -> list[Line]:
    """Exactly `height` lines, the last of which lists the keys."""
    question = session.question
    foot = [*_wrapped(message, width)[:3], _keys(_HELP if question else _END_HELP)]
    if question is None:
        body = [
            _bar("", "done", width),
            [],
            [("", " That was the last word. Everything is saved.")],
        ]
    else:
        body = _question(session, question, cursor, width, height - len(foot))
    body = body[: max(0, height - len(foot))]
    return [*body, *[[]] * (height - len(body) - len(foot)), *foot]


def _question(
    session: Session, question: Question, cursor: int, width: int, height: int
) -> list[Line]:
    progress = f"{len(session.steps) + 1:,} of {len(session.questions):,}"
    bar = _bar(f"{question.file.path}:{question.utterance.line}", progress, width)
    items = session.items(question)
    # On a small screen the word and its choices come first; the context gets what is left.
    spare = height - 6 - min(len(question.choices), 9)
    blocks = _interlinear(question, items, session.tier, width, max(1, min(3, spare // 3 - 1)))
    context = _context(question, width, max(0, min(7, spare - len(blocks) + 2)))
    head = [bar, [], *context, *([[]] if context else []), *blocks]
    current = items[question.position]
    rows = _choice_rows(question.choices, cursor, current, width)
    room = max(2, height - len(head))
    if len(rows) > room:
        first = cursor // (room - 1) * (room - 1)
        rows = rows[first : first + room - 1]
        shown = f"{first + 1}-{first + len(rows)} of {len(question.choices)}"
        rows.append([("class:quiet", f"     readings {shown}: ↑ and ↓ show the others")])
    return head + rows


def _bar(left: str, right: str, width: int) -> Line:
    room = max(1, width - len(right) - 4)
    left = _clipped(left[::-1], room)[::-1]
    return [("class:bar", f" {_padded(left, room)}  {right} ")]


def _keys(keys: Sequence[tuple[str, str]]) -> Line:
    return [part for key, use in keys for part in (("class:key", f" {key}"), ("", f" {use}  "))]


def _context(question: Question, width: int, height: int) -> list[Line]:
    """The main line, after as many of the two before it as there is room for."""
    lines: list[Line] = []
    utterances = question.file.transcript.utterances
    for utterance in reversed(utterances[max(0, question.number - 2) : question.number + 1]):
        style = "class:quiet" if utterance is not question.utterance else ""
        rows = _wrapped([(style, plain_text(utterance.main))], width - _MARGIN)
        names = [f" *{utterance.speaker}:", *[""] * len(rows)]
        rows = [
            [(style, _padded(name, _MARGIN - 1) + " "), *row]
            for name, row in zip(names, rows, strict=False)
        ]
        if lines and len(lines) + len(rows) > height:
            break
        lines = rows + lines
    return lines[:height]


def _interlinear(
    question: Question, items: Sequence[str], tier: str, width: int, most: int
) -> list[Line]:
    """Words over their items, wrapped, and cut to the `most` blocks around the word in question."""
    blocks: list[tuple[Line, Line]] = []
    used, focus = width, 0
    for position, item in enumerate(items):
        word = question.words[position] if question.words else ""
        is_open = bool(readings(item))
        shown = f"{alternatives(item)[0]}^…" if is_open else item
        word, shown = (_clipped(text, width - _MARGIN - 2) for text in (word, shown))
        size = max(get_cwidth(word), get_cwidth(shown))
        if used + size > width:
            blocks.append(([("", " " * _MARGIN)], [("class:quiet", _padded(f" {tier}:", _MARGIN))]))
            used = _MARGIN
        styles = ("bold", "class:open" if is_open else "")
        if position == question.position:
            styles, focus = ("class:focus", "class:focus"), len(blocks) - 1
        for line, style, text in zip(blocks[-1], styles, (word, shown), strict=True):
            line += [(style, _padded(text, size)), ("", "  ")]
        used += size + 2
    first = max(0, min(focus - most // 2, len(blocks) - most))
    skipped = int(question.words is None)
    return [line for block in blocks[first : first + most] for line in (*block[skipped:], [])]


def _choice_rows(choices: Sequence[Choice], cursor: int, current: str, width: int) -> list[Line]:
    size = min(max(get_cwidth(choice.reading) for choice in choices), max(10, width - 24))
    rows = []
    for number, (reading, probability) in enumerate(choices):
        share = "" if probability is None else f"{probability:.0%}"
        rows.append(
            [
                (
                    "class:key",
                    f" {'>' if number == cursor else ' '} {CHOICE_KEYS[number : number + 1]:1}  ",
                ),
                ("class:cursor" if number == cursor else "", _padded(reading, size)),
                ("class:quiet", f"  {share:>4}{'  in the file' if reading == current else ''}"),
            ]
        )
    return rows


def _wrapped(line: Line, width: int) -> list[Line]:
    rows: list[Line] = [[]]
    used = 0
    for style, text in line:
        for word in text.split(" "):
            if used and used + get_cwidth(word) > width:
                rows.append([])
                used = 0
            rows[-1].append((style, f"{word} "))
            used += get_cwidth(word) + 1
    return rows


def _padded(text: str, width: int) -> str:
    return text + " " * (width - get_cwidth(text))


def _clipped(text: str, width: int) -> str:
    if get_cwidth(text) <= width:
        return text
    text = text[: max(0, width - 1)]
    while text and get_cwidth(text) >= width:
        text = text[:-1]
    return f"{text}…"

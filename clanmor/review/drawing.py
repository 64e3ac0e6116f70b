"""What the review shows, as lines of styled text that fit a screen of any size."""

from collections.abc import Sequence
from itertools import islice
from string import ascii_letters

from rich.cells import cell_len

from clanmor.chat.gra import chunk_count
from clanmor.chat.item import alternatives, chunks, is_unknown
from clanmor.export.analysis import plain_text
from clanmor.review.dialogue import ReviewDialogue
from clanmor.review.lines import (
    Line,
    clipped,
    clipped_start,
    column,
    padded,
    shown,
    widest,
    wrapped,
)
from clanmor.review.questions import Choice, Question, readings
from clanmor.review.session import Session
from clanmor.review.trees import part_names

CHOICE_KEYS = "123456789" + "".join(key for key in ascii_letters if key.lower() not in "qsu")

_Key = tuple[str, str]
_ALWAYS = (("q", "quit"), ("?", "keys"))
_DECIDING = (("u", "undo"), ("s", "skip"), ("0", "undecided"), ("↑↓ Enter", "choose"))
_CORRECTING = (("=", "type"), (">", "relation"), ("Tab", "next word"), ("+", "lexicon"))
_GOING = (("/", "go to"), ("!", "unknown"), ("*", "speaker"))
_TYPING = (("Enter", "take it"), ("Esc", "cancel"))
_HELP = (
    ("1-9", "choose that reading"),
    ("↑↓ Enter", "move, and choose"),
    ("0", "leave it undecided"),
    ("=", "type an item"),
    (">", "correct a relation"),
    ("+", "add to the lexicon"),
    ("&", "last choice elsewhere"),
    ("s", "skip"),
    ("Tab", "next word in the line"),
    ("/", "go to word, class, line"),
    ("!", "visit unknown words"),
    ("Esc", "back from / ! or Tab"),
    ("*", "keep to a speaker"),
    ("u", "undo any of these"),
    ("q", "quit; all is saved"),
)
_HELP_COLUMN = 36
_MARGIN = 7
_ROOMY = 18
"""A screen of fewer lines lists only the commonest keys."""


def screen(dialogue: ReviewDialogue, width: int, height: int) -> list[Line]:
    """Exactly `height` lines. The last lists keys; a prompt goes on the line above it."""
    session, prompt = dialogue.session, dialogue.prompt
    style, text = dialogue.message
    message = [[("", " "), *row] for row in wrapped(text, f"class:{style}", width - 2)]
    foot = [*message[: max(1, min(4, height // 3))], *_footer(dialogue, width, height)]
    room = max(0, height - len(foot))
    if dialogue.shows_help:
        return _filled(_help(width, height), height)
    if prompt and prompt.listing:
        body = _listing(prompt.listing, width, room)
    elif prompt and prompt.relations and session.question:
        body = _tree(session, session.question, prompt.relations, width, room)
    elif question := session.question:
        body = _question(dialogue, question, width, room)
    else:
        last = "That was the last word." if session.route.stops else "No word is left to visit."
        rows = wrapped(f"{last} Everything is saved.", "", width - 2)
        body = [_bar("", _progress(session), width), [], *([("", " "), *row] for row in rows)]
    return [*_filled(body, room), *foot][-height:]


def _filled(lines: list[Line], height: int) -> list[Line]:
    return [*lines[:height], *[[]] * (height - len(lines))]


def _footer(dialogue: ReviewDialogue, width: int, height: int) -> list[Line]:
    if dialogue.prompt:
        return [[], _keys(_TYPING, width)]
    if dialogue.session.question is None:
        return [_keys((*_ALWAYS, _DECIDING[0], *_GOING), width)]
    back = [("Esc", "back")] if dialogue.session.route.back else []
    first = _keys((*_ALWAYS, *back, *_DECIDING), width)
    return [_keys((*_CORRECTING, *_GOING), width), first] if height >= _ROOMY else [first]


def _keys(keys: Sequence[_Key], width: int) -> Line:
    """As many as fit."""
    line: Line = []
    for key, use in keys:
        width -= cell_len(f" {key} {use} ")
        if width < -1:
            break
        line += [("class:key", f" {key}"), ("", f" {use} ")]
    return line


def _help(width: int, height: int) -> list[Line]:
    """In as many columns as it takes. On a tiny screen, the keys that no other screen lists."""
    rows = max(1, height - 1)
    columns = max(1, min(width // _HELP_COLUMN, -(-len(_HELP) // rows)))
    keys = _HELP if rows * columns >= len(_HELP) else _HELP[3 : 3 + rows * columns]
    rows = -(-len(keys) // columns)
    lines = [_bar("Keys", "any key goes back", width)]
    for row in range(rows):
        pairs = ((("class:key", f" {key:9}"), ("", f"{use:26}")) for key, use in keys[row::rows])
        lines.append([part for pair in pairs for part in pair])
    return lines


def _listing(questions: Sequence[Question], width: int, height: int) -> list[Line]:
    fit = len(questions) if len(questions) <= height - 1 else max(0, height - 2)
    lines = [_bar("The same word between the same neighbours", f"{len(questions):,}", width)]
    places = [clipped_start(_place(each), width // 4) for each in questions[:fit]]
    items = [clipped(each.item, width // 3) for each in questions[:fit]]
    place_size, item_size = (max(map(cell_len, texts), default=0) for texts in (places, items))
    for question, place, item in zip(questions, places, items, strict=False):
        said = clipped(_main_line(question.utterance.main), width - place_size - item_size - 5)
        start = [("class:quiet", f" {padded(place, place_size)}  ")]
        lines.append([*start, ("class:open", f"{padded(item, item_size)}  "), ("", said)])
    if fit < len(questions):
        lines.append([("class:quiet", f" and {len(questions) - fit:,} more")])
    return lines


def _question(dialogue: ReviewDialogue, question: Question, width: int, height: int) -> list[Line]:
    """On a small screen the word and its choices come first; the context gets what is left."""
    choices, cursor = dialogue.choices, dialogue.cursor
    bar = _bar(_place(question), _progress(dialogue.session), width)
    hints: list[Line] = []
    if dialogue.spellings:
        hint = f"Or is it a slip for {' or '.join(dialogue.spellings)}?"
        hints.append([("class:quiet", f"      {clipped(hint, width - 6)}")])
    relations = question.utterance.items(question.relation_tier or "%gra") or ()
    spare = height - 1 - min(len(choices), 9) - len(hints)
    if len(relations) != chunk_count(question.items) or spare < 4:
        relations = ()
    most = max(1, min(3, (spare - 3) // (4 if relations else 3)))
    blocks = _interlinear(question, relations, width, most)
    context = _context(question, width, max(0, min(7, spare - len(blocks) - 2)))
    gap: list[Line] = [[]] if context else []
    head = [bar, *gap, *context, *gap, *blocks]
    rows = _choice_rows(choices, cursor, question.item, width)
    room = max(2, height - len(head))
    if len(rows) > room:
        first = cursor // (room - 1) * (room - 1)
        rows = rows[first : first + room - 1]
        span = f"{first + 1}-{first + len(rows)} of {len(choices)}"
        rows.append([("class:quiet", f"      {span}: ↑↓ for more")])
    return head + rows + hints


def _tree(
    session: Session, question: Question, relations: Sequence[str], width: int, height: int
) -> list[Line]:
    """A head may be anywhere, so every word's number comes before the tiers."""
    numbered = (f"{n}\xa0{name}" for n, name in enumerate(part_names(question).values(), 1))
    rows = [[("", " "), *row] for row in wrapped("  ".join(numbered), "", width - 2)]
    spare = height - 1 - len(rows)
    gap: list[Line] = [[]] if spare > 4 else []
    blocks = _interlinear(question, relations, width, max(1, (spare - 1) // 4))
    return [_bar(_place(question), _progress(session), width), *gap, *rows, *gap, *blocks]


def _place(question: Question) -> str:
    return f"{question.file.path}:{question.utterance.line}"


def _progress(session: Session) -> str:
    route = session.route
    count = f"{route.done + 1:,} of {len(route.stops):,}" if route.question else "done"
    return " · ".join(filter(None, [*sorted(session.speakers), route.name, count]))


def _bar(left: str, right: str, width: int) -> Line:
    right = clipped_start(right, width * 2 // 3)
    room = max(1, width - cell_len(right) - 4)
    return [("class:bar", f" {padded(clipped_start(left, room), room)}  {right} ")]


def _main_line(main: str) -> str:
    """An escape stays, to be shown as one."""
    return plain_text(shown(main))


def _context(question: Question, width: int, height: int) -> list[Line]:
    """The main line, after as many of the two before it as there is room for."""
    lines: list[Line] = []
    utterances = question.file.transcript.utterances
    for utterance in reversed(utterances[max(0, question.number - 2) : question.number + 1]):
        style = "class:quiet" if utterance is not question.utterance else ""
        name = f" *{clipped(utterance.speaker, 8)}: "
        margin = max(_MARGIN, cell_len(name))
        rows = wrapped(_main_line(utterance.main), style, width - margin)
        rows = [[(style, padded("" if n else name, margin)), *row] for n, row in enumerate(rows)]
        if lines and len(lines) + len(rows) > height:
            break
        lines = rows + lines
    return lines[:height]


def _interlinear(question: Question, relations: Sequence[str], width: int, most: int) -> list[Line]:
    """Words over their items and relations, wrapped, and cut to `most` blocks around the word."""
    words, remaining = question.words, iter(relations)
    names = ("", f" {question.file.tier}:", f" {question.relation_tier}:")
    margin = max(_MARGIN, *(cell_len(name) + 1 for name in names[: 3 if relations else 2]))
    blocks: list[list[Line]] = []
    used, focus = width, 0
    for position, item in enumerate(question.items):
        is_open = bool(readings(item))
        cells = (
            words[position] if words else "",
            f"{alternatives(item)[0]}^…" if is_open else item,
            " ".join(islice(remaining, len(chunks(item)))),
        )
        texts = [clipped(text, width - margin - 2) for text in cells]
        size = max(map(widest, texts))
        if used + size > width:
            blocks.append([[("class:quiet", padded(name, margin))] for name in names])
            used = margin
        styles = ["bold", "class:open" if is_open or is_unknown(item) else "", "class:quiet"]
        if position == question.position:
            styles[:2], focus = ["class:focus"] * 2, len(blocks) - 1
        for line, style, text in zip(blocks[-1], styles, texts, strict=True):
            line += column(text, style, size, used)
        used += size + 2
    first = max(0, min(focus - most // 2, len(blocks) - most))
    rows = slice(0 if words else 1, 3 if relations else 2)
    return [line for block in blocks[first : first + most] for line in (*block[rows], [])]


def _choice_rows(choices: Sequence[Choice], cursor: int, current: str, width: int) -> list[Line]:
    texts = [clipped(choice.reading, max(10, width - 12)) for choice in choices]
    size = min(max(map(widest, texts), default=0), max(10, width - 25))
    rows = []
    for number, (text, (reading, probability)) in enumerate(zip(texts, choices, strict=True)):
        share = "" if probability is None else f"{probability:.0%}"
        key = f" {'>' if number == cursor else ' '} {CHOICE_KEYS[number : number + 1]:1}  "
        rows.append(
            [
                ("class:key", key),
                *column(text, "class:cursor" if number == cursor else "", size, len(key)),
                ("class:quiet", f"{share:>4}{'  in the file' if reading == current else ''}"),
            ]
        )
    return rows

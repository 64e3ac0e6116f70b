"""Tiers broken into lines exactly where CLAN breaks them. Each function gives a tier's body."""

from collections.abc import Sequence


def wrap_mor(items: Sequence[str]) -> str:
    """The first line holds 67 characters and later ones 68; a longer item has a line to itself."""
    text = " ".join(items)
    if len(text) <= 67:
        return text
    lines = []
    start, limit = 0, 67
    while len(text) > limit:
        end = text.rfind(" ", start, limit + 1)
        if end < 0 and (end := text.find(" ", start)) < 0:
            break
        lines.append(text[start:end])
        start, limit = end + 1, end + 69
    return "\n\t".join([*lines, text[start:]])


def wrap_gra(items: Sequence[str]) -> str:
    """Breaks fall every 72 bytes of the whole text, so lines drift in width, as CLAN's do."""
    text = " ".join(items).encode()
    lines = []
    start = 0
    for limit in range(72, len(text) + 1, 72):
        if (end := text.rfind(b" ", start, limit)) >= 0:
            lines.append(text[start:end])
            start = end + 1
    return b"\n\t".join([*lines, text[start:]]).decode()


def wrap_pos(items: Sequence[str], width: int = 70) -> str:
    pieces: list[str] = []
    column = 1
    for item in items:
        gap = " "
        if column > width:
            column = 0
            gap = "\n\t"
        pieces.append(gap + item if pieces else item)
        column += len(item.encode()) + 1
    return "".join(pieces)

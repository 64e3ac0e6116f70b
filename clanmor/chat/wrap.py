"""Tiers broken into lines exactly where CLAN breaks them. Each function gives a tier's body."""

from collections.abc import Sequence


def wrap_mor(items: Sequence[str]) -> str:
    text = " ".join(items)
    if len(text) <= 67:
        return text
    pieces = [items[0]]
    column = 9 + len(items[0])
    for item in items[1:]:
        column += len(item) + 1
        if column > 76:
            column = 8 + len(item)
            pieces.append("\n\t" + item)
        else:
            pieces.append(" " + item)
    return "".join(pieces)


def wrap_gra(items: Sequence[str]) -> str:
    text = " ".join(items)
    if len(text) <= 71 and text.isascii():
        return text
    pieces: list[str] = []
    column = 8
    for item in items:
        column += (len(item) if item.isascii() else len(item.encode())) + 1
        gap = " "
        if column > 80:
            # CLAN does not reset its count, so its lines drift in width.
            column -= 72
            gap = "\n\t"
        pieces.append(gap + item if pieces else item)
    return "".join(pieces)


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

"""Styled text, measured in the cells of a terminal."""

import unicodedata

from rich.cells import cell_len, chop_cells

from clanmor.storage.escapes import escaped

Line = list[tuple[str, str]]
"""Stretches of text, each after its style."""


def shown(text: str) -> str:
    return escaped(text.replace("\n", " ").replace("\t", " "))


def widest(text: str) -> int:
    """Some terminals give a cell to each spacing vowel sign of the Indic scripts, and some none."""
    marks = () if text.isascii() else (c for c in text if unicodedata.category(c) == "Mc")
    return cell_len(text) + sum(1 - cell_len(mark) for mark in marks)


def has_doubtful_width(text: str) -> bool:
    return not text.isascii() and widest(text) != cell_len(text)


def column(text: str, style: str, size: int, start: int) -> Line:
    """Text padded to `size`, and two blanks. `start` is the number of cells before it.

    After text of doubtful width, the terminal is told where it should be.
    """
    if not has_doubtful_width(text):
        return [(style, padded(text, size)), ("", "  ")]
    go_to_column = ("[ZeroWidthEscape]", f"\x1b[{start + size + 2}G")
    return [(style, text), ("", " " * (size + 1 - cell_len(text))), go_to_column, ("bold", " ")]


def wrapped(text: str, style: str, width: int) -> list[Line]:
    """A no-break space keeps two words together."""
    rows = [""]
    for word in shown(text).split(" "):
        for piece in chop_cells(word, max(2, width)) if cell_len(word) > width else [word]:
            if rows[-1] and cell_len(rows[-1]) + 1 + cell_len(piece) > width:
                rows.append("")
            rows[-1] += f" {piece}" if rows[-1] else piece
    return [[(style, row.replace("\xa0", " "))] for row in rows]


def padded(text: str, width: int) -> str:
    return text + " " * (width - cell_len(text))


def clipped(text: str, width: int) -> str:
    text = shown(text)
    if cell_len(text) <= width:
        return text
    return f"{chop_cells(text, width - 1)[0]}…" if width > 2 else "…"


def clipped_start(text: str, width: int) -> str:
    text = shown(text)
    if cell_len(text) <= width:
        return text
    text = text[-2 * width :]
    while text and cell_len(text) >= width:
        text = text[1:]
    return f"…{text}"

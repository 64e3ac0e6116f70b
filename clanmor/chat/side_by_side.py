"""Two tiers shown item under item, so that a reader sees where they part."""

from collections.abc import Sequence
from itertools import zip_longest

from clanmor.storage.escapes import escaped

_WIDTH = 96


def side_by_side(
    top: tuple[str, Sequence[str]], bottom: tuple[str, Sequence[str]], parting: int | None = None
) -> str:
    """Each tier is a name and its items. A row of `^` marks the column `parting`."""
    from rich.cells import cell_len

    names = (top[0], bottom[0], "")
    margin = max(map(len, names)) + 1
    blocks: list[list[str]] = []
    pairs = zip_longest(map(escaped, top[1]), map(escaped, bottom[1]), fillvalue="---")
    for number, pair in enumerate(pairs):
        width = max(map(cell_len, pair))
        cells = (*pair, "^" * width if number == parting else "")
        if not blocks or cell_len(blocks[-1][0]) + width > _WIDTH:
            blocks.append([f"  {name:{margin}}" for name in names])
        for row, cell in enumerate(cells):
            blocks[-1][row] += cell + " " * (width + 2 - cell_len(cell))
    return "\n".join(row.rstrip() for block in blocks for row in block if row.strip())

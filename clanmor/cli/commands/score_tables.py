"""Plain tables of scores, for `clanmor train` and `clanmor evaluate`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from clanmor.evaluation.rule_effects import RuleEffect
    from clanmor.evaluation.scores import ArcScores, WordScores

Cell = str | int | float | None


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
    """Text goes to the left and numbers to the right. An empty table is left out."""
    if not rows:
        return
    lines = [header] * bool(header) + [[_text(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    sides = ["<" if isinstance(cell, str) else ">" for cell in rows[0]]
    print(title)
    for line in lines:
        cells = zip(line, sides, widths, strict=True)
        print("  " + "  ".join(f"{text:{side}{width}}" for text, side, width in cells).rstrip())
    print()


def _text(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return "-" if cell is None else cell
    return f"{cell:,}" if isinstance(cell, int) else f"{cell:.2f}"


def print_accuracy(
    title: str, words: "WordScores", arcs: "ArcScores | None", from_gold: "ArcScores"
) -> None:
    totals = words.totals()
    rows: list[list[Cell]] = [
        ["category (pos)", totals["pos"], words.words],
        ["whole item (full)", totals["full"], words.words],
        ["lemma", totals["lemma"], words.words],
    ]
    for name, scores in (("", arcs), (", from gold %mor", from_gold)):
        if scores and scores.arcs:
            rows.append([f"head and relation (LAS){name}", scores.totals()["las"], scores.arcs])
            rows.append([f"head (UAS){name}", scores.totals()["uas"], scores.arcs])
    for key, name in (("unknown", "unknown words"), ("misaligned", "words misaligned")):
        if words.counts[key]:
            rows.append([f"{name} (counted as wrong)", totals[key], words.words])
    print_table(title, ("", "%", "out of"), rows)


def print_rules(title: str, effects: Sequence["RuleEffect"]) -> None:
    rows: list[list[Cell]] = [
        [f"{file}:{rule.line}", fixes, breaks, rule.text] for file, rule, fixes, breaks in effects
    ]
    print_table(title, ("place", "fixes", "breaks", "rule"), rows)

"""The report on one file: its table, and for each speaker the lengths and Brown's morphemes."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from html import escape

from clanmor.export.analysis import plain_text
from clanmor.export.measures.rows import (
    NO_FIGURE,
    TITLED_MEASURES,
    figure,
    interval,
    notes_by_speaker,
    sample_name,
)
from clanmor.measures.figures import Cells
from clanmor.measures.lexical import BROWN_MORPHEMES, PAST_ERRORS
from clanmor.measures.measurer import MeasuredFile, MeasuredSample
from clanmor.measures.tiers import IN_MEMORY
from clanmor.measures.trace import TracedTurn
from clanmor.measures.turns import LeftOut

_MEANINGS = {
    "mlu50_morphemes": "the first 50 utterances",
    "mlu100_morphemes": "the first 100",
    "types": "different stems",
    "tokens": "words and clitics",
    "ttr": "types per token; falls as a sample grows",
    "ndw_100": "different stems among the first 100",
    "mattr": "mean TTR of every {mattr_window} tokens in a row",
    "vocd_d": "higher is more varied",
}
_CHILD_ROLES = ("target_child", "child")
_EXAMPLES, _EXAMPLE_LETTERS = 3, 60
_LONGEST_BAR, _FEWEST_BARS = 25, 8
_PLOT_WIDTH, _PLOT_HEIGHT, _PLOT_TOP = 640, 110, 34


def is_child(cells: Cells) -> bool:
    return f"{cells['role']}".lower() in _CHILD_ROLES or cells["speaker"] == "CHI"


def file_section(file: MeasuredFile) -> str:
    """Each figure is a button whose `data-show` tells the page's script what to list."""
    samples = file.samples
    cautions = [*notes_by_speaker(samples, cautions=True), *map(str, file.notices)]
    has_child = any(is_child(sample.cells) and sample.cells["tokens"] for sample in samples)
    speakers = (
        _speaker(number, sample, is_open=is_child(sample.cells) or not has_child)
        for number, sample in enumerate(samples)
        if sample.cells["tokens"]
    )
    return (
        f'<h1>{escape(file.name)}</h1><p class="about">{escape(_about(samples))}</p>'
        f"{bullets(cautions, 'cautions')}"
        '<p class="note hint">Click a figure to see its utterances.</p>'
        f'<div class="scroll"><table class="measures">{"".join(_rows(samples))}</table></div>'
        f"{bullets(notes_by_speaker(samples), 'note')}{''.join(speakers)}"
    )


def bullets(texts: Iterable[str], kind: str) -> str:
    items = "".join(f"<li>{escape(text)}</li>" for text in texts)
    return items and f'<ul class="{kind}">{items}</ul>'


def _about(samples: Sequence[MeasuredSample]) -> str:
    def distinct(column: str) -> list[str]:
        return list(dict.fromkeys(f"{s.cells[column]}" for s in samples if s.cells[column]))

    tiers = [f"tagged {t}" if t == IN_MEMORY else f"from its {t} tiers" for t in distinct("tiers")]
    schemes = ["UD notation"] * ("ud" in distinct("scheme"))
    count = f"morphemes by the {samples[0].cells['count']} count"
    return " · ".join([*distinct("date"), *distinct("language"), *tiers, *schemes, count])


def _rows(samples: Sequence[MeasuredSample]) -> Iterator[str]:
    rows = [sample.cells for sample in samples]

    def line(title: str, column: str, decimals: int = 0, kind: str = "") -> str:
        meaning = _MEANINGS.get(column, "").format(**rows[0])
        cells = (_button(n, column, figure(row[column], decimals)) for n, row in enumerate(rows))
        return _row(kind, title, meaning, cells)

    yield f"<thead><tr><th></th>{''.join(map(_heading, rows))}</tr></thead><tbody>"
    yield line("Utterances counted", "utterances")
    for column, title, decimals in TITLED_MEASURES:
        is_mlu = column in ("mlu_morphemes", "mlu_words")
        yield line(title, column, decimals, "key" if is_mlu else "")
        if is_mlu:
            yield _row("part", "95% interval", "", (interval(row, column) for row in rows))
            yield _row(
                "part", "standard deviation", "", (figure(r[f"{column}_sd"], 2) for r in rows)
            )
            yield line(
                f"total {column.removeprefix('mlu_')}", column.removeprefix("mlu_"), 0, "part"
            )
    yield line("Unknown words", "unknown_words")
    if any(row["misfits"] for row in rows):
        yield line("Tiers that do not fit their main line", "misfits")
    yield line("Left out of MLU", "left_out")
    for reason in LeftOut:
        column = f"left_out_{reason.name.lower()}"
        if any(row[column] for row in rows):
            yield line(reason.value, column, 0, "part")
    yield "</tbody>"


def _heading(cells: Cells) -> str:
    facts = [f"{cells['role'] or ''}".replace("_", " "), f"{cells['age'] or ''}".rstrip(".")]
    below = escape(", ".join(filter(None, facts)))
    return f'<th scope="col">{escape(sample_name(cells))}<small>{below}</small></th>'


def _row(kind: str, title: str, meaning: str, cells: Iterable[str]) -> str:
    heading = f'<th scope="row"><span>{escape(title)}</span> <small>{escape(meaning)}</small></th>'
    return f'<tr class="{kind}">{heading}{"".join(f"<td>{cell}</td>" for cell in cells)}</tr>'


def _button(sample: int, column: str, text: str) -> str:
    if text in (NO_FIGURE, "0"):
        return text
    return f'<button data-sample="{sample}" data-show="{column}">{text}</button>'


def _speaker(number: int, sample: MeasuredSample, is_open: bool) -> str:
    parts = [f"<summary><h2>{escape(sample_name(sample.cells))}</h2></summary>"]
    if sample.cells["utterances"]:
        parts.append(f"<figure><h3>Lengths of utterances</h3>{_histogram(number, sample)}</figure>")
    if sample.cells[PAST_ERRORS] is not None:
        parts.append(_brown_table(number, sample))
    return f"<details{' open' * is_open}>{''.join(parts)}</details>"


def _histogram(number: int, sample: MeasuredSample) -> str:
    lengths: list[int] = []
    for turn in (turn for turn in sample.turns if not turn.left_out):
        lengths.append(turn.morphemes + (0 if turn.utterances else lengths.pop()))
    times = Counter(min(length, _LONGEST_BAR) for length in lengths)
    bars = max(_FEWEST_BARS, *times)
    step, base = _PLOT_WIDTH / bars, _PLOT_TOP + _PLOT_HEIGHT
    shapes = []
    for length in range(1, bars + 1):
        label = f"{length}{'+' * (length == _LONGEST_BAR)}"
        middle, height = (length - 0.5) * step, _PLOT_HEIGHT * times[length] / max(times.values())
        shapes.append(f'<text x="{middle:.1f}" y="{base + 15}">{label}</text>')
        if times[length]:
            shapes.append(
                f'<g tabindex="0" role="button" data-sample="{number}" data-show="length {label}">'
                f'<rect x="{middle - step * 0.42:.1f}" y="{base - height:.1f}" '
                f'width="{step * 0.84:.1f}" height="{height:.1f}"/>'
                f'<text x="{middle:.1f}" y="{base - height - 4:.1f}">{times[length]}</text></g>'
            )
    mean = sum(lengths) / len(lengths)
    mark = (min(mean, _LONGEST_BAR) - 0.5) * step
    return (
        f'<svg class="lengths" viewBox="0 0 {_PLOT_WIDTH} {base + 34}">'
        f'<path class="axis" d="M0 {base}H{_PLOT_WIDTH}"/>{"".join(shapes)}'
        f'<path class="mean" d="M{mark - 5:.1f} 3h10l-5 9z"/>'
        f'<text class="mean" x="{min(mark + 9, _PLOT_WIDTH - 70):.1f}" y="12">MLU {mean:.2f}</text>'
        f'<text x="{_PLOT_WIDTH / 2}" y="{base + 31}">morphemes in the utterance</text></svg>'
    )


def _brown_table(number: int, sample: MeasuredSample) -> str:
    kinds = [(m.title, f"brown_{m.column}", m.column) for m in BROWN_MORPHEMES]
    if sample.cells[PAST_ERRORS]:
        kinds.append(("errors for an irregular past", PAST_ERRORS, PAST_ERRORS))
    rows = (
        f'<tr><th scope="row"><span>{escape(title)}</span></th>'
        f"<td>{_button(number, column, figure(sample.cells[column]))}</td>"
        f"<td>{''.join(_examples(sample.turns, name))}</td></tr>"
        for title, column, name in kinds
    )
    return (
        '<section><h3>Brown’s morphemes</h3><table class="brown"><thead><tr><th>Morpheme</th>'
        f"<th>Times</th><th>Examples</th></tr></thead><tbody>{''.join(rows)}</tbody></table>"
        '<p class="note">These are occurrences, not percentages of obligatory contexts, so they '
        "cannot show mastery.</p></section>"
    )


def _examples(turns: Sequence[TracedTurn], morpheme: str) -> Iterator[str]:
    """The earliest that are clear and of a handy length, with different words if there are any."""
    uses = [(word, turn) for turn in turns for name, word in turn.brown if name == morpheme]
    texts = [(word, plain_text(turn.main), turn) for word, turn in uses]
    texts.sort(key=lambda use: (bool(use[2].left_out), max(len(use[1]), _EXAMPLE_LETTERS)))
    by_word = {word.lower(): (word, text) for word, text, _ in reversed(texts)}
    varied = [by_word[word] for word in dict.fromkeys(word.lower() for word, _, _ in texts)]
    chosen: dict[str, str] = {}
    for word, text in [*varied, *(use[:2] for use in texts)]:
        chosen.setdefault(text, word)
    for text, word in list(chosen.items())[:_EXAMPLES]:
        yield f"<q>{_with_emphasis(text, word)}</q>"


def _with_emphasis(text: str, word: str) -> str:
    """The last match, since an earlier one may have been retraced. Long texts are cut round it."""
    matches = list(re.finditer(rf"(?<![\w']){re.escape(word)}(?![\w'])", text))
    if not matches:
        return escape(text)
    start, end = matches[-1].span()
    before, after, room = text[:start], text[end:], _EXAMPLE_LETTERS
    before = f"… {before[-room // 2 :].partition(' ')[2]}" if len(before) > room else before
    after = f"{after[: room // 2].rpartition(' ')[0]} …" if len(after) > room else after
    return f"{escape(before)}<b>{escape(word)}</b>{escape(after)}"

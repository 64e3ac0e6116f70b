"""The measures as plain text for a terminal, written a file at a time."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from rich.cells import cell_len

from clanmor.export.analysis import plain_text
from clanmor.export.measures.rows import NO_FIGURE, figure, interval, notes_by_speaker
from clanmor.measures.figures import Cells
from clanmor.measures.lexical import BROWN_MORPHEMES
from clanmor.measures.measurer import MeasuredFile, MeasuredSample
from clanmor.measures.morphemes import Count
from clanmor.measures.request import Measuring
from clanmor.measures.summary import COUNT_MEANINGS
from clanmor.measures.turns import LeftOut
from clanmor.storage.escapes import escaped

_LABELS = ("File", "Speaker", "Age")
_FIGURES = {
    **{"Utts": 5, "MLU": 5, "95% CI": 11, "MLUw": 5, "Types": 5, "TTR": 4, "D": 5},
    **{"Verbs": 5, "Out": 4},
}
_LEGEND = (
    "Utts: utterances counted. MLU: in morphemes, by the {count} count ({meaning}). MLUw: in "
    "words. D: VOCD. Verbs: per utterance. Out: turns left out of MLU."
)
_DETAILS = (
    *(("Words", "words", 0), ("Morphemes", "morphemes", 0)),
    *(("SD in morphemes", "mlu_morphemes_sd", 2), ("SD in words", "mlu_words_sd", 2)),
    *(("MLU50", "mlu50_morphemes", 2), ("MLU100", "mlu100_morphemes", 2)),
    *(("Tokens", "tokens", 0), ("NDW in 100 tokens", "ndw_100", 0), ("MATTR", "mattr", 2)),
    ("Unknown words", "unknown_words", 0),
)
_SAMPLES_ACROSS = 6
_WIDTH = 79


def as_table(
    files: Iterable[MeasuredFile], names: Sequence[str], settings: Measuring
) -> Iterator[str]:
    """A row for each sample. A single file has the other measures below."""
    widths = [max(map(cell_len, [_LABELS[0], *map(escaped, names)])), 7, 7]
    labels = [*_LABELS, *["Task"] * settings.sampling.per_task]
    last = None
    lacks_figure = False
    for file in (file for file in files if file.samples):
        if last is None:
            longest = max(cell_len(f"{sample.cells['task']}") for sample in file.samples)
            widths += [max(12, longest)] * settings.sampling.per_task
            yield _line(labels, widths, list(_FIGURES), _FIGURES.values())
        last = file
        for cells in (sample.cells for sample in file.samples):
            figures = _main_figures(cells)
            lacks_figure |= NO_FIGURE in figures
            texts = [escaped(f"{cells[label.lower()] or ''}") for label in labels]
            line = _line(texts, widths, figures, _FIGURES.values())
            yield line.replace("\n", "  UD tiers\n") if cells["scheme"] == "ud" else line
    if last is None:
        return
    yield "\n" + _paragraph(_legend(settings.counting.count))
    if len(names) == 1:
        yield from _details(last.samples)
    else:
        gap = f"{NO_FIGURE} is a figure that the sample cannot give. " * lacks_figure
        yield _paragraph(f"{gap}For all the measures, add --to csv or --to html, or name one file.")


def as_listing(files: Iterable[MeasuredFile], count: Count) -> Iterator[str]:
    """Each turn with its length, or with why it was left out."""
    for sample in (sample for file in files for sample in file.samples):
        cells = sample.cells
        yield f"{escaped(str(cells['file']))}, {_name(cells)} ({count} count)\n"
        yield " Line  Words  Morphemes\n"
        for turn in sample.turns:
            notes = [f"left out: {turn.left_out}"] if turn.left_out else []
            notes += ["continues the last utterance"] * (not turn.left_out and not turn.utterances)
            notes += ["%mor does not fit"] * turn.misfit
            words, morphemes = (NO_FIGURE,) * 2 if turn.left_out else (turn.words, turn.morphemes)
            text = escaped(plain_text(turn.main)) + (f"   ({'; '.join(notes)})" if notes else "")
            yield f"{turn.line:5}  {words:>5}  {morphemes:>9}  {text}\n"
            if not turn.left_out:
                yield f"{'':25}{escaped(turn.mor)}\n"
        total = (
            f"Total  {cells['words']:5}  {cells['morphemes']:9}  in {cells['utterances']} counted"
        )
        yield f"{total}: MLU {figure(cells['mlu_morphemes'], 2)}\n\n"


def _legend(count: Count) -> str:
    return _LEGEND.format(count=count, meaning=COUNT_MEANINGS[count])


def _main_figures(cells: Cells) -> list[str]:
    return [
        *(figure(cells["utterances"]), figure(cells["mlu_morphemes"], 2)),
        *(interval(cells, "mlu_morphemes"), figure(cells["mlu_words"], 2)),
        *(figure(cells["types"]), figure(cells["ttr"], 2), figure(cells["vocd_d"], 1)),
        *(figure(cells["verbs_per_utterance"], 2), figure(cells["left_out"])),
    ]


def _details(samples: list[MeasuredSample]) -> Iterator[str]:
    for start in range(0, len(samples), _SAMPLES_ACROSS):
        rows = [sample.cells for sample in samples[start : start + _SAMPLES_ACROSS]]
        names = list(map(_name, rows))
        lines = [(title, [figure(row[key], n) for row in rows]) for title, key, n in _DETAILS]
        for reason in LeftOut:
            numbers = [row[f"left_out_{reason.name.lower()}"] for row in rows]
            lines += [(f"Out: {reason.value}", list(map(figure, numbers)))] * any(numbers)
        for morpheme in BROWN_MORPHEMES:
            numbers = [row[f"brown_{morpheme.column}"] for row in rows]
            if any(number is not None for number in numbers):
                lines.append((f"Brown: {morpheme.title}", list(map(figure, numbers))))
        widths = [max(6, cell_len(name)) + 1 for name in names]
        yield "\n" + "".join(_line([t], [30], cells, widths) for t, cells in [("", names), *lines])
    if notes := list(notes_by_speaker(samples)):
        yield "\n" + "".join(_paragraph(escaped(note)) for note in notes)


def _name(cells: Cells) -> str:
    return escaped(" ".join(f"{cells[column]}" for column in ("speaker", "task") if cells[column]))


def _line(
    labels: Iterable[str], left: Iterable[int], figures: Iterable[str], right: Iterable[int]
) -> str:
    cells = [
        text + " " * (width - cell_len(text)) for text, width in zip(labels, left, strict=True)
    ]
    cells += [" " * (n - cell_len(text)) + text for text, n in zip(figures, right, strict=True)]
    return " ".join(cells).rstrip() + "\n"


def _paragraph(text: str) -> str:
    return textwrap.fill(text, _WIDTH, break_on_hyphens=False) + "\n"

"""The measures as rows of plain values, and as CSV or JSON."""

import json
from collections.abc import Iterable, Iterator

from clanmor.export.analysis import plain_text
from clanmor.export.table import as_text, csv_text
from clanmor.measures.figures import Cells, CellValue
from clanmor.measures.measurer import MeasuredFile, MeasuredSample

NO_FIGURE = "–"

# In the order in which a reader meets them: column, title, decimals.
TITLED_MEASURES = (
    ("mlu_morphemes", "MLU in morphemes", 2),
    ("mlu_words", "MLU in words", 2),
    ("mlu50_morphemes", "MLU50 in morphemes", 2),
    ("mlu50_words", "MLU50 in words", 2),
    ("mlu100_morphemes", "MLU100 in morphemes", 2),
    ("mlu100_words", "MLU100 in words", 2),
    ("types", "Types", 0),
    ("tokens", "Tokens", 0),
    ("ttr", "TTR", 2),
    ("ndw_100", "NDW in 100 tokens", 0),
    ("mattr", "MATTR", 2),
    ("vocd_d", "VOCD's D", 1),
    ("verbs_per_utterance", "Verbs per utterance", 2),
)


def file_rows(file: MeasuredFile, per_utterance: bool) -> Iterator[Cells]:
    for sample in file.samples:
        if per_utterance:
            yield from _turn_rows(sample)
        else:
            yield {k: round(v, 3) if isinstance(v, float) else v for k, v in sample.cells.items()}


def as_csv(files: Iterable[MeasuredFile], per_utterance: bool) -> Iterator[str]:
    return csv_pieces(list(file_rows(file, per_utterance)) for file in files)


def csv_pieces(groups: Iterable[list[Cells]]) -> Iterator[str]:
    """The first row gives the columns."""
    for number, group in enumerate(filter(None, groups)):
        if not number:
            yield csv_text([group[0]])
        yield csv_text([as_text(v) if isinstance(v, str) else v for v in r.values()] for r in group)


def as_json(files: Iterable[MeasuredFile], per_utterance: bool) -> Iterator[str]:
    """A list of objects, one on each line."""
    before = "[\n"
    for file in files:
        if lines := [json.dumps(row, ensure_ascii=False) for row in file_rows(file, per_utterance)]:
            yield before + ",\n".join(lines)
            before = ",\n"
    yield "\n]\n" if before == ",\n" else "[]\n"


def figure(value: CellValue, decimals: int = 0) -> str:
    return NO_FIGURE if value is None else f"{value:,.{decimals}f}"


def interval(cells: Cells, column: str) -> str:
    low, high = cells[f"{column}_low"], cells[f"{column}_high"]
    return NO_FIGURE if low is None else f"{low:.2f}–{high:.2f}"


def sample_name(cells: Cells) -> str:
    who = " ".join(f"{cells[column]}" for column in ("speaker", "name") if cells[column])
    return f"{who} ({cells['task']})" if cells["task"] else who


def notes_by_speaker(samples: Iterable[MeasuredSample], cautions: bool = False) -> Iterator[str]:
    """Why figures are missing, or else the cautions: each once, after those that it concerns."""
    names: dict[str, list[str]] = {}
    for sample in samples:
        for note in sample.cautions if cautions else sample.gaps:
            names.setdefault(note, []).append(sample_name(sample.cells))
    return (f"{', '.join(who)}: {note}" for note, who in names.items())


def _turn_rows(sample: MeasuredSample) -> Iterator[Cells]:
    cells = sample.cells
    has_verbs = cells["verbs"] is not None
    for turn in sample.turns:
        yield {
            **{column: cells[column] for column in ("file", "speaker", "task")},
            "line": turn.line,
            "text": plain_text(turn.main),
            "mor": turn.mor or None,
            **{column: cells[column] for column in ("scheme", "count")},
            "utterances": turn.utterances,
            "words": turn.words,
            "morphemes": turn.morphemes,
            "left_out": turn.left_out or None,
            "stems": " ".join(turn.stems) or None,
            "verbs": turn.verbs if has_verbs else None,
            "brown": " ".join(column for column, _ in turn.brown) or None,
            "unknown": " ".join(turn.unknown) or None,
            "misfit": int(turn.misfit),
        }

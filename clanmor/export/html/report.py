"""The measures as one self-contained HTML page.

One file's report stands in the page as it is. With many, the page holds a row of figures for each
sample, from which its script draws the charts and the table. Each file's own report and utterances
are packed into an element of their own, which is unpacked only when that file is opened.
"""

import zlib
from base64 import b64encode
from collections.abc import Iterable, Iterator
from html import escape
from itertools import chain

from clanmor.errors import counted
from clanmor.export.analysis import plain_text
from clanmor.export.html.file_report import bullets, file_section, is_child
from clanmor.export.html.frame import filled, script_data, whole_page
from clanmor.export.measures.rows import TITLED_MEASURES, sample_name
from clanmor.measures.lexical import BROWN_MORPHEMES
from clanmor.measures.measurer import MeasuredFile, MeasuredSample
from clanmor.measures.summary import COUNT_MEANINGS, RunSummary
from clanmor.measures.turns import LeftOut

_BROWN = [(f"brown_{morpheme.column}", morpheme.title, 0) for morpheme in BROWN_MORPHEMES]
_COLUMNS = [
    *("file", "speaker", "task", "name", "role", "age", "age_months", "group", "scheme"),
    *("utterances", "mlu_morphemes_low", "mlu_morphemes_high", "vocabulary_utterances"),
    *("left_out", "unknown_words", *(column for column, _, _ in (*TITLED_MEASURES, *_BROWN))),
]


def report(files: Iterable[MeasuredFile], summary: RunSummary) -> str:
    """The files must be traced, and `summary` complete once they have all been taken."""
    measured = (file for file in files if file.samples)
    first, second = next(measured), next(measured, None)
    if second is None:
        title, overview, section = first.name, "", file_section(first)
        data = f'<script type="application/json" id="file-0">{script_data(_turns(first))}</script>'
        rows: list[list[list[object]]] = []
    else:
        rows, data = _packed(chain((first, second), measured))
        title, section = f"Measures of {counted(summary.files, 'transcript')}", ""
        count = summary.settings.counting.count
        overview = filled(
            "report-overview.html",
            title=title,
            about=f"Morphemes by the {count} count ({COUNT_MEANINGS[count]})",
            cautions=bullets(summary.cautions(), "cautions"),
        )
    reasons = {f"left_out_{reason.name.lower()}": reason.value for reason in LeftOut}
    about = {"measures": TITLED_MEASURES, "brown": _BROWN, "reasons": reasons}
    body = filled(
        "report.html",
        overview=overview,
        section=section,
        method=escape(summary.method()),
        study=script_data(about | {"columns": [*_COLUMNS, "isChild", "child"], "rows": rows}),
        files=data,
    )
    scripts = ["report-utterances.js", "report-charts.js", "report.js"]
    return whole_page(title, body, ["report.css"], scripts)


def _packed(files: Iterable[MeasuredFile]) -> tuple[list[list[list[object]]], str]:
    rows, elements = [], []
    for number, file in enumerate(files):
        rows.append([list(_row(sample)) for sample in file.samples])
        text = script_data(_turns(file) | {"html": file_section(file)})
        packed = b64encode(zlib.compress(text.encode(errors="replace"))).decode()
        elements.append(f'<script type="text/plain" id="file-{number}">{packed}</script>')
    return rows, "\n".join(elements)


def _row(sample: MeasuredSample) -> Iterator[object]:
    cells = sample.cells
    yield from (round(v, 5) if isinstance(v, float) else v for v in map(cells.get, _COLUMNS))
    yield is_child(cells)
    # A code such as CHI is the same for every child, so it cannot tell whose samples to join.
    who = cells["name"] or (sample.birth and f"born {sample.birth}")
    yield who and (f"{who} ({cells['corpus']})" if cells["corpus"] else who)


def _turns(file: MeasuredFile) -> dict[str, object]:
    samples = [
        {
            "title": f"{file.name}, {sample_name(sample.cells)}",
            "turns": [turn._replace(main=plain_text(turn.main)) for turn in sample.turns],
        }
        for sample in file.samples
    ]
    return {"samples": samples}

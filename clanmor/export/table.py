"""CSV for Excel and R: a row for each word or clitic, or for each utterance."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from clanmor.chat.item import alternatives
from clanmor.export.analysis import AnalysedUtterance, Document, Part
from clanmor.measures.speakers import age_in_months
from clanmor.measures.turns import layer_turns

_UTTERANCE = "file utterance line speaker role age age_months start_ms end_ms"
WORD_COLUMNS = (
    f"{_UTTERANCE} word index spoken target clitic class stem affixes gloss morphemes readings mor "
    "head head_stem relation"
).split()
UTTERANCE_COLUMNS = (
    f"{_UTTERANCE} text mor gra words morphemes mlu_utterances mlu_words mlu_morphemes"
).split()

Row = Iterable[str | int | float | None]

# Where the list separator is a semicolon, Excel also begins a cell after each one of those.
_FORMULA = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[\s"]*[-=+@－＝＋＠])|^(?=[\t\r])')


def csv_text(rows: Iterable[Row]) -> str:
    """Text cells must have been through `as_text`."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows(rows)
    return buffer.getvalue()


@lru_cache(maxsize=50_000)
def as_text(cell: str) -> str:
    """With an apostrophe before anything that a spreadsheet would take for a formula."""
    return _FORMULA.sub("'", cell)


def word_rows(document: Document) -> Iterator[Row]:
    for analysis in document.analyses:
        common = _common_cells(document, analysis)
        nodes = list(analysis.nodes())
        word_number = 0
        for number, _, word, part, head, relation in nodes:
            if word.is_mark:
                continue
            word_number += part is word.parts[0]
            head_chunk = nodes[head - 1].part.chunk if head else None
            yield (
                *common,
                *(word_number, number, as_text(word.spoken), as_text(word.target)),
                *_analysis_cells(part, word.item),
                *(head, as_text(head_chunk.stem if head_chunk else ""), as_text(relation)),
            )


def utterance_rows(document: Document) -> Iterator[Row]:
    turns = layer_turns([analysis.tiers for analysis in document.analyses])
    for analysis, turn in zip(document.analyses, turns, strict=True):
        mor = analysis.tiers.items if analysis.analysed else None
        gra = analysis.tiers.relations if analysis.tree else None
        yield (
            *_common_cells(document, analysis),
            *map(as_text, (analysis.text, " ".join(mor or ()), " ".join(gra or ()))),
            turn.words if turn.items else sum(word.is_said for word in analysis.words),
            turn.morphemes if turn.items else None,
            *turn.share,
        )


def _common_cells(document: Document, analysis: AnalysedUtterance) -> Row:
    speaker = document.participant(analysis.utterance.speaker)
    return (
        *(as_text(document.name), analysis.number, analysis.utterance.line),
        *map(as_text, (speaker.code, speaker.role, speaker.age)),
        age_in_months(speaker.age),
        *(analysis.time or (None, None)),
    )


@lru_cache(maxsize=50_000)
def _analysis_cells(part: Part, item: str) -> Row:
    chunk = part.chunk
    if chunk is None:
        return (None,) * 8
    affixes = [f"{prefix}#" for prefix in chunk.prefixes]
    affixes += [str(affix).removeprefix("-") for affix in chunk.affixes]
    texts = (part.clitic, chunk.category or "", chunk.stem, " ".join(affixes), chunk.gloss or "")
    return (*map(as_text, texts), part.morphemes, len(alternatives(item)), as_text(part.text))

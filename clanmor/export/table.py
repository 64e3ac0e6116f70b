"""CSV for Excel and R: a row for each word or clitic, or for each utterance."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

from clanmor.chat.item import alternatives
from clanmor.export.analysis import AnalysedUtterance, Document, Part
from clanmor.measures.speakers import age_in_months, id_fields
from clanmor.measures.turns import layer_turns

_UTTERANCE = "file utterance line speaker role age age_months start_ms end_ms"
_SETTING = "scheme language task sex group"
WORD_COLUMNS = (
    f"{_UTTERANCE} word index spoken target clitic class stem affixes gloss morphemes readings mor "
    f"head head_stem relation {_SETTING}"
).split()
UTTERANCE_COLUMNS = (
    f"{_UTTERANCE} text mor gra words morphemes mlu_utterances mlu_words mlu_morphemes {_SETTING}"
).split()

Row = Iterable[str | int | float | None]
Escape = Callable[[str], str]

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


def word_rows(document: Document, text: Escape = as_text) -> Iterator[Row]:
    """Every text cell goes through `text`: pass `str` for plain values."""
    for analysis in document.analyses:
        common = _common_cells(document, analysis, text)
        setting = _setting_cells(document, analysis, text)
        nodes = list(analysis.nodes())
        word_number = 0
        for number, _, word, part, head, relation in nodes:
            if word.is_mark:
                continue
            word_number += part is word.parts[0]
            head_chunk = nodes[head - 1].part.chunk if head else None
            yield (
                *common,
                *(word_number, number, text(word.spoken), text(word.target)),
                *_analysis_cells(part, word.item, text),
                *(head, text(head_chunk.stem if head_chunk else ""), text(relation)),
                *setting,
            )


def utterance_rows(document: Document) -> Iterator[Row]:
    turns = layer_turns([analysis.tiers for analysis in document.analyses])
    for analysis, turn in zip(document.analyses, turns, strict=True):
        mor = analysis.tiers.items if analysis.analysed else None
        gra = analysis.tiers.relations if analysis.tree else None
        yield (
            *_common_cells(document, analysis, as_text),
            *map(as_text, (analysis.text, " ".join(mor or ()), " ".join(gra or ()))),
            turn.words if turn.items else sum(word.is_said for word in analysis.words),
            turn.morphemes if turn.items else None,
            *turn.share,
            *_setting_cells(document, analysis, as_text),
        )


def _common_cells(document: Document, analysis: AnalysedUtterance, text: Escape) -> Row:
    speaker = document.participant(analysis.utterance.speaker)
    return (
        *(text(document.name), analysis.number, analysis.utterance.line),
        *map(text, (speaker.code, speaker.role, speaker.age)),
        age_in_months(speaker.age),
        *(analysis.time or (None, None)),
    )


def _setting_cells(document: Document, analysis: AnalysedUtterance, text: Escape) -> Row:
    fields = id_fields(document.participant(analysis.utterance.speaker))
    language, task = document.language(analysis), document.task(analysis)
    return tuple(map(text, (analysis.scheme, language, task, fields.sex, fields.group)))


@lru_cache(maxsize=50_000)
def _analysis_cells(part: Part, item: str, text: Escape) -> Row:
    chunk = part.chunk
    if chunk is None:
        return (None,) * 8
    affixes = [f"{prefix}#" for prefix in chunk.prefixes]
    affixes += [str(affix).removeprefix("-") for affix in chunk.affixes]
    texts = (part.clitic, chunk.category or "", chunk.stem, " ".join(affixes), chunk.gloss or "")
    return (*map(text, texts), part.morphemes, len(alternatives(item)), text(part.text))

"""One self-contained HTML page of transcripts, with their trees drawn."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any

from clanmor.chat.alignment import is_omitted
from clanmor.chat.item import alternatives, is_unknown
from clanmor.chat.notation import GOLD_TIERS, layers
from clanmor.chat.tokens import Kind
from clanmor.chat.transcript import Transcript
from clanmor.export.analysis import AnalysedUtterance, Document, Node, analyse
from clanmor.export.differences import Difference, differences
from clanmor.export.html.frame import (
    filled,
    refuse_foreign_page,
    script_data,
    table_row,
    whole_page,
)
from clanmor.measures.morphemes import Count
from clanmor.measures.turns import layer_count, layer_turns
from clanmor.storage.paths import STANDARD_INPUT, Source

_MLU_NOTE = (
    "MLU is counted on %mor as CLAN counted it up to 2024 (the classic count). It leaves out "
    "utterances with xxx, yyy, www or [+ mlue]. For more measures, run: clanmor measure FILE"
)
_UD_NOTE = (
    "UD tiers allow only the capped count, of at most two morphemes a word, which cannot be "
    "compared with the classic count. "
)
_HEADINGS = (
    *("Speaker", "Role", "Age", "Utterances", "Words", "Unknown"),
    *("Counted for MLU", "MLU (words)", "MLU (morphemes)"),
)
_SEVERAL = "transcripts"


class ViewedFile:
    """What the page shows of one transcript, compared with its gold if it has both."""

    def __init__(self, transcript: Transcript, name: str) -> None:
        first, *others = list(layers(transcript)) or [[]]
        gold_layer = next((layer for layer in others if layer[0].mor_name in GOLD_TIERS), None)
        document = analyse(transcript, name, first)
        gold = analyse(transcript, name, gold_layer) if gold_layer else None
        analyses = document.analyses
        self.name = name
        self.about = _about(document, gold)
        self.is_capped = layer_count([analysis.tiers for analysis in analyses]) is Count.CAPPED
        self.speakers = _speaker_rows(document, self.is_capped)
        self.size = len(analyses)
        self.faulty = sum(bool(analysis.problems) for analysis in analyses)
        self.is_tagged = any(analysis.tiers.items is not None for analysis in analyses)
        # Only text is kept, so that a corpus does not fill the memory.
        golds = gold.analyses if gold else [None] * len(analyses)
        utterances = list(map(_utterance, analyses, golds))
        self.data = script_data({"name": name, "about": self.about, "utterances": utterances})


def page(files: Sequence[ViewedFile]) -> str:
    several = len(files) > 1
    title = f"{len(files):,} {_SEVERAL}" if several else files[0].name
    rows = ([file.name] * several + row for file in files for row in file.speakers)
    body = filled(
        "view.html",
        title=escape(title),
        about=escape(f"{files[0].name} to {files[-1].name}" if several else files[0].about),
        headings=table_row(["File"] * several + list(_HEADINGS), "th"),
        speakers="\n".join(map(table_row, rows)),
        note=escape(_UD_NOTE * any(file.is_capped for file in files) + _MLU_NOTE),
        files=f"[{','.join(file.data for file in files)}]",
    )
    return whole_page(title, body, ["view.css"], ["tree.js", "view.js"])


def page_path(sources: Sequence[Source], out: Path | None) -> Path:
    """Where the page goes: unless `out` says otherwise, into the folder of its transcripts."""
    if out is not None and not out.is_dir():
        return out
    first = sources[0].path
    if len(sources) > 1:
        folders = {source.path.parents[len(source.relative.parts) - 1] for source in sources}
        first = (folders.pop() if len(folders) == 1 else Path()) / _SEVERAL
    elif first == STANDARD_INPUT and out is None:
        return STANDARD_INPUT
    path = (out or first.parent) / f"{first.stem}.html"
    refuse_foreign_page(path)
    return path


def _about(document: Document, gold: Document | None) -> str:
    transcript = document.transcript
    facts = [", ".join(transcript.languages), *transcript.header_values("@Date")]
    if any(analysis.tiers.items for analysis in document.analyses):
        tagged = (analysis.tiers for analysis in document.analyses if analysis.tiers.items)
        notation = " and ".join(
            dict.fromkeys("UD" if tiers.is_ud else "classic" for tiers in tagged)
        )
        facts.append(f"{_tier_names(document)} in the {notation} notation")
    else:
        facts.append("not tagged yet: run mor on the transcript to see analyses")
    if gold:
        facts.append(f"compared with {_tier_names(gold)}")
    return " · ".join(filter(None, facts))


def _tier_names(document: Document) -> str:
    with_tree = (analysis.tiers.gra_name for analysis in document.analyses if analysis.tree)
    return " and ".join([document.analyses[0].tiers.mor_name, *dict.fromkeys(with_tree)])


def _speaker_rows(document: Document, is_capped: bool) -> list[list[str]]:
    totals: defaultdict[str, Counter[str]] = defaultdict(Counter)
    turns = layer_turns([analysis.tiers for analysis in document.analyses])
    for analysis, turn in zip(document.analyses, turns, strict=True):
        said = sum(word.is_said for word in analysis.words)
        unknown = sum(is_unknown(word.item) for word in analysis.words)
        total = totals[analysis.utterance.speaker]
        share = dict(zip(("utterances", "words", "morphemes"), turn.share, strict=True))
        total.update(share, lines=1, said=said, unknown=unknown)
    rows = []
    for speaker in document.speakers():
        if total := totals[speaker.code]:
            counted = total["utterances"]
            cells = [
                f"{speaker.code} {speaker.name}".strip(),
                speaker.role.replace("_", " "),
                speaker.age,
            ]
            cells += [f"{total[key]:,}" for key in ("lines", "said", "unknown", "utterances")]
            cells += [
                f"{total[key] / counted:.2f}" if counted else "–" for key in ("words", "morphemes")
            ]
            cells[-1] = f"capped: {cells[-1]}" if is_capped and counted else cells[-1]
            rows.append(cells)
    return rows


def _utterance(analysis: AnalysedUtterance, gold: AnalysedUtterance | None) -> dict[str, Any]:
    differing = differences(analysis, gold) if gold else {}
    nodes = analysis.nodes() if analysis.analysed else ()
    problems = analysis.problems + (gold.problems if gold else [])
    record = {
        "number": analysis.number,
        "line": analysis.utterance.line,
        "speaker": analysis.utterance.speaker,
        "time": _clock(analysis.time[0]) if analysis.time else None,
        "text": analysis.text,
        "nodes": [_node(node, differing.get(node.number, Difference())) for node in nodes],
        "words": None if analysis.analysed else [word.target for word in analysis.words],
        "problems": list(dict.fromkeys(problem.cause for problem in problems)) or None,
    }
    return {key: value for key, value in record.items() if value is not None}


def _node(node: Node, difference: Difference) -> dict[str, Any]:
    word, part, chunk = node.word, node.part, node.part.chunk
    is_first = part is word.parts[0]
    record: dict[str, Any] = {
        "form": word.token.text if word.token.kind is Kind.OMITTED else part.form,
        "word": len(word.parts) > 1 and word.target,
        "item": word.item,
        "relation": node.relation,
        "said": is_first and not word.token.continues and word.token.spoken,
        "joined": not is_first or word.token.continues,
        "mark": word.is_mark,
        "unknown": is_unknown(word.item),
        "omitted": is_omitted(word.item),
        "alternatives": is_first and alternatives(word.item)[1:],
        "goldItem": difference.item,
        "goldArc": difference.arc,
    }
    if chunk and not word.is_mark:
        record |= {"class": chunk.category, "stem": chunk.stem, "gloss": chunk.gloss}
        record["prefixes"] = "".join(f"{prefix}#" for prefix in chunk.prefixes)
        record["affixes"] = "".join(map(str, chunk.affixes))
    record = {key: value for key, value in record.items() if value}
    return record if node.head is None else {**record, "head": node.head}


def _clock(milliseconds: int) -> str:
    minutes, seconds = divmod(milliseconds // 1000, 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}".removeprefix("0:")

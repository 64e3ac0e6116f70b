"""One self-contained HTML page of a transcript, with its trees drawn."""

from collections import Counter, defaultdict
from html import escape
from typing import Any

from clanmor.chat.alignment import is_omitted
from clanmor.chat.item import alternatives, is_unknown
from clanmor.chat.notation import GOLD_TIERS, layers
from clanmor.chat.tokens import Kind
from clanmor.chat.transcript import Transcript
from clanmor.export.analysis import AnalysedUtterance, Document, Node, analyse
from clanmor.export.differences import Difference, differences
from clanmor.export.html.frame import filled, script_data, table_row, whole_page
from clanmor.export.mlu import count_words, lengths

_MLU_NOTE = (
    "MLU counts analysed utterances only. As in CLAN, it leaves out those with xxx, yyy, www or "
    "[+ mlue], and does not count retracings, fillers or omitted words."
)
_UD_NOTE = " UD tiers mark no morphemes: that MLU is an estimate, not comparable with classic ones."


def documents(transcript: Transcript, name: str) -> tuple[Document, Document | None]:
    """The analyses to show, and the gold to compare them with if the file has both."""
    first, *others = list(layers(transcript)) or [[]]
    gold = next((layer for layer in others if layer[0].mor_name in GOLD_TIERS), None)
    return analyse(transcript, name, first), analyse(transcript, name, gold) if gold else None


def page(document: Document, gold: Document | None = None) -> str:
    golds = gold.analyses if gold else [None] * len(document.analyses)
    utterances = list(map(_utterance, document.analyses, golds))
    is_ud = any(analysis.analysed and analysis.tiers.is_ud for analysis in document.analyses)
    body = filled(
        "view.html",
        title=escape(document.name),
        about=escape(_about(document, gold)),
        speakers="\n".join(_speaker_rows(document)),
        note=escape(_MLU_NOTE + _UD_NOTE * is_ud),
        utterances=script_data(utterances),
    )
    return whole_page(document.name, body, ["view.css"], ["tree.js", "view.js"])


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


def _speaker_rows(document: Document) -> list[str]:
    totals: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for analysis, length in zip(document.analyses, lengths(document.analyses), strict=True):
        unknown = sum(is_unknown(word.item) for word in analysis.words)
        total = totals[analysis.utterance.speaker]
        total.update(length._asdict(), lines=1, said=count_words(analysis), unknown=unknown)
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
            rows.append(table_row(cells))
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

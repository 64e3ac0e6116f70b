"""JSON. A %mor tier has the shape that TalkBank gives it, with more keys for classic items."""

import json
from functools import lru_cache
from typing import Any

from clanmor.chat.item import Chunk, Reading, alternatives, chunks
from clanmor.chat.notation import parse_chunk
from clanmor.chat.tokens import Kind
from clanmor.chat.transcript import Participant
from clanmor.export.analysis import AnalysedUtterance, Document
from clanmor.measures.speakers import id_fields

Record = dict[str, Any]

OPENING = '{"format": "clanmor", "version": 1, "files": [\n'
CLOSING = "\n]}\n"
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def file_record(document: Document) -> str:
    """One utterance to a line, so that the result can be read and searched as text too."""
    head = {
        "file": document.name,
        "languages": document.transcript.languages,
        "participants": list(map(_participant, document.speakers())),
    }
    utterances = ",\n".join(_encode(_utterance(document, each)) for each in document.analyses)
    return f'{_encode(head)[:-1]}, "utterances": [\n{utterances}\n]}}'


def _participant(speaker: Participant) -> Record:
    fields = id_fields(speaker)
    record = {"code": speaker.code, "name": speaker.name, "role": speaker.role, "age": speaker.age}
    return record | {"sex": fields.sex, "group": fields.group}


def _utterance(document: Document, analysis: AnalysedUtterance) -> Record:
    words = list(analysis.words)
    ending = words.pop() if words and words[-1].token.kind is Kind.TERMINATOR else None
    time, is_ud = analysis.time, analysis.tiers.is_ud
    record: Record = {
        "number": analysis.number,
        "line": analysis.utterance.line,
        "speaker": analysis.utterance.speaker,
        "time": time and {"start_ms": time[0], "end_ms": time[1]},
        "text": analysis.text,
        "words": [{"spoken": word.spoken, "target": word.target} for word in words],
        "notation": None,
        "mor": None,
        "gra": None,
        "scheme": analysis.scheme or None,
        "language": document.language(analysis) or None,
        "task": document.task(analysis) or None,
    }
    if analysis.analysed:
        record["notation"] = analysis.scheme
        items = [_item(word.item, is_ud) for word in words]
        record["mor"] = {"tier_type": "Mor", "items": items, "terminator": ending and ending.item}
    if analysis.tree:
        arcs = enumerate(zip(*analysis.tree, strict=True), 1)
        record["gra"] = [{"index": i, "head": head, "relation": label} for i, (head, label) in arcs]
    if analysis.problems:
        record["problems"] = [problem.cause.partition("\n")[0] for problem in analysis.problems]
    return record


@lru_cache(maxsize=20_000)
def _item(item: str, is_ud: bool) -> Record:
    first, *others = (_reading(text, is_ud) for text in alternatives(item))
    return {**first, "alternatives": others} if others else first


def _reading(text: str, is_ud: bool) -> Record:
    parts = [_chunk(parse_chunk(chunk, is_ud), is_ud) for chunk in chunks(text)]
    host = len(Reading.parse(text).preclitics)
    record = {"pre_clitics": parts[:host], "main": parts[host], "post_clitics": parts[host + 1 :]}
    return {key: value for key, value in record.items() if value}


def _chunk(chunk: Chunk, is_ud: bool) -> Record:
    features = [affix.name for affix in chunk.affixes]
    record = {"pos": chunk.category or "", "lemma": chunk.stem, "features": features}
    if is_ud:
        return record
    classic = {
        "prefixes": chunk.prefixes,
        "suffixes": chunk.suffixes,
        "fused": chunk.fused_features,
        "gloss": chunk.gloss,
        "compound": [{"pos": part.category, "lemma": part.stem} for part in chunk.parts],
    }
    return record | {key: value for key, value in classic.items() if value}

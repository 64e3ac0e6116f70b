"""CoNLL-U: a sentence for each utterance, and a multiword token for a word with clitics."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice

from clanmor.chat.item import alternatives
from clanmor.chat.tokens import Kind
from clanmor.export.analysis import AnalysedToken, AnalysedUtterance, Document, Node, Part
from clanmor.export.universal import classic_upos, keyed_features, relation, ud_upos

_SPACE = re.compile(r"[\s\x00-\x1f]+")
_ESCAPES = str.maketrans({"\\": "\\\\", "|": "\\p", "=": "\\e"})


def sentences(document: Document, identifier: str) -> Iterator[str]:
    """`identifier` begins each sentence's id. An utterance with no word is left out."""
    opening = [("newdoc id", document.name)]
    for analysis in document.analyses:
        if all(word.is_mark for word in analysis.words):
            continue
        forms, lines = _token_lines(analysis)
        speaker = document.participant(analysis.utterance.speaker)
        comments = [
            *opening,
            ("sent_id", f"{identifier}-{analysis.number}"),
            ("speaker", speaker.code),
            ("speaker_role", speaker.role),
            ("speaker_age", speaker.age),
            ("time_ms", "_".join(map(str, analysis.time or ()))),
            ("chat", analysis.text),
            ("text", " ".join(forms)),
        ]
        opening = []
        head = (f"# {key} = {_SPACE.sub(' ', value)}" for key, value in comments if value)
        yield "\n".join([*head, *lines, "", ""])


def _token_lines(analysis: AnalysedUtterance) -> tuple[list[str], list[str]]:
    forms, lines = [], []
    nodes = analysis.nodes()
    for words in analysis.spoken_words():
        own = list(islice(nodes, sum(len(word.parts) for word in words)))
        form = _field(words[0].spoken or words[0].token.text)
        target = " ".join(word.target for word in words)
        notes = _token_notes(words, target)
        forms.append(form)
        if len(own) == 1:
            lines.append(_line(own[0], form, notes, analysis.tiers.is_ud))
            continue
        span = f"{own[0].number}-{own[-1].number}"
        lines.append("\t".join([span, form, *"_" * 7, "|".join(notes) or "_"]))
        lines += (_line(node, _field(node.part.form), [], analysis.tiers.is_ud) for node in own)
    return forms, lines


def _token_notes(words: Sequence[AnalysedToken], target: str) -> list[str]:
    token = words[0].token
    notes = [_note("CorrectForm", target)] if token.spoken else []
    if token.kind is Kind.OMITTED:
        notes.append("Omitted=Yes")
    if (readings := len(alternatives(words[0].item))) > 1:
        notes.append(f"Readings={readings}")
    return notes


def _line(node: Node, form: str, notes: list[str], is_ud: bool) -> str:
    columns, own_notes = _morphology(node.part, node.word.is_mark, is_ud)
    arc = "_\t_" if node.head is None else f"{node.head}\t{_field(relation(node.relation))}"
    misc = "|".join(sorted([*notes, *own_notes])) or "_"
    return f"{node.number}\t{form}\t{columns}\t{arc}\t_\t{misc}"


@lru_cache(maxsize=50_000)
def _morphology(part: Part, is_mark: bool, is_ud: bool) -> tuple[str, tuple[str, ...]]:
    """LEMMA, UPOS, XPOS and FEATS, and what is left over for MISC."""
    chunk = part.chunk
    if chunk is None:
        return "_\t_\t_\t_", ()
    category = chunk.category or ""
    lemma, upos, xpos, features = chunk.stem, "PUNCT", category, ""
    notes: dict[str, Sequence[str]] = {}
    if is_mark:
        lemma = part.form
    elif is_ud:
        keyed, notes["OtherFeatures"] = keyed_features(category, chunk.suffixes)
        features = "|".join(f"{key}={keyed[key]}" for key in sorted(keyed, key=str.lower))
        upos = ud_upos(category)
        xpos = "" if upos == category.upper() else category
    else:
        upos = classic_upos(category, bool(chunk.affixes))
        notes = {"Prefixes": chunk.prefixes, "Suffixes": chunk.suffixes}
        notes |= {"Fused": chunk.fused_features, "Gloss": [chunk.gloss or ""]}
    columns = "\t".join(map(_field, (lemma, upos, xpos, features)))
    return columns, tuple(_note(key, ",".join(v)) for key, v in notes.items() if any(v))


def _note(key: str, value: str) -> str:
    return f"{key}={_field(value).translate(_ESCAPES)}"


def _field(text: str) -> str:
    return _SPACE.sub("_", text) or "_"

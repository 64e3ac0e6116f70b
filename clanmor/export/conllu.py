"""CoNLL-U: a sentence for each utterance, and a multiword token for a word with clitics.

The format has no way to leave out a class or a head, and allows one tree only. So what the tiers
lack is filled in with `X` and `dep`, and what UD forbids is mended. Nothing is lost by this: a
head or label that differs from the one on %gra has that one beside it in MISC.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from clanmor.chat.alignment import MARK_CATEGORIES
from clanmor.chat.item import Chunk, alternatives
from clanmor.chat.tokens import Kind
from clanmor.export.analysis import AnalysedToken, AnalysedUtterance, Document, Node, Part
from clanmor.export.universal import classic_upos, universal_labels
from clanmor.stages import Tree
from clanmor.ud.arcs import single_rooted
from clanmor.ud.columns import keyed_features, ud_upos
from clanmor.ud.lawful import mended
from clanmor.ud.laws import EXTERNAL_CLASSES, UdWord, relation_of

_SPACE = re.compile(r"[\s\x00-\x1f]+")
_ESCAPES = str.maketrans({"\\": "\\\\", "|": "\\p", "=": "\\e"})
# Tiers put `Acc` on any noun that is an object. UD allows these languages' nouns no such case.
# A transcript that names no language is English.
_CASELESS = {"", "afr", "cat", "cym", "dan", "eng", "fra", "glg", "heb", "ind", "ita", "jpn", "nld"}
_CASELESS |= {"nor", "por", "spa", "tgl", "tha", "vie", "yue", "zho"}


class _Morphology(NamedTuple):
    word: UdWord
    xpos: str = ""
    notes: tuple[str, ...] = ()
    """What is left over for MISC."""


def sentences(document: Document) -> Iterator[str]:
    """An utterance with no word is left out."""
    opening = [("newdoc id", document.name)]
    for analysis in document.analyses:
        if all(word.is_mark for word in analysis.words):
            continue
        forms, lines = _token_lines(analysis, document.language(analysis))
        speaker = document.participant(analysis.utterance.speaker)
        comments = [
            *opening,
            ("sent_id", f"{document.identifier}-{analysis.number}"),
            ("speaker", speaker.code),
            ("speaker_role", speaker.role),
            ("speaker_age", speaker.age),
            ("time_ms", "_".join(map(str, analysis.time or ()))),
            ("missing", "" if analysis.tree else "tree" if analysis.analysed else "analysis"),
            ("chat", analysis.text),
            ("text", " ".join(forms)),
        ]
        opening = []
        head = (f"# {key} = {_SPACE.sub(' ', value)}" for key, value in comments if value)
        text = "\n".join([*head, *lines, "", ""])
        # The validator takes the replacement character for a fault in our own encoding.
        yield unicodedata.normalize("NFC", text).replace("\ufffd", "?")


def _token_lines(analysis: AnalysedUtterance, language: str) -> tuple[list[str], list[str]]:
    forms, lines = [], []
    rows = _rows(analysis, language)
    for words in analysis.spoken_words():
        own = list(islice(rows, sum(len(word.parts) for word in words)))
        form = _field(words[0].spoken or words[0].token.text)
        token_notes = _token_notes(words)
        forms.append(form)
        if len(own) > 1:
            span = f"{own[0][0].number}-{own[-1][0].number}"
            lines.append("\t".join([span, form, *"_" * 7, "|".join(token_notes) or "_"]))
        for node, columns, notes in own:
            spelt, misc = (_field(node.part.form), []) if own[1:] else (form, token_notes)
            lines.append(
                f"{node.number}\t{spelt}\t{columns}\t_\t{'|'.join(sorted(misc + notes)) or '_'}"
            )
    return forms, lines


def _token_notes(words: Sequence[AnalysedToken]) -> list[str]:
    token = words[0].token
    notes = [_note("CorrectForm", " ".join(word.target for word in words))] if token.spoken else []
    if token.kind is Kind.OMITTED:
        notes.append("Omitted=Yes")
    if (readings := len(alternatives(words[0].item))) > 1:
        notes.append(f"Readings={readings}")
    return notes


def _rows(analysis: AnalysedUtterance, language: str) -> Iterator[tuple[Node, str, list[str]]]:
    """Each node with its columns from LEMMA to DEPREL, and its notes for MISC."""
    nodes, is_ud = list(analysis.nodes()), analysis.tiers.is_ud
    found = [_morphology(node.part, node.word.is_mark, is_ud, language) for node in nodes]
    tree = _tree(analysis.tree, tuple(morphology.word for morphology in found), is_ud)
    fixed = {head for head, label in zip(*tree, strict=True) if relation_of(label) == "FIXED"}
    for node, morphology, head, label in zip(nodes, found, *tree, strict=True):
        external = EXTERNAL_CLASSES.get(relation_of(label)) if node.number in fixed else None
        notes = list(morphology.notes)
        if node.head not in (None, head):
            notes.append(f"GraHead={node.head}")
        if node.relation and (node.relation != label or not is_ud):
            notes.append(_note("GraRel", node.relation))
        deprel = label.lower().replace("-", ":")
        yield node, f"{_columns(morphology, external)}\t{head}\t{deprel}", notes


@lru_cache(maxsize=20_000)
def _tree(given: Tree | None, words: tuple[UdWord, ...], is_ud: bool) -> Tree:
    marks = [word.upos == "PUNCT" for word in words]
    if given is None:
        given = Tree((0,) * len(words), ("DEP",) * len(words))
    if is_ud:
        return mended(words, given)
    rooted = single_rooted(given, marks)
    return Tree(rooted.heads, universal_labels(rooted, [word.upos for word in words]))


@lru_cache(maxsize=50_000)
def _morphology(part: Part, is_mark: bool, is_ud: bool, language: str) -> _Morphology:
    chunk = part.chunk
    if chunk is None:
        return _Morphology(UdWord("PUNCT" if is_mark else "X"))
    category = chunk.category or "" if "|" in part.text else ""
    if is_mark or category in MARK_CATEGORIES:
        return _Morphology(UdWord("PUNCT", part.form), category)
    if is_ud:
        return _ud_morphology(chunk, category, language)
    upos = classic_upos(category, bool(chunk.affixes), language)
    notes = _notes(
        Prefixes=chunk.prefixes,
        Suffixes=chunk.suffixes,
        Fused=chunk.fused_features,
        Gloss=[chunk.gloss or ""],
    )
    return _Morphology(UdWord(upos, chunk.stem), category, notes)


def _ud_morphology(chunk: Chunk, category: str, language: str) -> _Morphology:
    upos = ud_upos(category)
    keyed, others = keyed_features(category, chunk.suffixes)
    if upos in ("NOUN", "PROPN") and keyed.get("Case") == "Acc" and language in _CASELESS:
        others.append(keyed.pop("Case"))
    keyed.pop("ExtPos", None)  # it must agree with the tree, so it is made from that
    word = UdWord(upos, chunk.stem, frozenset(map("=".join, keyed.items())))
    xpos = "" if upos == category.upper() else category
    return _Morphology(word, xpos, _notes(OtherFeatures=others))


@lru_cache(maxsize=50_000)
def _columns(morphology: _Morphology, external_class: str | None) -> str:
    """LEMMA, UPOS, XPOS and FEATS."""
    upos, lemma, features = morphology.word
    if external_class:
        features |= {f"ExtPos={external_class}"}
    listed = "|".join(sorted(features, key=lambda feature: (feature.lower(), feature)))
    return "\t".join(map(_field, (lemma, upos, morphology.xpos, listed)))


def _notes(**lists: Sequence[str]) -> tuple[str, ...]:
    return tuple(_note(key, ",".join(values)) for key, values in lists.items() if any(values))


@lru_cache(maxsize=10_000)
def _note(key: str, value: str) -> str:
    return f"{key}={_field(value).translate(_ESCAPES)}"


def _field(text: str) -> str:
    return _SPACE.sub("_", text) or "_"

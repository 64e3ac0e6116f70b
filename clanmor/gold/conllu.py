"""CoNLL-U treebanks as gold utterances, with their words as a CHAT main line would have them."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from clanmor.errors import Problem, TranscriptError
from clanmor.stages import Items, Tree, Words
from clanmor.storage.files import read_text

_NUMBER = re.compile(r"([0-9]{1,6})(?:([-.])([0-9]{1,6}))?")
_NOT_IN_AN_ITEM = str.maketrans({"-": "–", **dict.fromkeys(" |&#~$^=", "_")})
_TERMINATORS = (".", "?", "!")


class ConlluSentence(NamedTuple):
    line: int
    words: Words
    items: Items
    tree: Tree | None


class _ConlluRow(NamedTuple):
    number: int
    form: str
    lemma: str
    word_class: str
    head: str
    label: str


def read_conllu(
    path: Path, problems: list[Problem], encoding: str | None = None
) -> Iterator[ConlluSentence]:
    """A malformed sentence is added to `problems`, and skipped."""
    block: list[tuple[int, str]] = []
    for number, line in enumerate([*read_text(path, encoding).split("\n"), ""], 1):
        if line.strip() and not line.startswith("#"):
            block.append((number, line))
        elif block and not line.strip():
            try:
                sentence = _sentence(block)
                if sentence.words[1:]:
                    yield sentence
            except TranscriptError as error:
                problems.append(error.problem._replace(path=path))
            block = []


def _sentence(block: list[tuple[int, str]]) -> ConlluSentence:
    tokens: list[tuple[str, list[_ConlluRow]]] = []
    joined_until = 0
    for line, text in block:
        fields = text.split("\t")
        number = _NUMBER.fullmatch(fields[0])
        if len(fields) != 10 or not number or not all(fields[:4]):
            remedy = "Correct it; until then its sentence is skipped."
            raise TranscriptError("this is not a CoNLL-U row of ten fields.", None, line, remedy)
        if number[2] == "-":
            tokens.append((fields[1], []))
            joined_until = int(number[3])
        elif not number[2]:
            node = _ConlluRow(int(number[1]), fields[1], fields[2], fields[3].lower(), *fields[6:8])
            if node.number > joined_until or not tokens:
                tokens.append((node.form, []))
            tokens[-1][1].append(node)
    last = tokens[-1][0] if tokens else ""
    kept = [(form, nodes) for form, nodes in tokens if nodes and _is_spoken(form, nodes)]
    words = [form.replace(" ", "_") for form, _ in kept]
    if kept and _has_sentence_capital(kept[0][1][0]):
        words[0] = words[0].lower()
    end = last if last in _TERMINATORS else "."
    items = ["~".join(map(_chunk, nodes)) for _, nodes in kept]
    tree = _tree([node for _, nodes in kept for node in nodes])
    return ConlluSentence(block[0][0], (*words, end), (*items, end), tree)


def _is_spoken(form: str, nodes: list[_ConlluRow]) -> bool:
    """Of punctuation, a main line keeps only commas and one terminator."""
    return form == "," or nodes[0].word_class != "punct" or any(map(str.isalnum, form))


def _has_sentence_capital(first: _ConlluRow) -> bool:
    return first.word_class != "propn" and not (
        first.form[:1].isupper() and first.form == first.lemma
    )


def _chunk(node: _ConlluRow) -> str:
    lemma = node.form if node.lemma == "_" else node.lemma
    return "cm|cm" if node.form == "," else f"{node.word_class}|{lemma.translate(_NOT_IN_AN_ITEM)}"


def _tree(nodes: list[_ConlluRow]) -> Tree | None:
    places = {"0": 0} | {str(node.number): place for place, node in enumerate(nodes, 1)}
    if not all(node.head in places for node in nodes):
        return None
    heads = [places[node.head] for node in nodes]
    labels = [node.label.upper().replace(":", "-") for node in nodes]
    return Tree((*heads, heads.index(0) + 1), (*labels, "PUNCT")) if 0 in heads else None

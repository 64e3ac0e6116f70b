"""The Universal Dependencies treebank of child-adult talk, as constraints on the current scheme."""

import tarfile
from collections.abc import Iterator
from pathlib import Path

from clanmor.stages import Tree
from recipes.english.eve import POSSESSIVE
from recipes.english.labels import Chunk, Source, Wanted, tags
from recipes.english.nodes import Unconvertible, build, without_node
from recipes.english.treebank_tags import wanted_chunk

# CHAT keeps these off the tiers, as retracings and fillers.
DISFLUENT = tags("reparandum goeswith dep orphan")
FILLERS = tags("um uh er erm xxx yyy www")


def read_treebank(archive: Path) -> dict[str, list[Source]]:
    """The sentences of each child in the training part."""
    children = {}
    with tarfile.open(archive) as files:
        for member in sorted(files.getmembers(), key=lambda member: member.name):
            if member.name.startswith("train/") and (file := files.extractfile(member)):
                children[Path(member.name).stem] = list(sentences(file.read().decode("utf-8")))
    return children


def sentences(conllu: str) -> Iterator[Source]:
    """Each sentence that could stand on a main line."""
    for block in conllu.split("\n\n"):
        rows = [line.split("\t") for line in block.splitlines() if line[:1].isdigit()]
        try:
            yield _source([row for row in rows if "." not in row[0]])
        except Unconvertible:
            continue


def _source(rows: list[list[str]]) -> Source:
    tokens = [row for row in rows if row[0].isdigit()]
    if len(tokens) < 2 or tokens[-1][1] not in (".", "?", "!"):
        raise Unconvertible
    if any(row[7] in DISFLUENT or row[1].lower() in FILLERS for row in tokens):
        raise Unconvertible
    tree = Tree(tuple(int(row[6]) for row in tokens), tuple(row[7] for row in tokens))
    # A node's tag is its universal class, its stem the spelling, its inflection the Penn tag.
    nodes = build([Chunk(row[3], row[1].lower(), frozenset({row[4]})) for row in tokens], tree)
    words, possessives = [], []
    wanted: list[tuple[Wanted, ...]] = []
    for form, span in _words(rows):
        words.append(form)
        if len(span) == 2 and nodes[span[1]].tag == "PART" and nodes[span[1]].label == "case":
            wanted.append((POSSESSIVE,))
            possessives.append(span[1])
        else:
            wanted.append(tuple(wanted_chunk(nodes[at], tokens[at][2].lower()) for at in span))
    for position in reversed(possessives):
        tree = without_node(tree, position)
    if not all(word[0].isalpha() for word in words[:-1]):
        raise Unconvertible
    if not _keeps_capital(words[0], tokens[0][3]):
        words[0] = words[0].lower()
    return Source(tuple(words), (*wanted[:-1], (Wanted(frozenset({""})),)), tree)


def _words(rows: list[list[str]]) -> Iterator[tuple[str, range]]:
    """Each written word with the positions of its tokens."""
    covered = 0
    for number, form, *_ in rows:
        first, _, last = number.partition("-")
        if int(first) > covered:
            covered = int(last or first)
            yield form, range(int(first) - 1, covered)


def _keeps_capital(word: str, word_class: str) -> bool:
    return word_class == "PROPN" or word.split("'")[0] == "I"

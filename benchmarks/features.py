"""Our UD features against a treebank's, through the CoNLL-U export."""

import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.reference import clanmor

# Both schemes have these. Ours marks no gender, voice or polarity.
FEATURES = ("VerbForm", "Mood", "Tense", "Person", "Number", "Case", "PronType", "Definite")

_Word = tuple[str, dict[str, str]]
"""A word's class and features."""


def feature_accuracy(treebank: Path, tagged: Path, scratch: Path) -> dict[str, float]:
    """For each feature, the percentage of values that agree, where both give the word one.

    `covered` is the percentage of the treebank's values for which we give any.
    """
    exported = Path(tempfile.mkdtemp(dir=scratch))
    clanmor("export", tagged, "--to", "conllu", "--out", exported, folder=scratch)
    gold, ours = _sentences(treebank), _sentences(exported)
    wanted, given, right = Counter[str](), Counter[str](), Counter[str]()
    for text, words in ours.items():
        if len(gold.get(text, ())) != len(words):
            continue
        for (gold_class, features), (word_class, found) in zip(gold[text], words, strict=True):
            for name in features.keys() & FEATURES if gold_class == word_class else ():
                wanted[name] += 1
                given[name] += name in found
                right[name] += found.get(name) == features[name]
    figures = {name: 100 * right[name] / given[name] for name in FEATURES}
    figures["all"] = 100 * right.total() / given.total()
    figures["covered"] = 100 * given.total() / wanted.total()
    return {name: round(figure, 1) for name, figure in figures.items()}


def _sentences(folder: Path) -> dict[str, list[_Word]]:
    """By their text, in lower case and without spaces."""
    found = {}
    for path in sorted(folder.glob("*.conllu")):
        for block in path.read_text("utf-8").split("\n\n"):
            lines = block.splitlines()
            text = "".join(line.partition("=")[2] for line in lines if line.startswith("# text ="))
            rows = [line.split("\t") for line in lines if line.partition("\t")[0].isdigit()]
            found["".join(text.lower().split())] = [(row[3], _features(row[5])) for row in rows]
    return found


def _features(field: str) -> dict[str, str]:
    return dict(pair.split("=", 1) for pair in field.split("|") if "=" in pair)

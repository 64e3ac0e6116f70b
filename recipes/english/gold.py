"""The three bodies of labelled speech. Only their `train` parts are ever opened."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from clanmor.gold.reader import read_gold
from recipes.english.adult import adult_source, corrected
from recipes.english.eve import eve_source
from recipes.english.labels import Parsed, Source
from recipes.english.treebank import read_treebank

# The tests ask for these, to see that their constructions are learnt from other sentences.
WITHHELD = (
    "the tap's dripping .",
    "who else is here ?",
    "is that your ball ?",
    "look at that .",
    "Mommy's shoe .",
    "we're eating .",
    "gotta go .",
)
# So are these samples of errors that earlier models made.
MISTAKEN = (
    "you have a go .",
    "ta , Mummy .",
    "I took a selfie .",
    "throw it in the trash can .",
    "baby sleep .",
    "I'm a tell him .",
    "go check whether the rice is ready .",
    "neither the pink one nor the blue one fits well .",
    "he's got a kite .",
    "he'd gone .",
    "the dog and the bunny are on a picnic .",
    "Adam go ahead and tell me .",
    "he gets really mad .",
)


class Inputs(NamedTuple):
    """Places in the data folder."""

    adult: str = "gold/eng/train"
    eve: str = "gold/eve/train"
    treebank: str = "gold/ud/conllu.tar.xz"


NEEDED = Inputs()


class Gold(NamedTuple):
    adult_trees: list[Parsed]
    adult: list[Source]
    eve: list[Source]
    treebank: list[Source]


def load_gold(data: Path, leave_out: Iterable[str] = ()) -> Gold:
    """`leave_out` names files, or children of the treebank, to keep for evaluation."""
    left_out = set(leave_out)
    gold = Gold([], [], [], [])
    for path, _, _, words, items, tree, _ in read_gold([data / NEEDED.adult]).utterances:
        if words and path and path.stem not in left_out:
            items, tree = corrected(items, tree)
            gold.adult.append(adult_source(words, items, tree))
            gold.adult_trees.extend([Parsed(words, items, tree)] if tree else [])
    for path, _, _, words, items, tree, _ in read_gold([data / NEEDED.eve]).utterances:
        if words and path and path.stem not in left_out:
            gold.eve.append(eve_source(words, items, tree))
    for child, sources in read_treebank(data / NEEDED.treebank).items():
        gold.treebank.extend(sources if child not in left_out else [])
    return gold


def is_withheld(words: Iterable[str]) -> bool:
    return " ".join(words) in WITHHELD + MISTAKEN

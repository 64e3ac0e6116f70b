"""The English gold in the UD scheme. Only `train` and `written` parts are ever opened."""

import re
from pathlib import Path
from random import Random
from typing import NamedTuple

from clanmor.gold.reader import GoldUtterance
from clanmor.gold.usable import tree_problem
from recipes.english.constructions import ud_constructions
from recipes.english.conventions import reconciled, treebank_text
from recipes.english.gold import NEEDED, is_withheld
from recipes.english.labels import Parsed
from recipes.english.rare_readings import rare_readings

ADULT_TREEBANKS = "gold/ud-adult/conllu.tar.xz"
_SPEAKABLE = re.compile(r"[A-Za-z][A-Za-z']*|[,.?!]")
_WRITTEN_LENGTHS = range(5, 41)


class UdGold(NamedTuple):
    children: list[GoldUtterance]
    adults: list[GoldUtterance]
    learners: list[GoldUtterance]
    written: list[GoldUtterance]
    """Those sentences that could have been spoken."""
    variants: list[GoldUtterance]


def load_ud_gold(data: Path) -> UdGold:
    children = _part(data / NEEDED.treebank, "train/")
    adults, learners, written = (
        _part(data / ADULT_TREEBANKS, prefix)
        for prefix in ("train/GUM", "train/en_esl", "written/")
    )
    written = [utterance for utterance in written if _is_speakable(utterance)]
    natural = [
        Parsed(utterance.words, utterance.items, utterance.tree)
        for utterance in children + adults + written
        if utterance.words and utterance.tree and not tree_problem(utterance)
    ]
    made = [*ud_constructions(natural, Random(0)), *rare_readings(natural, Random(0))]
    variants = [
        GoldUtterance(None, 0, "", *parsed) for parsed in made if not is_withheld(parsed.words)
    ]
    return UdGold(children, adults, learners, written, variants)


def _part(archive: Path, prefix: str) -> list[GoldUtterance]:
    gold = reconciled(treebank_text(archive, prefix))
    return [utterance for utterance in gold if not is_withheld(utterance.words or ())]


def _is_speakable(utterance: GoldUtterance) -> bool:
    words = utterance.words or ()
    is_shouted = any(word.isupper() and len(word) > 2 for word in words)
    return (
        len(words) in _WRITTEN_LENGTHS and all(map(_SPEAKABLE.fullmatch, words)) and not is_shouted
    )

"""Reading all that the Spanish models learn from. No held-out file is among it."""

import re
from pathlib import Path
from typing import NamedTuple

from clanmor.gold.reader import read_gold
from clanmor.stages import Items, Words
from lex.spanish import corpora
from recipes.spanish.tokens import Parse
from recipes.spanish.treebank import treebank_parses

NEEDED = (corpora.GOLD, corpora.TREEBANK, corpora.RAW)
_GLOSS = re.compile(r"=[^~$^]*")


class SpanishSources(NamedTuple):
    gold: list[tuple[Words, Items]]
    """Tagged transcripts, without their glosses."""
    treebank: list[Parse]
    raw: list[Words]


def read_sources(data: Path) -> SpanishSources:
    gold = [
        (utterance.words, tuple(_GLOSS.sub("", item) for item in utterance.items))
        for utterance in read_gold([data / corpora.GOLD]).utterances
        if utterance.words
    ]
    with corpora.unpacked(data / corpora.TREEBANK, "train", ".conllu") as files:
        treebank = list(treebank_parses(read_gold(files).utterances))
    return SpanishSources(gold, treebank, [line for line in corpora.raw_utterances(data) if line])

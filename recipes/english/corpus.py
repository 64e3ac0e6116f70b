"""Words that the gold hardly has, labelled where CLAN and a first model agree on the corpus.

CLAN's tagger looks at neighbouring tags and the first model mostly at words, so they seldom make
the same mistake. Common words are left alone: there CLAN's errors are systematic.
"""

import tarfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random

from clanmor.chat.mainline import words
from clanmor.chat.transcript import from_bytes
from clanmor.post.native import NativeTagger
from clanmor.stages import Items, Words
from clanmor.training.tagger import Example
from recipes.english.gold import is_withheld
from recipes.english.labels import chunks
from recipes.english.tagging import Analyse

ENOUGH = 20
WEIGHT = 0.5


def read_corpus(archive: Path) -> dict[Words, Items]:
    """Each distinct utterance with CLAN's %mor."""
    tiers = {}
    with tarfile.open(archive) as files:
        for member in files:
            if member.name.endswith(".cha") and (file := files.extractfile(member)):
                for utterance in from_bytes(file.read(), member.name).utterances:
                    if items := utterance.items("%mor"):
                        tiers[words(utterance.main)] = items
    return {said: items for said, items in tiers.items() if len(said) == len(items)}


def agreed_examples(
    corpus: dict[Words, Items], gold: Sequence[Example], analyse: Analyse, tagger: NativeTagger
) -> Iterator[Example]:
    """Utterances that bring each ambiguous word up to ENOUGH labelled uses."""
    seen = Counter(
        word for e in gold for word, target in zip(e.words, e.targets, strict=True) if target
    )
    sentences = [analyse(said) for said in corpus if len(said) > 2 and not is_withheld(said)]
    sentences = [
        sentence
        for sentence in sentences
        if any("^" in item and seen[word] < ENOUGH for word, item in zip(*sentence, strict=True))
    ]
    Random(0).shuffle(sentences)
    for (said, items), tagged in zip(sentences, tagger.tag(sentences), strict=True):
        targets = [
            (ours,) if "^" in item and seen[word] < ENOUGH and _agree(ours, clans) else ()
            for word, item, ours, clans in zip(said, items, tagged.items, corpus[said], strict=True)
        ]
        if any(targets):
            seen.update(word for word, target in zip(said, targets, strict=True) if target)
            yield Example(said, items, targets, WEIGHT)


def _agree(ours: str, clans: str) -> bool:
    return [chunk.tag for chunk in chunks(ours)] == [chunk.tag for chunk in chunks(clans)]

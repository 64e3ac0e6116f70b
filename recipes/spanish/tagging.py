"""What the classic tagger learns from: the gold, and three sources that leave choices open."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from random import Random

from clanmor.stages import Items, Words
from clanmor.training.tagger.examples import TaggerExample
from clanmor.training.tagger.trainer import closest_readings
from recipes.spanish.clues import narrowed, usual_openers
from recipes.spanish.treebank import Aligned, Analyse

GOLD_WEIGHT = 3.0
OTHER_WEIGHT = 0.5
RAW_UTTERANCES = 30_000
_LONGEST = 30


def gold_examples(gold: Iterable[tuple[Words, Items]], analyse: Analyse) -> Iterator[TaggerExample]:
    """The gold has `co|niña` even in `una niña`. A reading so ruled out is not taught."""
    for words, items in gold:
        sentence = analyse(words)
        targets = [
            possible
            if item.startswith("co|") and item not in possible and "^" in offered
            else closest_readings(offered, item)
            for offered, item, possible in zip(
                sentence.items, items, narrowed(sentence), strict=True
            )
        ]
        yield TaggerExample(*sentence, targets, GOLD_WEIGHT)


def tree_examples(
    trees: Iterable[Aligned], analyse: Analyse, weight: float, domain: str = ""
) -> Iterator[TaggerExample]:
    """Without commas, which most transcripts lack."""
    for parse, readings in trees:
        kept = [pair for pair in zip(parse.words, readings, strict=True) if pair[0] != ","]
        sentence = analyse(tuple(word for word, _ in kept))
        yield TaggerExample(*sentence, [found for _, found in kept], weight, domain)


def raw_examples(raw: Sequence[Words], analyse: Analyse, random: Random) -> Iterator[TaggerExample]:
    """Untagged text shows how common each lexeme is, and which tags stand where."""
    openers = usual_openers(map(analyse, raw))
    counts = Counter(raw)
    lines = distinct_lines(raw, random)
    for words in sorted(lines, key=lambda words: counts[words] < 3)[:RAW_UTTERANCES]:
        sentence = analyse(words)
        weight = OTHER_WEIGHT * counts[words] ** 0.5
        yield TaggerExample(*sentence, narrowed(sentence, openers), weight)


def distinct_lines(raw: Iterable[Words], random: Random) -> list[Words]:
    """The finished utterances, shuffled."""
    lines = sorted({words for words in raw if 1 < len(words) <= _LONGEST and words[-1] in ".?!"})
    random.shuffle(lines)
    return lines

"""The UD trees over classic items from which both parsers learn."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from clanmor.chat.item import chunks, is_unknown
from clanmor.stages import Parser, Tagger, Words
from clanmor.tagger.native.tagger import NativeTagger
from recipes.spanish import silver, variants
from recipes.spanish.tagging import distinct_lines
from recipes.spanish.tokens import MARKS, VERBS, Parse
from recipes.spanish.treebank import Aligned, Analyse

SPEECH_WEIGHT = 3.0
SILVER_WEIGHT = 0.7
RAW_UTTERANCES = 80_000
SILVER_TREES = 20_000
RUN_ONS = 4_500
# The share that is kept of the utterances with no subject, object or adjective to learn from.
_PLAIN_SHARE = 0.25
_WITH_FILLER = 0.15
_INVERTED = 0.3
_ADDRESSED = 0.06
_AT_ONCE = 4000


class WeightedParse(NamedTuple):
    parse: Parse
    weight: float


def resolved(trees: Sequence[Aligned], analyse: Analyse, tagger: NativeTagger) -> list[Parse]:
    """Each word gets the likeliest of the readings that its label allows."""
    rankings = tagger.probabilities([analyse(tree.parse.words) for tree in trees])
    for (parse, readings), ranked in zip(trees, rankings, strict=True):
        for links, allowed, ranking in zip(parse.by_word(), readings, ranked, strict=False):
            best = next((reading for reading, _ in ranking if reading in allowed), None)
            for link, chunk in zip(links, chunks(best), strict=True) if best else ():
                link.chunk = chunk
    return [tree.parse for tree in trees]


def written_trees(treebank: Sequence[Parse], random: Random) -> Iterator[WeightedParse]:
    for parse in treebank:
        for variant in (variants.spoken(parse, random), *variants.shortened(parse, random)):
            if variant:
                yield WeightedParse(variant, 1)


def silver_trees(
    raw: Sequence[Words], analyse: Analyse, tagger: Tagger, teacher: Parser, random: Random
) -> list[WeightedParse]:
    """Raw utterances as the teacher parses them, some reordered or strung together."""
    # Long lines, which have more to teach, are likelier to come first.
    lines = sorted(distinct_lines(raw, random), key=lambda words: random.expovariate(len(words)))
    sentences = map(analyse, lines[:RAW_UTTERANCES])
    known = [s for s in sentences if not any(map(is_unknown, s.items))]
    tiers = [(s.words, tagged.items) for s, tagged in zip(known, tagger.tag(known), strict=True)]
    parses = [
        (random.random() < _INVERTED and variants.inverted(parse)) or parse
        for start in range(0, len(tiers), _AT_ONCE)
        for parse in silver.labelled(tiers[start : start + _AT_ONCE], teacher)
        if _has_arguments(parse) or random.random() < _PLAIN_SHARE
    ]
    clauses = list(filter(_is_statement, parses[SILVER_TREES:]))
    chosen = parses[:SILVER_TREES]
    while len(clauses) > 4 and len(chosen) < SILVER_TREES + RUN_ONS:
        parts = [clauses.pop() for _ in range(random.choice((2, 2, 3, 4)))]
        chosen.append(variants.run_on(parts, random))
    chosen = [
        variants.with_filler(parse, random)
        if _is_statement(parse) and random.random() < _WITH_FILLER
        else parse
        for parse in chosen
    ]
    chosen = [variants.addressed(p, random) if random.random() < _ADDRESSED else p for p in chosen]
    return [WeightedParse(variants.set_off(parse, random), SILVER_WEIGHT) for parse in chosen]


def _has_arguments(parse: Parse) -> bool:
    classes = ("n", "n:prop", "adj", "pro:dem", "pro:indef", "pro:sub")
    return any(x.role in ("nsubj", "obj", "amod") and x.tag in classes for x in parse.links)


def _is_statement(parse: Parse) -> bool:
    has_marks = any(link.tag in MARKS for link in parse.links)
    return parse.terminator == "." and parse.root.tag in VERBS and not has_marks

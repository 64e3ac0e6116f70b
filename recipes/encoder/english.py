"""The bundled English's material: all its gold in both schemes, and how often each is shown."""

from functools import cache
from pathlib import Path

from clanmor.encoder.file import CLASSIC, UD
from clanmor.grammar.folder import GrammarFolder
from recipes.encoder.material import Choices, Material, Parse, offered_readings
from recipes.english.conventions import treebank_text
from recipes.english.gold import load_gold
from recipes.english.material import prepare
from recipes.english.treebank import sentences
from recipes.english.ud_gold import ADULT_TREEBANKS, load_ud_gold

# Showings in an epoch. The adults' classic gold is small and defines its scheme.
ADULT_SHARE, ADULT_UD_SHARE, CHILD_SHARE, EVE_SHARE = 1.7, 1.1, 0.8, 0.9
LEARNER_SHARE, WRITTEN_SHARE, VARIANT_SHARE, CONSTRUCTION_SHARE = 0.5, 0.3, 0.25, 0.5


def english_material(data: Path, grammar: GrammarFolder) -> Material:
    material = Material()
    _add_classic(material, data, grammar)
    gold, drafts = load_ud_gold(data), grammar.ud_scheme.drafts
    material.add_gold(gold.children, UD, drafts, CHILD_SHARE)
    material.add_gold(gold.adults, UD, drafts, ADULT_UD_SHARE)
    material.add_gold(gold.learners, UD, drafts, LEARNER_SHARE, rough=True)
    material.add_gold(gold.written, UD, drafts, WRITTEN_SHARE)
    material.add_gold(gold.variants, UD, drafts, CONSTRUCTION_SHARE)
    return material


def _add_classic(material: Material, data: Path, grammar: GrammarFolder) -> None:
    gold = load_gold(data)
    gold.treebank.extend(sentences(treebank_text(data / ADULT_TREEBANKS, "train/GUM")))
    prepared = prepare(gold, cache(grammar.lexicon.sentence))
    for words, items, targets, _, domain in prepared.examples:
        choices = Choices(
            CLASSIC, offered_readings(items), tuple(map(tuple, targets)), bool(domain)
        )
        material.add(words, choices, VARIANT_SHARE if domain else EVE_SHARE)
    parts = (prepared.adult, ADULT_SHARE), (prepared.eve, EVE_SHARE), (prepared.treebank, 0.0)
    for part, share in parts:
        for words, items, tree in part:
            material.add(words, Parse(CLASSIC, items, tree, part is prepared.treebank), share)
    for words, items, tree in prepared.constructions:
        material.add(words, Parse(CLASSIC, items, tree))
        material[words].share = CONSTRUCTION_SHARE

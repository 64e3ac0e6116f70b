"""From the gold to what the trainers are given."""

from collections.abc import Iterable
from random import Random
from typing import NamedTuple

from clanmor.stages import Items, Tree
from clanmor.training.tagger.trainer import TaggerExample, train_tagger
from recipes.english.constructions import classic_constructions
from recipes.english.eve_trees import convert_eve_tree
from recipes.english.gold import Gold, is_withheld
from recipes.english.labels import Parsed, Source, wanted_like
from recipes.english.parsing import converted, plausible
from recipes.english.rare_readings import rare_readings
from recipes.english.rearranged import rearrangements
from recipes.english.tagging import Analyse, examples, fits_grammar, resolve
from recipes.english.treebank_trees import convert_treebank_tree
from recipes.english.variants import contractions, with_marks

# Against Eve's utterances: the adults' define the scheme; the treebank's and variants are rougher.
ADULT_WEIGHT = 4.0
ADULT_TREE_WEIGHT = 2.0
DERIVED_WEIGHT = 0.5
SHARE_WITH_MARKS = 0.4
FIRST_EPOCHS = 3


class Material(NamedTuple):
    examples: list[TaggerExample]
    """For the native tagger."""
    adult: list[Parsed]
    eve: list[Parsed]
    treebank: list[Parsed]
    """With the variants that have trees of their own."""
    constructions: list[Parsed]
    """Made-up utterances of kinds that the gold lacks."""

    def weighted_trees(self) -> list[tuple[Items, Tree, float]]:
        parts = (
            (self.adult, ADULT_TREE_WEIGHT),
            (self.eve + self.constructions, 1),
            (self.treebank, DERIVED_WEIGHT),
        )
        return [(items, tree, weight) for part, weight in parts for _, items, tree in part]


def prepare(gold: Gold, analyse: Analyse) -> Material:
    treebank = [source for source in gold.treebank if fits_grammar(source, analyse)]
    exact = examples(gold.adult, analyse, ADULT_WEIGHT) + examples(gold.eve, analyse)
    # A first model settles the choices that the other schemes leave open.
    first = train_tagger(exact, epochs=FIRST_EPOCHS).tagger
    eve_tiers, treebank_tiers = (resolve(part, analyse, first) for part in (gold.eve, treebank))
    eve_trees = list(converted(gold.eve, eve_tiers, convert_eve_tree))
    treebank_trees = list(converted(treebank, treebank_tiers, convert_treebank_tree))
    sound = set(plausible(eve_trees + treebank_trees, gold.adult_trees))
    eve_trees, treebank_trees = (
        [parsed for parsed in trees if parsed in sound and not is_withheld(parsed.words)]
        for trees in (eve_trees, treebank_trees)
    )
    natural = gold.adult_trees + eve_trees + treebank_trees
    made = [*_marked(treebank_trees), *rearrangements(natural, Random(0))]
    made = [parsed for parsed in made if not is_withheld(parsed.words)]
    lacking = [*classic_constructions(natural, Random(0)), *rare_readings(natural, Random(0))]
    lacking = [parsed for parsed in lacking if not is_withheld(parsed.words)]
    variants = [
        *(short for source in gold.adult + gold.eve + treebank for short in contractions(source)),
        *(Source(words, tuple(map(wanted_like, items)), tree) for words, items, tree in made),
    ]
    sources = [
        Source(words, tuple(map(wanted_like, items)), tree) for words, items, tree in lacking
    ]
    return Material(
        [
            *exact,
            *examples(treebank, analyse, DERIVED_WEIGHT, "treebank"),
            *examples(variants, analyse, DERIVED_WEIGHT, "variants"),
            *examples(sources, analyse),
        ],
        [parsed for parsed in gold.adult_trees if not is_withheld(parsed.words)],
        eve_trees,
        treebank_trees + made,
        lacking,
    )


def _marked(trees: Iterable[Parsed]) -> list[Parsed]:
    random = Random(0)
    chosen = (parsed for parsed in trees if random.random() < SHARE_WITH_MARKS)
    return [marked for parsed in chosen if (marked := with_marks(parsed, random))]

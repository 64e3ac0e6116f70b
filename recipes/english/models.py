"""Training the four models and putting them in the grammar folder."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from clanmor.grammar.folder import PARSER_FILES, TAGGER_FILES, GrammarFolder
from clanmor.parser.megrasp.model import write_weights
from clanmor.tagger.post.database import Database, save_database
from clanmor.training.megrasp.trainer import train_megrasp
from clanmor.training.parser.trainer import train_parser
from clanmor.training.post import trainer as posttrain
from clanmor.training.tagger.trainer import gold_example, train_tagger
from recipes.english.gold import Gold
from recipes.english.labels import Parsed
from recipes.english.material import prepare

PARSER_EPOCHS = 8
# The mean of several taggers errs less, and is no slower.
TAGGER_MARGINS = (1, 2, 3)
# Of the encoder's labels, against Eve's gold.
TAUGHT_ADULT_WEIGHT, TAUGHT_RAW_WEIGHT, TAUGHT_TREE_WEIGHT = 1.5, 0.5, 0.7
# POST tells readings apart by category and by these affixes and stems. CLAN garbles a word whose
# clitics are made of features alone, so 3S, have, do and to are left out: that's, hafta, gonna.
POST_FEATURES = (
    "PL PAST PASTP PRESP POSS ZERO COND be get go that this what there like so one "
    "all her more no as about up out on in too right"
)
# POST knows no weights, so the adults' gold is counted several times.
POST_ADULT_REPEATS = 3
# MEGRASP is slow to train and gains little from more.
MEGRASP_TREEBANK_STEP = 3


class Taught(NamedTuple):
    """What the encoder has labelled, for the native models."""

    adult: list[Parsed]
    raw: list[Parsed]


def build_models(
    gold: Gold, taught: Taught, grammar: GrammarFolder, say: Callable[[str], None]
) -> None:
    """No model is replaced until all four are trained."""
    analyse = cache(grammar.lexicon.sentence)
    say("Converting the gold")
    material = prepare(gold, analyse)
    examples = material.examples + [
        gold_example(analyse(words), items, weight, "taught")
        for part, weight in ((taught.adult, TAUGHT_ADULT_WEIGHT), (taught.raw, TAUGHT_RAW_WEIGHT))
        for words, items, _ in part
    ]
    say(f"Training the native tagger on {len(examples):,} utterances")
    tagger = train_tagger(examples, margins=TAGGER_MARGINS).tagger
    trees = material.weighted_trees()
    trees += ((items, tree, TAUGHT_TREE_WEIGHT) for _, items, tree in taught.adult + taught.raw)
    say(f"Training the native parser on {len(trees):,} trees")
    parser = train_parser(trees, epochs=PARSER_EPOCHS)
    say("Training POST and MEGRASP")
    children = material.eve + material.treebank + material.constructions
    database = _train_post(material.adult * POST_ADULT_REPEATS + children, grammar)
    classic = material.adult + material.eve + material.treebank[::MEGRASP_TREEBANK_STEP]
    megrasp = train_megrasp(dict.fromkeys((parsed.items, parsed.tree) for parsed in classic))

    # The classic models go first: users are warned of one that is newer than the native one.
    native_tagger, classic_tagger = _paths(grammar, TAGGER_FILES)
    native_parser, classic_parser = _paths(grammar, PARSER_FILES)
    save_database(database, classic_tagger)
    write_weights(megrasp.weights, classic_parser)
    tagger.save(native_tagger)
    parser.save(native_parser)


def _train_post(utterances: list[Parsed], grammar: GrammarFolder) -> Database:
    tiers = [grammar.lexicon.sentence(parsed.words).items for parsed in utterances]
    tiers = grammar.prepost.apply(tiers) if grammar.prepost else tiers
    pairs = zip(tiers, utterances, strict=True)
    examples = (posttrain.PostExample(mor, parsed.items) for mor, parsed in pairs)
    return posttrain.fit(examples, POST_FEATURES.split())


def _paths(grammar: GrammarFolder, names: tuple[str, str]) -> list[Path]:
    return [grammar.path / name for name in names]

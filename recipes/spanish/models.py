"""Training the four models and putting them in the grammar folder."""

from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from clanmor.grammar.folder import PARSER_FILES, TAGGER_FILES, UD_PARSER, UD_TAGGER, GrammarFolder
from clanmor.stages import Items, Tree
from clanmor.storage.files import write_atomically
from clanmor.tagger.native.tagger import NativeTagger
from clanmor.training.parser.trainer import train_parser
from clanmor.training.tagger.examples import TaggerExample
from clanmor.training.tagger.trainer import train_tagger
from recipes.spanish import parsing, tagging, universal
from recipes.spanish.classic import to_classic
from recipes.spanish.parsing import SPEECH_WEIGHT, WeightedParse
from recipes.spanish.sources import SpanishSources
from recipes.spanish.speech import speech_parses
from recipes.spanish.teacher import teacher
from recipes.spanish.treebank import Analyse, aligned

SEED = 0
TAGGER_EPOCHS = 3
FIRST_PARSER_EPOCHS = 2
PARSER_EPOCHS = 5
_JOBS = 3

TrainingTree = tuple[Items, Tree, float]
Say = Callable[[str], None]


def build_models(
    sources: SpanishSources, grammar: GrammarFolder, checkpoint: Path, say: Say
) -> None:
    """No model is replaced until all four are trained."""
    tagger, trees = tagger_and_trees(sources, cache(grammar.lexicon.sentence), checkpoint, say)
    say(f"Training the parser, and the models for --ud, on {len(trees):,} trees")
    drafts = cache(grammar.ud_scheme.drafts.sentence)
    with TemporaryDirectory() as scratch, ProcessPoolExecutor(_JOBS) as pool:
        folder = Path(scratch)
        tagger.save(folder / TAGGER_FILES[0])
        examples = [universal.tagger_example(parse, drafts, weight) for parse, weight in trees]
        jobs = [
            pool.submit(_save_parser, classic_trees(trees), folder / PARSER_FILES[0]),
            pool.submit(_save_parser, ud_trees(trees, drafts), folder / UD_PARSER),
            pool.submit(_save_tagger, examples, folder / UD_TAGGER),
        ]
        for job in jobs:
            job.result()
        for path in sorted(folder.iterdir()):
            write_atomically(grammar.path / path.name, path.read_bytes())


def tagger_and_trees(
    sources: SpanishSources, analyse: Analyse, checkpoint: Path, say: Say
) -> tuple[NativeTagger, list[WeightedParse]]:
    random = Random(SEED)
    treebank = [found for parse in sources.treebank if (found := aligned(parse, analyse))]
    speech = list(speech_parses(analyse))
    examples = [
        *tagging.gold_examples(sources.gold, analyse),
        *tagging.tree_examples(treebank, analyse, tagging.OTHER_WEIGHT, "treebank"),
        *tagging.tree_examples(speech, analyse, 1),
        *tagging.raw_examples(sources.raw, analyse, random),
    ]
    say(f"Training the tagger on {len(examples):,} utterances")
    tagger = train_tagger(examples, seed=SEED, epochs=TAGGER_EPOCHS).tagger
    trees = list(parsing.written_trees(parsing.resolved(treebank, analyse, tagger), random))
    trees += (WeightedParse(parse, SPEECH_WEIGHT) for parse, _ in speech)
    say(f"Training a first parser, and the encoder, on {len(trees):,} trees")
    written = [(parse.items, parse.tree, weight) for parse, weight in trees]
    first = train_parser(written, seed=SEED, epochs=FIRST_PARSER_EPOCHS)
    labeller = teacher(trees, analyse, first, checkpoint, say)
    say("Labelling the raw text")
    return tagger, trees + parsing.silver_trees(sources.raw, analyse, tagger, labeller, random)


def classic_trees(trees: Sequence[WeightedParse]) -> list[TrainingTree]:
    converted = ((to_classic(parse), weight) for parse, weight in trees)
    return [(parse.items, parse.tree, weight) for parse, weight in converted if parse]


def ud_trees(trees: Sequence[WeightedParse], drafts: Analyse) -> list[TrainingTree]:
    return [
        (items, parse.tree, weight)
        for parse, weight in trees
        if (items := universal.draft_items(parse, drafts))
    ]


def _save_parser(examples: list[TrainingTree], path: Path) -> None:
    train_parser(examples, seed=SEED, epochs=PARSER_EPOCHS).save(path)


def _save_tagger(examples: list[TaggerExample], path: Path) -> None:
    train_tagger(examples, seed=SEED, epochs=TAGGER_EPOCHS).tagger.save(path)

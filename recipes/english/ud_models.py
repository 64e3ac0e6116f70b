"""Training the default tagger and parser for --ud, on the gold and on the encoder's labels."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from clanmor.chat.item import chunks
from clanmor.gold.reader import GoldUtterance
from clanmor.gold.usable import tagged_sentences, tree_problem
from clanmor.grammar.folder import UD_PARSER, UD_TAGGER, GrammarFolder
from clanmor.stages import Items, Sentence, Tree
from clanmor.training.parser.trainer import train_parser
from clanmor.training.tagger.trainer import TaggerExample, TrainedTagger, train_tagger
from clanmor.training.ud import tagger_example
from clanmor.ud.scheme import Scheme, chosen_drafts
from recipes.english.labels import Parsed
from recipes.english.ud_gold import UdGold

TAGGER_EPOCHS, PARSER_EPOCHS = 4, 5
# Against the children's and adults' gold.
ROUGH_WEIGHT, TAUGHT_WEIGHT = 0.5, 0.7


class Lesson(NamedTuple):
    sentence: Sentence
    example: TaggerExample
    drafts: Items
    tree: Tree | None


def build_ud_models(
    gold: UdGold, taught: Iterable[Parsed], grammar: GrammarFolder, say: Callable[[str], None]
) -> None:
    """Neither model is replaced until both are trained."""
    scheme = grammar.ud_scheme
    lessons = [
        *_lessons(gold.children + gold.adults, scheme, 1.0),
        *_lessons(gold.learners, scheme, ROUGH_WEIGHT, "learners"),
        *_lessons(gold.written + gold.variants, scheme, ROUGH_WEIGHT),
        *_lessons([GoldUtterance(None, 0, "", *p) for p in taught], scheme, TAUGHT_WEIGHT),
    ]
    say(f"Training the tagger on {len(lessons):,} utterances")
    trained = train_tagger([lesson.example for lesson in lessons], epochs=TAGGER_EPOCHS)
    say("Training the parser")
    parser = train_parser(_trees(lessons, trained), epochs=PARSER_EPOCHS)
    trained.tagger.save(grammar.path / UD_TAGGER)
    parser.save(grammar.path / UD_PARSER)


def _lessons(
    gold: list[GoldUtterance], scheme: Scheme, weight: float, domain: str = ""
) -> Iterator[Lesson]:
    for number, (sentence, items) in tagged_sentences(gold, scheme.drafts).items():
        example = tagger_example(sentence, items)._replace(weight=weight, domain=domain)
        tree = None if tree_problem(gold[number]) else gold[number].tree
        yield Lesson(sentence, example, scheme.drafts_of(sentence.words, items), tree)


def _trees(lessons: list[Lesson], trained: TrainedTagger) -> Iterator[tuple[Items, Tree, float]]:
    """Over the drafts of a tagger that has not seen the utterance, as the parser will meet them."""
    given = [Sentence(lesson.example.words, lesson.example.items) for lesson in lessons]
    for lesson, tagged in zip(lessons, trained.tag_held_out(given, range(len(given))), strict=True):
        drafts = chosen_drafts(lesson.sentence, tagged)
        fits = [len(chunks(item)) for item in drafts] == [len(chunks(i)) for i in lesson.drafts]
        if lesson.tree:
            yield drafts if fits else lesson.drafts, lesson.tree, lesson.example.weight

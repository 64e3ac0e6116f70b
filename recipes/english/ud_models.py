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

TAGGER_EPOCHS, PARSER_EPOCHS = 4, 6
# Against the children's and adults' gold.
ROUGH_WEIGHT, TAUGHT_WEIGHT = 0.5, 0.7


class LabelledUtterance(NamedTuple):
    sentence: Sentence
    example: TaggerExample
    drafts: Items
    tree: Tree | None


def build_ud_models(
    gold: UdGold, taught: Iterable[Parsed], grammar: GrammarFolder, say: Callable[[str], None]
) -> None:
    """Neither model is replaced until both are trained."""
    scheme = grammar.ud_scheme
    material = [
        *_labelled(gold.children + gold.adults, scheme, 1.0),
        *_labelled(gold.learners, scheme, ROUGH_WEIGHT, "learners"),
        *_labelled(gold.written + gold.variants, scheme, ROUGH_WEIGHT),
        *_labelled([GoldUtterance(None, 0, "", *p) for p in taught], scheme, TAUGHT_WEIGHT),
    ]
    say(f"Training the tagger on {len(material):,} utterances")
    trained = train_tagger([each.example for each in material], epochs=TAGGER_EPOCHS)
    say("Training the parser")
    parser = train_parser(_trees(material, trained), epochs=PARSER_EPOCHS)
    trained.tagger.save(grammar.path / UD_TAGGER)
    parser.save(grammar.path / UD_PARSER)


def _labelled(
    gold: list[GoldUtterance], scheme: Scheme, weight: float, domain: str = ""
) -> Iterator[LabelledUtterance]:
    for number, (sentence, items) in tagged_sentences(gold, scheme.drafts).items():
        example = tagger_example(sentence, items)._replace(weight=weight, domain=domain)
        tree = None if tree_problem(gold[number]) else gold[number].tree
        yield LabelledUtterance(sentence, example, scheme.drafts_of(sentence.words, items), tree)


def _trees(
    material: list[LabelledUtterance], trained: TrainedTagger
) -> Iterator[tuple[Items, Tree, float]]:
    """Over the drafts of a tagger that has not seen the utterance, as the parser will meet them."""
    given = [Sentence(each.example.words, each.example.items) for each in material]
    for each, tagged in zip(material, trained.tag_held_out(given, range(len(given))), strict=True):
        drafts = chosen_drafts(each.sentence, tagged)
        fits = [len(chunks(item)) for item in drafts] == [len(chunks(i)) for i in each.drafts]
        if each.tree:
            yield drafts if fits else each.drafts, each.tree, each.example.weight

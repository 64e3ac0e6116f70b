"""From a UD treebank to a copy of a grammar with a second tagger and parser, for --ud."""

from collections.abc import Sequence
from itertools import compress
from pathlib import Path

from clanmor.chat.item import is_unknown
from clanmor.chat.notation import is_mostly_ud
from clanmor.chat.tokens import SEPARATORS
from clanmor.errors import ClanmorError
from clanmor.gold.reader import GoldUtterance
from clanmor.gold.usable import in_gold_places, tagged_sentences, tree_problem
from clanmor.grammar.folder import UD_MAPPING, UD_PARSER, UD_TAGGER, GrammarFolder
from clanmor.stages import Items, Sentence
from clanmor.training.output import trained_copy
from clanmor.training.tagger.trainer import TaggerExample
from clanmor.training.train import (
    GoldParse,
    StepProgress,
    TrainingOutcome,
    check_reach,
    no_progress,
    train_checked_parser,
    train_checked_tagger,
)
from clanmor.ud.drafts import bare
from clanmor.ud.scheme import chosen_drafts, matching_drafts, without_separators


def needs_ud(gold: Sequence[GoldUtterance], grammar: GrammarFolder) -> bool:
    """Whether the gold is UD, not merely from a grammar whose own tags are `noun` and `verb`."""
    return bool(grammar.file(UD_MAPPING)) and _is_ud(gold)


def train_ud(
    gold: Sequence[GoldUtterance], source: Path, target: Path, progress: StepProgress = no_progress
) -> TrainingOutcome:
    """Make `target` whole or not at all. The grammar's other models are kept."""
    scheme = GrammarFolder(source, working_folder=Path()).ud_scheme
    trees = {n: u.tree for n, u in enumerate(gold) if u.tree and not tree_problem(u)}
    if not (trees and _is_ud(gold)):
        remedy = "Give CoNLL-U files, or transcripts with UD items on %trn and trees on %grt."
        raise ClanmorError("The gold has no usable UD trees.", remedy=remedy)
    usable = tagged_sentences(gold, scheme.drafts)
    examples = [tagger_example(sentence, items) for sentence, items in usable.values()]
    outcome = TrainingOutcome(utterances=len(usable))
    check_reach(examples, [_without_separators(*pair) for pair in usable.values()], outcome)
    with trained_copy(source, target) as folder:
        training = train_checked_tagger(examples, [gold[n].path for n in usable], outcome, progress)
        training.tagger.save(folder / UD_TAGGER)
        given = [Sentence(example.words, example.items) for example in examples]
        tagged = training.tag_held_out(given, range(len(given)))
        held_out = {}
        for (number, (sentence, items)), choice in zip(usable.items(), tagged, strict=True):
            chosen = chosen_drafts(sentence, choice)
            outcome.words.add(tuple(map(bare, items)), tuple(map(bare, chosen)))
            held_out[number] = in_gold_places(gold[number], scheme.drafts, chosen)
        drafts = {n: scheme.drafts_of(gold[n].words, gold[n].items) for n in trees}
        parses = [
            GoldParse(drafts[n], tree, held_out.get(n, drafts[n]), gold[n].path)
            for n, tree in trees.items()
        ]
        train_checked_parser(parses, outcome, progress).save(folder / UD_PARSER)
    return outcome


def _is_ud(gold: Sequence[GoldUtterance]) -> bool:
    return is_mostly_ud(item for utterance in gold for item in utterance.items)


def tagger_example(sentence: Sentence, gold: Items) -> TaggerExample:
    words, offered = without_separators(sentence)
    targets = [
        [item] if is_unknown(drafts) else matching_drafts(drafts, item)
        for drafts, item in zip(offered, _without_separators(sentence, gold), strict=True)
    ]
    return TaggerExample(words, offered, targets)


def _without_separators(sentence: Sentence, gold: Items) -> Items:
    return tuple(compress(gold, (word not in SEPARATORS for word in sentence.words)))

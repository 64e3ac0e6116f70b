"""From gold transcripts to a copy of a grammar with native models."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.alignment import is_word
from clanmor.chat.item import chunks, is_unknown
from clanmor.errors import ClanmorError
from clanmor.evaluation.rule_effects import RuleEffect, RuleTrial, comment_out
from clanmor.evaluation.scores import ArcScores, WordScores
from clanmor.gold.reader import GoldUtterance
from clanmor.gold.usable import in_gold_places, tagged_sentences, tree_problem
from clanmor.grammar.folder import PARSER_FILES, TAGGER_FILES, GrammarFolder
from clanmor.mor.lookup import Lookup
from clanmor.parser.native.parser import NativeParser
from clanmor.stages import Items, Tree
from clanmor.training.folds import assign_folds, has_enough_files, held_out_part
from clanmor.training.output import trained_copy
from clanmor.training.parser.trainer import train_parser
from clanmor.training.tagger.trainer import TaggerExample, TrainedTagger, gold_example, train_tagger

StepProgress = Callable[[str], AbstractContextManager[Callable[[int, int], None]]]
"""Given the name of a step, a context whose value is told the work done and the total."""

_HELD_OUT_SHARE = 8
_FEWEST_MISTAGGED = 500
"""In fewer utterances than this, the tagger's mistakes are only noise to the parser."""


class GoldParse(NamedTuple):
    items: Items
    tree: Tree
    tagged: Items
    """What a held-out tagger gave in place of the gold items."""
    file: Path | None = None


@dataclass
class TrainingOutcome:
    """What training found. All scores are for utterances that the scored model had not seen."""

    utterances: int = 0
    trees: int = 0
    by_file: bool = False
    """Whether whole files were held out, and not runs of utterances."""
    words: WordScores = field(default_factory=WordScores)
    arcs: ArcScores = field(default_factory=ArcScores)
    arcs_from_gold: ArcScores = field(default_factory=ArcScores)
    rules_off: list[RuleEffect] = field(default_factory=list)
    unreachable: Counter[str] = field(default_factory=Counter)
    """Gold items whose categories MOR does not offer for their word."""


def no_progress(step: str) -> AbstractContextManager[Callable[[int, int], None]]:
    return nullcontext(lambda done, total: None)


def train_grammar(
    gold: Sequence[GoldUtterance], source: Path, target: Path, progress: StepProgress = no_progress
) -> TrainingOutcome:
    """Make `target` whole or not at all. Misaligned gold and ill-formed trees are passed over."""
    grammar = GrammarFolder(source)
    # The working folder adds words, as it does for mor; but the rules tried must be the copy's.
    lexicon = GrammarFolder(source, working_folder=Path()).lexicon
    _ = grammar.prepost, grammar.postmortem  # Fail before the long work.
    outcome = TrainingOutcome()
    with trained_copy(source, target) as folder:
        copy = GrammarFolder(folder)
        held_out = _add_tagger(
            gold, grammar, lexicon, _model_path(copy, TAGGER_FILES), outcome, progress
        )
        for name in dict.fromkeys(effect.file for effect in outcome.rules_off):
            effects = [effect for effect in outcome.rules_off if effect.file == name]
            comment_out(copy.file(name) or folder / name, effects)
        parses = [
            GoldParse(u.items, u.tree, held_out.get(number, u.items), u.path)
            for number, u in enumerate(gold)
            if u.tree and not tree_problem(u)
        ]
        if _has_words(parses):
            train_checked_parser(parses, outcome, progress).save(_model_path(copy, PARSER_FILES))
    return outcome


def _model_path(folder: GrammarFolder, names: tuple[str, str]) -> Path:
    return folder.file(names[0]) or folder.path / names[0]


def _add_tagger(
    gold: Sequence[GoldUtterance],
    grammar: GrammarFolder,
    lexicon: Lookup,
    path: Path,
    outcome: TrainingOutcome,
    progress: StepProgress,
) -> dict[int, Items]:
    """Returns, by their number in the gold, the held-out tiers that the parser would be given."""
    usable = tagged_sentences(gold, lexicon)
    sentences = [sentence for sentence, _ in usable.values()]
    wanted = [items for _, items in usable.values()]
    examples = list(map(gold_example, sentences, wanted))
    check_reach(examples, wanted, outcome)
    training = train_checked_tagger(examples, [gold[n].path for n in usable], outcome, progress)
    training.tagger.save(path)
    with progress("Trying the context rules"):
        trial = RuleTrial(grammar, sentences, wanted, training.tag_held_out, drop_harmful=True)
    outcome.utterances = len(usable)
    outcome.rules_off = [effect for effect in trial.effects if effect.is_harmful]
    for items, tagged in zip(wanted, trial.tagged, strict=True):
        outcome.words.add(items, tagged.items)
    return {
        number: in_gold_places(gold[number], lexicon, tagged.with_guesses())
        for number, tagged in zip(usable, trial.tagged, strict=True)
    }


def train_checked_tagger(
    examples: Sequence[TaggerExample],
    files: Sequence[Path | None],
    outcome: TrainingOutcome,
    progress: StepProgress,
) -> TrainedTagger:
    outcome.by_file = has_enough_files(files)
    with progress("Training the tagger") as report:
        return train_tagger(examples, folds=assign_folds(files), progress=report)


def check_reach(
    examples: Sequence[TaggerExample], gold: Sequence[Items], outcome: TrainingOutcome
) -> None:
    reached = 0
    for example, wanted in zip(examples, gold, strict=True):
        for offered, targets, item in zip(example.items, example.targets, wanted, strict=True):
            if is_word(item) and (is_unknown(offered) or not targets):
                outcome.unreachable[item] += 1
            else:
                reached += is_word(item)
    if not reached:
        raise ClanmorError(
            "No word has a %trn item that lines up with it and that the grammar could give it.",
            remedy="Give transcripts with a %trn tier in this grammar's language and tags. "
            "`clanmor review` makes one from %mor.",
        )


def train_checked_parser(
    parses: Sequence[GoldParse], outcome: TrainingOutcome, progress: StepProgress = no_progress
) -> NativeParser:
    """A first parser is trained without a part of the gold, only to be scored on that part."""
    outcome.trees = len(parses)
    aside = held_out_part([parse.file for parse in parses], _HELD_OUT_SHARE)
    held_out = [parse for parse, is_aside in zip(parses, aside, strict=True) if is_aside]
    rest = [parse for parse, is_aside in zip(parses, aside, strict=True) if not is_aside]
    if _has_words(rest):
        with progress("Training a parser to score") as report:
            trial = train_parser(_parser_examples(rest), progress=report)
        from_gold = trial.parse([parse.items for parse in held_out])
        from_tagger = trial.parse([parse.tagged for parse in held_out])
        for (items, tree, tagged, _), ideal, real in zip(
            held_out, from_gold, from_tagger, strict=True
        ):
            outcome.arcs_from_gold.add(items, tree, items, ideal)
            outcome.arcs.add(items, tree, tagged, real)
    with progress("Training the parser") as report:
        return train_parser(_parser_examples(parses), progress=report)


def _parser_examples(parses: Sequence[GoldParse]) -> Iterator[tuple[Items, Tree, float]]:
    """The parser will be given both the tagger's mistakes and %mor that users have corrected."""
    enough = sum(parse.tagged != parse.items for parse in parses) >= _FEWEST_MISTAGGED
    for items, tree, tagged, _ in parses:
        if enough and tagged != items and _chunk_counts(tagged) == _chunk_counts(items):
            yield items, tree, 0.5
            yield tagged, tree, 0.5
        else:
            yield items, tree, 1.0


def _chunk_counts(items: Items) -> list[int]:
    return [len(chunks(item)) for item in items]


def _has_words(parses: Sequence[GoldParse]) -> bool:
    return any(any(map(is_word, parse.items)) for parse in parses)

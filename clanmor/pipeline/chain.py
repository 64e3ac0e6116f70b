"""The chain: MOR, PREPOST, tagger, POSTMORTEM and parser, over batches of utterances."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import NamedTuple, TypeVar

from clanmor.bulk import records
from clanmor.chat.item import alternatives, is_unknown
from clanmor.chat.tokens import is_terminator
from clanmor.errors import ModelError, Problem, UsageError
from clanmor.grammar.folder import PARSER_FILES, TAGGER_FILES, GrammarFolder, is_native
from clanmor.mor.lookup import Lookup
from clanmor.pipeline.corrections.constraints import Constraints
from clanmor.stages import Items, Lines, Parser, Sentence, Tagged, Tagger, Tree, Words

_BATCH_UTTERANCES = 30_000
_ENCODED_UTTERANCES = 500  # The encoder holds 3 KB for each word of a batch.
_T = TypeVar("_T")


class Stop(Enum):
    BEFORE_TAGGER = "+d"
    BEFORE_PARSER = "+d1"


@dataclass(frozen=True)
class Options:
    classic: bool = False
    ud: bool = False
    stop: Stop | None = None
    guess_unknown: bool = False
    """Write an unknown word's likeliest class in place of `?`."""
    surface_forms: bool = False
    best: bool = False

    def __post_init__(self) -> None:
        if self.best and (self.classic or self.surface_forms):
            cause = "--best cannot be combined with --classic or +c."
            raise UsageError(cause, remedy="Leave out one or the other.")
        if self.ud and (self.classic or self.stop or self.surface_forms):
            cause = "--ud cannot be combined with --classic, +d, +d1 or +c."
            raise UsageError(cause, remedy="UD items need the native tagger and the tree.")


class Analysis(NamedTuple):
    items: Items
    """Empty if the utterance has nothing to analyse."""
    tree: Tree | None


class Chain:
    def __init__(self, folder: GrammarFolder, options: Options | None = None) -> None:
        self.folder = folder
        self.options = options or Options()

    @cached_property
    def lexicon(self) -> Lookup:
        if self.options.ud:
            return self.folder.ud_scheme.drafts
        if self.options.surface_forms:
            return Lookup(self.folder.analyzer, surface_forms=True)
        return self.folder.lexicon

    @cached_property
    def tagger(self) -> Tagger | None:
        wanted = self.options.stop is not Stop.BEFORE_TAGGER
        if wanted and self.options.best:
            return self._best[0]
        return self.folder.tagger(self.options.classic, self.options.ud) if wanted else None

    @cached_property
    def parser(self) -> Parser | None:
        wanted = self.options.stop is None
        if wanted and self.options.best:
            return self._best[1]
        return self.folder.parser(self.options.classic, self.options.ud) if wanted else None

    @cached_property
    def _best(self) -> tuple[Tagger, Parser]:
        return self.folder.best(self.options.ud)

    @cached_property
    def reads_literally(self) -> bool:
        return reads_literally(self.folder, self.options)

    def load(self) -> list[Problem]:
        """Load every stage, so that a broken one is found before any work. Returns notices."""
        options = self.options
        notices = self.folder.load_stages(
            classic=options.classic,
            ud=options.ud,
            tagger=options.stop is not Stop.BEFORE_TAGGER,
            parser=options.stop is None,
        )
        _ = self.lexicon, self.tagger, self.tagger and self.parser
        return notices

    def readings(self, word: str) -> list[str]:
        item = self.lexicon[word]
        readings = alternatives(item) if item and not is_unknown(item) else []
        # What a UD draft has after `&` is for the feature rules alone.
        return [re.sub("&[^~]*", "", r) for r in readings] if self.options.ud else readings

    def run(self, batch: Sequence[Words]) -> list[Analysis]:
        return self.run_sentences(self.lexicon.sentences(batch))

    def run_sentences(
        self, batch: Sequence[Sentence], wishes: Sequence[Constraints] = ()
    ) -> list[Analysis]:
        """`wishes`, if there are any, has an entry for each sentence."""
        results = [Analysis((), None)] * len(batch)
        wanted = [i for i, sentence in enumerate(batch) if not _only_terminators(sentence.words)]
        for part in self._parts(wanted, lambda i: len(batch[i].words)):
            found = self._analyze([batch[i] for i in part], wishes and [wishes[i] for i in part])
            for i, analysis in zip(part, found, strict=True):
                results[i] = analysis
        return results

    def parser_input(self, words: Words | None, items: Items) -> Items:
        """A %mor tier that exists already, in the form that `parse` needs."""
        return self.folder.ud_scheme.drafts_of(words, items) if self.options.ud else items

    def parse(self, batch: Sequence[Items], lines: Lines = ()) -> list[Tree]:
        """Without each tier's words, --best parses no better than the default."""
        if self.parser is None:
            remedy = "Name another grammar, or train a parser with: clanmor train"
            raise ModelError("this grammar has no parser.", self.folder.path, remedy=remedy)
        read = lines if lines and self.options.best else [None] * len(batch)
        pairs = list(zip(batch, read, strict=True))
        trees: dict[tuple[Items, Words | None], Tree] = {}
        for part in self._parts(list(dict.fromkeys(pairs)), lambda pair: len(pair[0])):
            trees.update(zip(part, self.parser.parse(*zip(*part, strict=True)), strict=True))
        if self.options.ud:
            mended = self.folder.ud_scheme.mend([items for items, _ in trees], [*trees.values()])
            trees = dict(zip(trees, mended, strict=True))
        return [trees[pair] for pair in pairs]

    def _parts(self, batch: list[_T], length: Callable[[_T], int]) -> Iterator[list[_T]]:
        """The encoder is quickest on utterances of one length."""
        size = _ENCODED_UTTERANCES if self.options.best else _BATCH_UTTERANCES
        batch = sorted(batch, key=length) if self.options.best else batch
        return (batch[start : start + size] for start in range(0, len(batch), size))

    def _analyze(self, batch: list[Sentence], wishes: Sequence[Constraints]) -> list[Analysis]:
        if self.options.ud and self.tagger and self.parser:
            return self._analyze_ud(batch, wishes, self.tagger, self.parser)
        if prepost := self.folder.prepost:
            pruned = prepost.apply(_put_back([sentence.items for sentence in batch], wishes))
            batch = [Sentence(s.words, items) for s, items in zip(batch, pruned, strict=True)]
        if wishes:
            batch = list(map(Constraints.narrowed, wishes, batch))
        if self.tagger is None:
            return [Analysis(sentence.items, None) for sentence in batch]
        tagged = self.tagger.tag(batch)
        guess = self.options.guess_unknown
        tiers = [choice.with_guesses() if guess else choice.items for choice in tagged]
        tiers = _put_back(tiers, wishes)
        if postmortem := self.folder.postmortem:
            tiers = _put_back(postmortem.apply(tiers), wishes)
        if self.parser is None:
            return [Analysis(items, None) for items in tiers]
        # MEGRASP must see what CLAN's sees, but the native parser gains from the likely classes.
        native = is_native(self.folder.model_file(PARSER_FILES, self.options.classic))
        trees = self.parser.parse(
            list(map(Tagged.with_guesses, tagged, tiers)) if native else tiers,
            [sentence.words for sentence in batch],
        )
        return records(Analysis, tiers, trees)

    def _analyze_ud(
        self, batch: list[Sentence], wishes: Sequence[Constraints], tagger: Tagger, parser: Parser
    ) -> list[Analysis]:
        """The tagger and parser are given the draft that each fixed item stands for."""
        scheme = self.folder.ud_scheme
        if wishes:
            batch = [
                Sentence(words, wish.as_drafts(words, scheme).put_back(drafts))
                for (words, drafts), wish in zip(batch, wishes, strict=True)
            ]
        pairs = scheme.analyze(batch, tagger, parser, self.options.best)
        if not wishes:
            return list(map(Analysis._make, pairs))
        return [
            Analysis(wish.put_back(items), tree)
            for (items, tree), wish in zip(pairs, wishes, strict=True)
        ]


def reads_literally(folder: GrammarFolder, options: Options) -> bool:
    """Without native models, main lines are read exactly as CLAN reads them, slips and all."""
    return not (options.ud or is_native(folder.model_file(TAGGER_FILES, options.classic)))


def _put_back(tiers: list[Items], wishes: Sequence[Constraints]) -> list[Items]:
    return list(map(Constraints.put_back, wishes, tiers)) if wishes else tiers


def _only_terminators(words: Words) -> bool:
    return not words or (is_terminator(words[0]) and all(map(is_terminator, words)))

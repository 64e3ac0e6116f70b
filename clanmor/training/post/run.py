"""One run of POSTTRAIN: from transcripts to a database and its logs."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from clanmor.chat.transcript import Transcript
from clanmor.errors import GrammarError, ModelError, Problem
from clanmor.grammar.catalog import choose_grammar, named_grammar
from clanmor.grammar.folder import GrammarFolder
from clanmor.pipeline.alone.models import ModelSearch
from clanmor.storage.paths import file_in
from clanmor.tagger.post.database import Database, load_database
from clanmor.tagger.post.tagset import read_affix_list
from clanmor.training.post.brill import BrillSettings, learn_brill_rules
from clanmor.training.post.gold import labelled_utterances, misalignment
from clanmor.training.post.log import file_log
from clanmor.training.post.trainer import MOST_FEATURES, PostTrainer, Tally, new_database


@dataclass(frozen=True)
class PosttrainSettings:
    extends: bool
    only_brill: bool
    brill: BrillSettings | None
    all_words: bool
    width: int | None
    features: str | None
    """The file of affixes that count in tags, if one was named."""
    all_affixes: bool
    log_styles: set[int]


class Posttrain:
    def __init__(
        self, models: ModelSearch, settings: PosttrainSettings, report: Callable[[Problem], None]
    ) -> None:
        self._models, self._settings, self._report = models, settings, report
        self._grammar = cache(self._load_grammar)
        self._trainer: PostTrainer | None = None
        self.tallies: list[Tally] = []

    def learn(self, transcript: Transcript) -> tuple[list[str], list[str]]:
        """Returns the lines of the log, and those on the Brill rules learnt."""
        settings, selection = self._settings, self._models.selection
        trainer = self._trainer = self._trainer or self._start(transcript)
        grammar = partial(self._grammar, selection.language(transcript))
        selected = selection.utterances(transcript)
        gold = labelled_utterances(transcript, selected, grammar, self._report)
        count = trainer.judge if settings.only_brill else trainer.learn
        pairs = [(labelled, count(labelled.example)) for labelled in gold]
        self.tallies += (tally for _, tally in pairs)
        for labelled, tally in pairs:
            if tally.verdicts is None:
                self._report(misalignment(labelled, transcript))
        log = list(file_log(str(transcript.path), pairs, settings.log_styles)) if pairs else []
        if settings.brill is None:
            return log, []
        examples = [(labelled.example, tally) for labelled, tally in pairs]
        learnt = learn_brill_rules(trainer.database(), examples, settings.brill)
        return log, [f"Brill rule: {rule} (gain {gain})" for rule, gain in learnt]

    def database(self, target: Path) -> Database:
        """Refuses to give one that has learnt nothing, which might replace a good one."""
        if not self._trainer or not any(tally.has_usable_word for tally in self.tallies):
            remedy = "Training needs utterances whose %trn picks one of MOR's readings per word."
            raise ModelError("not written: there is no usable gold.", target, remedy=remedy)
        verdicts = (verdict for tally in self.tallies for verdict in tally.verdicts or ())
        if not (self._settings.extends or any("^" in verdict.item for verdict in verdicts)):
            raise ModelError(
                "not written: no word has several readings, so there is no choice to learn from.",
                target,
                remedy='Run "mor +d" on the gold, to put all readings on %mor, and train again.',
            )
        return self._trainer.database()

    def _start(self, transcript: Transcript) -> PostTrainer:
        settings = self._settings
        if settings.extends:
            database = load_database(self._models.path_for(transcript))
            if settings.features or settings.width not in (None, database.width):
                cause = "+e and +m are ignored: a database keeps its affixes and matrix size."
                self._report(Problem(cause))
            return PostTrainer(database, all_words=settings.all_words)
        language = self._models.selection.language(transcript)
        features = None if settings.all_affixes else self._features(language)
        database = new_database(features or (), 4 if settings.width is None else settings.width)
        return PostTrainer(database, learns_features=features is None, all_words=settings.all_words)

    def _features(self, language: str | None) -> list[str] | None:
        name, grammar = self._settings.features, self._models.grammar
        path = file_in(Path(), name or "tags.cut")
        try:
            path = path or file_in(choose_grammar(grammar, language), name or "tags.cut")
        except GrammarError:
            # A grammar that nobody asked for is needed only if MOR must run.
            if named_grammar(grammar):
                raise
        if path is None and name is None:
            return None
        features = read_affix_list(path or str(name))
        if len(features) > MOST_FEATURES:
            cause = f"it lists {len(features)} affixes, and POST takes at most {MOST_FEATURES}."
            raise GrammarError(cause, path, remedy="Keep those that matter for syntax.")
        self._report(Problem(f"The affixes that count in tags are those of {path}."))
        return features

    def _load_grammar(self, language: str | None) -> GrammarFolder:
        folder = choose_grammar(self._models.grammar, language)
        self._report(Problem(f"Running MOR with {folder} on gold that has no %mor."))
        return GrammarFolder(folder, working_folder=Path())

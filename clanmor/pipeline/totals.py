"""What a run over many files comes to."""

from pathlib import Path

from clanmor.errors import Problem
from clanmor.pipeline.batch import Batcher, Outcome
from clanmor.pipeline.destination import Task
from clanmor.pipeline.unknown.tally import UnknownWords, added_word_warnings


class RunTotals:
    """The sums of the files' `Report`s."""

    def __init__(self, batcher: Batcher) -> None:
        self.settings = batcher.settings
        self.done: list[Task] = []
        self.failed = self.words = self.stale_gra = self.other_scheme = self.precoded = 0
        self.capitalised: list[Path] = []
        self.matched_speakers: set[str] = set()
        self.unknown = UnknownWords(batcher.folder)
        self._folder = batcher.folder
        self._grammars: dict[Path, None] = {}

    def add(self, outcome: Outcome) -> None:
        report, source = outcome.report, outcome.task.source
        if outcome.error or outcome.grammar is None:
            self.failed += 1
            return
        self.done.append(outcome.task)
        self._grammars[outcome.grammar] = None
        self.words += report.words
        self.unknown.vocabulary.update(report.vocabulary)
        self.stale_gra += report.stale_gra
        self.other_scheme += report.other_scheme
        self.precoded += report.precoded
        self.matched_speakers |= outcome.matched_speakers
        if report.sentence_capitals:
            self.capitalised.append(source)
        for word, _, utterance in report.unknown:
            self.unknown.add(word, outcome.grammar, f'File "{source}": speaker {utterance}')

    def lexicon_warnings(self) -> list[Problem]:
        grammars = () if self.settings.intake.keep_mor else self._grammars
        return [found for path in grammars for found in added_word_warnings(self._folder(path))]

"""What a run over many files comes to."""

from collections import Counter
from pathlib import Path

from clanmor.errors import Problem
from clanmor.grammar.folder import GrammarFolder
from clanmor.pipeline.batch import Batcher, Outcome
from clanmor.pipeline.changes import TierChanges
from clanmor.pipeline.destination import Task
from clanmor.pipeline.intake import Report
from clanmor.pipeline.unknown.tally import UnknownWords, added_word_warnings


class RunTotals:
    """The sums of the files' `Report`s."""

    def __init__(self, batcher: Batcher) -> None:
        self.settings = batcher.settings
        self.done: list[Task] = []
        self.failed = self.words = self.stale_gra = self.other_scheme = self.choices = 0
        self.changes = TierChanges()
        self.changed_files: list[Path] = []
        self.replaced: list[Path] = []
        """Earlier results, in an output folder or a .cex file, that differed from the new ones."""
        self.stale_items: list[tuple[Path, int, str]] = []
        self.passed_over: Counter[str] = Counter()
        self.no_grammar: Counter[str] = Counter()
        self.capitalised: list[Path] = []
        self.matched_speakers: set[str] = set()
        self.unknown = UnknownWords(batcher.folder)
        self._folder = batcher.folder
        self._grammars: dict[Path, None] = {}

    def add(self, outcome: Outcome) -> None:
        source, target = outcome.task
        if outcome.error:
            self.failed += 1
            return
        self.done.append(outcome.task)
        self.matched_speakers |= outcome.matched_speakers
        self.passed_over += outcome.passed_over
        self.no_grammar += outcome.no_grammar
        self.changes.add(outcome.changes)
        reports = outcome.reports.values()
        forgot = self.settings.intake.forget_choices and any(report.choices for report in reports)
        if outcome.changes.changed or outcome.changes.removed or forgot:
            self.changed_files.append(source)
        if outcome.replaced and target:
            self.replaced.append(target)
        self.other_scheme += any(report.other_scheme for report in reports)
        if any(report.sentence_capitals for report in reports):
            self.capitalised.append(source)
        for grammar, report in outcome.reports.items():
            self._add_report(source, grammar, report)

    def _add_report(self, source: Path, grammar: Path, report: Report) -> None:
        self._grammars[grammar] = None
        self.words += report.words
        self.stale_gra += report.stale_gra
        self.choices += report.choices
        self.stale_items += [(source, line, item) for line, item in report.stale_items]
        self.unknown.vocabulary.update(report.vocabulary)
        for word, _, utterance in report.unknown:
            self.unknown.add(word, grammar, f'File "{source}": speaker {utterance}')

    def grammars(self) -> list[GrammarFolder]:
        return list(map(self._folder, self._grammars))

    def lexicon_warnings(self) -> list[Problem]:
        folders = [] if self.settings.intake.keep_mor else self.grammars()
        return [warning for folder in folders for warning in added_word_warnings(folder)]

"""Tagging groups of files: one read and one write each, and a bad file fails alone."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from clanmor.chat.transcript import Transcript
from clanmor.errors import ClanmorError, GrammarError, Problem
from clanmor.grammar.catalog import choose_grammar, named_grammar
from clanmor.grammar.folder import GrammarFolder
from clanmor.pipeline.annotator import Annotator
from clanmor.pipeline.chain import Chain, Options
from clanmor.pipeline.destination import OpenFile, Task
from clanmor.pipeline.intake import Intake, Prepared, Report
from clanmor.pipeline.reparser import Reparser

# Each save waits for the disk, and those waits can overlap.
_SAVED_AT_ONCE = 8

_TierWriter = Annotator | Reparser


@dataclass(frozen=True)
class Settings:
    """Everything that a worker process needs to know."""

    grammar: str | None = None
    options: Options = field(default_factory=Options)
    intake: Intake = field(default_factory=Intake)
    encoding: str | None = None
    pinyin: bool = False

    def grammar_path(self, transcript: Transcript | None = None) -> Path:
        try:
            return choose_grammar(self.grammar, self.intake.selection.language(transcript))
        except GrammarError as error:
            if transcript is None or named_grammar(self.grammar):
                raise
            raise error.at(transcript.path) from None

    def folder(self, path: Path) -> GrammarFolder:
        return GrammarFolder(path, working_folder=Path(), pinyin=self.pinyin)


@dataclass
class Outcome:
    task: Task
    report: Report = field(default_factory=Report)
    error: Problem | None = None
    grammar: Path | None = None
    matched_speakers: set[str] = field(default_factory=set)
    output: bytes | None = None
    """The result, if it is meant for standard output."""


class Batcher:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.folder = cache(settings.folder)
        self._paths: dict[str | None, Path] = {}
        self._loaded: dict[Path, tuple[_TierWriter, list[Problem]] | ClanmorError] = {}

    def __call__(self, tasks: Sequence[Task]) -> Iterator[Outcome]:
        """An outcome for each task, in order, as soon as its file is saved."""
        outcomes = [Outcome(task) for task in tasks]
        files: dict[Task, OpenFile] = {}
        waiting: dict[_TierWriter, list[tuple[Outcome, Prepared]]] = {}
        for outcome in outcomes:
            try:
                file = OpenFile(outcome.task, self.settings.encoding)
                annotator, prepared = self._prepare(file.transcript, outcome)
            except ClanmorError as error:
                outcome.error = error.problem
            else:
                files[outcome.task] = file
                waiting.setdefault(annotator, []).append((outcome, prepared))
        for annotator, pairs in waiting.items():
            try:
                annotator.annotate([prepared for _, prepared in pairs])
            except ClanmorError as error:
                for outcome, _ in pairs:
                    outcome.error = error.problem
        pool = ThreadPoolExecutor(_SAVED_AT_ONCE)
        try:
            yield from pool.map(_save, outcomes, map(files.get, tasks))
        finally:
            pool.shutdown(cancel_futures=True)

    def _prepare(self, transcript: Transcript, outcome: Outcome) -> tuple[_TierWriter, Prepared]:
        selection = self.settings.intake.selection
        language = selection.language(transcript)
        if language not in self._paths:
            self._paths[language] = self.settings.grammar_path(transcript)
        outcome.grammar = self._paths[language]
        annotator, notices = self._annotator(outcome.grammar)
        prepared = annotator.prepare(transcript)
        outcome.report = prepared.report
        outcome.report.notices += notices
        outcome.matched_speakers = selection.matched_speakers(transcript)
        return annotator, prepared

    def _annotator(self, path: Path) -> tuple[_TierWriter, list[Problem]]:
        if path not in self._loaded:
            chain = Chain(self.folder(path), self.settings.options)
            writer = Reparser if self.settings.intake.keep_mor else Annotator
            try:
                self._loaded[path] = writer(chain, self.settings.intake), chain.load()
            except ClanmorError as error:
                self._loaded[path] = error
        loaded = self._loaded[path]
        if isinstance(loaded, ClanmorError):
            raise loaded.with_traceback(None)
        return loaded


def _save(outcome: Outcome, file: OpenFile | None) -> Outcome:
    try:
        if file and outcome.error is None:
            outcome.output = file.save()
    except ClanmorError as error:
        outcome.error = error.problem
    return outcome

"""Tagging groups of files: one read and one write each, and a bad file fails alone."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.transcript import Transcript, from_bytes
from clanmor.errors import ClanmorError, GrammarError, Problem
from clanmor.grammar.catalog import choose_grammar, named_grammar
from clanmor.grammar.folder import GrammarFolder
from clanmor.pipeline import cached_choices
from clanmor.pipeline.annotator import Annotator
from clanmor.pipeline.chain import Chain, Options
from clanmor.pipeline.changes import TierChanges, compare
from clanmor.pipeline.destination import OpenFile, Task
from clanmor.pipeline.intake import Intake, Prepared, Report
from clanmor.pipeline.languages import Router
from clanmor.pipeline.reparser import Reparser
from clanmor.storage.files import read_bytes
from clanmor.storage.overlap import overlapped

_TierWriter = Annotator | Reparser


@dataclass(frozen=True)
class Settings:
    """Everything that a worker process needs to know."""

    grammar: str | None = None
    options: Options = field(default_factory=Options)
    intake: Intake = field(default_factory=Intake)
    encoding: str | None = None
    pinyin: bool = False
    lexicon: Path | None = None
    """A folder that is read in place of the grammar's lexicon."""
    all_languages: bool = False
    dry_run: bool = False

    def grammar_path(self, transcript: Transcript | None = None) -> Path:
        try:
            return choose_grammar(self.grammar, self.intake.selection.language(transcript))
        except GrammarError as error:
            if transcript is None or named_grammar(self.grammar):
                raise
            raise error.at(transcript.path) from None

    def folder(self, path: Path) -> GrammarFolder:
        return GrammarFolder(
            path, working_folder=Path(), lexicon_folder=self.lexicon, pinyin=self.pinyin
        )

    def router(self) -> Router:
        return Router(self.grammar, self.intake.selection, self.all_languages)


@dataclass
class Outcome:
    task: Task
    reports: dict[Path, Report] = field(default_factory=dict)
    """One for each grammar that the file needed."""
    error: Problem | None = None
    changes: TierChanges = field(default_factory=TierChanges)
    replaced: bool = False
    """Whether the target is not the source, and held something other than this result."""
    passed_over: Counter[str] = field(default_factory=Counter)
    no_grammar: Counter[str] = field(default_factory=Counter)
    """Utterances by language, as in `Routes`."""
    matched_speakers: set[str] = field(default_factory=set)
    output: bytes | None = None
    """The result, if it is meant for standard output."""


class _FileInHand(NamedTuple):
    file: OpenFile
    before: list[str]
    """Each utterance's text as it was read."""
    has_cached_choices: bool


class Batcher:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.folder = cache(settings.folder)
        self._router = settings.router()
        self._loaded: dict[Path, tuple[_TierWriter, list[Problem]] | ClanmorError] = {}

    def __call__(self, tasks: Sequence[Task]) -> Iterator[Outcome]:
        """An outcome for each task, in order, as soon as its file is saved."""
        outcomes = [Outcome(task) for task in tasks]
        files: dict[Task, _FileInHand] = {}
        waiting: dict[_TierWriter, list[tuple[Outcome, Prepared]]] = {}
        for outcome in outcomes:
            try:
                in_hand = self._open(outcome.task)
                parts = self._prepare(in_hand.file.transcript, outcome)
            except ClanmorError as error:
                outcome.error = error.problem
                continue
            files[outcome.task] = in_hand
            for annotator, prepared in parts:
                waiting.setdefault(annotator, []).append((outcome, prepared))
        for annotator, pairs in waiting.items():
            try:
                annotator.annotate([prepared for _, prepared in pairs])
            except ClanmorError as error:
                for outcome, _ in pairs:
                    outcome.error = error.problem
        yield from overlapped([partial(self._finish, o, files.get(o.task)) for o in outcomes])

    def _open(self, task: Task) -> _FileInHand:
        file = OpenFile(task, self.settings.encoding)
        before = [utterance.raw for utterance in file.transcript.utterances]
        return _FileInHand(file, before, cached_choices.take_over(file.transcript, task.source) > 0)

    def _prepare(
        self, transcript: Transcript, outcome: Outcome
    ) -> list[tuple[_TierWriter, Prepared]]:
        groups, outcome.passed_over, outcome.no_grammar = self._router.routes(transcript)
        outcome.matched_speakers = self.settings.intake.selection.matched_speakers(transcript)
        parts = []
        for grammar, utterances in groups.items():
            annotator, notices = self._annotator(grammar)
            prepared = annotator.prepare(transcript, utterances)
            prepared.report.notices += notices
            outcome.reports[grammar] = prepared.report
            parts.append((annotator, prepared))
        return parts

    def _finish(self, outcome: Outcome, in_hand: _FileInHand | None) -> Outcome:
        if in_hand is None or outcome.error:
            return outcome
        file, before, has_cached_choices = in_hand
        source, target = outcome.task
        try:
            # What is about to be lost is the target's analysis, which with --out is another file's.
            if target and target != source and os.path.isfile(target):
                outcome.replaced, before = _earlier_result(target, file.transcript, before)
            outcome.changes = compare(before, file.transcript.utterances, self.settings.dry_run)
            if not self.settings.dry_run:
                outcome.output = file.save()
                if has_cached_choices and target == source:
                    cached_choices.discard(source)
        except ClanmorError as error:
            outcome.error = error.problem
        return outcome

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


def _earlier_result(target: Path, result: Transcript, source: list[str]) -> tuple[bool, list[str]]:
    """Whether the target differs; and its utterances, or the source's if they do not pair off."""
    try:
        data = read_bytes(target)
        if data == result.to_bytes():
            return False, [utterance.raw for utterance in result.utterances]
        earlier = [utterance.raw for utterance in from_bytes(data, target).utterances]
    except ClanmorError:
        return True, source
    return True, earlier if len(earlier) == len(source) else source

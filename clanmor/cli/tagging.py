"""Running the chain on files for `mor` and `clanmor tag`, and summing up the run."""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from clanmor.cli.console import notice, typed, write_bytes
from clanmor.cli.reading import Notices, failures, task_progress, warn_of_absent_speakers
from clanmor.cli.unknown_words import UnknownWords, added_word_warnings
from clanmor.errors import Problem, counted
from clanmor.grammar.catalog import find_grammar, named_grammar
from clanmor.pipeline.batch import Batcher, Outcome, Settings
from clanmor.pipeline.chain import Stop
from clanmor.pipeline.destination import Destination, Task
from clanmor.pipeline.workers import tag_files
from clanmor.storage.paths import Source

_UNKNOWN_WORDS_SHOWN = 10


def run_chain(
    found: tuple[Sequence[Source], Sequence[Problem]],
    destination: Destination,
    settings: Settings,
    jobs: int | None,
    *,
    write_report: bool,
) -> int:
    """Tag the files that were found, and return the exit status."""
    sources, missing = found
    if name := named_grammar(settings.grammar):
        find_grammar(name)
    tasks = destination.tasks(sources)
    batcher = Batcher(settings)
    summary = _Summary(batcher)
    summary.notices.say(*missing)
    with (
        task_progress("Tagging", tasks) as advance,
        closing(tag_files(tasks, batcher, jobs)) as run,
    ):
        for outcome in run:
            summary.add(outcome)
            if outcome.output:
                write_bytes(outcome.output)
            advance(1)
    if tasks:
        source, target = tasks[0]
        summary.show(target.with_name(source.name) if target and write_report else None)
    return 1 if summary.failed or missing else 0


class _Summary:
    def __init__(self, batcher: Batcher) -> None:
        self.notices = Notices()
        self.failed = 0
        self._settings = batcher.settings
        self._folder = batcher.folder
        self._done: list[Task] = []
        self._words = self._stale_gra = self._other_scheme = self._precoded = 0
        self._capitalised: list[Path] = []
        self._matched: set[str] = set()
        self._grammars: dict[Path, None] = {}
        self._unknown = UnknownWords()

    def add(self, outcome: Outcome) -> None:
        report, source = outcome.report, outcome.task.source
        self.notices.say(*report.notices)
        if outcome.error or outcome.grammar is None:
            self.notices.say(outcome.error)
            self.failed += 1
            return
        self._done.append(outcome.task)
        self._grammars[outcome.grammar] = None
        self._words += report.words
        self._unknown.vocabulary.update(report.vocabulary)
        self._stale_gra += report.stale_gra
        self._other_scheme += report.other_scheme
        self._precoded += report.precoded
        self._matched |= outcome.matched_speakers
        if report.sentence_capitals:
            self._capitalised.append(source)
        for word, _, utterance in report.unknown:
            self._unknown.add(word, outcome.grammar, f'File "{source}": speaker {utterance}')

    def show(self, report_beside: Path | None) -> None:
        if not self._done:
            notice(f"Nothing was tagged.{failures(self.failed)}")
            return
        warn_of_absent_speakers(self._settings.intake.selection, self._matched)
        self._show_warnings()
        unknown = self._unknown.counts.total()
        if unknown:
            self._unknown.show(_UNKNOWN_WORDS_SHOWN, lambda path: self._folder(path).analyzer)
            self._unknown.show_causes(lambda path: self._folder(path).analyzer)
        share = f" ({unknown / self._words:.2%})" if unknown and self._words else ""
        notice(
            f"Tagged {counted(len(self._done), 'file')}: {counted(self._words, 'word')}, "
            f"{unknown:,} unknown{share}.{failures(self.failed)}"
        )
        report = self._unknown.write(report_beside) if unknown and report_beside else None
        if not self._words:
            notice(self._why_no_words())
        elif self._done[0].target:
            notice(f"Next: {self._next_step(report, self._done[0].target)}")

    def _show_warnings(self) -> None:
        options, intake = self._settings.options, self._settings.intake
        for grammar in () if intake.keep_mor else self._grammars:
            self.notices.say(*added_word_warnings(self._folder(grammar)))
        if self._capitalised:
            others = len(self._capitalised) - 1
            place = f"{self._capitalised[0]}" + (f" and {others:,} more" if others else "")
            notice(
                f"{place}: many utterances begin with a capitalised common word, which CHAT reads "
                "as a proper noun. Add --fold-capitals to look such words up in lower case."
            )
        if self._precoded and self._words:
            passed_over = counted(self._precoded, "utterance")
            notice(f'Passed over {passed_over} with a precode: [- spa] needs +s"[- spa]".')
        if self._other_scheme:
            old, new = ("classic", "UD") if options.ud else ("UD", "classic")
            notice(
                f"Replaced {old} tiers with {new} ones in {counted(self._other_scheme, 'file')}: "
                "morpheme counts from the two schemes cannot be compared. "
                f"For {old} tiers, tag again {'without' if options.ud else 'with'} --ud."
            )
        stale = counted(self._stale_gra, "old %gra tier")
        if self._stale_gra and options.stop:
            notice(f"Kept {stale} that no longer fit the new %mor. Run megrasp to replace them.")
        elif self._stale_gra:
            notice(f"Removed {stale} that no longer fitted the new %mor.")

    def _why_no_words(self) -> str:
        intake = self._settings.intake
        if intake.tier:
            return f"No selected utterance has words on a {intake.tier} tier."
        if intake.selection.languages:
            return f"No selected utterance is marked [- {intake.selection.languages[0]}]."
        return 'No selected utterance has words. One marked like [- spa] needs +s"[- spa]".'

    def _next_step(self, report: Path | None, first: Path) -> str:
        shown = typed(first)
        if self.failed:
            return "correct the errors above, and tag those files again."
        if self._unknown.counts:
            where = f"{report} lists them" if report else '"mor +xb FILE..." lists their lines'
            return f"correct the unknown words or add them to the lexicon ({where}), and tag again."
        if self._settings.options.stop is Stop.BEFORE_TAGGER:
            return f"choose among the readings with: clanmor review {shown}"
        return f"see the result with: clanmor view {shown}"

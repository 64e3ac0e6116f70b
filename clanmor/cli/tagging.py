"""Running the chain on files for `mor` and `clanmor tag`, and summing up the run."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

from clanmor.cli.changes import show_edits, sum_up_dry_run, what_was_replaced
from clanmor.cli.console import notice, typed, write_bytes
from clanmor.cli.reading import Notices, failures, task_progress, warn_of_absent_speakers
from clanmor.cli.unknown_words import explain_unknown_words, warn_of_other_languages, write_report
from clanmor.errors import Problem, counted
from clanmor.grammar.catalog import find_grammar, named_grammar
from clanmor.pipeline.batch import Batcher, Settings
from clanmor.pipeline.chain import Stop
from clanmor.pipeline.destination import Destination, Task
from clanmor.pipeline.intake import Intake
from clanmor.pipeline.totals import RunTotals
from clanmor.pipeline.unknown.listing import Searched
from clanmor.pipeline.workers import tag_files
from clanmor.storage.paths import Source


def run_chain(
    found: tuple[Sequence[Source], Sequence[Problem]],
    destination: Destination,
    settings: Settings,
    jobs: int | None,
    *,
    list_unknown: bool,
) -> int:
    """Tag the files that were found, and return the exit status."""
    sources, missing = found
    if name := named_grammar(settings.grammar):
        find_grammar(name)
    tasks = destination.tasks(sources)
    batcher = Batcher(settings)
    totals, say = RunTotals(batcher), Notices().say
    say(*missing)
    # A dry run's results go to the screen, where they would run into a progress bar.
    shown = [Task(source, None) for source, _ in tasks] if settings.dry_run else tasks
    with (
        task_progress("Tagging", shown) as advance,
        closing(tag_files(tasks, batcher, jobs)) as run,
    ):
        for outcome in run:
            totals.add(outcome)
            say(*(problem for report in outcome.reports.values() for problem in report.notices))
            say(*filter(None, [outcome.error]))
            if outcome.output:
                write_bytes(outcome.output)
            show_edits(outcome)
            advance(1)
    if totals.done:
        source, target = tasks[0]
        warn_of_absent_speakers(settings.intake.selection, totals.matched_speakers)
        warn_of_other_languages(totals.passed_over, totals.no_grammar, "tag")
        say(*totals.lexicon_warnings())
        explain_unknown_words(totals.unknown)
        if settings.dry_run:
            sum_up_dry_run(totals)
        else:
            _sum_up(
                totals, target.with_name(source.name) if target and list_unknown else None, tasks
            )
    elif tasks:
        notice(f"Nothing was tagged.{failures(totals.failed)}")
    return 1 if totals.failed or missing else 0


def _sum_up(totals: RunTotals, report_beside: Path | None, tasks: Sequence[Task]) -> None:
    unknown = totals.unknown.counts.total()
    share = f" ({unknown / totals.words:.2%})" if unknown and totals.words else ""
    notice(
        f"Tagged {counted(len(totals.done), 'file')}: {counted(totals.words, 'word')}, "
        f"{unknown:,} unknown{share}.{failures(totals.failed)}"
    )
    for message in (*_warnings(totals), *what_was_replaced(totals)):
        notice(message)
    report = None
    if report_beside:
        scope = Searched(
            [task.source for task in tasks], totals.grammars(), totals.settings.encoding
        )
        report = write_report(totals.unknown, report_beside, scope)
    if not totals.words and not (totals.passed_over or totals.no_grammar):
        notice(_why_no_words(totals.settings.intake))
    elif totals.words and totals.done[0].target:
        notice(f"Next: {_next_step(totals, report)}")


def _warnings(totals: RunTotals) -> Iterator[str]:
    options = totals.settings.options
    if totals.capitalised:
        others = len(totals.capitalised) - 1
        place = f"{totals.capitalised[0]}" + (f" and {others:,} more" if others else "")
        yield (
            f"{place}: many utterances begin with a capitalised common word, which CHAT reads "
            "as a proper noun. Add --fold-capitals to look such words up in lower case."
        )
    if totals.other_scheme:
        old, new = ("classic", "UD") if options.ud else ("UD", "classic")
        yield (
            f"Replaced {old} tiers with {new} ones in {counted(totals.other_scheme, 'file')}: "
            "morpheme counts from the two schemes cannot be compared. "
            f"For {old} tiers, tag again {'without' if options.ud else 'with'} --ud."
        )
    stale = counted(totals.stale_gra, "old %gra tier")
    if totals.stale_gra and options.stop:
        yield f"Kept {stale} that no longer fit the new %mor. Run megrasp to replace them."
    elif totals.stale_gra:
        yield f"Removed {stale} that no longer fitted the new %mor."


def _why_no_words(intake: Intake) -> str:
    if intake.tier:
        return f"No selected utterance has words on a {intake.tier} tier."
    if intake.selection.languages:
        return f"No selected utterance is marked [- {intake.selection.languages[0]}]."
    return "No selected utterance has words."


def _next_step(totals: RunTotals, report: Path | None) -> str:
    shown, unknown = typed(totals.done[0].target), totals.unknown
    if totals.failed:
        return "correct the errors above, and tag those files again."
    if unknown.counts:
        again = "tag again (with --update, to keep any corrections)."
        if all(map(unknown.unknown_marker, unknown.counts)):
            return f"correct the markers or add them to sf.cut, and {again}"
        where = f"{report} lists them" if report else '"mor +xb FILE..." lists their lines'
        return f"correct the unknown words or add them to the lexicon ({where}), and {again}"
    if totals.settings.options.stop is Stop.BEFORE_TAGGER:
        return f"choose among the readings with: clanmor review {shown}"
    return f"see the result with: clanmor view {shown}\nThen count with: clanmor measure {shown}"

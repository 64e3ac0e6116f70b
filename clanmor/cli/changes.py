"""Saying what a tagging has replaced, or what a dry run finds that it would."""

from collections.abc import Iterator, Sequence
from os.path import commonpath, dirname
from pathlib import Path

from clanmor.chat.choices import CHOICE_TIER
from clanmor.cli.console import notice, typed
from clanmor.cli.reading import failures
from clanmor.errors import counted
from clanmor.pipeline.batch import Outcome
from clanmor.pipeline.totals import RunTotals
from clanmor.storage.undo import store

_COMMONEST_SHOWN = 10
_STALE_ITEMS_SHOWN = 5
_FILES_NAMED = 3


def show_edits(outcome: Outcome) -> None:
    for line, tier, text, _ in () if outcome.error else outcome.changes.edits:
        print(f"{outcome.task.source}:{line}: {tier} {text}")


def sum_up_dry_run(totals: RunTotals) -> None:
    changes = totals.changes
    for tier in ("%mor", "%gra"):
        kinds = [(kind, n) for (name, kind), n in changes.kinds.most_common() if name == tier]
        if kinds:
            print(f"The commonest changes on {tier}:")
        for kind, number in kinds[:_COMMONEST_SHOWN]:
            print(f"{number:>8,}  {kind}")
    print(
        f"In {counted(len(totals.done), 'file')}, the analysis of "
        f"{counted(changes.changed, 'utterance')} would change, {changes.removed:,} would lose "
        f"a stale tier, and {changes.added:,} would gain tiers.",
        flush=True,
    )
    if totals.replaced:
        notice(f"{counted(len(totals.replaced), 'earlier result')} would be replaced.")
    notice(f"This was a dry run: nothing was written.{failures(totals.failed)}")


def what_was_replaced(totals: RunTotals) -> Iterator[str]:
    intake, changes = totals.settings.intake, totals.changes
    if totals.choices and not (intake.keep_mor and not intake.forget_choices):
        verb = "Forgot" if intake.forget_choices else "Kept"
        yield f"{verb} {counted(totals.choices, 'choice')} recorded on {CHOICE_TIER}."
    if totals.stale_items:
        yield f"Dropped {counted(len(totals.stale_items), 'item')} that no word fits any more:"
        for path, line, item in totals.stale_items[:_STALE_ITEMS_SHOWN]:
            yield f"    {path}:{line}: {item}"
        if len(totals.stale_items) > _STALE_ITEMS_SHOWN:
            yield f"    and {len(totals.stale_items) - _STALE_ITEMS_SHOWN:,} more"
    if changes.changed:
        yield f"An existing analysis changed in {counted(changes.changed, 'utterance')}."
    if changes.removed:
        yield f"A stale tier was removed in {counted(changes.removed, 'utterance')}."
    if totals.replaced:
        yield f"Replaced {counted(len(totals.replaced), 'earlier result')} that differed."
    in_place = totals.done[0].source == totals.done[0].target
    lost = totals.changed_files if in_place else totals.replaced
    if lost and not store.is_on():
        yield "No copy was kept, since undo is turned off."
    elif lost:
        yield f"To get back what was there: clanmor undo {_naming(lost)}"
        if in_place and not (intake.update or intake.keep_mor):
            yield "To keep corrections made by hand, tag with --update."


def _naming(paths: Sequence[Path]) -> str:
    """The files, or a folder that holds them all."""
    if len(paths) <= _FILES_NAMED:
        return " ".join(map(typed, paths))
    try:
        return typed(commonpath([dirname(path) for path in paths]) or ".")
    except ValueError:
        return "FILE..."

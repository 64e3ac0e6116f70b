"""`clanmor undo`: put back what the last command replaced, and look after the stored copies."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

import click

from clanmor.cli.commands.options import with_home
from clanmor.cli.console import notice
from clanmor.errors import ClanmorError, counted
from clanmor.storage.undo import restoring, store
from clanmor.storage.undo.store import Change, StoredChange

_EXAMPLES = """\b
Examples:
  clanmor undo *.cha              take back the last command that changed any of these
  clanmor undo .                  the same for everything in this folder and below
  clanmor undo --redo *.cha       take back the undo
  clanmor undo a.cha --out old    a.cha was edited since: get its earlier versions
  clanmor undo --list             what is stored, and where
"""


@click.command(epilog=_EXAMPLES)
@click.argument("paths", nargs=-1, metavar="PATH...")
@click.option("--redo", is_flag=True, help="Take back the last undo.")
@click.option(
    "--out",
    metavar="DIR",
    type=click.Path(path_type=Path),
    callback=with_home,
    help="Restore nothing: write every stored version of the files into this folder.",
)
@click.option("--list", "listing", is_flag=True, help="List what is stored, for PATH or for all.")
@click.option("--empty", is_flag=True, help="Delete what is stored, for PATH or for all.")
@click.option("--off", is_flag=True, help="Keep no copies from now on.")
@click.option("--on", is_flag=True, help="Keep copies again.")
def command(
    paths: tuple[str, ...],
    redo: bool,
    out: Path | None,
    listing: bool,
    empty: bool,
    off: bool,
    on: bool,
) -> int:
    """Restore, byte for byte, what the last command replaced: transcripts, models, word lists.

    A file that has been edited since is left as it is. Run it again to go further back.
    """
    if sum(map(bool, (redo, out, listing, on, empty or off))) > 1 or (paths and (on or off)):
        raise click.UsageError("Give one option at a time. --on and --off take no PATH.")
    if not (paths or listing or empty or on or off):
        raise click.UsageError("Name the files or folders to restore, such as: clanmor undo .")
    if on or off:
        store.turn(on)
    records, missing = restoring.changes_to(paths) if paths else (store.changes(), [])
    for problem in missing:
        notice(problem)
    if empty:
        removed = store.remove(records if paths else None)
        notice(f"Deleted {counted(removed, 'record')} from {store.store_folder()}.")
    if listing:
        _list(records)
    if listing or on or off:
        notice(_state())
    if listing or empty or on or off:
        return int(bool(missing))
    return max(_write_out(records, out) if out else _restore(records, redo), bool(missing))


def _restore(records: Sequence[StoredChange], redo: bool) -> int:
    last, earlier = restoring.plan(records, redo)
    if not last:
        notice("No undo of these files is stored." if redo else f"Nothing to undo. {_why_none()}")
        return 1
    restore, done = restoring.restorer(last[0].change, notice), 0
    for record in last:
        try:
            restore(record)
        except ClanmorError as error:
            notice(error)
        else:
            print(restoring.shown_path(record.change))
            done += 1
    if done and redo:
        notice(f'Restored {counted(done, "file")} to what "{last[0].change.command}" wrote.')
    elif done:
        back = " --redo takes this back." if store.is_on() else ""
        notice(f"Restored {counted(done, 'file')} from before {_told(last[0].change)}.{back}")
    if earlier and not redo:
        newest = max((record.change for record in earlier), key=lambda change: change.started)
        notice(
            f"Left {counted(len(earlier), 'file')} that this command did not change. "
            f"{restoring.shown_path(newest)} was last changed by {_told(newest)}."
        )
    return int(done < len(last))


def _write_out(records: Sequence[StoredChange], folder: Path) -> int:
    written = restoring.write_copies(records, folder)
    for path in written:
        print(path)
    if not written:
        notice(f"No earlier version is stored. {_why_none()}")
    return int(not written)


def _list(records: Sequence[StoredChange]) -> None:
    changes = sorted((record.change for record in records), key=lambda c: (-c.started, c.path))
    for _, group in groupby(changes, lambda change: change.started):
        first, *others = group
        print(f"{'undo of ' if first.by_undo else ''}{_told(first)}")
        for change in (first, *others):
            note = "" if change.has_text else " (lines were only added: no text is stored)"
            print(f"    {restoring.shown_path(change)}{note}")


def _told(change: Change) -> str:
    return f'"{change.command}" ({restoring.when(change):%Y-%m-%d %H:%M})'


def _state() -> str:
    held = f"{store.store_folder()} holds {counted(len(store.changes()), 'record')}"
    held += f", {store.size() / 10**6:,.1f} MB."
    if store.is_on():
        limits = f"{store.MOST_DAYS} days, up to {store.MOST_BYTES // 10**6:,} MB"
        return f"Copies are kept for {limits}. {held}"
    switch = "CLANMOR_UNDO" if store.is_off_by_variable() else "clanmor undo --off"
    return f"No new copies are kept, because of {switch}. {held}"


def _why_none() -> str:
    if not store.is_on():
        return _state()
    return f"Files are known by their path, and their copies are kept for {store.MOST_DAYS} days."

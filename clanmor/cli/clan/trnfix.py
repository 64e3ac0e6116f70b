"""`trnfix`: report where two tiers differ, such as %mor and the corrected %trn."""

from dataclasses import replace
from pathlib import Path

from clanmor.cli.clan import common_flags
from clanmor.cli.clan.files import named_inputs
from clanmor.cli.clan.flags import Arguments, Flag, Program
from clanmor.cli.console import notice, write_bytes
from clanmor.errors import UsageError, counted
from clanmor.evaluation.trnfix import SUMMARY_NAME, Comparison, ComparisonSettings
from clanmor.storage.files import make_folder, write_atomically

TIER = Flag("+bS", r"\+b%?([^%:]+):?", "a tier to compare; give two (default: +b%mor +b%trn)")
ANY_READING = Flag("+a", help="an item matches if any of its ^ readings does")
MAIN = Flag("+d", r"\+d0?", "show the main line of each utterance in the report")
MAIN_IN_SUMMARY = Flag("+d1", help="show it in the summary too")
PROGRAM = Program(
    "trnfix",
    "Compare two tiers item by item. Each transcript gets a report, NAME.trnfx.cex, and "
    f"{SUMMARY_NAME} counts each kind of mismatch in them all. No transcript is changed.",
    [
        *(TIER, ANY_READING, MAIN, MAIN_IN_SUMMARY),
        *common_flags.SELECTION_FLAGS,
        *common_flags.INPUT_FLAGS,
        *(common_flags.TO_FILE, common_flags.TO_SCREEN, common_flags.OUT),
        *(common_flags.NUMBERED, common_flags.NOT_NUMBERED),
        *(common_flags.GRAMMAR._replace(help=""), common_flags.GRAMMAR_OPTION),
        # In CLAN, +1 replaces the transcript with its report.
        Flag("+1", r"\+(?:1|l1?|y1?|p.+|L.+)"),
    ],
    [
        ("trnfix *.cha", "where does %mor differ from %trn?"),
        ("trnfix +b%gra +b%grt *.cha", "where does the parser differ from the gold trees?"),
        ("trnfix +a -f a.cha", 'after "mor +d": which right readings does MOR not offer?'),
    ],
)


def main(arguments: list[str]) -> int:
    parsed = PROGRAM.parse(arguments)
    comparison = Comparison(_settings(parsed))
    selection = common_flags.selection(parsed)
    if not (selection.languages or selection.not_languages):
        # Comparing needs no grammar, so no language is left out unless the user says so.
        selection = replace(selection, not_languages=("",))
    destination = common_flags.destination(parsed, "trnfx")
    destination = replace(destination, extension=destination.extension or "trnfx")
    inputs = named_inputs(parsed)
    targets = dict(destination.tasks(inputs.sources))
    done = 0
    for source, transcript in inputs.transcripts("Comparing", destination.screen):
        with inputs.guard():
            report = comparison.report(source.path, selection.utterances(transcript))
            _save(report, targets[source.path])
            done += 1
    if done:
        summary = (destination.folder or Path()) / SUMMARY_NAME
        _save(comparison.summary(), summary)
        notice(f"{counted(done, 'file')} compared. {_outcome(comparison)} Summary: {summary}")
    return 1 if inputs.failures else 0


def _settings(arguments: Arguments) -> ComparisonSettings:
    tiers = [f"%{name.lower()}" for name in arguments.values(TIER)] or ["%mor", "%trn"]
    if len(tiers) != 2:
        raise UsageError("trnfix compares two tiers.", remedy="Name both, as in: +b%gra +b%grt")
    return ComparisonSettings(
        tiers[0],
        tiers[1],
        any_reading=arguments.has(ANY_READING),
        main_in_report=arguments.has(MAIN, MAIN_IN_SUMMARY),
        main_in_summary=arguments.has(MAIN_IN_SUMMARY),
    )


def _save(text: str, target: Path | None) -> None:
    data = text.encode("utf-8", "backslashreplace")
    if target is None:
        write_bytes(data)
    else:
        make_folder(target.parent)
        write_atomically(target, data)


def _outcome(comparison: Comparison) -> str:
    first, second = comparison.settings.first, comparison.settings.second
    if not comparison.items:
        return f"No utterance has items on both {first} and {second}."
    return (
        f"{first} differs from {second} in {comparison.errors:,} of "
        f"{counted(comparison.items, 'item')} ({comparison.accuracy:.2%} match)."
    )

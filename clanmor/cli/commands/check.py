"""`clanmor check`: validate %mor and %gra."""

import sys
from collections import Counter

import click

from clanmor.check.finding import MEANINGS
from clanmor.check.report import check_transcript
from clanmor.cli.commands.options import encoding_option
from clanmor.cli.console import notice
from clanmor.cli.reading import Inputs
from clanmor.errors import counted

_EXAMPLES = """\b
Examples:
  clanmor check eve01.cha
  clanmor check transcripts > faults.txt
"""


@click.command(epilog=_EXAMPLES)
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@encoding_option
def command(paths: tuple[str, ...], encoding: str | None) -> int:
    """Validate %mor and %gra, %trn and %grt, and main lines that would be miscounted.

    Each PATH is a transcript, a folder or a wildcard. No file is changed. The exit status is 1
    if there is any finding.
    """
    inputs = Inputs(paths, encoding)
    totals: Counter[str] = Counter()
    codes: Counter[str] = Counter()
    for _, transcript in inputs.transcripts("Checking", quiet=sys.stdout.isatty()):
        report = check_transcript(transcript)
        for problem in report.problems:
            print(problem, end="\n\n")
        for doubt in report.doubts:
            notice(doubt)
        codes += report.codes
        totals.update(
            files=1,
            untagged=not report.utterances,
            faulty=bool(report.problems),
            findings=len(report.problems),
            slips=report.slips,
            utterances=report.utterances,
            unknown=report.unknown,
            ambiguous=report.ambiguous,
        )
    sys.stdout.flush()
    _summarise(totals, codes, inputs.failures)
    return int(bool(totals["findings"] or inputs.failures))


def _summarise(totals: Counter[str], codes: Counter[str], failures: int) -> None:
    checked = f"{counted(totals['utterances'], 'utterance')} in {counted(totals['files'], 'file')}"
    found = f"{counted(totals['findings'], 'finding')} in {counted(totals['faulty'], 'file')}"
    if totals["files"]:
        notice(f"Checked {checked}: {found if totals['findings'] else 'no findings'}.")
    for code, number in sorted(codes.items()):
        notice(f"{number:7,}  {code} {MEANINGS[code]}")
    if totals["slips"]:
        notice(f"{totals['slips']:7,}  main line that CHAT misreads")
    if totals["untagged"]:
        notice(f"{counted(totals['untagged'], 'file')} had no %mor to check. Add it with: mor FILE")
    if totals["unknown"]:
        notice(f"{counted(totals['unknown'], 'unknown word')}. List them with: mor +xl FILE")
    if totals["ambiguous"]:
        words = counted(totals["ambiguous"], "word")
        notice(f"{words} with several readings. Choose among them with: clanmor review FILE")
    if failures:
        notice(f"{counted(failures, 'file')} could not be read.")

"""Checking a whole transcript."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from clanmor.chat.alignment import line_as_tagged
from clanmor.chat.mainline import tokens, words
from clanmor.chat.notation import Tiers, layers, untagged
from clanmor.chat.slips.reading import Slip, as_meant, slips
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance
from clanmor.check.finding import MOST_FINDINGS
from clanmor.check.gra import check_gra
from clanmor.check.mor import check_mor, is_plainly_sound
from clanmor.errors import Problem, TranscriptError


@dataclass
class CheckReport:
    problems: list[Problem] = field(default_factory=list)
    """In the order of the file."""
    codes: Counter[str] = field(default_factory=Counter)
    """How often each code was found. A main line that cannot be read has none."""
    slips: int = 0
    """How many of the problems are main lines that CHAT misreads. These have no code either."""
    doubts: list[Problem] = field(default_factory=list)
    """Main lines that are valid, but may not mean what their writer thinks."""
    utterances: int = 0
    """How many had a tier to check."""
    unknown: int = 0
    ambiguous: int = 0


def check_transcript(transcript: Transcript) -> CheckReport:
    """Validate %mor with %gra, and any other such pair of tiers, such as %trn with %grt."""
    report = CheckReport()
    for versions in zip(*list(layers(transcript)) or [untagged(transcript)], strict=True):
        present = [t for t in versions if t.items is not None or t.relations is not None]
        report.utterances += bool(present)
        utterance = versions[0].utterance
        try:
            _check_utterance(utterance, present, transcript.path, report)
        except TranscriptError as error:
            report.problems.append(error.at(transcript.path, utterance.line).problem)
            continue
        if items := versions[0].items:
            text = " ".join(("", *items))
            report.unknown += text.count(" ?|")
            report.ambiguous += sum("^" in item for item in items) if "^" in text else 0
    return report


def _check_utterance(
    utterance: Utterance, present: list[Tiers], path: Path | None, report: CheckReport
) -> None:
    main = utterance.main
    spoken = words(main)
    lines = [main] * len(present)
    if found := slips(main):
        lines = [line_as_tagged(main, tiers.items) for tiers in present]
        # Ordinary punctuation is a fault only where it has got into a tier.
        misread = main in lines and as_meant(main) != main
        _report_slips([s for s in found if misread or not s.quiet], path, utterance.line, report)
    for line, tiers in zip(lines, present, strict=True):
        sound = tiers.items is None or is_plainly_sound(words(line) if found else spoken, tiers)
        findings = [] if sound else check_mor(tokens(line), tiers)[1]
        for finding in findings + check_gra(tiers)[1]:
            report.problems.append(finding.at(path, utterance.line))
            report.codes[finding.code] += 1


def _report_slips(found: list[Slip], path: Path | None, line: int, report: CheckReport) -> None:
    for slip in found[:MOST_FINDINGS]:
        problem = Problem(slip.cause, path, line, slip.remedy)
        (report.doubts if slip.lawful else report.problems).append(problem)
        report.slips += not slip.lawful

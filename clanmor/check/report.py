"""Checking a whole transcript."""

from collections import Counter
from dataclasses import dataclass, field

from clanmor.chat.mainline import tokens, words
from clanmor.chat.notation import layers, untagged
from clanmor.chat.transcript import Transcript
from clanmor.check.gra import check_gra
from clanmor.check.mor import check_mor, is_plainly_sound
from clanmor.errors import Problem, TranscriptError


@dataclass
class CheckReport:
    problems: list[Problem] = field(default_factory=list)
    """In the order of the file."""
    codes: Counter[str] = field(default_factory=Counter)
    """How often each code was found. A main line that cannot be read has none."""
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
            spoken = words(utterance.main)
        except TranscriptError as error:
            report.problems.append(error.at(transcript.path, utterance.line).problem)
            continue
        for tiers in present:
            sound = tiers.items is None or is_plainly_sound(spoken, tiers)
            findings = [] if sound else check_mor(tokens(utterance.main), tiers)[1]
            for finding in findings + check_gra(tiers)[1]:
                report.problems.append(finding.at(transcript.path, utterance.line))
                report.codes[finding.code] += 1
        if items := versions[0].items:
            text = " ".join(("", *items))
            report.unknown += text.count(" ?|")
            report.ambiguous += sum("^" in item for item in items) if "^" in text else 0
    return report

"""What an export held, and what it had to leave out."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from clanmor.chat.item import is_unknown
from clanmor.errors import counted
from clanmor.export.analysis import AnalysedUtterance, Document

_NOTICES = (
    ("untagged", "file", "had no %mor, so only words were exported. Add it with: mor FILE"),
    ("unreadable", "utterance", "could not be read, and went without words."),
    ("unanalysed", "utterance", "did not line up, and went without analysis."),
    ("treeless", "utterance", "had relations that do not fit, and went without heads."),
    ("faulty", "utterance", "had other faults. See them with: clanmor check FILE"),
    ("ambiguous", "word", "had several readings. Choose with: clanmor review FILE"),
)


class ExportTotals:
    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()

    def add(self, document: Document) -> None:
        self.counts.update(_count(document))

    def remove(self, document: Document) -> None:
        self.counts.subtract(_count(document))

    def summary(self, out: Path | None) -> Iterator[str]:
        counts = self.counts
        if counts["files"]:
            yield (
                f"Exported {counted(counts['files'], 'file')}{f' to {out}' if out else ''}: "
                f"{counted(counts['utterances'], 'utterance')}, "
                f"{counted(counts['words'], 'word')}, {counts['unknown']:,} unknown."
            )
        for key, noun, message in _NOTICES:
            if counts[key]:
                yield f"{counted(counts[key], noun)} {message}"
        if counts["classic"] and counts["ud"]:
            yield (
                f"{counted(counts['classic'], 'utterance')} had classic tiers and "
                f"{counts['ud']:,} had UD ones, whose classes and morpheme counts cannot be "
                "compared. Tag them all in one scheme, or keep them apart: CSV and JSON give each "
                'its "scheme".'
            )


def losses(document: Document) -> Iterator[str]:
    """The faults of each utterance that is exported without its words, analysis or heads."""
    for analysis in document.analyses:
        if _state(analysis) not in ("sound", "faulty"):
            yield "\n".join(map(str, analysis.problems))


def _state(analysis: AnalysedUtterance) -> str:
    if not analysis.problems:
        return "sound"
    if not analysis.tokens:
        return "unreadable"
    if analysis.tiers.items is not None and not analysis.analysed:
        return "unanalysed"
    return "treeless" if analysis.tiers.relations is not None and not analysis.tree else "faulty"


def _count(document: Document) -> Counter[str]:
    analyses = document.analyses
    items = Counter(word.item for analysis in analyses for word in analysis.words)
    counts = Counter(map(_state, analyses))
    counts.update(analysis.scheme for analysis in analyses if analysis.scheme)
    counts.update(
        files=1,
        untagged=all(analysis.tiers.items is None for analysis in analyses),
        utterances=len(analyses),
        words=sum(word.is_said for analysis in analyses for word in analysis.words),
        unknown=sum(number for item, number in items.items() if is_unknown(item)),
        ambiguous=sum(number for item, number in items.items() if "^" in item),
    )
    return counts

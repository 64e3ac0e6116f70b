"""From transcripts to a row of figures for each sample. A bad file fails alone."""

from collections.abc import Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.slips.reading import survey
from clanmor.chat.transcript import Transcript
from clanmor.errors import ClanmorError, Problem
from clanmor.measures.figures import Cells, Figures
from clanmor.measures.notes import Caution
from clanmor.measures.request import Measuring
from clanmor.measures.sampling import Sample, main_language
from clanmor.measures.speakers import age_in_months, id_fields
from clanmor.measures.tiers import FileTiers, MemoryTagger, SampleTiers
from clanmor.measures.trace import TracedTurn, trace
from clanmor.measures.turns import Counting, LeftOut, Turn, join_turns, measure_turns
from clanmor.pipeline.destination import OpenFile, Task
from clanmor.pipeline.workers import share_files
from clanmor.version import VERSION

# A worker takes as long to start as this much text takes to measure.
_BYTES_WORTH_A_WORKER = 2_000_000


class MeasuredSample(NamedTuple):
    cells: Cells
    """By column. A figure that the sample cannot give is None."""
    gaps: list[str]
    cautions: list[Caution]
    turns: list[TracedTurn]
    """Empty unless tracing was asked for."""
    birth: str = ""


@dataclass
class MeasuredFile:
    name: str
    samples: list[MeasuredSample] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    error: Problem | None = None
    matched_speakers: set[str] = field(default_factory=set)
    matched_tasks: set[str] = field(default_factory=set)


class Measurer:
    def __init__(self, settings: Measuring) -> None:
        self.settings = settings
        self._tagger = MemoryTagger(settings.tagging)

    def __call__(self, tasks: Sequence[Task]) -> Iterator[MeasuredFile]:
        for task in tasks:
            try:
                yield self.measure(OpenFile(task, self.settings.tagging.encoding).transcript)
            except ClanmorError as error:
                yield MeasuredFile(task.source.as_posix(), error=error.problem)

    def measure(self, transcript: Transcript) -> MeasuredFile:
        sampling, counting = self.settings.sampling, self.settings.counting
        file = MeasuredFile(transcript.path.as_posix() if transcript.path else "")
        tiers = FileTiers(transcript, sampling, self._tagger)
        samples = list(sampling.samples(transcript))
        lines, slips = _as_meant(transcript, samples)
        for sample in samples:
            own = tiers.for_count(sample.places, counting.count)
            turns = sample_turns(transcript, sample, own.bodies, counting, lines)
            figures = Figures(turns, own, main_language(transcript), self.settings.window)
            file.samples.append(self._measured(file.name, transcript, sample, figures))
        file.notices = transcript.notices + tiers.notices + slips
        file.matched_speakers = sampling.selection.matched_speakers(transcript)
        file.matched_tasks = sampling.matched_tasks(transcript)
        return file

    def _measured(
        self, name: str, transcript: Transcript, sample: Sample, figures: Figures
    ) -> MeasuredSample:
        gaps, cautions = figures.gaps(), figures.cautions()
        cells: Cells = {
            "file": name,
            **speaker_cells(sample),
            "date": next(iter(transcript.header_values("@Date")), None),
            "language": ", ".join(figures.languages),
            **_origin_cells(figures.tiers),
            "count": self.settings.counting.count.value,
            **figures.cells,
            "version": VERSION,
            "notes": " ".join([*gaps, *cautions]) or None,
        }
        birth = "".join(transcript.header_values(f"@Birth of {sample.speaker.code}"))
        turns = trace(figures) if self.settings.traced else []
        return MeasuredSample(cells, gaps, cautions, turns, birth)


def measure_files(
    paths: Sequence[Path], settings: Measuring, jobs: int | None = None
) -> Generator[MeasuredFile, None, None]:
    """In order. By default all cores work, if the job pays for them."""
    tasks = [Task(path, None) for path in paths]
    return share_files(tasks, Measurer(settings), jobs, _BYTES_WORTH_A_WORKER)


def sample_turns(
    transcript: Transcript,
    sample: Sample,
    bodies: Sequence[str | None],
    counting: Counting,
    lines: Mapping[int, str] | None = None,
) -> list[Turn]:
    """`lines` has the main lines as they are to be read, by place. Without it they are as typed."""
    utterances = [transcript.utterances[place] for place in sample.places]
    mains = map(lines.__getitem__, sample.places) if lines else (u.main for u in utterances)
    turns = measure_turns(zip(utterances, mains, bodies, strict=True), counting)
    if sample.unselected:
        for place, turn in zip(sample.places, turns, strict=True):
            if place in sample.unselected:
                turn.left_out = LeftOut.UNSELECTED
    join_turns(turns)
    return turns


def _as_meant(
    transcript: Transcript, samples: list[Sample]
) -> tuple[dict[int, str], list[Problem]]:
    """The samples' main lines by place, and notices of those that CHAT would misread."""
    places = sorted(set().union(*(sample.places for sample in samples)))
    lines, notices = survey([transcript.utterances[place] for place in places], transcript.path)
    return dict(zip(places, lines, strict=True)), notices


def speaker_cells(sample: Sample) -> Cells:
    speaker, known = sample.speaker, id_fields(sample.speaker)
    texts = {
        name: getattr(known, name)
        for name in ["sex", "group", "ses", "education", "custom", "corpus"]
    }
    return {
        "speaker": speaker.code,
        "task": sample.task or None,
        "name": speaker.name or None,
        "role": speaker.role or None,
        "age": speaker.age or None,
        "age_months": age_in_months(speaker.age),
        **{name: text or None for name, text in texts.items()},
    }


def _origin_cells(tiers: SampleTiers) -> Cells:
    scheme = "ud" if tiers.is_ud else "classic"
    return {"scheme": scheme, "tiers": tiers.origin, "grammar": tiers.grammar or None}

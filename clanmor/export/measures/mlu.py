"""What `mlu` prints: a few lines for each speaker, or a spreadsheet."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from clanmor.export.measures.rows import csv_pieces
from clanmor.measures.clan_mlu import MAIN_LINE, MluOptions, SpeakerLengths
from clanmor.measures.figures import Cells
from clanmor.measures.measurer import speaker_cells
from clanmor.measures.morphemes import BOUNDARIES
from clanmor.measures.speakers import id_fields
from clanmor.measures.spread import mean_length
from clanmor.storage.paths import Source


class FileLengths(NamedTuple):
    source: Source
    speakers: list[SpeakerLengths]


def as_text_report(
    files: Iterable[FileLengths], options: MluOptions, in_words: bool
) -> Iterator[str]:
    unit = "words" if in_words else "morphemes"
    for source, speakers in files:
        yield f"From file <{source.path}>\n"
        for speaker in speakers:
            lengths = speaker.words if in_words else speaker.morphemes
            mean, deviation = ("NA" if n is None else f"{n:.3f}" for n in mean_length(lengths)[:2])
            how = f"on the {MAIN_LINE}" if options.main_line else "on %mor"
            how += "" if in_words else f", by the {_count_name(options)} count"
            yield (
                f"MLU for Speaker: *{speaker.sample.speaker.code}:\n"
                f"  Counted {how}{' (UD tiers)' * speaker.tiers.is_ud}\n"
                f"\tNumber of: utterances = {len(lengths)}, {unit} = {sum(lengths)}\n"
                f"\tRatio of {unit} over utterances = {mean}\n"
                f"\tStandard deviation = {deviation}\n\n"
            )


def as_spreadsheet(
    files: Iterable[FileLengths], options: MluOptions, in_words: bool
) -> Iterator[str]:
    return csv_pieces([_row(f.source, s, options, in_words) for s in f.speakers] for f in files)


def _row(source: Source, speaker: SpeakerLengths, options: MluOptions, in_words: bool) -> Cells:
    lengths = speaker.words if in_words else speaker.morphemes
    mean, deviation = (n and round(n, 3) for n in mean_length(lengths)[:2])
    about = {
        column: cell for column, cell in speaker_cells(speaker.sample).items() if column != "task"
    }
    unit = "words" if in_words else "morphemes"
    return {
        "file": source.path.as_posix(),
        **about,
        "language": id_fields(speaker.sample.speaker).language,
        "scheme": None if options.main_line else "ud" if speaker.tiers.is_ud else "classic",
        "tiers": speaker.tiers.origin,
        "count": None if options.main_line else _count_name(options),
        "utterances": len(lengths),
        "words": sum(speaker.words),
        "morphemes": None if options.main_line else sum(speaker.morphemes),
        f"mlu_{unit}": mean,
        f"mlu_{unit}_sd": deviation,
    }


def _count_name(options: MluOptions) -> str:
    """With any change to its marks, as it is then no longer the classic count."""
    marks, usual = set(options.counting.boundaries), set(BOUNDARIES)
    changes = [f"+b{mark}" for mark in marks - usual] + [f"-b{mark}" for mark in usual - marks]
    return " ".join([options.counting.count, *sorted(changes)])

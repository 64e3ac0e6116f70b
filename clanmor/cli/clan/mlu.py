"""`mlu`: the mean length of utterance, with CLAN's flags."""

import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path

from clanmor.chat.slips.reading import survey
from clanmor.cli.clan import common_flags
from clanmor.cli.clan.files import named_inputs
from clanmor.cli.clan.flags import Arguments, Flag, Program
from clanmor.cli.console import notice
from clanmor.cli.reading import Inputs
from clanmor.cli.streaming import write_result
from clanmor.errors import ClanmorError, UsageError
from clanmor.export.measures.mlu import FileLengths, as_spreadsheet, as_text_report
from clanmor.measures.clan_mlu import LengthTest, MluOptions, speaker_lengths
from clanmor.measures.morphemes import BOUNDARIES
from clanmor.measures.request import Measuring, Request
from clanmor.measures.sampling import Sampling
from clanmor.measures.summary import CautionTally
from clanmor.measures.tiers import MemoryTagger
from clanmor.pipeline.destination import Destination
from clanmor.storage.files import numbered_lines, write_atomically

WORDS = Flag("-bw", r"-bw?", "count words, not morphemes (or -b)")
FEWER_MARKS = Flag(
    "-b+", r"-b([-#~$+&_]+)", "this mark begins no morpheme: here, compounds are one"
)
MORE_MARKS = Flag("+b&", r"""\+b["']?([-#~$+&_]+)["']?""", "this mark begins a morpheme too")
COUNT = Flag(
    "--count C", help="classic (CLAN up to 2024, the default), capped (since 2025) or brown"
)
RANGE = Flag(
    "+z50u", r"\+z([0-9]{1,9}u(?:-(?:[0-9]{1,9}u)?)?)", "the first 50 utterances; also +z51u-150u"
)
LENGTH = Flag(
    '+x">1w"',
    r"""\+x["']?([<>=][0-9]{1,9}[wm])["']?""",
    "only utterances of over 1 word; also <, =, and m for morphemes",
)
KEEP_GAP = Flag(
    "+sxxx", r"""\+s["']?(xxx|yyy|www)["']?""", "keep utterances with xxx; also +syyy, +swww"
)
NOT_CLASS = Flag('-s"m|co"', r"""-s["']?m\|([^"']+)["']?""", "do not count words of this class")
NOT_ALONE = Flag(
    '+g"co|yeah"', r"\+g(.+)", "leave out utterances of only this item; +g@FILE lists some"
)
MAIN_LINE = Flag("-t%mor", r"-t%mor:?", "count words on the main line")
RETRACINGS = Flag("+r6", help="with -t%mor, count retraced words too")
SPREADSHEET = Flag("+d", help="a spreadsheet (CSV), with a row for each file and speaker")
TO_FILE = Flag("+fEXT", r"\+f([\w.-]*)", "write NAME.mlu.cex, or NAME.EXT.cex, for each file")
TO_SCREEN = Flag("-f")
OUT = Flag("--out FILE", help="write everything to this file")
PROGRAM = Program(
    "mlu",
    "Give the mean length of utterance for each speaker, from %mor. No transcript is changed. "
    '"clanmor measure" gives more measures, and needs no tiers.',
    [
        *(WORDS, FEWER_MARKS, MORE_MARKS, COUNT, RANGE, LENGTH, KEEP_GAP, NOT_CLASS, NOT_ALONE),
        *(MAIN_LINE, Flag("+t%mor", r"\+t%mor:?"), RETRACINGS, SPREADSHEET),
        *common_flags.SELECTION_FLAGS,
        *common_flags.POSTCODE_FLAGS,
        *common_flags.INPUT_FLAGS,
        *(TO_FILE, TO_SCREEN, OUT),
        *common_flags.GRAMMAR_FLAGS,
    ],
    [
        ("mlu +t*CHI *.cha", "the child's MLU in morphemes"),
        ("mlu +t*CHI -bw +z100u *.cha", "in words, over the first 100 utterances"),
        ('mlu +s"[+ mlue]" ann.cha', "count the utterances marked [+ mlue] too"),
        ("mlu +d *.cha --out mlu.csv", "a spreadsheet"),
    ],
)
_DEFAULT_SPREADSHEET = Path("mlu.csv")


def main(command_line: list[str]) -> int:
    arguments = PROGRAM.parse(command_line)
    count = arguments.value(COUNT) or "classic"
    settings = Request(count.lower(), grammar=common_flags.grammar_name(arguments)).settings()
    options = _options(arguments, settings)
    inputs, cautions = named_inputs(arguments), CautionTally()
    to_file = arguments.last(TO_FILE, TO_SCREEN) == TO_FILE
    out = common_flags.output_folder(arguments.value(OUT))
    is_sheet, in_words = arguments.has(SPREADSHEET), arguments.has(WORDS, MAIN_LINE)
    if is_sheet and (to_file or sys.stdout.isatty()):
        out = out or _DEFAULT_SPREADSHEET
    files = _measured(inputs, options, MemoryTagger(settings.tagging), cautions)
    write = as_spreadsheet if is_sheet else as_text_report
    if to_file and not out:
        beside = Destination(extension=arguments.value(TO_FILE) or "mlu")
        _write_beside(beside, inputs, files, options, in_words)
    elif first := next(files, None):
        write_result(write(chain([first], files), options, in_words), out, inputs, is_sheet)
        if out:
            notice(f"Wrote {out}.")
    inputs.say(*cautions.lines())
    return int(bool(inputs.failures))


def _options(arguments: Arguments, settings: Measuring) -> MluOptions:
    if arguments.has(MORE_MARKS, FEWER_MARKS) and settings.counting.count != "classic":
        raise UsageError("+b and -b change the classic count only.", remedy="Leave out --count.")
    selection = common_flags.selection(arguments)
    postcodes = tuple(code for code in selection.postcodes if code.lower() != "mlue")
    marks = set(BOUNDARIES).union(*arguments.values(MORE_MARKS))
    counting = replace(
        settings.counting,
        boundaries="".join(sorted(marks.difference(*arguments.values(FEWER_MARKS)))),
        kept_gaps=tuple(arguments.values(KEEP_GAP)),
        keep_mlue=postcodes != selection.postcodes,
        not_classes=tuple(arguments.values(NOT_CLASS)),
        not_alone=tuple(_lone_items(arguments)),
    )
    tests = (LengthTest(t[0], int(t[1:-1]), t[-1] == "w") for t in arguments.values(LENGTH))
    return MluOptions(
        counting,
        Sampling(replace(selection, postcodes=postcodes)),
        tuple(tests),
        *_range(arguments.value(RANGE) or "1u-"),
        main_line=arguments.has(MAIN_LINE),
        retracings=arguments.has(RETRACINGS),
    )


def _range(text: str) -> tuple[int, int | None]:
    numbers = [int(number) for number in re.findall("[0-9]+", text)]
    first, last = [*numbers, None][:2] if "-" in text else (1, numbers[0])
    if not first or (last is not None and last < first):
        raise UsageError(f"+z{text} holds no utterance.", remedy="Write it like +z51u-150u.")
    return first, last


def _lone_items(arguments: Arguments) -> Iterator[str]:
    for value in arguments.values(NOT_ALONE):
        lines = [(0, value)] if value[:1] != "@" else numbered_lines(value[1:], ClanmorError)
        for item in (line.strip() for _, line in lines if not line.startswith(("#", "%"))):
            if item and "|" not in item and not arguments.has(MAIN_LINE):
                notice(f'+g takes %mor items, so "{item}" does nothing. Write it like "co|{item}".')
            yield f"|{item}" if arguments.has(MAIN_LINE) else item


def _measured(
    inputs: Inputs, options: MluOptions, tagger: MemoryTagger, cautions: CautionTally
) -> Iterator[FileLengths]:
    for source, transcript in inputs.transcripts("Counting", quiet=sys.stdout.isatty()):
        inputs.say(*survey(transcript.utterances, transcript.path, literal=True).notices)
        speakers = []
        with inputs.guard():
            speakers = list(speaker_lengths(transcript, options, tagger))
        cautions.add(str(source.path), (c for speaker in speakers for c in speaker.cautions))
        if speakers:
            yield FileLengths(source, speakers)


def _write_beside(
    destination: Destination,
    inputs: Inputs,
    files: Iterable[FileLengths],
    options: MluOptions,
    in_words: bool,
) -> None:
    targets = dict(destination.tasks(inputs.sources))
    for file in files:
        text = "".join(as_text_report([file], options, in_words))
        with inputs.guard():
            if target := targets[file.source.path]:
                write_atomically(target, text.encode(errors="replace"))
                notice(f"Wrote {target}.")
            else:
                print(text, end="")

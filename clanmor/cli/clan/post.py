"""`post`: choose among the readings on %mor with a POST database."""

from dataclasses import replace
from pathlib import Path

from clanmor.cli.clan import common_flags as common
from clanmor.cli.clan.files import model_search, rewrite_files
from clanmor.cli.clan.flags import Arguments, Flag, Program
from clanmor.cli.clan.post_files import (
    DATABASE,
    LESS_MEMORY,
    database_name,
    output_path,
    write_report,
)
from clanmor.cli.console import notice
from clanmor.errors import UsageError
from clanmor.grammar.catalog import find_grammar, named_grammar
from clanmor.pipeline.alone.post import NamedFile, PostAlone
from clanmor.pipeline.destination import Destination
from clanmor.storage.paths import file_in
from clanmor.tagger.post.styles import Style
from clanmor.tagger.post.tagger import PostOptions
from clanmor.tagger.post.tagset import read_affix_list

IGNORED = Flag("+d1", r"\+d[1v]|\+u|\+p1")
STYLE = Flag(
    "+gN",
    r"\+[gs]([0-6])",
    "0: replace %mor (default); 1: keep it and add %pos; 2: also %pst, with all candidates; "
    "3: as 2, with marks such as !NoRule; 4: %nob, before Brill rules; 5, 6: debugging",
)
CANDIDATE_SEPARATOR = Flag("+e1C", r"\+e1(\S)", "on %pst, separate candidates with C (default ^)")
MARK_SEPARATOR = Flag("+e2C", r"\+e2(\S)", "on %pst, put C before marks (default !)")
NO_BRILL = Flag("-b", help="use no Brill rules")
RULE_BY_RULE = Flag("+bs", help="apply each Brill rule once, in the order of their numbers")
SHOWN = Flag("+cF", r"\+c(.*)", "write the trained affixes and those in file F; +c: all (default)")
HIDDEN = Flag("-cF", r"-c(.*)", "leave out the affixes in file F; -c: all but the trained ones")
WIDTH = Flag("+lN", r"\+l([0-9]{1,9})", "the width of the added tiers (10-1024, default 70)")
UNKNOWN = Flag("+unk", help="give unknown words their likeliest category")
FREQUENCIES = Flag(
    "+aN",
    r"\+a([0-9]{1,9})",
    "use word frequencies in utterances of up to N words (0-30, default 1)",
)
TO_FILE = Flag("+fF", r"\+f(.*)", "write to file F (+f: NAME.pst.cex), and leave the transcript")
ERROR_REPORT = Path("pos_error.cut")

PROGRAM = Program(
    "post",
    'Choose among the readings that "mor +d" left on %mor, as CLAN\'s POST does. The database is '
    "looked for in the working folder, then in the grammar. Transcripts are changed in place.",
    (
        *(IGNORED, DATABASE, STYLE, CANDIDATE_SEPARATOR, MARK_SEPARATOR, NO_BRILL, RULE_BY_RULE),
        *(SHOWN, HIDDEN, LESS_MEMORY, WIDTH, UNKNOWN, FREQUENCIES, common.TIER),
        *(*common.SELECTION_FLAGS, *common.POSTCODE_FLAGS, TO_FILE, *common.OUTPUT_FLAGS[1:]),
        *(*common.INPUT_FLAGS, *common.GRAMMAR_FLAGS),
    ),
    (
        ("post *.cha", "choose a reading for each word"),
        ("post +dmy.db +unk *.cha", "with my.db, also guessing at unknown words"),
        ("post +g3 -f sample.cha", "show the candidates on the screen"),
    ),
)


def main(arguments: list[str]) -> int:
    parsed = PROGRAM.parse(arguments)
    models = model_search(parsed, database_name(parsed.value(DATABASE)))
    uses_posttags = not parsed.has(SHOWN, HIDDEN)
    run = PostAlone(models, _style(parsed), _options(parsed), notice, uses_posttags=uses_posttags)
    status = rewrite_files(parsed, _destination(parsed), run.rewrite)
    if run.errors:
        write_report(ERROR_REPORT, run.errors)
        notice(f"The utterances where %pos differs from %trn are listed in {ERROR_REPORT}.")
    return status


def _destination(arguments: Arguments) -> Destination:
    usual = common.destination(arguments, "pst")
    if arguments.last(TO_FILE, common.TO_SCREEN, common.REPLACE, common.NEW_FILE) != TO_FILE:
        return usual
    if name := arguments.value(TO_FILE):
        path = output_path(str((usual.folder or Path()) / name), ".cha")
        return NamedFile(path=path, encoding=common.encoding(arguments))
    return replace(usual, extension="pst", screen=False)


def _style(arguments: Arguments) -> Style:
    width = int(arguments.value(WIDTH) or 0)
    return Style(
        number=int(arguments.value(STYLE) or 0),
        tier=arguments.value(common.TIER) or "%mor",
        width=width if 10 <= width <= 1024 else 70,
        candidate_separator=arguments.value(CANDIDATE_SEPARATOR) or "^",
        mark_separator=arguments.value(MARK_SEPARATOR) or "!",
        guesses_unknown=arguments.has(UNKNOWN),
    )


def _options(arguments: Arguments) -> PostOptions:
    limit = int(arguments.value(FREQUENCIES) or 1)
    if limit > 30:
        raise UsageError(f"+a{limit} is too high.", remedy="Give a number of words from 0 to 30.")
    options = PostOptions(frequency_limit=limit)
    if flag := arguments.last(NO_BRILL, RULE_BY_RULE):
        options = replace(options, brill="off" if flag == NO_BRILL else "rule by rule")
    name = arguments.value(SHOWN, HIDDEN)
    if not name:
        return replace(
            options, only_affixes=() if arguments.last(SHOWN, HIDDEN) == HIDDEN else None
        )
    grammar = named_grammar(common.grammar_name(arguments))
    path = file_in(Path(), name) or (grammar and file_in(find_grammar(grammar), name)) or name
    if arguments.last(SHOWN, HIDDEN) == SHOWN:
        return replace(options, only_affixes=read_affix_list(path))
    return replace(options, hidden_affixes=read_affix_list(path))

"""`mor`: the whole chain, and the modes for working on a grammar."""

from pathlib import Path
from typing import TYPE_CHECKING

from clanmor.cli.clan import common_flags as common
from clanmor.cli.clan.flags import Arguments, Flag, Program
from clanmor.errors import UsageError

if TYPE_CHECKING:
    from clanmor.pipeline.batch import Settings

ALL_READINGS = Flag("+d", r"\+d0?", "stop before the tagger, and keep all readings")
NO_PARSER = Flag("+d1", help="stop before the parser")
GUESS = Flag("+unk", help="write the likeliest class of an unknown word in place of ?")
SURFACE_FORMS = Flag("+c", help="write the word as spoken in place of its stem")
PINYIN = Flag("+p", help="pinyin: look words up by the quoted stems of the lexicon")
LIST = Flag("+xl", r"\+x[lp]", "list unknown words in NAME.ulx.cex, and change nothing")
LIST_LINES = Flag("+xb", help="the same, with the line of each occurrence")
LIST_NAMES = Flag("+xc", help="the same, with capitalised words that the lexicon lacks")
SHELL = Flag("+xi", help="try words at a prompt")
HOMOGRAPHS = Flag("+xa", help="list the forms that have several lexicon entries")
COMPOUNDS = Flag("+xd", help="list the compounds that are also entered as one word")
WORD_LISTS = Flag("+xy", help="analyse the entries of lexicon files or word lists")
ALLOMORPHS = Flag("+eSTEM", r"\+e(.+)", "show the allomorphs of a stem; +e@FILE for a list")
OLD_GRAMMAR = Flag(
    "+lDIR", r"\+l(.+)", "use only the lexicon files in DIR, with the grammar's rules"
)
CLASSIC = Flag("--classic", help="use post.db and megrasp.mod even if there are native models")
UD = Flag("--ud", help="write Universal Dependencies tiers")
FOLD = Flag("--fold-capitals", help="look up a capitalised first word in lower case")
BEST = Flag("--best", help="fewer errors, but slower; needs the extra: best")
UPDATE = Flag("--update", help="keep the items that are there; make what is missing or stale")
FORGET = Flag("--forget-choices", help="drop the choices made in review, and tag those words too")
DRY_RUN = Flag("--dry-run", help="write nothing, and show what would change")
ALL_LANGUAGES = Flag("--all-languages", help="tag each utterance with its precode's grammar")
JOBS = Flag("--jobs N", help="the number of processes (default: all cores, for large jobs)")

PROGRAM = Program(
    "mor",
    "Add morphology (%mor) and grammatical relations (%gra) to CHAT transcripts, in place. "
    "Without +M, the grammar is that of each file's language.",
    [
        *(ALL_READINGS, NO_PARSER, GUESS, SURFACE_FORMS, PINYIN, Flag("+p1"), CLASSIC, UD, BEST),
        *(FOLD, UPDATE, FORGET, DRY_RUN, ALL_LANGUAGES),
        *(*common.GRAMMAR_FLAGS, OLD_GRAMMAR, *common.SELECTION_FLAGS, common.TIER),
        *(*common.INPUT_FLAGS, *common.OUTPUT_FLAGS, JOBS),
        *(LIST, LIST_LINES, LIST_NAMES, SHELL, HOMOGRAPHS, COMPOUNDS, WORD_LISTS, ALLOMORPHS),
    ],
    [
        ("mor *.cha", "tag every transcript in this folder"),
        ("mor +xb *.cha", "find the unknown words first"),
        ("mor --update *.cha", "tag again, keeping corrections"),
        ("mor +Mmy-grammar +t*CHI a.cha", "one speaker, with a grammar of your own"),
        ("mor --all-languages *.cha", "bilingual files, each language with its grammar"),
        ('mor +s"[- spa]" *.cha', "only their Spanish utterances"),
        ("mor +xi", "try words"),
    ],
)


def main(arguments: list[str]) -> int:
    given = PROGRAM.parse(arguments)
    settings = _settings(given)
    if given.has(SHELL, HOMOGRAPHS, COMPOUNDS, WORD_LISTS, ALLOMORPHS):
        return _work_on_grammar(given, settings)
    destination = common.destination(given, "mor")
    if given.has(LIST, LIST_LINES, LIST_NAMES):
        from clanmor.cli.clan.files import named_inputs
        from clanmor.cli.unknown_words import list_unknown_words
        from clanmor.pipeline.unknown.search import UnknownWordSearch

        search = UnknownWordSearch(
            settings, by_line=given.has(LIST_LINES), proper_nouns=not given.has(LIST_NAMES)
        )
        return list_unknown_words(named_inputs(given), search, destination.folder)
    from clanmor.cli.tagging import run_chain

    return run_chain(common.sources(given), destination, settings, _jobs(given), list_unknown=True)


def _settings(given: Arguments) -> "Settings":
    from clanmor.grammar.catalog import lexicon_folder
    from clanmor.pipeline.batch import Settings
    from clanmor.pipeline.chain import Options, Stop
    from clanmor.pipeline.intake import Intake

    stop = given.last(ALL_READINGS, NO_PARSER)
    lexicon = lexicon_folder(given.value(OLD_GRAMMAR))
    older = given.value(common.LIBRARY) if lexicon else given.value(OLD_GRAMMAR, common.LIBRARY)
    return Settings(
        grammar=common.grammar_name(given) or older,
        options=Options(
            classic=given.has(CLASSIC),
            ud=given.has(UD),
            stop=Stop(stop.spelling) if stop else None,
            guess_unknown=given.has(GUESS),
            surface_forms=given.has(SURFACE_FORMS),
            best=given.has(BEST),
        ),
        intake=Intake(
            common.selection(given),
            _tier(given),
            given.has(FOLD),
            update=given.has(UPDATE),
            forget_choices=given.has(FORGET),
        ),
        encoding=common.encoding(given),
        pinyin=given.has(PINYIN),
        lexicon=lexicon,
        all_languages=given.has(ALL_LANGUAGES),
        dry_run=given.has(DRY_RUN),
    )


def _tier(given: Arguments) -> str | None:
    tier = given.value(common.TIER)
    if tier and tier.lower() in ("%mor", "%gra"):
        cause = f"mor cannot read its words from {tier}, which it writes."
        raise UsageError(cause, remedy=f"Leave out +t{tier}.")
    return tier


def _jobs(given: Arguments) -> int | None:
    jobs = given.value(JOBS)
    if jobs is not None and not (jobs.isdecimal() and len(jobs) < 9 and int(jobs) > 0):
        raise UsageError(f'--jobs needs a number from 1 up, not "{jobs}".')
    return int(jobs) if jobs else None


def _work_on_grammar(given: Arguments, settings: "Settings") -> int:
    if given.names and not given.has(WORD_LISTS):
        raise UsageError("+xi, +xa, +xd and +e take no files.", remedy="Name a grammar with +M.")
    if settings.dry_run and given.has(SHELL, WORD_LISTS):
        raise UsageError("--dry-run cannot be combined with +xi or +xy.", remedy="Leave it out.")
    folder = settings.folder(settings.grammar_path())
    surface_forms = given.has(SURFACE_FORMS)
    if given.has(SHELL):
        from clanmor.cli.lexicon.shell import run_shell

        return run_shell(folder.load_analyzer, surface_forms)
    from clanmor.cli.lexicon import modes

    statuses = []
    if given.has(HOMOGRAPHS):
        statuses.append(modes.list_homographs(folder.analyzer))
    if given.has(COMPOUNDS):
        statuses.append(modes.list_compound_twins(folder.analyzer))
    if given.has(ALLOMORPHS):
        statuses.append(modes.show_allomorphs(folder.analyzer, given.values(ALLOMORPHS)))
    if given.has(WORD_LISTS):
        paths = _word_lists(given)
        statuses.append(modes.analyze_word_lists(folder.analyzer, paths, surface_forms))
    return max(statuses)


def _word_lists(given: Arguments) -> list[Path]:
    """A name that matches nothing is passed on, to fail there like any unreadable file."""
    sources, missing = common.sources(given)
    return [source.path for source in sources] + [Path(problem.path or "") for problem in missing]

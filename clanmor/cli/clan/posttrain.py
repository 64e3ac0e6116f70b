"""`posttrain`: create or extend a POST database from transcripts with a %trn tier."""

from pathlib import Path

from clanmor.cli.clan import common_flags as common
from clanmor.cli.clan.files import model_search, named_inputs
from clanmor.cli.clan.flags import Arguments, Flag, Program
from clanmor.cli.clan.post_files import (
    DATABASE_NAME,
    LESS_MEMORY,
    as_text,
    database_name,
    training_output,
    write_report,
)
from clanmor.cli.console import notice
from clanmor.errors import TranscriptError, UsageError, counted
from clanmor.storage.paths import file_in
from clanmor.tagger.post.database import save_database
from clanmor.training.post.brill import BrillSettings
from clanmor.training.post.log import MISMATCHES
from clanmor.training.post.run import Posttrain, PosttrainSettings

CREATE = Flag("+cF", r"\+c(.*)", f"create database F (default: create {DATABASE_NAME})")
EXTEND = Flag("-cF", r"-c(.*)", f"add to database F (-c: to {DATABASE_NAME})")
ALL_WORDS = Flag("+a", help="count word frequencies in long utterances too")
BRILL = Flag("+b", help="learn Brill rules as well")
ONLY_BRILL = Flag("-b", help="learn only Brill rules, for an existing database")
BRILL_KIND = Flag(
    "+bN",
    r"\+b([1-4])",
    "Brill rules for 1: any word (default); 2: one word each; 3, 4: the same, with fewer templates",
)
THRESHOLD = Flag("+btN", r"\+bt([0-9]{1,9})", "stop at a rule that gains N or less (default 2)")
BRILL_LOG = Flag("+boF", r"\+bo(.+)", "list the Brill rules learnt in file F (default: the log)")
FEATURES = Flag("+eF", r"\+e(.+)", "the affixes and stems that count in tags (default: tags.cut)")
NO_FEATURES = Flag("-e", help="ignore tags.cut, and let all affixes count")
WIDTH = Flag("+mN", r"\+m([0234])", "count up to N tags in a row: 0, 2, 3 or 4 (default)")
LOG = Flag("+oF", r"\+o(.+)", "write the log to file F (default: the screen)")
LOG_STYLE = Flag(
    "+gN", r"\+[gs]([012])", "log 0: mismatches (default); 1: a word per line; 2: every utterance"
)
IGNORED = Flag("+x", r"\+x|\+bx|\+dv")

PROGRAM = Program(
    "posttrain",
    "Train a POST database on utterances whose right analysis is on %trn. If a transcript has no "
    "%mor, MOR is run first. The database goes to the working folder; transcripts are not changed.",
    (
        *(CREATE, EXTEND, ALL_WORDS, BRILL, ONLY_BRILL, BRILL_KIND, THRESHOLD, BRILL_LOG),
        *(FEATURES, NO_FEATURES, WIDTH, LOG, LOG_STYLE, IGNORED, LESS_MEMORY),
        *(*common.SELECTION_FLAGS, *common.INPUT_FLAGS, *common.GRAMMAR_FLAGS),
    ),
    (
        ("posttrain +Mmygrammar *.cha", "create post.db"),
        ("posttrain -c +oerrors.txt new.cha", "add one transcript, with the log in errors.txt"),
        ("posttrain +b *.cha", "create post.db with Brill rules"),
    ),
)


def main(arguments: list[str]) -> int:
    parsed = PROGRAM.parse(arguments)
    settings = _settings(parsed)
    name = database_name(parsed.value(CREATE, EXTEND))
    target = training_output(str(file_in(Path(), name) or name), ".db")
    log, brill_log = (_log_path(parsed.value(flag)) for flag in (LOG, BRILL_LOG))
    # The screen's log, under None, waits too: it would run into the progress bar.
    logs: dict[Path | None, list[str]] = {path: [] for path in (None, log, brill_log)}
    inputs = named_inputs(parsed)
    run = Posttrain(model_search(parsed, name), settings, inputs.say)
    for _, transcript in inputs.transcripts("Training"):
        with inputs.guard(TranscriptError):
            lines, brill_lines = run.learn(transcript)
            logs[log] += lines
            logs[brill_log or log] += brill_lines
    print(as_text(logs.pop(None)), end="", flush=True)
    for path in filter(None, logs):
        write_report(path, logs[path])
    _save(run, target)
    return int(bool(inputs.failures))


def _settings(arguments: Arguments) -> PosttrainSettings:
    for name in arguments.names:
        if name.lower().endswith(".db"):
            # After a bare +c, the training would replace post.db instead.
            remedy = f"Attach it to its flag, with no space: +c{name} or -c{name}"
            raise UsageError(f'"{name}" is a database, not a transcript.', remedy=remedy)
    only_brill = arguments.last(BRILL, ONLY_BRILL) == ONLY_BRILL
    if only_brill and arguments.last(CREATE, EXTEND) == CREATE:
        raise UsageError("-b needs a trained database.", remedy="Use -c in place of +c, or +b.")
    kind, threshold = int(arguments.value(BRILL_KIND) or 1), int(arguments.value(THRESHOLD) or 2)
    brill = BrillSettings(threshold, is_lexical=kind in (2, 4), is_partial=kind >= 3)
    width = arguments.value(WIDTH)
    return PosttrainSettings(
        extends=only_brill or arguments.last(CREATE, EXTEND) == EXTEND,
        only_brill=only_brill,
        brill=brill if arguments.has(BRILL, ONLY_BRILL, BRILL_KIND) else None,
        all_words=arguments.has(ALL_WORDS),
        width=int(width) if width else None,
        features=arguments.value(FEATURES),
        all_affixes=arguments.last(FEATURES, NO_FEATURES) == NO_FEATURES,
        log_styles=set(map(int, arguments.values(LOG_STYLE))) or {MISMATCHES},
    )


def _log_path(name: str | None) -> Path | None:
    return training_output(name) if name else None


def _save(run: Posttrain, target: Path) -> None:
    database = run.database(target)
    save_database(database, target)
    faulty = sum(tally.is_faulty for tally in run.tallies)
    sizes = f"{counted(len(database.tags), 'tag')} and {counted(len(database.rules), 'rule')}"
    notice(
        f"Wrote {target}: {sizes}, from {counted(len(run.tallies), 'utterance')}"
        + (f" ({faulty:,} with mismatches: see the log)." if faulty else ".")
    )

"""`posttrain`: create or extend a POST database from transcripts with a %trn tier."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from clanmor.chat.transcript import Transcript
from clanmor.cli.clan import common_flags as common
from clanmor.cli.clan.flags import Arguments, Flag, Program
from clanmor.cli.clan.post_files import (
    DATABASE_NAME,
    LESS_MEMORY,
    as_text,
    database_name,
    training_output,
    write_report,
)
from clanmor.cli.console import notice, progress
from clanmor.cli.reading import Notices, warn_of_absent_speakers
from clanmor.errors import GrammarError, ModelError, TranscriptError, UsageError, counted
from clanmor.grammar.catalog import choose_grammar, find_model, named_grammar
from clanmor.pipeline.destination import OpenFile, Task
from clanmor.storage.paths import file_in
from clanmor.tagger.post.database import load_database, save_database
from clanmor.tagger.post.tagset import read_affix_list
from clanmor.training.post.brill import BrillSettings, learn_brill_rules
from clanmor.training.post.gold import Labelled, labelled_utterances, misalignment
from clanmor.training.post.log import MISMATCHES, file_log
from clanmor.training.post.trainer import MOST_FEATURES, Lesson, PostTrainer, new_database

if TYPE_CHECKING:
    from clanmor.grammar.folder import GrammarFolder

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


class _Training:
    """One run: the database so far, and what is to be said about it."""

    def __init__(self, arguments: Arguments) -> None:
        self._arguments = arguments
        self._grammar_name = named_grammar(common.grammar_name(arguments))
        self._grammars: dict[Path, GrammarFolder] = {}
        self._trainer: PostTrainer | None = None
        self._name = database_name(arguments.value(CREATE, EXTEND))
        self._target = training_output(str(file_in(Path(), self._name) or self._name), ".db")
        names = {flag: arguments.value(flag) for flag in (LOG, BRILL_LOG)}
        self._log_paths = {flag: training_output(name) for flag, name in names.items() if name}
        # The screen's log, under None, waits too: it would run into the progress bar.
        self._logs: dict[Path | None, list[str]] = {
            p: [] for p in (None, *self._log_paths.values())
        }
        self._only_brill = arguments.last(BRILL, ONLY_BRILL) == ONLY_BRILL
        if self._only_brill and arguments.last(CREATE, EXTEND) == CREATE:
            raise UsageError("-b needs a trained database.", remedy="Use -c in place of +c, or +b.")
        self.selection = common.selection(arguments)
        self.notices = Notices()
        self._lessons: list[Lesson] = []

    def learn(self, transcript: Transcript, advance: Callable[[float], None]) -> None:
        """`advance` is told of the progress, in fractions of the transcript."""
        language = self.selection.language(transcript)
        trainer = self._trainer = self._trainer or self._start(language)
        selected = self.selection.utterances(transcript)
        gold = labelled_utterances(
            transcript, selected, lambda: self._grammar(language), self.notices.say
        )
        teach = trainer.judge if self._only_brill else trainer.learn
        taught = []
        for labelled in gold:
            taught.append((labelled, teach(labelled.example)))
            advance(1 / len(gold))
        advance(not gold)
        self._lessons += (lesson for _, lesson in taught)
        for labelled, lesson in taught:
            if lesson.verdicts is None:
                notice(misalignment(labelled, transcript))
        styles = {int(style) for style in self._arguments.values(LOG_STYLE)} or {MISMATCHES}
        if taught:
            self._log(LOG, list(file_log(str(transcript.path), taught, styles)))
        if self._arguments.has(BRILL, ONLY_BRILL, BRILL_KIND):
            self._learn_brill_rules(trainer, taught)

    def finish(self) -> None:
        for path, lines in self._logs.items():
            if path:
                write_report(path, lines)
            else:
                print(as_text(lines), end="", flush=True)
        if not self._trainer or not any(lesson.has_usable_word for lesson in self._lessons):
            remedy = "Training needs utterances whose %trn picks one of MOR's readings per word."
            raise ModelError("not written: there is no usable gold.", self._target, remedy=remedy)
        database = self._trainer.database()
        save_database(database, self._target)
        faulty = sum(lesson.is_faulty for lesson in self._lessons)
        sizes = f"{counted(len(database.tags), 'tag')} and {counted(len(database.rules), 'rule')}"
        notice(
            f"Wrote {self._target}: {sizes}, from {counted(len(self._lessons), 'utterance')}"
            + (f" ({faulty:,} with mismatches: see the log)." if faulty else ".")
        )

    def _start(self, language: str | None) -> PostTrainer:
        arguments = self._arguments
        all_words, width = arguments.has(ALL_WORDS), arguments.value(WIDTH)
        if self._only_brill or arguments.last(CREATE, EXTEND) == EXTEND:
            database = load_database(find_model(self._name, self._grammar_name, language))
            if arguments.has(FEATURES) or (width and int(width) != database.width):
                notice("+e and +m are ignored: a database keeps its affixes and matrix size.")
            return PostTrainer(database, all_words=all_words)
        features = self._features(language)
        database = new_database(features or (), int(width or 4))
        return PostTrainer(database, learns_features=features is None, all_words=all_words)

    def _features(self, language: str | None) -> list[str] | None:
        if self._arguments.last(FEATURES, NO_FEATURES) == NO_FEATURES:
            return None
        name = self._arguments.value(FEATURES)
        path = file_in(Path(), name or "tags.cut")
        try:
            path = path or file_in(choose_grammar(self._grammar_name, language), name or "tags.cut")
        except GrammarError:
            # A grammar that nobody asked for is needed only if MOR must run.
            if self._grammar_name:
                raise
        if path is None and name is None:
            return None
        features = read_affix_list(path or str(name))
        if len(features) > MOST_FEATURES:
            cause = f"it lists {len(features)} affixes, and POST takes at most {MOST_FEATURES}."
            raise GrammarError(cause, path, remedy="Keep those that matter for syntax.")
        notice(f"The affixes that count in tags are those of {path}.")
        return features

    def _grammar(self, language: str | None) -> "GrammarFolder":
        from clanmor.grammar.folder import GrammarFolder

        folder = choose_grammar(self._grammar_name, language)
        if folder not in self._grammars:
            notice(f"Running MOR with {folder} on gold that has no %mor.")
            self._grammars[folder] = GrammarFolder(folder, working_folder=Path())
        return self._grammars[folder]

    def _learn_brill_rules(
        self, trainer: PostTrainer, taught: Sequence[tuple[Labelled, Lesson]]
    ) -> None:
        kind = int(self._arguments.value(BRILL_KIND) or 1)
        threshold = int(self._arguments.value(THRESHOLD) or 2)
        settings = BrillSettings(threshold, is_lexical=kind in (2, 4), is_partial=kind >= 3)
        examples = [(labelled.example, lesson) for labelled, lesson in taught]
        learnt = learn_brill_rules(trainer.database(), examples, settings)
        self._log(BRILL_LOG, [f"Brill rule: {rule} (gain {gain})" for rule, gain in learnt])

    def _log(self, flag: Flag, lines: list[str]) -> None:
        self._logs[self._log_paths.get(flag) or self._log_paths.get(LOG)] += lines


def main(arguments: list[str]) -> int:
    parsed = PROGRAM.parse(arguments)
    for name in parsed.names:
        if name.lower().endswith(".db"):
            # After a bare +c, the training would replace post.db instead.
            remedy = f"Attach it to its flag, with no space: +c{name} or -c{name}"
            raise UsageError(f'"{name}" is a database, not a transcript.', remedy=remedy)
    training = _Training(parsed)
    encoding = common.encoding(parsed)
    sources, missing = common.sources(parsed)
    training.notices.say(*missing)
    failed = bool(missing)
    matched: set[str] = set()
    with progress("Training", len(sources)) as advance:
        for source in sources:
            try:
                transcript = OpenFile(Task(source.path, None), encoding).transcript
                training.notices.say(*transcript.notices)
                matched |= training.selection.matched_speakers(transcript)
                training.learn(transcript, advance)
            except TranscriptError as error:
                training.notices.say(error)
                failed = True
                advance(1)
    if sources:
        warn_of_absent_speakers(training.selection, matched)
    training.finish()
    return int(failed)

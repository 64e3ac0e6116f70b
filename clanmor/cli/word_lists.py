"""`mor +xl`, `+xb` and `+xc`: list the unknown words of transcripts, and change nothing."""

import os
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from clanmor.chat.item import is_unknown
from clanmor.chat.mainline import tokens
from clanmor.chat.tokens import ON_MOR, SEPARATORS, is_terminator
from clanmor.chat.transcript import Transcript
from clanmor.cli.console import notice, progress
from clanmor.cli.reading import Notices, warn_of_absent_speakers
from clanmor.cli.unknown_words import UnknownWords, added_word_warnings, report_path
from clanmor.errors import ClanmorError, Problem, counted
from clanmor.mor.lookup import Lookup
from clanmor.pipeline import capitals
from clanmor.pipeline.batch import Settings
from clanmor.pipeline.destination import OpenFile, Task
from clanmor.pipeline.intake import read_lines
from clanmor.storage.paths import STANDARD_INPUT, Source

_UNKNOWN_WORDS_SHOWN = 40
_WARNINGS_SHOWN = 30


def list_unknown_words(
    found: tuple[Sequence[Source], Sequence[Problem]],
    settings: Settings,
    folder: Path | None,
    *,
    by_line: bool,
    proper_nouns: bool,
) -> int:
    sources, missing = found
    notices, unknown = Notices(), UnknownWords()
    notices.say(*missing)

    @cache
    def lexicon_of(grammar: Path) -> Lookup:
        files = settings.folder(grammar)
        notices.say(*added_word_warnings(files), *files.analyzer.warnings[:_WARNINGS_SHOWN])
        return Lookup(files.analyzer, proper_nouns=proper_nouns)

    words = failed = 0
    matched: set[str] = set()
    with progress("Looking up", len(sources)) as advance:
        for source in sources:
            try:
                transcript = OpenFile(Task(source.path, None), settings.encoding).transcript
                notices.say(*transcript.notices)
                words += _collect(transcript, settings, lexicon_of, unknown, by_line)
                matched |= settings.intake.selection.matched_speakers(transcript)
            except ClanmorError as error:
                notices.say(error)
                failed += 1
            advance(1)
    if failed < len(sources):
        warn_of_absent_speakers(settings.intake.selection, matched)
        path, relative = sources[0]
        first = (folder or Path()) / relative if folder or path == STANDARD_INPUT else path
        if unknown.counts:
            unknown.show(_UNKNOWN_WORDS_SHOWN, lambda grammar: lexicon_of(grammar).analyzer)
            report = unknown.write(first)
            notice(f"{counted(words, 'word')}, {unknown.counts.total():,} unknown: see {report}")
        else:
            notice("All words were found in the lexicon.")
            if os.path.exists(report_path(first)):
                notice(f"{report_path(first)} is left from an earlier run.")
    return 1 if failed or missing else 0


def _collect(
    transcript: Transcript,
    settings: Settings,
    lexicon_of: Callable[[Path], Lookup],
    unknown: UnknownWords,
    by_line: bool,
) -> int:
    """Returns the number of words looked up."""
    grammar, tier = settings.grammar_path(transcript), settings.intake.tier
    lexicon = lexicon_of(grammar)
    utterances, lines = read_lines(transcript, settings.intake)
    if settings.intake.fold_capitals:
        lines = capitals.folded(
            lines, capitals.capitalised_common_words(lines, transcript, lexicon)
        )
    for utterance, words in zip(utterances, lines, strict=True):
        unknown.vocabulary.update(words)
        if not any(is_unknown(lexicon[word] or "") for word in words):
            continue
        typed = tokens(utterance.body(tier) or "" if tier else utterance.main)
        kept = [token for token in typed if token.kind in ON_MOR and not token.retraced]
        for word, token in zip(words, kept, strict=True):
            if not is_unknown(lexicon[word] or ""):
                continue
            if by_line:
                place = f'File "{transcript.path}": line {utterance.line}'
                unknown.add(lexicon.spelling(word), grammar, place)
            else:
                unknown.add_spelling(lexicon.spelling(word), grammar, token.spelling)
    return sum(not (w in SEPARATORS or is_terminator(w)) for words in lines for w in words)

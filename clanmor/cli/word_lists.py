"""`mor +xl`, `+xb` and `+xc`: list the unknown words of transcripts, and change nothing."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from clanmor import capitals
from clanmor.annotator import read_lines
from clanmor.batch import Settings
from clanmor.chat.chunks import ON_MOR, SEPARATORS, is_terminator
from clanmor.chat.destination import OpenFile, Task
from clanmor.chat.item import is_unknown
from clanmor.chat.mainline import tokens
from clanmor.chat.paths import Source
from clanmor.chat.transcript import Transcript
from clanmor.cli.console import counted, notice, progress
from clanmor.cli.rewrite import Notices, warn_of_absent_speakers
from clanmor.cli.unknown_words import UnknownWords
from clanmor.errors import ClanmorError, Problem
from clanmor.lookup import Lookup

_UNKNOWN_WORDS_SHOWN = 40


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
        analyzer = settings.folder(grammar).analyzer
        notices.say(*analyzer.warnings)
        return Lookup(analyzer, proper_nouns=proper_nouns)

    words = failed = 0
    matched: set[str] = set()
    with progress("Looking up", len(sources)) as advance:
        for source in sources:
            try:
                transcript = OpenFile(Task(source.path, None), settings.encoding).transcript
                words += _collect(transcript, settings, lexicon_of, unknown, by_line)
                matched |= settings.intake.selection.matched_speakers(transcript)
            except ClanmorError as error:
                notices.say(error)
                failed += 1
            advance(1)
    if failed < len(sources):
        warn_of_absent_speakers(settings.intake.selection, matched)
        if unknown.counts:
            unknown.show(_UNKNOWN_WORDS_SHOWN, lambda grammar: lexicon_of(grammar).analyzer)
            report = unknown.write(folder / sources[0].relative if folder else sources[0].path)
            notice(f"{counted(words, 'word')}, {unknown.counts.total():,} unknown: see {report}")
        else:
            notice("All words were found in the lexicon.")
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
        for position, word in enumerate(words):
            if not is_unknown(lexicon[word] or ""):
                continue
            word = lexicon.spelling(word)
            if by_line:
                unknown.add(word, grammar, f'File "{transcript.path}": line {utterance.line}')
            else:
                typed = tokens(utterance.body(tier) or "" if tier else utterance.main)
                kept = [token for token in typed if token.kind in ON_MOR and not token.retraced]
                unknown.add_spelling(word, grammar, kept[position].spelling)
    return sum(not (w in SEPARATORS or is_terminator(w)) for words in lines for w in words)

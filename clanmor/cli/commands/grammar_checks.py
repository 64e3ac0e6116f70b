"""`clanmor grammar test` and `clanmor grammar words`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from clanmor.cli.console import notice, typed
from clanmor.errors import UsageError, counted
from clanmor.grammar.catalog import choose_grammar, is_bundled

if TYPE_CHECKING:
    from clanmor.mor.tools.word_lists import Recording

_WORDS_NAMED = 12
_TEST_EXAMPLES = """\b
Examples:
  clanmor grammar test xyz
  clanmor grammar test xyz --record             expect today's readings
  clanmor grammar test xyz --record dogs dogss  the same, and add two words
"""
_WORDS_EXAMPLES = """\b
Examples:
  clanmor grammar words eng > 0allwords.cdc
"""


@click.command(epilog=_TEST_EXAMPLES)
@click.argument("grammar", required=False)
@click.argument("new_words", metavar="[WORD]...", nargs=-1)
@click.option("--record", is_flag=True, help="First write today's readings into words.tsv.")
@click.pass_context
def test(
    context: click.Context, grammar: str | None, new_words: tuple[str, ...], record: bool
) -> None:
    """Check a grammar's rules, and its own words.tsv.

    Reports warnings, unreachable rules, what CLAN could not load or would garble, and every word
    whose readings differ from those in words.tsv (a word, a tab and its readings on each line).
    A difference gives exit status 1, and so does any rule file or model that cannot be loaded.
    """
    from clanmor.adorn.conventions import CONVENTIONS_FILE, conventions_errors
    from clanmor.grammar.checkup import check_grammar, record_readings
    from clanmor.grammar.folder import GrammarFolder

    if new_words and not record:
        cause = "grammar test takes one grammar, and words only with --record."
        raise UsageError(cause, remedy="To try words, use: mor +xi")
    folder = GrammarFolder(choose_grammar(grammar))
    if record:
        _show_recording(*record_readings(folder, new_words))
    checkup = check_grammar(folder)
    checkup.errors += conventions_errors(folder.file(CONVENTIONS_FILE))
    for problem in checkup.problems:
        print(problem)
    print(f"{folder.path}: {checkup.summary()}.")
    recording = f"clanmor grammar test {typed(grammar or folder.path)} --record"
    if checkup.differences and not is_bundled(folder.path):
        notice(f"If the readings found are right, or the lexicon is a new one, run: {recording}")
    elif checkup.passes and checkup.words is None:
        notice(f"It has no words.tsv. To make one from today's readings, run: {recording}")
    context.exit(0 if checkup.passes else 1)


def _show_recording(path: Path, recording: "Recording") -> None:
    notice(f"Recorded today's readings in {path}. Check them: they are now what is expected.")
    for what, listed in recording._asdict().items():
        if listed:
            named = " ".join(listed[:_WORDS_NAMED]) + " ..." * (len(listed) > _WORDS_NAMED)
            notice(f"  {what} {counted(len(listed), 'word')}: {named}")


@click.command(epilog=_WORDS_EXAMPLES)
@click.argument("grammar", required=False)
def words(grammar: str | None) -> None:
    """Print the spelling list: the words of a grammar's lexicon, sorted.

    Affixes and regularly inflected forms are not listed.
    """
    from clanmor.mor.loader import load_analyzer
    from clanmor.mor.tools.word_lists import spelling_list

    for word in spelling_list(load_analyzer(choose_grammar(grammar))):
        print(word)

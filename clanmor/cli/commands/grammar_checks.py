"""`clanmor grammar test` and `clanmor grammar words`."""

from functools import partial
from pathlib import Path

import click

from clanmor.cli.console import notice
from clanmor.errors import ClanmorError, Problem, counted
from clanmor.grammar.catalog import choose_grammar
from clanmor.storage.paths import file_in

_TEST_EXAMPLES = """\b
Examples:
  clanmor grammar test my-grammar
  clanmor grammar test eng
"""
_WORDS_EXAMPLES = """\b
Examples:
  clanmor grammar words eng > 0allwords.cdc
"""


@click.command(epilog=_TEST_EXAMPLES)
@click.argument("grammar", required=False)
@click.pass_context
def test(context: click.Context, grammar: str | None) -> None:
    """Check a grammar's rules, and its own words.tsv.

    Reports load warnings, unreachable rules, and every word whose readings differ from those in
    words.tsv (a word, a tab and its readings on each line). A difference gives exit status 1, and
    so does a model or a file of context rules that cannot be loaded.
    """
    from clanmor.mor.loader import load_analyzer
    from clanmor.mor.tools.reachability import unreachable_rules
    from clanmor.mor.tools.word_lists import differences, read_cases

    folder = choose_grammar(grammar)
    analyzer = load_analyzer(folder)
    path = file_in(folder, "words.tsv")
    cases = read_cases(path) if path else []
    different = differences(analyzer, cases, path) if path else []
    unreachable = unreachable_rules(analyzer)
    broken = _broken_stages(folder)
    for problem in (*analyzer.warnings, *unreachable, *different, *broken):
        print(problem)
    summary = [
        counted(len(analyzer.warnings), "warning"),
        counted(len(unreachable), "unreachable rule"),
    ]
    if path:
        summary.append(f"{counted(len(different), 'difference')} in {counted(len(cases), 'word')}")
    if broken:
        summary.append(counted(len(broken), "broken file"))
    print(f"{folder}: {', '.join(summary)}.")
    if not path:
        notice(
            "It has no words.tsv. To test words, add one: a word, a tab and its readings a line."
        )
    context.exit(1 if different or broken else 0)


def _broken_stages(path: Path) -> list[Problem]:
    from clanmor.grammar.folder import GrammarFolder

    folder = GrammarFolder(path)
    problems = []
    for load in (
        lambda: folder.prepost,
        lambda: folder.postmortem,
        *(partial(model, old) for model in (folder.tagger, folder.parser) for old in (False, True)),
    ):
        try:
            load()
        except ClanmorError as error:
            problems.append(error.problem)
    return list(dict.fromkeys(problems))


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

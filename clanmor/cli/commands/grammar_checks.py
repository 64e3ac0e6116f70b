"""`clanmor grammar test` and `clanmor grammar words`."""

import click

from clanmor.cli.console import notice
from clanmor.grammar.catalog import choose_grammar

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

    Reports warnings, unreachable rules, what CLAN could not load or would garble, and every word
    whose readings differ from those in words.tsv (a word, a tab and its readings on each line).
    A difference gives exit status 1, and so does any rule file or model that cannot be loaded.
    """
    from clanmor.grammar.checkup import check_grammar
    from clanmor.grammar.folder import GrammarFolder

    folder = GrammarFolder(choose_grammar(grammar))
    checkup = check_grammar(folder)
    for problem in checkup.problems:
        print(problem)
    print(f"{folder.path}: {checkup.summary()}.")
    if checkup.passes and checkup.words is None:
        notice(
            "It has no words.tsv. To test words, add one: a word, a tab and its readings a line."
        )
    context.exit(0 if checkup.passes else 1)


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

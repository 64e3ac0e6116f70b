"""`clanmor grammar`: list, install, start and check grammars."""

import os
from pathlib import Path

import click

from clanmor.cli.commands import grammar_checks
from clanmor.cli.console import notice, typed
from clanmor.errors import counted
from clanmor.grammar import catalog

_EXAMPLES = """\b
Examples:
  clanmor grammar add fra.zip               install a grammar from TalkBank
  clanmor grammar add all.zip --choose eng --name talkbank
  clanmor grammar new my-eng --from eng     a copy of English to add words to
  clanmor grammar new xyz                   start a new language
  clanmor grammar test xyz
"""


@click.group("grammar", epilog=_EXAMPLES)
def command() -> None:
    """List, install, start and test grammars."""


@command.command("list", epilog="Example: clanmor grammar list")
def list_grammars() -> None:
    """Show each grammar's name, models and folder."""
    from rich.cells import cell_len, set_cell_size

    from clanmor.grammar.folder import GrammarFolder

    rows = [("name", "origin", "models", "folder")]
    for name, folder in catalog.known_grammars().items():
        origin = "bundled" if catalog.is_bundled(folder) else "installed"
        models = ", ".join(GrammarFolder(folder).model_kinds()) or "none"
        rows.append((name, origin, models, str(folder)))
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(set_cell_size, row, widths)).rstrip())


@command.command("add", epilog="Example: clanmor grammar add Downloads/fra.zip")
@click.argument("source", metavar="FOLDER|ZIP|URL")
@click.option("--name", help="Its name. With a language's code, files in that language use it.")
@click.option("--choose", metavar="G", help="Which to take, if the source holds several grammars.")
@click.option("--replace", is_flag=True, help="Overwrite an installed grammar of that name.")
def add(source: str, name: str | None, choose: str | None, replace: bool) -> None:
    """Install a grammar for this user."""
    from clanmor.grammar.install import install_grammar

    folder, warnings, replaced = install_grammar(source, name, choice=choose, replace=replace)
    notice(f'Installed "{folder.name}" in {folder}. To uninstall it, delete that folder.')
    if replaced:
        notice(f"The grammar that it replaces was moved to {replaced}.")
    if warnings:
        test = f"clanmor grammar test {typed(folder.name)}"
        notice(f"It loads with {counted(warnings, 'warning')}. To see why: {test}")
    if catalog.is_grammar(catalog.bundled_folder() / folder.name):
        notice(f'It now takes the place of the bundled "{folder.name}".')
    notice(f"Next: mor +M{typed(folder.name)} *.cha")


@command.command("new", epilog="Example: clanmor grammar new my-eng --from eng")
@click.argument("folder", metavar="DIR")
@click.option("--from", "source", metavar="G", help="The grammar to copy. Default: min.")
def new(folder: str, source: str | None) -> None:
    """Start a grammar in a new folder, as a copy of another."""
    from clanmor.grammar.install import start_grammar

    original = catalog.find_grammar(source) if source else catalog.bundled_folder() / "min"
    start_grammar(Path(os.path.expanduser(folder)), original)
    notice(f"Made {folder}, a copy of {original}.")
    shell = f"mor +xi +M{typed(folder)}"
    notice(f"Next: add words under {Path(folder, 'lex')}, and try them with: {shell}")
    if not source:
        notice(
            "Its lexicon, words.tsv, gold.cha and sample.cha are English examples. With your own "
            f"words in place, renew words.tsv with: clanmor grammar test {typed(folder)} --record"
        )


command.add_command(grammar_checks.test)
command.add_command(grammar_checks.words)

"""The command that rebuilds the models of grammars/eng."""

from pathlib import Path

import click

from clanmor.errors import ClanmorError
from clanmor.grammar.folder import GrammarFolder
from recipes.command import data_option, grammar_option, require, say
from recipes.english.gold import NEEDED, load_gold
from recipes.english.models import build_models


@click.command()
@data_option
@grammar_option("eng")
def main(data: Path, grammar: Path) -> None:
    """Rebuild tagger.npz, parser.npz, post.db and megrasp.mod of the bundled English."""
    require(data, NEEDED)
    try:
        folder = GrammarFolder(grammar)
        for warning in folder.analyzer.warnings:
            say(str(warning))
        say("Reading the gold")
        build_models(load_gold(data), folder, say)
    except ClanmorError as error:
        raise click.ClickException(str(error)) from error
    say(f"Wrote the four models to {grammar}")


if __name__ == "__main__":
    main(prog_name="python -m recipes.english")

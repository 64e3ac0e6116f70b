"""The command that rebuilds the models of grammars/spa."""

from pathlib import Path

import click

from clanmor.errors import ClanmorError
from clanmor.grammar.folder import GrammarFolder
from recipes.command import checkpoint_option, data_option, grammar_option, require, say
from recipes.spanish.models import build_models
from recipes.spanish.sources import NEEDED, read_sources


@click.command()
@data_option
@grammar_option("spa")
@checkpoint_option("spanish-checkpoint.pt")
def main(data: Path, grammar: Path, checkpoint: Path) -> None:
    """Rebuild the tagger and parser of the bundled Spanish, and those for --ud."""
    require(data, NEEDED)
    try:
        build_models(read_sources(data), GrammarFolder(grammar), checkpoint, say)
    except (ClanmorError, OSError) as error:
        raise click.ClickException(str(error)) from error
    say(f"Wrote the four models to {grammar}")


if __name__ == "__main__":
    main(prog_name="python -m recipes.spanish")

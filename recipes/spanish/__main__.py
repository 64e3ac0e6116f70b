"""The command that rebuilds the models of grammars/spa."""

from pathlib import Path

import click

from clanmor.errors import ClanmorError
from clanmor.grammar.folder import GrammarFolder
from recipes.spanish.models import build_models
from recipes.spanish.sources import NEEDED, read_sources

CHECKOUT = Path(__file__).resolve().parents[2]
FOLDER = click.Path(file_okay=False, path_type=Path)


@click.command()
@click.option(
    "--data",
    type=FOLDER,
    default=CHECKOUT.parent / "shared" / "data",
    help="The training data. [default: ../shared/data]",
)
@click.option(
    "--grammar",
    type=FOLDER,
    default=CHECKOUT / "grammars" / "spa",
    help="The grammar to train for, and to put the models in. [default: grammars/spa]",
)
def main(data: Path, grammar: Path) -> None:
    """Rebuild the tagger and parser of the bundled Spanish, and those for --ud."""
    if missing := [name for name in NEEDED if not (data / name).exists()]:
        raise click.ClickException(
            f"{data} lacks {', '.join(missing)}. Give the training data's folder with --data; "
            "docs/spanish.md says what it holds."
        )
    try:
        build_models(read_sources(data), GrammarFolder(grammar), _say)
    except ClanmorError as error:
        raise click.ClickException(str(error)) from error
    _say(f"Wrote the four models to {grammar}")


def _say(message: str) -> None:
    click.echo(message, err=True)


if __name__ == "__main__":
    main(prog_name="python -m recipes.spanish")

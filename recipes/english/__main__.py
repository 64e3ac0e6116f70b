"""The command that rebuilds the models of grammars/eng."""

from pathlib import Path

import click

from clanmor.errors import ClanmorError
from clanmor.grammar.folder import GrammarFolder
from recipes.english.gold import NEEDED, load_gold
from recipes.english.models import build_models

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
    default=CHECKOUT / "grammars" / "eng",
    help="The grammar to train for, and to put the models in. [default: grammars/eng]",
)
def main(data: Path, grammar: Path) -> None:
    """Rebuild tagger.npz, parser.npz, post.db and megrasp.mod of the bundled English."""
    if missing := [name for name in NEEDED if not (data / name).exists()]:
        raise click.ClickException(
            f"{data} lacks {', '.join(missing)}. Give the training data's folder with --data; "
            "docs/english-models.md says what it holds."
        )
    try:
        folder = GrammarFolder(grammar)
        for warning in folder.analyzer.warnings:
            _say(str(warning))
        _say("Reading the gold")
        build_models(load_gold(data), folder, _say)
    except ClanmorError as error:
        raise click.ClickException(str(error)) from error
    _say(f"Wrote the four models to {grammar}")


def _say(message: str) -> None:
    click.echo(message, err=True)


if __name__ == "__main__":
    main(prog_name="python -m recipes.english")

"""What the commands that rebuild the bundled models have in common."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

CHECKOUT = Path(__file__).resolve().parents[1]
_FOLDER = click.Path(file_okay=False, path_type=Path)

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

data_option = click.option(
    "--data",
    type=_FOLDER,
    default=CHECKOUT.parent / "shared" / "data",
    help="The training data. [default: ../shared/data]",
)


def grammar_option(language: str) -> Decorator:
    return click.option(
        "--grammar",
        type=_FOLDER,
        default=CHECKOUT / "grammars" / language,
        help=f"The grammar to train for, and to put the models in. [default: grammars/{language}]",
    )


def checkpoint_option(name: str) -> Decorator:
    return click.option(
        "--checkpoint",
        type=click.Path(dir_okay=False, path_type=Path),
        default=name,
        help=f"The encoder's progress is saved here, and a run resumes from it. [default: {name}]",
    )


def require(data: Path, names: Iterable[str]) -> None:
    if missing := [name for name in names if not (data / name).exists()]:
        raise click.ClickException(
            f"{data} lacks {', '.join(missing)}. Give the training data's folder with --data; "
            "docs/development.md says what it holds."
        )


def say(message: str) -> None:
    click.echo(message, err=True)

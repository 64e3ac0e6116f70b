"""Rebuild the bundled English's default models for --ud: `python -m recipes.english_ud`."""

from pathlib import Path

import click

from clanmor.errors import ClanmorError
from clanmor.grammar.folder import GrammarFolder
from recipes.command import data_option, grammar_option, require, say
from recipes.english.gold import NEEDED
from recipes.english.taught import RAW, raw_lines, taught, with_constructions
from recipes.english.ud_gold import ADULT_TREEBANKS, load_ud_gold
from recipes.english.ud_models import build_ud_models

TAUGHT_UTTERANCES = 50_000


@click.command()
@data_option
@grammar_option("eng")
def main(data: Path, grammar: Path) -> None:
    """Rebuild ud-tagger.npz and ud-parser.npz, with the grammar's encoder as a teacher."""
    require(data, (NEEDED.treebank, ADULT_TREEBANKS, RAW))
    try:
        folder = GrammarFolder(grammar)
        say(f"Labelling {TAUGHT_UTTERANCES:,} utterances with the encoder")
        labelled = list(taught(raw_lines(data / RAW, TAUGHT_UTTERANCES), folder, ud=True))
        say("Reading the gold")
        build_ud_models(load_ud_gold(data), with_constructions(labelled, ud=True), folder, say)
    except ClanmorError as error:
        raise click.ClickException(str(error)) from error
    say(f"Wrote the two models to {grammar}")


if __name__ == "__main__":
    main(prog_name="python -m recipes.english_ud")

"""The command that rebuilds the models of grammars/eng."""

from pathlib import Path

import click

from clanmor.errors import ClanmorError
from clanmor.grammar.folder import GrammarFolder
from recipes.command import data_option, grammar_option, require, say
from recipes.english.gold import NEEDED, load_gold
from recipes.english.models import Taught, build_models
from recipes.english.taught import RAW, adult_lines, raw_lines, taught, with_constructions
from recipes.english.ud_gold import ADULT_TREEBANKS, load_ud_gold

RAW_UTTERANCES = 20_000


@click.command()
@data_option
@grammar_option("eng")
@click.option("--no-teacher", is_flag=True, help="Learn from the gold alone, without the encoder.")
def main(data: Path, grammar: Path, no_teacher: bool) -> None:
    """Rebuild tagger.npz, parser.npz, post.db and megrasp.mod of the bundled English."""
    require(data, NEEDED if no_teacher else (*NEEDED, ADULT_TREEBANKS, RAW))
    try:
        folder = GrammarFolder(grammar)
        for warning in folder.analyzer.warnings:
            say(str(warning))
        labelled = Taught([], [])
        if not no_teacher:
            say("Labelling the adults' treebanks and the raw text with the encoder")
            adult = list(taught(adult_lines(load_ud_gold(data)), folder, ud=False))
            raw = list(taught(raw_lines(data / RAW, RAW_UTTERANCES), folder, ud=False))
            labelled = Taught(adult, with_constructions(raw, ud=False))
        say("Reading the gold")
        build_models(load_gold(data), labelled, folder, say)
    except ClanmorError as error:
        raise click.ClickException(str(error)) from error
    say(f"Wrote the four models to {grammar}")


if __name__ == "__main__":
    main(prog_name="python -m recipes.english")

"""The command that fine-tunes a grammar's encoder."""

from pathlib import Path

import click
import torch

from clanmor.encoder.file import CLASSIC, UD
from clanmor.errors import ClanmorError
from clanmor.gold.reader import read_gold
from clanmor.grammar.folder import ENCODER, GrammarFolder
from recipes.command import checkpoint_option, data_option, grammar_option, require, say
from recipes.encoder.english import english_material
from recipes.encoder.export import export
from recipes.encoder.material import Material
from recipes.encoder.pretrained import load_pretrained
from recipes.encoder.training import train
from recipes.english.gold import NEEDED
from recipes.english.ud_gold import ADULT_TREEBANKS

PRETRAINED = "sentence-transformers/all-MiniLM-L12-v2"
STEPS = 3200
GOLD = click.Path(exists=True, path_type=Path)


@click.command()
@grammar_option("eng")
@click.option("--gold", type=GOLD, multiple=True, help="Transcripts with %trn and %grt.")
@click.option("--ud-gold", type=GOLD, multiple=True, help="UD transcripts, or CoNLL-U files.")
@data_option
@click.option("--pretrained", default=PRETRAINED, help="A BERT model: name or folder.")
@click.option("--steps", type=click.IntRange(1), default=STEPS, help="Each has 512 word pieces.")
@click.option("--seed", type=int, default=0)
@click.option("--threads", type=click.IntRange(1), default=1)
@checkpoint_option("encoder-checkpoint.pt")
def main(
    grammar: Path,
    gold: tuple[Path, ...],
    ud_gold: tuple[Path, ...],
    data: Path,
    pretrained: str,
    steps: int,
    seed: int,
    threads: int,
    checkpoint: Path,
) -> None:
    """Make encoder.npz, the model behind --best, from the gold named or else the English data."""
    own = gold or ud_gold
    require(data, () if own else (*NEEDED, ADULT_TREEBANKS))
    torch.set_num_threads(threads)
    try:
        folder = GrammarFolder(grammar)
        say("Reading the gold")
        material = _material(gold, ud_gold, folder) if own else english_material(data, folder)
        model = train(load_pretrained(pretrained, material), material, steps, seed, checkpoint, say)
        export(model, material, grammar / ENCODER)
    except (ClanmorError, OSError) as error:
        raise click.ClickException(str(error)) from error
    say(f"Wrote {grammar / ENCODER}")


def _material(gold: tuple[Path, ...], ud_gold: tuple[Path, ...], folder: GrammarFolder) -> Material:
    material = Material()
    for scheme, paths in ((CLASSIC, gold), (UD, ud_gold)):
        if paths:
            lexicon = folder.ud_scheme.drafts if scheme == UD else folder.lexicon
            material.add_gold(read_gold(paths).utterances, scheme, lexicon)
            if not any(p.scheme == scheme for labels in material.values() for p in labels.parses):
                raise ClanmorError("this gold has no usable trees.", paths[0])
    return material


if __name__ == "__main__":
    main(prog_name="python -m recipes.encoder")

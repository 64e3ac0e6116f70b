"""A multilingual encoder, fine-tuned on the treebanks, that labels raw text. It is not shipped."""

from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import torch

from clanmor.encoder.blend import Blend
from clanmor.encoder.file import UD
from clanmor.encoder.model import Encoder
from clanmor.encoder.parser import EncoderParser
from clanmor.parser.native.parser import NativeParser
from recipes.encoder.export import export
from recipes.encoder.material import Choices, Material, Parse, offered_readings
from recipes.encoder.pretrained import load_pretrained
from recipes.encoder.training import train
from recipes.spanish.parsing import WeightedParse
from recipes.spanish.treebank import Analyse

PRETRAINED = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
STEPS = 900


def teacher(
    trees: Sequence[WeightedParse],
    analyse: Analyse,
    first: NativeParser,
    checkpoint: Path,
    say: Callable[[str], None],
) -> EncoderParser:
    """It draws UD trees over classic items, as `first` does, which keeps a vote."""
    material = Material()
    for parse, weight in trees:
        offered = offered_readings(analyse(parse.words).items)
        pairs = zip(parse.items, offered, strict=True)
        right = tuple((item,) if item in readings else () for item, readings in pairs)
        material.add(parse.words, Choices(UD, offered, right), weight)
        material.add(parse.words, Parse(UD, parse.items, parse.tree), weight)
    torch.set_num_threads(1)  # With more, results would depend on the machine's cores.
    model = train(load_pretrained(PRETRAINED, material), material, STEPS, 0, checkpoint, say)
    with TemporaryDirectory() as scratch:
        export(model, material, path := Path(scratch, "teacher.npz"))
        return EncoderParser(Encoder(path), UD, first, Blend())

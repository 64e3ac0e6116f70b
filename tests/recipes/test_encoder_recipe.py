"""The encoder's recipe, from a tiny BERT with random weights. It needs torch."""

import json
import shutil

import pytest
from click.testing import CliRunner

torch = pytest.importorskip("torch")

from safetensors.torch import save_file  # noqa: E402

from clanmor.encoder.blend import ALONE  # noqa: E402
from clanmor.gold.reader import read_gold  # noqa: E402
from clanmor.grammar.folder import GrammarFolder  # noqa: E402
from clanmor.pipeline.chain import Chain, Options  # noqa: E402
from recipes.encoder import training  # noqa: E402
from recipes.encoder.__main__ import main  # noqa: E402

WIDTH = 32


@pytest.fixture
def recipe(run, min_grammar, tmp_path, monkeypatch):
    gold, bert = min_grammar / "gold.cha", tmp_path / "bert"
    assert run("train", gold, "--grammar", min_grammar, "--out", "trained").status == 0
    words = sorted({word.lower() for u in read_gold([gold]).utterances for word in u.words})
    vocabulary = ["[CLS]", "[UNK]", *words]
    shapes = {
        "embeddings.word_embeddings": (len(vocabulary), WIDTH),
        "embeddings.position_embeddings": (200, WIDTH),
        "embeddings.token_type_embeddings": (2, WIDTH),
    }
    layer = ("self.query", "self.key", "self.value", "output.dense")
    layer = (*(f"attention.{name}" for name in layer), "intermediate.dense", "output.dense")
    shapes |= {f"encoder.layer.0.{name}": (WIDTH, WIDTH) for name in layer}
    torch.manual_seed(0)
    weights = {f"{name}.weight": torch.randn(shape) / 10 for name, shape in shapes.items()}
    norms = ["embeddings", "encoder.layer.0.attention.output", "encoder.layer.0.output"]
    weights |= {f"{name}.LayerNorm.weight": torch.ones(WIDTH) for name in norms}
    weights |= {name.replace("weight", "bias"): torch.zeros(WIDTH) for name in weights}
    bert.mkdir()
    save_file(weights, bert / "model.safetensors")
    (bert / "vocab.txt").write_text("\n".join(vocabulary), "utf-8")
    (bert / "config.json").write_text(
        json.dumps({"num_hidden_layers": 1, "num_attention_heads": 2})
    )
    monkeypatch.setattr(training, "WARM_UP_STEPS", 1)
    monkeypatch.setattr(training, "STEPS_BETWEEN_CHECKPOINTS", 2)

    def train(name, steps):
        shutil.copytree(tmp_path / "trained", tmp_path / name, dirs_exist_ok=True)
        options = ["--grammar", name, "--gold", gold, "--pretrained", bert, "--steps", steps]
        return CliRunner().invoke(main, [*map(str, options), "--checkpoint", f"{name}.pt"])

    return train


def test_it_learns_any_grammars_gold(recipe, min_grammar, tmp_path):
    assert recipe("own", 60).exit_code == 0
    chain = Chain(GrammarFolder(tmp_path / "own"), Options(best=True))
    chain.parser.blend = ALONE
    gold = read_gold([min_grammar / "gold.cha"]).utterances
    found = chain.run([utterance.words for utterance in gold])
    right = sum(a.tree.heads == u.tree.heads for u, a in zip(gold, found, strict=True))
    assert right >= 0.8 * len(gold)


def test_a_resumed_run_gives_the_same_model(recipe, tmp_path, monkeypatch):
    assert recipe("whole", 4).exit_code == 0
    save = training._save

    def save_and_stop(*arguments):
        save(*arguments)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(training, "_save", save_and_stop)
        assert recipe("resumed", 4).exit_code == 1
    output = recipe("resumed", 4).output
    assert "Step 4" in output and "Step 2" not in output
    whole, resumed = (tmp_path / name / "encoder.npz" for name in ("whole", "resumed"))
    assert whole.read_bytes() == resumed.read_bytes()

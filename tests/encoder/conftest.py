import shutil

import numpy as np
import pytest

from clanmor.grammar.catalog import bundled_folder
from clanmor.storage.modelfile import save_model

WIDTH = 16
LABELS = {
    "classic": ["ROOT", "BEG", "SUBJ", "OBJ", "JCT", "LP"],
    "ud": ["ROOT", "DEP", "NSUBJ", "OBJ", "CSUBJ", "PUNCT"],
}


@pytest.fixture(scope="session")
def random_weights():
    """The contents of a very small model file that has learnt nothing."""
    pytest.importorskip("onnxruntime")
    from clanmor.encoder.distances import DISTANCES
    from clanmor.encoder.model import MOST_PIECES
    from clanmor.encoder.pieces import SHAPES

    random = np.random.default_rng(0)

    def floats(*shape):
        return random.normal(size=shape).astype(np.float32)

    def whole(*shape):
        return random.integers(-63, 64, shape, np.int8)

    def linear(name, rows, columns):
        parts = {"weight": whole(rows, columns), "scale": floats(columns) / 80}
        return {
            f"{name}.{part}": v
            for part, v in (parts | {"bias": floats(columns), "smoothing": floats(rows)}).items()
        }

    letters = "abcdefghijklmnopqrstuvwxyz"
    vocabulary = ["[CLS]", "[UNK]", *letters, *(f"##{letter}" for letter in letters), *".?,'"]
    contents = {
        "vocabulary": vocabulary,
        "pieces": whole(len(vocabulary), WIDTH),
        "pieces.scale": floats(len(vocabulary)) / 30,
        "positions": floats(MOST_PIECES, WIDTH),
        "shapes": floats(SHAPES, WIDTH),
        "shaped_layer": 0,
        "layers": 1,
        "attention_heads": 2,
        "schemes": list(LABELS),
    }
    for name in ("norm", "layers.0.mix_norm", "layers.0.narrow_norm"):
        contents |= {f"{name}.weight": floats(WIDTH), f"{name}.bias": floats(WIDTH)}
    sizes = {"attend": (1, 3), "mix": (1, 1), "widen": (1, 4), "narrow": (4, 1)}
    for name, (rows, columns) in sizes.items():
        contents |= linear(f"layers.0.{name}", rows * WIDTH, columns * WIDTH)
    traits = ["", "0 class n", "0 class v", "0 class noun", "1 class aux"]
    for scheme, labels in LABELS.items():
        allowed = np.zeros((4, len(labels)), bool)
        allowed[0, 0], allowed[1, 1], allowed[2, 1:5], allowed[3, 5] = 1, scheme != "ud", 1, 1
        own = {
            **linear("word", 2 * WIDTH, WIDTH),
            **linear("traits", WIDTH, len(traits)),
            **linear("chunk", 2 * WIDTH, WIDTH),
            **linear("roles", WIDTH, 4 * WIDTH + DISTANCES),
            "trait_names": traits,
            "label_names": labels,
            "chunk_traits": floats(len(traits), WIDTH).astype(np.float16),
            "label_distances": floats(DISTANCES, WIDTH),
            "labels.weight": floats(WIDTH, len(labels)),
            "labels.bias": floats(len(labels)),
            "allowed": allowed,
        }
        contents |= {f"{scheme}.{name}": part for name, part in own.items()}
    return contents


@pytest.fixture(scope="session")
def with_encoder(random_weights, tmp_path_factory):
    """Give a copy of the English grammar the random encoder, with some of its contents changed."""
    folder = tmp_path_factory.mktemp("encoder") / "eng"
    shutil.copytree(bundled_folder() / "eng", folder, ignore=shutil.ignore_patterns("encoder.npz"))

    def install(changes=None, version=1):
        contents = {k: v for k, v in (random_weights | (changes or {})).items() if v is not None}
        save_model(folder / "encoder.npz", "text encoder", version, contents)
        return folder

    return install

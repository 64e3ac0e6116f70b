"""A fine-tuned model as the 8-bit file that clanmor.encoder reads."""

from itertools import islice
from pathlib import Path
from random import Random

import numpy as np
import torch
from torch import Tensor, nn

from clanmor.arrays import Array
from clanmor.chat.alignment import MARK_CATEGORIES
from clanmor.chat.item import chunks
from clanmor.encoder.file import FORMAT, KIND, UD
from clanmor.encoder.graphs import LARGEST_WEIGHT
from clanmor.encoder.model import MOST_PIECES
from clanmor.encoder.trees import AS_ROOT, OF_MARK, OF_WORD, ON_WALL, PLACES
from clanmor.storage.modelfile import Content, save_model
from recipes.encoder.losses import RAREST_LABEL
from recipes.encoder.material import Material
from recipes.encoder.network import Heads
from recipes.encoder.training import Model, batches

CALIBRATION_BATCHES = 8
LEAST_PEAK = 0.1


def export(model: Model, material: Material, path: Path) -> None:
    encoder, peaks = model.encoder, _input_peaks(model, material)
    pieces, scales = _quantised(_array(encoder.pieces))
    contents: dict[str, Content] = {
        "vocabulary": model.vocabulary,
        "pieces": pieces,
        "pieces.scale": scales,
        "positions": _array(encoder.positions[:MOST_PIECES]),
        "shapes": _array(encoder.shapes),
        "shaped_layer": encoder.frozen,
        "layers": len(encoder.layers),
        "attention_heads": encoder.attention_heads,
        "schemes": list(model.heads),
        **_layers(encoder, peaks),
    }
    for scheme, heads in model.heads.items():
        assert isinstance(heads, Heads)
        inventory = model.inventories[scheme]
        own = _layers(heads, peaks)
        del own["labels.scale"], own["labels.smoothing"]  # This last small layer stays in floats.
        own |= {
            "trait_names": inventory.traits,
            "label_names": inventory.labels,
            "chunk_traits": _array(heads.chunk_traits).astype(np.float16),
            "label_distances": _array(heads.label_distances),
            "labels.weight": _array(heads.labels.weight).T,
            "allowed": _allowed(material, scheme, inventory.labels),
        }
        contents |= {f"{scheme}.{name}": part for name, part in own.items()}
    save_model(path, KIND, FORMAT, contents, compress=True)


def _input_peaks(model: Model, material: Material) -> dict[nn.Module, Array]:
    """For each linear layer, the largest value that each of its inputs takes in a few batches."""
    peaks: dict[nn.Module, Array] = {}

    def note(layer: nn.Module, inputs: tuple[Tensor]) -> None:
        peak = _array(inputs[0].flatten(0, -2).abs().amax(0))
        peaks[layer] = np.maximum(peak, peaks.get(layer, LEAST_PEAK))

    hooks = [m.register_forward_pre_hook(note) for m in model.modules() if isinstance(m, nn.Linear)]
    with torch.no_grad():
        for rows in islice(batches(material, model.splitter, 0), CALIBRATION_BATCHES):
            model.losses(rows, material, Random(0))
    for hook in hooks:
        hook.remove()
    return peaks


def _layers(module: nn.Module, peaks: dict[nn.Module, Array]) -> dict[str, Content]:
    contents: dict[str, Content] = {}
    for name, part in module.named_modules():
        if isinstance(part, nn.Linear | nn.LayerNorm):
            contents[f"{name}.bias"] = _array(part.bias)
            contents[f"{name}.weight"] = weights = _array(part.weight)
            if isinstance(part, nn.Linear):
                columns = np.maximum(abs(weights).max(axis=0), 1e-6)
                smoothing = np.sqrt(columns / peaks.get(part, LEAST_PEAK)).astype(np.float32)
                contents[f"{name}.smoothing"] = smoothing
                whole, contents[f"{name}.scale"] = _quantised(weights / smoothing)
                contents[f"{name}.weight"] = whole.T
    return contents


def _quantised(rows: Array) -> tuple[Array, Array]:
    """Whole numbers, and a scale for each row."""
    scales = np.maximum(abs(rows).max(axis=1), 1e-9) / LARGEST_WEIGHT
    return np.rint(rows / scales[:, None]).astype(np.int8), scales.astype(np.float32)


def _allowed(material: Material, scheme: str, labels: list[str]) -> Array:
    """The labels that the gold has in each of the PLACES."""
    counts = np.zeros((len(PLACES), len(labels)), int)
    for parse in (p for known in material.values() for p in known.parses if p.scheme == scheme):
        nodes = [chunk for item in parse.items for chunk in chunks(item)]
        for chunk, head, label in zip(nodes, *parse.tree, strict=True):
            place = _place(chunk, head, label)
            if place is not None and label in labels:
                counts[place, labels.index(label)] += 1
    allowed: Array = counts >= RAREST_LABEL
    allowed[ON_WALL] &= scheme != UD
    if scheme == UD or not allowed[OF_MARK].any():
        allowed[OF_MARK] = [label == "PUNCT" for label in labels]
    return allowed


def _place(chunk: str, head: int, label: str) -> int | None:
    if "ROOT" in label.upper():
        return AS_ROOT if label.endswith("ROOT") else None
    if "|" not in chunk:
        return None
    if chunk.partition("|")[0] in MARK_CATEGORIES:
        return OF_MARK
    return None if label == "PUNCT" else OF_WORD if head else ON_WALL


def _array(tensor: Tensor) -> Array:
    array: Array = tensor.detach().numpy()
    return array

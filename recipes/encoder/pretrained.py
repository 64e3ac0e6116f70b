"""A public BERT model's weights and word pieces, from a folder or from Hugging Face."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from huggingface_hub import snapshot_download
from safetensors.torch import load_file
from torch import Tensor

from clanmor.encoder.pieces import UNKNOWN_PIECE, WALL_PIECE
from clanmor.stages import Words

_CONFIG, _WEIGHTS, _WORD_PIECES, _TOKENIZER = _FILES = [
    "config.json",
    "model.safetensors",
    "vocab.txt",
    "tokenizer.json",
]
_WORD_START = "\u2581"


class Pretrained(NamedTuple):
    vocabulary: list[str]
    weights: dict[str, Tensor]
    layers: int
    attention_heads: int


def load_pretrained(name: str, lines: Iterable[Words]) -> Pretrained:
    """A multilingual model keeps only the pieces that are spelt with the letters of `lines`."""
    folder = Path(name if Path(name).is_dir() else snapshot_download(name, allow_patterns=_FILES))
    config = json.loads((folder / _CONFIG).read_text("utf-8"))
    weights = {k.removeprefix("bert."): v for k, v in load_file(folder / _WEIGHTS).items()}
    if (folder / _WORD_PIECES).exists():
        listed = (folder / _WORD_PIECES).read_text("utf-8").rstrip("\n").split("\n")
        rows = {piece: row for row, piece in enumerate(listed) if not piece.startswith("[unused")}
    else:
        scored = json.loads((folder / _TOKENIZER).read_text("utf-8"))["model"]["vocab"]
        letters = {letter for words in lines for word in words for letter in word.lower()}
        rows = _as_word_pieces([piece for piece, _ in scored], letters)
    weights["pieces"] = weights["embeddings.word_embeddings.weight"][list(rows.values())]
    sizes = config["num_hidden_layers"], config["num_attention_heads"]
    return Pretrained(list(rows), weights, *sizes)


def _as_word_pieces(pieces: list[str], letters: set[str]) -> dict[str, int]:
    """SentencePiece marks the first piece of a word, and WordPiece the others: `gat ##ito`."""
    rows = {WALL_PIECE: pieces.index("<s>"), UNKNOWN_PIECE: pieces.index("<unk>")}
    for row, piece in enumerate(pieces):
        text = piece.removeprefix(_WORD_START)
        if text.isalpha() and letters.issuperset(text):
            rows[text if text != piece else f"##{text}"] = row
        elif len(piece) == 1 and piece in letters | {*",.?!…"}:
            rows[piece] = row
    # A word that no longer piece begins can still be spelt out.
    initials = {letter: rows[f"##{letter}"] for letter in sorted(letters) if f"##{letter}" in rows}
    return initials | rows

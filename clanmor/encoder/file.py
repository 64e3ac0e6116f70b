"""The encoder's model file, which can be read without the libraries that run it."""

from pathlib import Path

from clanmor.storage.modelfile import ModelFile, load_model

KIND, FORMAT = "text encoder", 1
CLASSIC, UD = "classic", "ud"
"""The schemes, whose names begin those of their weights."""


def read_encoder(path: Path) -> ModelFile:
    return load_model(path, KIND, FORMAT)

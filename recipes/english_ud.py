"""Rebuild the bundled English's models for --ud: `python -m recipes.english_ud`."""

import sys
import tempfile
from pathlib import Path

from clanmor.cli import entry
from clanmor.grammar.folder import UD_PARSER, UD_TAGGER
from clanmor.storage.files import write_atomically

CHECKOUT = Path(__file__).resolve().parents[1]
GRAMMAR = CHECKOUT / "grammars" / "eng"
TREEBANK = CHECKOUT.parent / "shared" / "data" / "gold" / "ud" / "train"


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, "eng")
        arguments = ["train", "--ud", TREEBANK, "--grammar", GRAMMAR, "--out", copy]
        status = entry.run(list(map(str, arguments)))
        if status == 0:
            for name in (UD_TAGGER, UD_PARSER):
                write_atomically(GRAMMAR / name, (copy / name).read_bytes())
            print(f"Copied {UD_TAGGER} and {UD_PARSER} to {GRAMMAR}")
    return status


if __name__ == "__main__":
    sys.exit(main())

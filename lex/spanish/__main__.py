"""Rewrite grammars/spa/lex/rla-*.cut and ex.cut. The same sources always give the same files."""

import argparse
import sys
from pathlib import Path

from lex.spanish import corpora
from lex.spanish.build import generated_files

CHECKOUT = Path(__file__).resolve().parents[2]
GRAMMAR = CHECKOUT / "grammars" / "spa"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m lex.spanish", description=__doc__)
    parser.add_argument("--data", type=Path, default=CHECKOUT.parent / "shared" / "data")
    parser.add_argument("--check", action="store_true", help="only say which files would change")
    options = parser.parse_args()
    for name in (corpora.RLA, corpora.RAW, corpora.GOLD, corpora.TREEBANK):
        if not (options.data / name).exists():
            parser.error(f"{options.data / name} is missing: name the data's folder with --data")
    changed = False
    for name, text in generated_files(GRAMMAR, options.data).items():
        path = GRAMMAR / name
        if not path.is_file() or path.read_text(encoding="utf-8") != text:
            changed = True
            print(f"{name} {'is out of date' if options.check else 'rewritten'}")
            if not options.check:
                path.write_text(text, encoding="utf-8", newline="\n")
    return 1 if options.check and changed else 0


if __name__ == "__main__":
    sys.exit(main())

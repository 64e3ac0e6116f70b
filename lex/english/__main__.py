"""Rewrite grammars/eng/lex/open-*.cut, ex.cut and frequencies.txt, always alike."""

import argparse
import sys
from pathlib import Path

from clanmor.mor.tools.spelling import FREQUENCIES
from lex.english.build import derive_entries, lexicon_files
from lex.english.doubles import exclusion_file
from lex.english.frequencies import frequency_file
from lex.english.lists import HERE, read_lists
from lex.english.scowl import read_scowl
from lex.english.sources import Sources
from lex.english.transcripts import read_attested
from lex.english.wordnet import read_wordnet

GRAMMAR = HERE.parents[1] / "grammars" / "eng"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m lex.english", description=__doc__)
    parser.add_argument("--wordnet", type=Path, default=Path("/usr/share/wordnet"))
    parser.add_argument("--scowl", type=Path, default=Path("/usr/share/dict/scowl"))
    parser.add_argument("--data", type=Path, default=HERE.parents[2] / "shared" / "data")
    parser.add_argument("--check", action="store_true", help="only say which files would change")
    options = parser.parse_args()
    for needed, remedy in (
        (options.wordnet / "data.noun", "install Debian's wordnet-base, or use --wordnet"),
        (options.scowl / "english-words.10", "install Debian's scowl, or use --scowl"),
        (options.data / "corpus.tar.xz", "name the folder of reference data with --data"),
    ):
        if not needed.is_file():
            parser.error(f"{needed} is missing: {remedy}")
    levels = read_scowl(options.scowl)
    attested = read_attested(options.data, levels)
    sources = Sources(levels, read_wordnet(options.wordnet), attested, read_lists(GRAMMAR / "lex"))
    entries = derive_entries(sources)
    changed = 0
    lexicon = lexicon_files(entries)
    files = {f"lex/{name}": text for name, text in lexicon.items()}
    files["ex.cut"] = exclusion_file(GRAMMAR, lexicon)
    files[FREQUENCIES] = frequency_file(sources)
    # The grammar is installed without this folder, so it needs the notices too.
    files["NOTICE.txt"] = (HERE / "NOTICE.txt").read_text(encoding="utf-8")
    for name, text in files.items():
        path = GRAMMAR / name
        if not path.is_file() or path.read_text(encoding="utf-8") != text:
            changed += 1
            print(f"{name} {'is out of date' if options.check else 'rewritten'}")
            if not options.check:
                path.write_text(text, encoding="utf-8", newline="\n")
    print(f"{len(entries):,} entries")
    return 1 if options.check and changed else 0


if __name__ == "__main__":
    sys.exit(main())

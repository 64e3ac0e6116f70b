"""A long result, written as it is made."""

import codecs
import os
import stat
import sys
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from clanmor.cli.console import write_bytes
from clanmor.cli.reading import Inputs
from clanmor.export.targets import Outputs


def write_result(texts: Iterable[str], out: Path | None, inputs: Inputs, is_csv: bool) -> None:
    """To a file, or else to standard output."""
    pieces = (text.encode(errors="replace") for text in texts)
    # Without this mark Excel reads CSV in a local code page.
    mark = codecs.BOM_UTF8 if is_csv else b""
    if out is None:
        write_stream(pieces, mark)
        return
    outputs = Outputs(inputs.sources)
    outputs.save(out, chain([mark], pieces))
    inputs.say(*outputs.replacements())


def write_stream(pieces: Iterable[bytes], mark: bytes = b"") -> None:
    """`mark`, a byte-order mark, is for `> words.csv`. A program reading a pipe wants none."""
    if _output_is_new_file():
        write_bytes(mark)
    for piece in pieces:
        write_bytes(piece)


def _output_is_new_file() -> bool:
    try:
        status = os.fstat(sys.stdout.fileno())
    except (OSError, ValueError):
        return False
    return stat.S_ISREG(status.st_mode) and status.st_size == 0

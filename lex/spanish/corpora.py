"""The Spanish text that shows which words are in use. No held-out file is among it."""

import tarfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from clanmor.chat.mainline import words
from clanmor.chat.selection import Selection
from clanmor.chat.transcript import read
from clanmor.errors import TranscriptError
from clanmor.stages import Words

RLA = "lexicons/rla-es.tar.xz"
RAW = "raw/spa.tar.xz"
GOLD = "gold/spa/train"
TREEBANK = "gold/ud-spa/conllu.tar.xz"


@contextmanager
def unpacked(archive: Path, folder: str, suffix: str) -> Iterator[list[Path]]:
    """Temporary copies of the files in one folder of an archive, in the order of their names."""
    with TemporaryDirectory() as scratch, tarfile.open(archive) as tar:
        paths = []
        for member in tar:
            parts = Path(member.name).parts
            if folder in parts and member.name.endswith(suffix) and (f := tar.extractfile(member)):
                paths.append(Path(scratch, "-".join(parts)))
                paths[-1].write_bytes(f.read())
        yield sorted(paths)


def raw_utterances(data: Path) -> list[Words]:
    lines = []
    with unpacked(data / RAW, "spa", ".cha") as paths:
        for path in paths:
            for utterance in Selection().utterances(read(path)):
                with suppress(TranscriptError):
                    lines.append(words(utterance.main))
    return lines

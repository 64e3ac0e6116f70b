"""The reference data, its independent scorer, and running commands on scratch copies of it."""

import json
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

SHARED = Path(__file__).resolve().parents[2] / "shared"
DATA = SHARED / "data"
CLANMOR = [sys.executable, "-m", "clanmor"]


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Also hides the user's own grammars and cache from the commands that are run."""
    if not DATA.is_dir():
        sys.exit(f"The benchmarks need the reference data in {DATA}.")
    with tempfile.TemporaryDirectory(prefix="clanmor-") as name:
        os.environ.update(CLANMOR_CACHE=f"{name}/cache", CLANMOR_HOME=f"{name}/home")
        os.environ.pop("CLANMOR_GRAMMAR", None)
        yield Path(name)


def unpack_corpus(scratch: Path) -> Path:
    with tarfile.open(DATA / "corpus.tar.xz") as archive:
        archive.extractall(scratch, filter="data")
    return scratch / "corpus"


def unpack_adult_dev(scratch: Path) -> Path:
    """The CoNLL-U files of gold/ud-adult's `dev`."""
    with tarfile.open(DATA / "gold" / "ud-adult" / "conllu.tar.xz") as archive:
        members = [member for member in archive if member.name.startswith("dev/")]
        archive.extractall(scratch / "treebank", members, filter="data")
    return scratch / "treebank" / "dev"


def tool(name: str, *arguments: object) -> str:
    command = [sys.executable, str(SHARED / "tools" / name), *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout


def score(mode: str, *folders: Path) -> dict[str, float]:
    figures: dict[str, float] = json.loads(tool("score.py", mode, *folders))
    return figures


def stripped(source: Path, target: Path, mode: str = "strip") -> Path:
    tool("score.py", mode, source, target)
    return target


def clanmor(*arguments: object, folder: Path) -> None:
    command = [*CLANMOR, *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    if done.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_heading(*titles: str) -> None:
    print()
    print_row(*titles)
    print("|" + "---|" * len(titles))

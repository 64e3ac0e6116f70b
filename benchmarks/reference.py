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


def unpack(archive: str, part: str, scratch: Path) -> Path:
    """One top folder of an archive in the data. Each archive has a place of its own."""
    target = scratch / "unpacked" / archive
    with tarfile.open(DATA / archive) as tar:
        members = (member for member in tar if Path(member.name).parts[:1] == (part,))
        tar.extractall(target, members, filter="data")
    return target / part


def unpack_corpus(scratch: Path) -> Path:
    return unpack("corpus.tar.xz", "corpus", scratch)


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


def named(figures: dict[str, float], *names: str) -> str:
    return ", ".join(f"{name} {figures[name]}" for name in names)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_heading(*titles: str) -> None:
    print()
    print_row(*titles)
    print("|" + "---|" * len(titles))

"""Time and memory of whole commands, and each stage's share: `python -m benchmarks.speed`.

Times are in yardsticks, measured just before and after each job. Needs Linux or macOS.
"""

import argparse
import os
import re
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks import reference
from benchmarks.reference import CLANMOR, DATA, print_heading, print_row

TALKBANK = f"+M{DATA / 'grammars' / 'eng'}"


class Measure(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest single process."""


def measure(arguments: Sequence[str], source: Path | None, scratch: Path) -> Measure:
    """One whole process, on a fresh copy of the source folder."""
    folder = scratch / "run"
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(source, folder) if source else folder.mkdir()
    os.sync()
    silent = subprocess.DEVNULL
    start = time.perf_counter()
    process = subprocess.Popen(
        [*CLANMOR, *arguments], cwd=folder, stdin=silent, stdout=silent, stderr=silent
    )
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{' '.join(arguments)} failed with status {process.returncode}")
    return Measure(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


class Table:
    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._yardstick = float(reference.tool("yardstick.py"))
        print_heading("Job", "CLAN", "Yardsticks", "Seconds", "Peak MB")

    def add(
        self, job: str, arguments: list[str], source: Path | None, clan: str = "", runs: int = 1
    ) -> None:
        measures = [measure(arguments, source, self._scratch) for _ in range(runs)]
        before, self._yardstick = self._yardstick, float(reference.tool("yardstick.py"))
        seconds = statistics.median(m.seconds for m in measures)
        yardsticks = seconds / statistics.mean((before, self._yardstick))
        peak = max(m.megabytes for m in measures)
        print_row(job, clan, f"{yardsticks:.2f}", f"{seconds:.2f}", f"{peak:.0f}")


def main_table(corpus: Path, scratch: Path) -> None:
    single = _folder_with(scratch / "single", "a.cha", (corpus / "adam20.cha").read_bytes())
    for grammar in ([], [TALKBANK]):
        measure(["mor", "*.cha", *grammar], single, scratch)
    table = Table(scratch)
    table.add("corpus, bundled English", ["mor", "*.cha"], corpus, "120", 3)
    table.add("corpus, TalkBank's English", ["mor", "*.cha", TALKBANK], corpus, "120", 3)
    table.add(
        "corpus, bundled English, one process", ["mor", "*.cha", "--jobs", "1"], corpus, "120", 3
    )
    table.add("corpus, `--ud`", ["mor", "*.cha", "--ud"], corpus, runs=3)
    table.add("`adam20.cha`, bundled English", ["mor", "*.cha"], single, "1.1", 9)
    table.add("`adam20.cha`, TalkBank's English", ["mor", "*.cha", TALKBANK], single, "1.1", 9)
    table.add("`mor +xi` from a pipe, start to exit", ["mor", "+xi"], None, runs=9)
    table.add("`mor --help`", ["mor", "--help"], None, runs=9)
    table.add("`clanmor --help`", ["--help"], None, runs=9)


def stage_shares(corpus: Path, scratch: Path) -> None:
    print_heading("One process", "files", "MOR", "context rules", "tagger", "parser", "UD features")
    jobs = {"bundled English": [], "TalkBank's English": [TALKBANK], "`--ud`": ["--ud"]}
    for name, flags in jobs.items():
        command = [sys.executable, "-m", "benchmarks.stages", str(corpus), *flags]
        output = ["--out", str(scratch / "shares"), "--jobs", "1"]
        shares = subprocess.run([*command, *output], check=True, capture_output=True, text=True)
        print_row(name, *shares.stdout.split())


def scaling_table(corpus: Path, scratch: Path) -> None:
    table = Table(scratch)
    clause = "and the dog wants to see my big ball there "
    for words in (200, 2000, 4000):
        line = f"*CHI:\t{clause * (words // 10)}.\n".encode()
        source = _folder_with(scratch / f"words{words}", "a.cha", line)
        table.add(f"one utterance of {words:,} words, bundled", ["mor", "a.cha"], source, runs=3)
        table.add("the same, TalkBank's English", ["mor", "a.cha", TALKBANK], source, runs=3)
    for count in (1, 10, 50):
        text = b"".join(path.read_bytes() for path in sorted(corpus.glob("adam*"))[-count:])
        source = _folder_with(scratch / f"joined{count}", "a.cha", text)
        table.add(f"one transcript of {len(text) // 1000:,} kB", ["mor", "a.cha"], source, runs=3)
    _ten_unlike_copies(corpus, scratch / "tenfold")
    table.add("the corpus", ["mor", "*.cha"], corpus)
    table.add("ten times the corpus", ["mor", "+re", "*.cha"], scratch / "tenfold")


def _ten_unlike_copies(corpus: Path, target: Path) -> None:
    """Each has a terminator of its own, so that no copy is served by the results of another."""
    for number, end in enumerate(b". ? ! +... +..? +!? +/. +/? +//. +//?".split()):
        folder = target / str(number)
        folder.mkdir(parents=True)
        for path in corpus.iterdir():
            text = re.sub(rb" [.?!](?=\s)", b" " + end, path.read_bytes())
            (folder / path.name).write_bytes(text)


def training_table(scratch: Path) -> None:
    gold = DATA / "gold" / "eng" / "train"
    table = Table(scratch)
    table.add("`posttrain`, English gold", ["posttrain", TALKBANK, "*.cha"], gold)
    table.add("`megrasp -t`, English gold", ["megrasp", "-t", "*.cha"], gold, "145 s")
    native = ["train", ".", "--grammar", TALKBANK[2:], "--out", "trained"]
    table.add("`clanmor train`, English gold", native, gold)


def _folder_with(folder: Path, name: str, data: bytes) -> Path:
    folder.mkdir()
    (folder / name).write_bytes(data)
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "part", nargs="?", choices=["tagging", "scaling", "training"], default="tagging"
    )
    part = parser.parse_args().part
    with reference.scratch_folder() as scratch:
        if part == "training":
            training_table(scratch)
            return
        corpus = reference.stripped(reference.unpack_corpus(scratch), scratch / "stripped")
        if part == "scaling":
            scaling_table(corpus, scratch)
        else:
            main_table(corpus, scratch)
            stage_shares(corpus, scratch)


if __name__ == "__main__":
    main()

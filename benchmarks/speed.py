"""Time and memory of whole commands, and each stage's share: `python -m benchmarks.speed`.

Name parts or single rows to run only those: `python -m benchmarks.speed corpus ud`. A yardstick is
measured just before and after each job. Needs Linux or macOS.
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


class Row(NamedTuple):
    job: str
    command: list[str]
    source: str | None
    """`corpus`, `tagged` for the corpus with today's tiers, or `single` for one transcript."""
    clan: str = ""
    runs: int = 3


_MOR = ["mor", "*.cha"]
ROWS = {
    "corpus": Row("corpus, bundled English", _MOR, "corpus", "120"),
    "again": Row("the same again, when nothing changes", _MOR, "tagged"),
    "one-process": Row("corpus, one process", [*_MOR, "--jobs", "1"], "corpus", "120"),
    "talkbank": Row("corpus, TalkBank's English", [*_MOR, TALKBANK], "corpus", "120"),
    "ud": Row("corpus, `--ud`", [*_MOR, "--ud"], "corpus"),
    "single": Row("`adam20.cha`, bundled English", _MOR, "single", "1.1", 9),
    "single-talkbank": Row(
        "`adam20.cha`, TalkBank's English", [*_MOR, TALKBANK], "single", "1.1", 9
    ),
    "shell": Row("`mor +xi` from a pipe, start to exit", ["mor", "+xi"], None, runs=9),
    "help": Row("`mor --help`", ["mor", "--help"], None, runs=9),
    "main-help": Row("`clanmor --help`", ["--help"], None, runs=9),
    "single-best": Row("`adam20.cha`, `--best`", [*_MOR, "--best"], "single"),
    "best": Row("corpus, `--best`", [*_MOR, "--best"], "corpus", runs=1),
}
PARTS = ("tagging", "stages", "scaling", "training")


class Measure(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest single process."""
    words: int
    """As many as the command says that it tagged."""


def measure(arguments: Sequence[str], source: Path | None, scratch: Path) -> Measure:
    """One whole process, on a fresh copy of the source folder."""
    folder = scratch / "run"
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(source, folder) if source else folder.mkdir()
    os.sync()
    silent, log = subprocess.DEVNULL, scratch / "notices"
    with log.open("wb") as notices:
        start = time.perf_counter()
        process = subprocess.Popen(
            [*CLANMOR, *arguments], cwd=folder, stdin=silent, stdout=silent, stderr=notices
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    said = log.read_text("utf-8")
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{' '.join(arguments)} failed with status {process.returncode}:\n{said[-2000:]}")
    tagged = re.search(r"^Tagged .*: ([0-9,]+) word", said, re.MULTILINE)
    words = int(tagged[1].replace(",", "")) if tagged else 0
    return Measure(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), words)


class Table:
    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._yardstick = float(reference.tool("yardstick.py"))
        print_heading("Job", "CLAN", "Yardsticks", "Seconds", "Words a second", "Peak MB")

    def add(
        self, job: str, arguments: list[str], source: Path | None, clan: str = "", runs: int = 1
    ) -> None:
        measures = [measure(arguments, source, self._scratch) for _ in range(runs)]
        before, self._yardstick = self._yardstick, float(reference.tool("yardstick.py"))
        seconds = statistics.median(m.seconds for m in measures)
        yardsticks = seconds / statistics.mean((before, self._yardstick))
        peak = max(m.megabytes for m in measures)
        rate = f"{round(measures[0].words / seconds, -2):,.0f}" if measures[0].words else ""
        print_row(job, clan, f"{yardsticks:.2f}", f"{seconds:.2f}", rate, f"{peak:.0f}")


def main_table(rows: Sequence[Row], corpus: Path, scratch: Path) -> None:
    single = _folder_with(scratch / "single", "a.cha", (corpus / "adam20.cha").read_bytes())
    sources = {"corpus": corpus, "tagged": scratch / "tagged", "single": single, None: None}
    for grammar in ([], [TALKBANK]):  # Fill the grammar cache.
        measure([*_MOR, *grammar], single, scratch)
    if any(row.source == "tagged" for row in rows):
        reference.clanmor(*_MOR, folder=shutil.copytree(corpus, scratch / "tagged"))
    table = Table(scratch)
    for job, command, source, clan, runs in rows:
        table.add(job, command, sources[source], clan, runs)


def stage_shares(corpus: Path, scratch: Path) -> None:
    print_heading("One process", "files", "MOR", "context rules", "tagger", "parser", "UD rules")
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
    known = (*PARTS, *ROWS)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(known)}; by default tagging")
    names = parser.parse_args().names or ["tagging"]
    if unknown := [name for name in names if name not in known]:
        parser.error(f"{unknown[0]} is none of {', '.join(known)}")
    if "tagging" in names:
        names += [*ROWS, "stages"]
    with reference.scratch_folder() as scratch:
        corpus = reference.stripped(reference.unpack_corpus(scratch), scratch / "stripped")
        if rows := [row for name, row in ROWS.items() if name in names]:
            main_table(rows, corpus, scratch)
        if "stages" in names:
            stage_shares(corpus, scratch)
        if "scaling" in names:
            scaling_table(corpus, scratch)
        if "training" in names:
            training_table(scratch)


if __name__ == "__main__":
    main()

"""The figures of the bundled Spanish: `python -m benchmarks.spanish`. Needs Linux or macOS."""

import argparse
import json
import resource
import subprocess
import zlib
from pathlib import Path

from benchmarks import reference
from benchmarks.accuracy import tagged
from benchmarks.reference import CLANMOR, DATA, clanmor, print_heading, print_row, score
from clanmor.chat.item import Reading, alternatives
from clanmor.chat.transcript import read
from clanmor.grammar.catalog import bundled_folder
from clanmor.mor.loader import load_analyzer

GRAMMAR = bundled_folder() / "spa"
# The model verbs were tagged by an older grammar, with other names.
_OLDER_NAMES = {"PROG": "PRPART", "MASC": "m"}


def accuracy(scratch: Path) -> None:
    print_heading("Bundled Spanish", "Figures")
    gold, clan = DATA / "gold" / "spa" / "dev", DATA / "reference" / "spa"
    _print("spa/dev", score("unglossed", gold, tagged(gold, scratch)), "words", "pos", "full")
    treebank = reference.unpack("gold/ud-spa/conllu.tar.xz", "dev", scratch)
    core = reference.stripped(treebank, scratch / "core", "to-core")
    ours = tagged(core, scratch)
    figures = score("core", core, ours) | score("audit", ours)
    _print("ud-spa/dev", figures, "core", "SUBJ", "OBJ", "DET", "MOD", "unknown", "bad_trees")
    ours = tagged(clan, scratch)
    figures = score("same", clan, ours) | score("audit", ours)
    _print("reference/spa", figures, "unknown", "morphemes", "ambiguous", "bad_trees")
    command = [*CLANMOR, "evaluate", str(treebank), "--grammar", "spa", "--ud", "--json"]
    figures = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    _print("ud-spa/dev, --ud", figures, "words", "pos", "lemma", "las", "uas")
    right, total = verb_forms()
    print_row("spa/verbs", f"{right} of {total} verb forms, {100 * right / total:.2f}")


def verb_forms() -> tuple[int, int]:
    """How many of the forms listed as verbs have a reading with their lemma, tense and person."""
    analyzer = load_analyzer(GRAMMAR)
    right = total = 0
    for path in sorted((DATA / "gold" / "spa" / "verbs").glob("*.cha")):
        for utterance in read(path).utterances:
            item, *_ = utterance.items("%mor") or ()
            wanted = [Reading.parse(text) for text in alternatives(item)]
            if wanted[0].category not in ("co", "adv", "n"):
                offered = map(Reading.parse, analyzer.readings(utterance.main.split()[0]))
                total += 1
                right += any(_is_same_form(ours, gold) for ours in offered for gold in wanted)
    return right, total


def _is_same_form(ours: Reading, gold: Reading) -> bool:
    """`1P&PRES&PRET` stands for either tense."""
    mine, theirs = (
        {_OLDER_NAMES.get(affix.name, affix.name) for affix in reading.host.affixes} - {"REFL"}
        for reading in (ours, gold)
    )
    is_either = {"PRES", "PRET"} <= mine | theirs and (mine < theirs or theirs < mine)
    return ours.stem == gold.stem and (mine == theirs or is_either)


def speed(scratch: Path) -> None:
    """CPU time, which is steadier than the clock's. The first run fills the cache."""
    print_heading("Job, in one process", "Words", "Yardsticks", "Words a second")
    english = reference.unpack_corpus(scratch)
    spanish = reference.unpack("raw/spa.tar.xz", "spa", scratch)
    jobs = {
        "one Spanish file": sorted(
            spanish.rglob("*.cha"), key=lambda p: abs(p.stat().st_size - 60_000)
        )[:1],
        "Spanish corpus": sorted(spanish.rglob("*.cha")),
        "English corpus": sorted(english.glob("*.cha")),
    }
    for language in ("spa", "eng"):
        clanmor("tag", "--grammar", language, "--text", "no .", folder=scratch)
    for number, (job, files) in enumerate(jobs.items()):
        source = scratch / f"source-{number}"
        source.mkdir()
        for place, path in enumerate(files):
            (source / f"{place}.cha").write_bytes(path.read_bytes())
        folder = reference.stripped(source, scratch / f"job-{number}")
        yardstick, before = float(reference.tool("yardstick.py")), _cpu_seconds()
        clanmor("mor", "*.cha", "--jobs", "1", folder=folder)
        seconds = _cpu_seconds() - before
        words = score("audit", folder)["words"]
        print_row(job, f"{words:,}", f"{seconds / yardstick:.2f}", f"{words / seconds:,.0f}")
    files = [path for path in GRAMMAR.rglob("*") if path.is_file()]
    size = sum(len(zlib.compress(path.read_bytes())) for path in files)
    print(f"\nCompressed as in the wheel, the grammar takes {size / 1e6:.1f} MB.")


def _cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _print(row: str, figures: dict[str, float], *names: str) -> None:
    print_row(row, reference.named(figures, *names))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=("accuracy", "speed"), help="default: both")
    wanted = parser.parse_args().part
    with reference.scratch_folder() as scratch:
        if wanted != "speed":
            accuracy(scratch)
        if wanted != "accuracy":
            speed(scratch)


if __name__ == "__main__":
    main()

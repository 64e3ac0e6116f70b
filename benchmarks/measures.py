"""`clanmor measure` on the tagged corpus: `python -m benchmarks.measures [speed|agreement]`."""

import argparse
import csv
import re
import shutil
import statistics
from pathlib import Path

from benchmarks import reference
from benchmarks.reference import DATA, print_heading, print_row
from benchmarks.speed import Table
from clanmor.measures.lexical import BROWN_MORPHEMES

SpeakerRows = dict[tuple[str, str], dict[str, str]]

_KIDEVAL_MORPHEMES = [
    "*-PRESP",
    "in",
    "on",
    "*-PL",
    "irr-PAST",
    "*-POSS",
    "u-cop",
    "det:art",
    "*-PAST",
    "*-3S",
    "irr-3S",
    "u-aux",
    "c-cop",
    "c-aux",
]
_CLASSIC = {
    **{"utterances": "utterances", "words": "words", "morphemes": "morphemes_2024"},
    **{"mlu_morphemes_sd": "sd_2024", "mlu50_morphemes": "kideval_MLU50_Morphemes"},
    **{"types": "kideval_FREQ_types", "tokens": "kideval_FREQ_tokens"},
    **{"ndw_100": "kideval_NDW_100", "verbs_per_utterance": "kideval_Verbs_Utt"},
    **{
        f"brown_{ours.column}": f"kideval_{theirs}"
        for ours, theirs in zip(BROWN_MORPHEMES, _KIDEVAL_MORPHEMES, strict=True)
    },
}
_CAPPED = {"utterances": "utterances", "words": "words", "morphemes": "morphemes_2026"}


def speed(corpus: Path, scratch: Path) -> None:
    to_csv = ["measure", ".", "--out", "measures.csv"]
    table = Table(scratch)
    table.add("the tagged corpus, to CSV", to_csv, corpus, runs=3)
    table.add("the same, one process", [*to_csv, "--jobs", "1"], corpus)
    table.add("the same, to HTML", ["measure", ".", "--out", "report.html"], corpus)
    table.add("the corpus without tiers", to_csv, reference.stripped(corpus, scratch / "stripped"))
    single = scratch / "single"
    single.mkdir()
    shutil.copy(corpus / "adam20.cha", single)
    table.add("`adam20.cha`", ["measure", "."], single, runs=9)
    table.add("ten times the tagged corpus, to CSV", to_csv, _tenfold(corpus, scratch / "tenfold"))


def _tenfold(corpus: Path, target: Path) -> Path:
    """Each copy has nouns of its own, so that the caches of items fill as on other corpora."""
    for letter in b"abcdefghij":
        folder = target / chr(letter)
        folder.mkdir(parents=True)
        for path in corpus.iterdir():
            text = re.sub(rb"(?<=\sn\|)(?=\w)", bytes([letter]), path.read_bytes())
            (folder / path.name).write_bytes(text)
    return target


def agreement(corpus: Path) -> None:
    clan = _rows(DATA / "measures" / "corpus.tsv", "\t")
    print_heading("Count", "Column", "Speakers", "As CLAN", "The first that differs")
    classic = _measured(corpus, "classic")
    for row in classic.values():
        # KIDEVAL takes these errors for irregular pasts.
        row["brown_irregular_past"] = str(
            int(row["brown_irregular_past"]) + int(row["past_errors"])
        )
    _compare("classic", classic, clan, _CLASSIC)
    _compare("capped", _measured(corpus, "capped"), clan, _CAPPED)
    theirs = {key: row["kideval_VOCD_D_optimum_average"] for key, row in clan.items()}
    gaps = [
        abs(float(classic[key]["vocd_d"]) / float(d) - 1)
        for key, d in theirs.items()
        if d not in ("", "NA")
    ]
    print(f"\nD, {len(gaps)} children: {statistics.mean(gaps):.2%} off, {max(gaps):.2%} at most")


def _measured(corpus: Path, count: str) -> SpeakerRows:
    reference.clanmor("measure", ".", "--count", count, "--out", f"{count}.csv", folder=corpus)
    return _rows(corpus / f"{count}.csv", ",")


def _rows(path: Path, delimiter: str) -> SpeakerRows:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {(r["file"], r["speaker"]): r for r in csv.DictReader(file, delimiter=delimiter)}


def _compare(count: str, ours: SpeakerRows, clan: SpeakerRows, columns: dict[str, str]) -> None:
    for column, theirs in columns.items():
        answers = {key: row[theirs] for key, row in clan.items() if row[theirs]}
        wrong = [key for key, answer in answers.items() if not _same(ours[key][column], answer)]
        first = " ".join(wrong[0]) if wrong else ""
        print_row(count, column, len(answers), len(answers) - len(wrong), first)


def _same(ours: str, theirs: str) -> bool:
    if not ours or theirs == "NA":
        return not ours and theirs == "NA"
    # Both are rounded to three decimals, and a half may go either way.
    return abs(float(ours) - float(theirs)) < 0.0011


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=["speed", "agreement"], default="speed")
    part = parser.parse_args().part
    with reference.scratch_folder() as scratch:
        corpus = reference.unpack_corpus(scratch)
        if part == "speed":
            speed(corpus, scratch)
        else:
            agreement(corpus)


if __name__ == "__main__":
    main()

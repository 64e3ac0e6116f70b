"""CLAN's answers on made-up lines, through the commands."""

import csv
import json
import re
import shlex
from pathlib import Path

import pytest

from clanmor.measures.lexical import BROWN_MORPHEMES

HEAD = "@Begin\n@Languages:\teng\n@Participants:\tCHI Target_Child, MOT Mother\n"
# With this, no file is without tiers, and so none is tagged in memory.
TAIL = "\n*MOT:\tgood .\n%mor:\tadj|good .\n@End\n"
# Where CLAN has a fault: our utterances, morphemes, words and deviation, under either count.
NOT_COPIED = {
    "hyphen-in-stem": "1 1 1 NA",
    "gloss-hyphen": "1 1 1 NA",
    "punct-class": "1 2 2 NA",
    "no-terminator-at-all": "1 2 2 NA",
    "resumed-with-xxx": "2 2 2 0.000",
    "break-for-coding": "2 4 4 1.000",
    "ud-past-irr": "1 1 1 NA",
}
KIDEVAL_NOT_COPIED = {
    "xxx-in-retracing": {"utterances": 1},
    "ambiguous": {"tokens": 1, "verbs_per_utterance": 0, "brown_regular_third": 0},
    "overregular": {"brown_irregular_past": 0, "past_errors": 1},
    # KIDEVAL has no answer, as it drops the utterance. Our MLU is that of `mlu`.
    "exc": {"utterances": 1, "vocabulary_utterances": 0, "tokens": 0, "brown_plural": 0},
}


def cases(name):
    with (Path(__file__).parents[1] / "cases/measures" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


MLU_CASES = [
    pytest.param(case, count, id=f"{case['case']}-{count}")
    for case in cases("mlu.tsv")
    for count in ("classic", "capped")
    # For the classic count, UD tiers are replaced.
    if count == "capped" or not case["case"].startswith("ud-")
]


@pytest.mark.parametrize(("case", "count"), MLU_CASES)
def test_mlu(run, case, count):
    lines = case["lines"].replace(r"\t", "\t").replace(r"\n", "\n")
    Path("a.cha").write_text(HEAD + lines + TAIL, "utf-8")
    release = "clan2024" if count == "classic" else "clan2026"
    clan = [
        case[f"{release}_{name}"] or "NA" for name in ("utterances", "morphemes", "words", "sd")
    ]
    expected = NOT_COPIED[case["case"]].split() if case["case"] in NOT_COPIED else clan
    command = ["mlu", "+t*CHI", "--count", count, *shlex.split(case["flags"]), "a.cha"]
    utterances, morphemes, _, deviation = re.findall(r"= ([\w.]+)", run(*command).out)
    words = re.findall(r"words = (\d+)", run(*command, "-bw").out)
    assert [utterances, morphemes, *words, deviation] == expected
    if not case["flags"]:
        row = json.loads(run("measure", "a.cha", "--count", count, "--to", "json").out)[0]
        assert [str(row[name]) for name in ("utterances", "morphemes", "words")] == expected[:3]


@pytest.mark.parametrize("case", cases("kideval.tsv"), ids=lambda case: case["case"])
def test_kideval(run, case):
    Path("a.cha").write_text(f"{HEAD}*CHI:\t{case['main']}\n%mor:\t{case['mor']}{TAIL}", "utf-8")
    ours = ["vocabulary_utterances", "utterances", "types", "tokens", "verbs_per_utterance"]
    ours += [f"brown_{morpheme.column}" for morpheme in BROWN_MORPHEMES]
    answers = zip(ours, list(case.values())[3:-1], strict=True)
    expected = {column: float(answer) for column, answer in answers if answer != "?"}
    expected |= KIDEVAL_NOT_COPIED.get(case["case"], {})
    row = json.loads(run("measure", "a.cha", "--to", "json").out)[0]
    assert {column: row[column] for column in expected} == expected

"""What tests/measures/test_cases.py does not reach."""

import csv
import io
import re
from pathlib import Path

import pytest

TEXT = """@ID:\teng|demo|CHI|2;06.|female|||Target_Child|||
*CHI:\tbirdhouses fell .
%mor:\tn|+n|bird+n|house-PL v|fall&PAST .
*CHI:\tyeah .
%mor:\tco|yeah .
*CHI:\t[- spa] no .
%mor:\tadv|no .
"""


@pytest.fixture(autouse=True)
def transcript(run):
    Path("a.cha").write_text(TEXT, "utf-8")
    Path("lone.cut").write_text("% answers\nco|yeah\nadv|*\n", "utf-8")


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], "3 6"),
        (["-b+"], "3 5"),
        (["+b&"], "3 7"),
        (["-b"], "3 4"),
        (["--count", "brown"], "3 5"),
        (["+z2u-"], "2 2"),
        (["+z50u"], "3 6"),
        (["+x=1m"], "2 2"),
        (["+g@lone.cut"], "1 4"),
        (["-t%mor", "+gyeah"], "2 3"),
        (["-s[- spa]"], "2 5"),
        (["+s[- spa]"], "1 1"),
    ],
)
def test_flags(run, flags, expected):
    assert re.findall(r"= (\d+)", run("mlu", *flags, "a.cha").out)[:2] == expected.split()


def test_the_spreadsheet_names_its_count(run):
    (row,) = csv.DictReader(io.StringIO(run("mlu", "+d", "-b+", "a.cha").out.lstrip("\ufeff")))
    columns = ("sex", "age_months", "count", "morphemes", "mlu_morphemes")
    assert [row[column] for column in columns] == ["female", "30.0", "classic -b+", "5", "1.667"]


def test_files_are_written_beside_the_transcript(run):
    assert [run("mlu", *flags, "a.cha").out for flags in (["+f"], ["+d", "+f"])] == ["", ""]
    assert Path("a.mlu.cex").read_text("utf-8") == run("mlu", "a.cha").out
    assert Path("mlu.csv").read_text("utf-8-sig").startswith("file,speaker,")
    assert run("mlu", "a.cha", "--out", "a.cha").status == 1
    assert Path("a.cha").read_text("utf-8") == TEXT


def test_files_without_classic_tiers(run, trained_min):
    Path("bare.cha").write_text("*CHI:\tponies .\n", "utf-8")
    Path("ud.cha").write_text("*CHI:\tponies .\n%mor:\tnoun|pony-Plur-Acc .\n", "utf-8")
    result = run("mlu", "bare.cha", "ud.cha", f"+M{trained_min}")
    assert re.findall(r"morphemes = (\d+)", result.out) == ["0", "2"]
    assert "bare.cha: There is no %mor" in result.err
    assert "ud.cha: UD tiers do not give this count" in result.err


@pytest.mark.parametrize(
    ("flags", "status", "message"),
    [
        ("+z9u-2u", 2, "holds no utterance"),
        ("+x", 2, "double quotes"),
        ("-b+ --count capped", 2, "classic count only"),
        ("--count new", 2, "classic, capped, brown"),
        ("+g@nowhere.cut", 1, "no such file"),
        ("+gyeah", 0, '"co|yeah"'),
    ],
)
def test_mistakes(run, flags, status, message):
    result = run("mlu", *flags.split(), "a.cha")
    assert (result.status, message in result.err) == (status, True)

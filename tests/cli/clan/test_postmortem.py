from pathlib import Path

import pytest

TRANSCRIPT = (
    "*CHI:\ta run's a walk .\n%mor:\tdet|a  v|run~cop|be\n\tdet|a v|walk .\n"
    "*MOT:\twe  run .\n%mor:\tpro|we   v|run .\n%trn:\tdet|a v|run .\n"
    "*MOT:\t[- spa] un paso .\n%mor:\tdet|un v|pasa .\n"
)
FIRST_TIER = "det|a  v|run~cop|be\n\tdet|a v|walk ."


@pytest.fixture
def transcript(run):
    Path("postmortem.cut").write_bytes(b"det|* v|* => $- n|*\n")
    Path("a.cha").write_bytes(TRANSCRIPT.encode())
    return Path("a.cha")


@pytest.mark.parametrize(
    ("flags", "old", "new"),
    [
        ([], FIRST_TIER, "det|a n|run~cop|be det|a n|walk ."),
        (["+a"], FIRST_TIER, "det|a v|run~cop|be^n|run~cop|be det|a v|walk^n|walk ."),
        (["+t%trn"], "det|a v|run .", "det|a n|run ."),
        (["+s[- spa]"], "v|pasa", "n|pasa"),
        (["+t*MOT", "+p1", "+d1"], "", ""),
    ],
)
def test_only_tiers_on_which_a_rule_fired_are_touched(run, transcript, flags, old, new):
    assert run("postmortem", *flags, "a.cha").status == 0
    assert transcript.read_bytes().decode() == TRANSCRIPT.replace(old, new)


@pytest.mark.parametrize(
    ("answers", "words"),
    [
        ("n\ny\n", ["v|run", "n|walk"]),
        ("what\nYes\nn\n", ["n|run", "v|walk"]),
        ("a\n", ["n|run", "n|walk"]),
        ("q\ny\n", ["v|run", "v|walk"]),
        ("y\n", ["n|run", "v|walk"]),
    ],
)
def test_asking_before_each_change(run, transcript, answers, words):
    status, _, err = run("postmortem", "+a1", "a.cha", stdin=answers)
    assert status == 0
    assert "NEW : det|a n|run~cop|be det|a v|walk ." in err
    assert f"{words[0]}~cop|be" in transcript.read_text("utf-8")
    assert f"det|a {words[1]} ." in transcript.read_text("utf-8")


def test_showing_changes_and_tracing_a_rule(run, transcript):
    Path("mine.cut").write_bytes(b"\n^pro|* v|* => $- cop|*\n")
    _, out, err = run("postmortem", "+cmine.cut", "+a2", "-1", "a.cha")
    assert out == '*** File "a.cha": line 4.\nORIG: pro|we v|run .\nNEW : pro|we cop|run .\n'
    assert "Rule on line 2:\n%mor:\tpro|we v|run ." in err
    assert "a.cha: 1 change." in err
    assert transcript.read_bytes().decode() == TRANSCRIPT
    assert "pro|we cop|run ." in Path("a.pmortm.cex").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "message"), [("bad.cut", "bad.cut:2: "), ("none.cut", "no none.cut")]
)
def test_a_broken_or_missing_rule_file_changes_nothing(run, transcript, name, message):
    Path("bad.cut").write_bytes(b"v|* => n|*\nv|* n|*\n")
    status, _, err = run("postmortem", f"+c{name}", "+Mmin", "a.cha")
    assert (status, message in err) == (1, True)
    assert transcript.read_bytes().decode() == TRANSCRIPT

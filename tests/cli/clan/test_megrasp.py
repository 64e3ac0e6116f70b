from pathlib import Path

import pytest

MAIN = "*CHI:\tthe cat naps .\n"
TAGS = "det|the n|cat v|nap-3S .\n"
TREE = "1|2|DET 2|3|SUBJ 3|0|ROOT 4|3|PUNCT\n"
MOR, TRN, GRA, GRT = f"%mor:\t{TAGS}", f"%trn:\t{TAGS}", f"%gra:\t{TREE}", f"%grt:\t{TREE}"
OLD = "%gra:\t1|0|OLD\n"


def write(name, text):
    Path(name).write_bytes(text.encode())


def text_of(name):
    return Path(name).read_bytes().decode()


@pytest.fixture
def trained(run):
    write("gold.cha", (MAIN + TRN + GRT) * 10)
    assert run("megrasp", "-t", "gold.cha").status == 0
    assert text_of("gold.cha") == (MAIN + TRN + GRT) * 10
    return Path("megrasp.mod").read_bytes()


@pytest.mark.parametrize(
    ("flags", "before", "after"),
    [
        ([], MAIN + OLD + MOR + "%com:\tx\n", MAIN + MOR + GRA + "%com:\tx\n"),
        ([], MAIN + MOR + GRT + OLD, MAIN + MOR + GRT + GRA),
        ([], MAIN + OLD + MAIN + "%mor:\t\n" + OLD, MAIN + MAIN + "%mor:\t\n"),
        ([], "*CHI:\t[- spa] no .\n" + MOR + OLD, "*CHI:\t[- spa] no .\n" + MOR + OLD),
        (["-t*CHI"], MAIN + MOR + OLD, MAIN + MOR + OLD),
        (["-gxgr"], MAIN + MOR + OLD + "%xgr:\told\n", MAIN + MOR + f"%xgr:\t{TREE}" + OLD),
        (["-p%trn", "+p1", "-b1"], MAIN + TRN, MAIN + TRN + GRA),
    ],
)
def test_where_the_tier_goes(run, trained, flags, before, after):
    for newline in ("\n", "\r\n"):
        write("a.cha", before.replace("\n", newline))
        for _ in range(2):
            assert run("megrasp", *flags, "a.cha").status == 0
            assert text_of("a.cha") == after.replace("\n", newline)


def test_a_bad_file_stops_no_other(run, trained):
    write("a.cha", MAIN + "stray\n")
    write("b.cha", MAIN + "%mor:\t" + "n|a " * 6000 + ".\n")
    write("c.cha", MAIN + MOR)
    status, _, err = run("megrasp", "-1", "a.cha", "b.cha", "c.cha")
    assert status == 1
    assert "a.cha:2" in err
    assert "b.cha:1: %mor is over the limit" in err
    assert [path.name for path in Path().glob("*.cex")] == ["c.mgrasp.cex"]
    assert text_of("c.mgrasp.cex") == MAIN + MOR + GRA


def test_scoring_uses_each_utterances_own_gold_and_skips_misaligned(run, trained):
    wrong = "%grt:\t1|3|DET 2|3|OBJ 3|0|ROOT 4|3|PUNCT\n"
    write("a.cha", MAIN + MOR + TRN + wrong + MAIN + MOR + "%grt:\t1|0|ROOT\n" + MAIN + MOR)
    status, _, err = run("megrasp", "-e", "a.cha")
    assert status == 0
    assert "a.cha:5: %mor has 4 words and clitics, but %grt has 1" in err
    assert "tokens: 4\nUnlabeled accuracy: 0.750000\nLabeled accuracy: 0.500000" in err
    assert text_of("a.cha").count(GRA) == 3


def test_scoring_without_gold_is_an_error(run, trained):
    write("a.cha", MAIN + MOR)
    status, _, err = run("megrasp", "-e", "a.cha")
    assert (status, "Nothing was scored" in err) == (1, True)


def test_misaligned_gold_is_shown_and_skipped(run, trained):
    bad = [
        MAIN + TRN + GRT.replace(*edit)
        for edit in (("4|3|PUNCT", ""), ("2|3", "2|5"), ("|DET", ""))
    ]
    write("gold.cha", "".join(bad) + MAIN + GRT + (MAIN + MOR + "%trn:\tco|no\n" + GRT) * 10)
    status, _, err = run("megrasp", "-t", "-mnew.mod", "gold.cha")
    assert status == 0
    assert "gold.cha:1: %trn has 4 words and clitics, but %grt has 3" in err
    assert "%trn: det|the  n|cat     v|nap-3S  .\n  %grt: 1|2|DET  2|3|SUBJ  3|0|ROOT  ---" in err
    assert 'gold.cha:4: "2|5|SUBJ" on %grt has its head past the end' in err
    assert "10 utterances (4 skipped)" in err
    assert Path("new.mod").read_bytes() == trained


def test_the_old_model_stays_without_usable_gold(run, trained):
    write("a.cha", MAIN + MOR)
    status, _, err = run("megrasp", "-t", "a.cha")
    assert (status, "no usable gold" in err) == (1, True)
    assert Path("megrasp.mod").read_bytes() == trained


def test_the_old_model_stays_on_interruption(run, trained, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("clanmor.training.megrasp.trainer.minimize", interrupt)
    assert run("megrasp", "-t", "-c0", "gold.cha").status == 130
    assert Path("megrasp.mod").read_bytes() == trained


@pytest.mark.parametrize(
    "flags", ["-bx", "-b-1", "-t -cnan", "-t -i0", "-t -e", "-gmor", "-t -ma.cha"]
)
def test_wrong_usage_changes_nothing(run, flags):
    write("a.cha", MAIN + MOR + GRT)
    assert run("megrasp", *flags.split(), "a.cha").status == 2
    assert text_of("a.cha") == MAIN + MOR + GRT
    assert not Path("megrasp.mod").exists()


def test_without_a_model_the_transcript_is_left_alone(run):
    write("a.cha", MAIN + MOR + OLD)
    status, _, err = run("megrasp", "+Mmin", "a.cha")
    assert (status, "no megrasp.mod" in err) == (1, True)
    assert text_of("a.cha") == MAIN + MOR + OLD


def test_clans_output_is_reproduced_byte_for_byte(run, shared):
    original = shared / "data" / "reference" / "eng" / "wright55a.cha"
    Path("a.cha").write_bytes(original.read_bytes().replace(b"|ROOT", b"|OLD"))
    assert run("megrasp", f"+M{shared / 'data' / 'grammars' / 'eng'}", "a.cha").status == 0
    assert Path("a.cha").read_bytes() == original.read_bytes()

from pathlib import Path

import pytest

from clanmor.evaluation.trnfix import without_stems

TRANSCRIPT = """\
@UTF8
@Begin
*CHI:	we ran, yes .
%mor:	pro|we n|run&PAST^v|run&PAST
	cm|cm co|yes .
%gra:	1|2|MOD 2|0|ROOT 3|2|LP 4|2|COM 5|2|PUNCT
%trn:	pro|we v|run&PAST cm|cm co|yes .
%grt:	1|2|SUBJ 2|0|ROOT 3|2|LP 4|2|COM 5|2|PUNCT
*MOT:	no .
%mor:	co|no .
*MOT:	[- spa] sí .
%mor:	co|sí .
%trn:	co|sí .
*MOT:	xxx .
"""


@pytest.fixture(autouse=True)
def transcript(run):
    Path("a.cha").write_bytes(TRANSCRIPT.encode())
    yield
    assert Path("a.cha").read_bytes() == TRANSCRIPT.encode()


def summary():
    return Path("0_Summary.trnfx.cut").read_text("utf-8")


def test_report_and_summary(run):
    Path("b.cha").write_bytes(TRANSCRIPT.replace("run", "eat").encode())
    assert run("trnfix", "+1", "*.cha").status == 0
    assert Path("a.trnfx.cex").read_text("utf-8") == (
        '\n*** File "a.cha": line 2.\n'
        "  %mor: pro|we n|run&PAST^v|run&PAST cm|cm co|yes .\n"
        "  %trn: pro|we v|run&PAST cm|cm co|yes .\n"
        '*** File "a.cha": line 8.\n'
        '  Missing "%trn:" tier, while tier "%mor:" is present\n\n'
        "Total number of items on %trn:\t4\n"
        "Total number of matches:\t3\n"
        "Total number of mis-matches:\t1\n\n"
    )
    assert summary() == (
        "  %mor: <> %trn:\n"
        "  2 n|&PAST^v|&PAST <> v|&PAST\n"
        "      1 n|eat&PAST^v|eat&PAST <> v|eat&PAST\n"
        "      1 n|run&PAST^v|run&PAST <> v|run&PAST\n\n"
        "Total items on %trn: 8\nTotal errors: 2\nAccuracy: 75.00%\n"
    )


def test_any_reading_may_match(run):
    out = run("trnfix", "+a", "-f", "+t*CHI", "a.cha").out
    assert out.split()[-1] == "0"
    assert "***" not in out
    assert not Path("a.trnfx.cex").exists()


def test_trees_are_summarised_by_label(run):
    assert run("trnfix", "+b%gra", "+bgrt", "+d1", "a.cha").status == 0
    assert "  1 MOD <> SUBJ\n      1 1|2|MOD <> 1|2|SUBJ\n" in summary()
    assert "we ran, yes ." in summary()
    report = Path("a.trnfx.cex").read_text("utf-8")
    assert '@Comment:\t*** File "a.cha": line 2.\n*CHI:\t we ran, yes .\n%gra: 1|2|MOD' in report
    assert "@Comment:\tTotal number of items on %grt:\t5" in report


def test_tiers_of_different_lengths(run):
    out = run("trnfix", "-", stdin="*CHI:\ta b\n%mor:\tn|a\n%trn:\tn|a n|b\n").out
    assert "mis-matches:\t1" in out
    assert "--- <> n|b" in summary()


def test_one_tier_is_wrong_usage(run):
    assert run("trnfix", "+b%gra", "a.cha").status == 2


def test_a_bad_file_stops_no_other(run):
    status, _, err = run("trnfix", "+2", "none.cha", "a.cha")
    assert (status, "none.cha" in err) == (1, True)
    assert Path("a.trnfx0.cex").exists()


@pytest.mark.parametrize(
    ("item", "kind"),
    [
        ("re#v|do-3S~neg|not", "re#v|-3S~neg|"),
        ("n|+n|tea+n|cup-PL", "n|+n|+n|-PL"),
        ("n|gato&m=cat", "n|&m"),
    ],
)
def test_stems_and_glosses_are_left_out_of_a_kind(item, kind):
    assert without_stems(item) == kind

from pathlib import Path

import pytest

REPORT = Path("a.ulx.cex")


@pytest.fixture
def mor(run, trained_min):
    Path("a.cha").write_text("*CHI:\tthe zorp .\n")
    Path("b.cha").write_text("@Begin\n*CHI:\tthe blick .\n")
    return lambda *arguments: run("mor", f"+M{trained_min}", *arguments).err


@pytest.mark.parametrize("mode", ["+1", "+xl", "+xb"])
@pytest.mark.parametrize(("old", "new"), [("scat ?", "scat n"), ("zorp", "zork")])
def test_an_edited_report_is_neither_overwritten_nor_removed(mor, mode, old, new):
    mor(mode, "a.cha")
    REPORT.write_text(edited := REPORT.read_text().replace(old, new))
    for _ in range(2):
        assert "a.ulx.cex has been edited" in mor(mode, "a.cha")
    assert sorted(map(str, Path().glob("*.cex"))) == ["a.ulx.cex", "a.ulx1.cex"]
    Path("a.cha").write_text("*CHI:\tthe dog .\n")
    mor(mode, "a.cha")
    assert (list(Path().glob("*.cex")), REPORT.read_text()) == ([REPORT], edited)


def test_an_unedited_report_goes_only_when_all_its_words_are_known(mor):
    mor("a.cha", "b.cha")
    Path("0add-to-mor-lex.cut").write_text("zorp {[scat n]}\n")
    assert "left from an earlier run" in mor("a.cha")
    Path("b.cha").write_text("*CHI:\tthe book .\n")
    assert "Removed a.ulx.cex" in mor("a.cha")
    assert not REPORT.exists()


@pytest.mark.parametrize(("category", "stays"), [("?", False), ("n", True)])
def test_a_report_from_elsewhere_is_judged_by_its_form(mor, category, stays):
    REPORT.write_bytes(f'old {{[scat {category}]}}\r\n        File "a.cha": line 2\r\n'.encode())
    mor("a.cha")
    assert REPORT.read_text().startswith("old") == stays


def test_lines_are_shown_on_the_screen(mor):
    lines = [line.strip() for line in mor("+xb", "*.cha").splitlines()]
    assert lines[lines.index('File "b.cha": line 2') - 1].startswith("1  blick")


def test_a_marker_that_sf_cut_lacks_is_named(mor):
    Path("a.cha").write_text("*CHI:\twant a@pm ball .\n")
    summary = mor("a.cha")
    assert "sf.cut has no marker @pm" in summary
    assert "lexicon" not in summary

from pathlib import Path

GOOD = "*CHI:\tgo .\n%mor:\tv|go .\n%gra:\t1|0|ROOT 2|1|PUNCT\n"
BAD = "*CHI:\tgo home .\n%mor:\tv|go .\n"


def test_a_sound_file(run):
    Path("a.cha").write_text(GOOD)
    assert run("check", "a.cha") == (0, "", "Checked 1 utterance in 1 file: no findings.\n")


def test_findings_go_to_standard_output_and_no_file_changes(run):
    Path("a.cha").write_text(GOOD + BAD)
    status, out, err = run("check", ".")
    assert status == 1
    assert out.startswith("a.cha:4: E705")
    assert "1  E705 too few items" in err
    assert Path("a.cha").read_text() == GOOD + BAD


def test_one_bad_file_stops_no_other(run):
    Path("a.cha").write_bytes(b"%PDF-1.4")
    Path("b.cha").write_text(BAD)
    status, out, err = run("check", "*.cha", "missing.cha")
    assert status == 1
    assert "b.cha:1: E705" in out
    assert "PDF" in err
    assert "missing.cha" in err


def test_standard_input_and_legacy_encodings(run):
    data = "*CHI:\tcafé .\n%mor:\tn|café .\n".encode("cp1252")
    assert "--encoding" in run("check", "-", stdin=data).err
    assert run("check", "-", "--encoding", "cp1252", stdin=data).status == 0
    assert run("check", "-", "--encoding", "nonsense", stdin=data).status == 2


def test_an_untagged_file_is_not_called_clean_in_silence(run):
    Path("a.cha").write_text("*CHI:\tgo .\n")
    assert "had no %mor" in run("check", "a.cha").err

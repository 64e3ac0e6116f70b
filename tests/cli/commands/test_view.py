from pathlib import Path

TEXT = "*CHI:\tgo .\n%mor:\tv|go .\n"


def test_the_page_goes_beside_the_transcript_and_can_be_made_again(run):
    Path("a.cha").write_text(TEXT)
    assert run("view", "a.cha").status == run("view", "a.cha").status == 0
    assert Path("a.html").read_text(encoding="utf-8") == run("view", "a.cha", "--out", "-").out


def test_out_makes_its_folder(run):
    Path("a.cha").write_text(TEXT)
    assert "pages" in run("view", "a.cha", "--out", "pages/b.html").err
    assert '"v|go"' in Path("pages/b.html").read_text(encoding="utf-8")


def test_nothing_of_the_user_s_is_overwritten(run):
    files = {"a.cha": TEXT, "b.cha": TEXT, "a.html": "my notes"}
    for name, text in files.items():
        Path(name).write_text(text)
    for flags in ([], ["--out", "a.cha"], ["--out", "b.cha"]):
        assert run("view", "a.cha", *flags).status == 1
    assert {name: Path(name).read_text() for name in files} == files


def test_untagged_and_empty_files_get_a_page_and_a_notice(run):
    for text in ("*CHI:\tgo .\n", "@Begin\n@End\n"):
        status, out, err = run("view", "-", stdin=text)
        assert status == 0
        assert "not tagged yet" in out
        assert "no %mor" in err


def test_several_files_share_a_page_and_a_bad_one_stops_no_other(run):
    assert run("view", "corpus").status == 1
    for name in ("corpus/x/a.cha", "corpus/y/a.cha"):
        Path(name).parent.mkdir(parents=True)
        Path(name).write_text(TEXT)
    Path("corpus/bad.cha").write_text("no transcript")
    status, _, err = run("view", "corpus")
    assert (status, "from 2 files" in err, "bad.cha" in err) == (1, True, True)
    assert "<td>y/a.cha</td>" in Path("corpus/transcripts.html").read_text(encoding="utf-8")
    assert run("view", "corpus/x/a.cha", "corpus/y/a.cha").status == 0
    assert "<td>y/a.cha</td>" in Path("transcripts.html").read_text(encoding="utf-8")

import re
import shutil
import threading
import zipfile
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import pytest
from rich.cells import cell_len


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("CLANMOR_HOME", str(tmp_path / "home"))
    return tmp_path / "home" / "grammars"


def pack(grammar, name, *folders, extra=None):
    with zipfile.ZipFile(name, "w") as archive:
        for folder in folders:
            for path in grammar.rglob("*.cut"):
                archive.write(path, folder + path.relative_to(grammar).as_posix())
        if extra:
            archive.writestr(extra, "text")


def test_new_starts_from_min_or_any_grammar_and_overwrites_nothing(run, trained_min):
    assert run("grammar", "new", "mine").status == run("grammar", "test", "mine").status == 0
    Path("mine/lex/more.cut").write_text("zebra {[scat n]}\n", "utf-8")
    assert run("grammar", "new", "mine").status == 1
    assert "n|zebra" in run("tag", "--grammar", "mine", "--text", "zebra .").out
    Path("empty").mkdir()
    assert run("grammar", "new", "empty", "--from", trained_min).status == 0
    assert Path("empty/post.db").is_file()


@pytest.mark.parametrize("folder", ["", "xyz/", "download/xyz/"])
def test_an_installed_zip_serves_its_language(run, min_grammar, folder):
    pack(min_grammar, "xyz.zip", folder)
    assert run("grammar", "add", "xyz.zip").status == 0
    assert "xyz   installed" in run("grammar", "list").out
    assert "n|dog" in run("tag", "-", stdin="@Languages:\txyz\n*CHI:\tdog .\n").out


def test_an_installed_grammar_is_replaced_only_on_request(run, min_grammar, trained_min, home):
    assert run("grammar", "add", trained_min, "--name", "xyz").status == 0
    assert "--replace" in run("grammar", "add", min_grammar, "--name", "xyz").err
    assert (home / "xyz" / "post.db").exists()
    assert run("grammar", "add", min_grammar, "--name", "xyz", "--replace").status == 0
    assert not (home / "xyz" / "post.db").exists()
    assert [path.name for path in home.iterdir()] == ["xyz"]
    assert (home.parent / "replaced" / "xyz" / "post.db").exists()
    result = run("grammar", "add", min_grammar, "--name", "xyz", "--replace")
    assert f"moved to {home.parent / 'replaced' / 'xyz'}" in result.err


def test_one_of_several_grammars_is_chosen_by_name(run, min_grammar):
    pack(min_grammar, "all.zip", "all/abc/", "all/xyz/")
    assert "abc, xyz" in run("grammar", "add", "all.zip").err
    assert run("grammar", "add", "all.zip", "--name", "xyz").status == 0


def test_choosing_and_naming_are_separate(run, min_grammar, home):
    pack(min_grammar, "all.zip", "all/abc/", "all/xyz/", "all/old/xyz/", extra="all/abc/mark")
    add = partial(run, "grammar", "add", "all.zip", "--name")
    assert "--choose abc" in add("talkbank").err
    assert add("talkbank", "--choose", "ABC").status == 0
    assert (home / "talkbank" / "mark").exists()
    assert "It holds: abc, all/xyz, all/old/xyz." in add("old", "--choose", "xyz").err
    assert add("old", "--choose", "all/old/xyz").status == 0


@pytest.mark.parametrize("name", ["हिंदी", "ไทย", "தமிழ்", "Tie\u0302\u0301ng"])
def test_a_name_may_be_in_any_script(run, min_grammar, name):
    assert run("grammar", "add", min_grammar, "--name", name).status == 0
    assert "n|dog" in run("tag", "--grammar", name, "--text", "dog").out
    rows = run("grammar", "list").out.splitlines()
    assert len({cell_len(re.split("origin|bundled|installed", row)[0]) for row in rows}) == 1


def test_a_refused_archive_names_all_its_errors(run, min_grammar):
    shutil.copytree(min_grammar, "bad")
    for name in ("ar.cut", "cr.cut", "prepost.cut"):
        Path("bad", name).write_text("LEX-ENTRY: if\n", "utf-8")
    pack(Path("bad"), "bad.zip", "")
    places = re.findall(r"(?m)^bad\.zip/(\w+)\.cut:1:", run("grammar", "add", "bad.zip").err)
    assert places == ["ar", "cr", "prepost"]


def test_a_new_lexicon_gets_new_expected_readings(run):
    run("grammar", "new", "g")
    shutil.rmtree("g/lex")
    Path("g/lex").mkdir()
    Path("g/lex/n.cut").write_text('ev {[scat n]}\nler {[scat nsfx]} "PL"\n', "utf-8")
    result = run("grammar", "test", "g")
    assert (result.status, "grammar test g --record" in result.err) == (1, True)
    assert "gold.cha: This is still the English example" in result.out
    assert run("grammar", "test", "g", "--record").status == 0
    assert Path("g/words.tsv").read_text("utf-8") == "ev\tn|ev\n"
    assert run("undo", "g/words.tsv").status == 0
    assert "ponies" in Path("g/words.tsv").read_text("utf-8")


def test_recording_keeps_comments_order_and_refusals(run):
    run("grammar", "new", "g")
    words = Path("g/words.tsv")
    words.write_text("% nouns\ndogs\tv|dog\n\nponys\t?|ponys\nzorp\tn|zorp\ncat\tn|cat\n", "utf-8")
    result = run("grammar", "test", "g", "--record", "cats", "cat")
    assert words.read_text("utf-8") == (
        "% nouns\ndogs\tn|dog-PL\n\nponys\t?|ponys\ncat\tn|cat\ncats\tn|cat-PL\n"
    )
    assert result.err.splitlines()[1:] == [
        *("  changed 1 word: dogs", "  added 1 word: cats", "  dropped 1 word: zorp")
    ]


@pytest.mark.parametrize("arguments", [["min", "--record"], ["g", "dog"], ["g", "--record", "a b"]])
def test_a_recording_that_is_refused(run, arguments):
    run("grammar", "new", "g")
    assert run("grammar", "test", *arguments).status == 2


@pytest.mark.parametrize("member", ["../out.txt", "xyz/../../out.txt", "..\\out.txt", "C:/out.txt"])
def test_no_member_may_land_outside(run, min_grammar, home, member):
    pack(min_grammar, "xyz.zip", "xyz/", extra=member)
    result = run("grammar", "add", "xyz.zip")
    assert (result.status, "outside the folder" in result.err, home.exists()) == (1, True, False)


def test_absolute_members_and_names_are_refused(run, min_grammar, tmp_path):
    pack(min_grammar, "xyz.zip", "xyz/", extra=zipfile.ZipInfo((tmp_path / "out.txt").as_posix()))
    assert run("grammar", "add", "xyz.zip").status == 1
    assert run("grammar", "add", min_grammar, "--name", "../up").status == 2
    assert not (tmp_path / "out.txt").exists()


def test_a_broken_grammar_or_archive_is_not_installed(run, min_grammar, home):
    shutil.copytree(min_grammar, "bad")
    Path("bad/cr.cut").write_text("RULENAME: x\nif\n", "utf-8")
    pack(Path("bad"), "bad.zip", "bad/")
    assert "bad.zip/bad/cr.cut:" in run("grammar", "add", "bad.zip").err
    Path("cut.zip").write_bytes(Path("bad.zip").read_bytes()[:200])
    assert "not a zip file" in run("grammar", "add", "cut.zip").err
    assert not home.exists()


def test_download(run, min_grammar, home, tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    pack(min_grammar, "xyz.zip", "")
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        try:
            assert "cannot be downloaded" in run("grammar", "add", f"{address}/none.zip").err
            assert run("grammar", "add", f"{address}/xyz.zip").status == 0
        finally:
            server.shutdown()
    assert (home / "xyz" / "cr.cut").is_file()


def test_a_mistyped_name_gets_the_nearest(run):
    assert 'Did you mean "min"?' in run("tag", "--grammar", "mim", "--text", "a").err
    assert 'Did you mean "export"?' in run("exprot").err

import shutil
import threading
import zipfile
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import pytest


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


def test_one_of_several_grammars_is_chosen_by_name(run, min_grammar):
    pack(min_grammar, "all.zip", "all/abc/", "all/xyz/")
    assert "abc, xyz" in run("grammar", "add", "all.zip").err
    assert run("grammar", "add", "all.zip", "--name", "xyz").status == 0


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

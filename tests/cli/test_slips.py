"""Everyday mistakes: each is explained, and none costs the user a file."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def workplace(run, trained_min, monkeypatch):
    """A grammar `g` in use, with its two transcripts in the working folder."""
    shutil.copytree(trained_min, "g")
    shutil.move("g/sample.cha", "a.cha")
    shutil.move("g/gold.cha", "gold.cha")
    monkeypatch.setenv("CLANMOR_GRAMMAR", "g")


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def write(name, text):
    Path(name).write_text(text, "utf-8")


@pytest.mark.parametrize(
    ("command", "status", "message"),
    [
        ("mor,", 1, "a file name is empty"),
        ("tag,a.cha,--out,", 2, "--out names no folder"),
        ("tag,a.cha,--out,b.cha", 2, "--out needs a folder"),
        ("tag,+t*CHI,a.cha", 2, "CLAN's flags go with: mor"),
        ("tag,a.cha,—out,o", 2, "begins with a dash"),
        ("mor,–f,a.cha", 2, "begins with a dash"),
        ("mor,+fout/b,a.cha", 2, "+f takes an extension"),
        ("mor,+M,g,a.cha", 2, "with no space"),
        ("mor,+s[-,spa],a.cha", 2, 'double quotes: +s"[- spa]"'),
        ("mor,--out,+d,a.cha", 2, "--out DIR"),
        ("mor,g/post.db", 1, "seems to be a POST database"),
        ("posttrain,+c,new.db,gold.cha", 2, "with no space: +cnew.db"),
        ("mor,+u,a.cha", 2, "merges files"),
        ("posttrain,+m1,gold.cha", 2, "0, 2, 3 or 4"),
        ("post,+fgold.cha,a.cha", 2, "would be overwritten"),
        ("post,+fg/cr.cut,a.cha", 2, "would be overwritten"),
        ("posttrain,+og/lex/nouns.cut,gold.cha", 2, "would be overwritten"),
        ("posttrain,+onowhere/log,gold.cha", 1, "cannot be written here"),
        ("megrasp,-t,-mg/post.db,gold.cha", 2, "would be overwritten"),
        ("megrasp,-e,-ptrn,-ggrt,gold.cha", 2, "gold tier %grt would be overwritten"),
        ("mor,+t%ort,a.cha", 0, "has words on a %ort tier"),
        ("mor,+s[- spa],a.cha", 0, "is marked [- spa]"),
    ],
)
def test_a_slip_is_explained_and_changes_nothing(run, command, status, message):
    before = contents()
    result = run(*command.split(","))
    assert (result.status, contents()) == (status, before)
    assert message in result.err


@pytest.mark.parametrize("command", ["tag . --out tagged", "mor +re *.cha --out tagged"])
def test_an_output_folder_among_the_inputs_serves_again(run, command):
    assert run(*command.split()).status == 0
    first = contents()
    assert (run(*command.split()).status, contents()) == (0, first)


def test_post_may_replace_its_own_earlier_result(run):
    run("mor", "+d", "a.cha")
    assert run("post", "+fout.cha", "a.cha").status == 0
    assert run("post", "+g1", "+fout.cha", "a.cha").status == 0
    assert b"%pos" in Path("out.cha").read_bytes()


def test_the_report_is_named_after_the_transcript_not_its_copy(run):
    write("b.cha", "*CHI:\tzorp .\n")
    run("mor", "+f", "b.cha")
    assert sorted(path.name for path in Path().glob("*.cex")) == ["b.mor.cex", "b.ulx.cex"]


def test_a_list_may_quote_its_names_but_not_be_empty(run):
    write("list.cut", '"a.cha"\n')
    assert "Tagged 1 file" in run("mor", "@:list.cut").err
    write("list.cut", "# none yet\n")
    assert run("mor", "@:list.cut").status == 1


def test_a_grammar_unpacked_one_folder_deeper_is_not_taken_for_the_bundled_one(run):
    shutil.copytree("g", "min/min")
    result = run("mor", "+Mmin", "a.cha")
    assert (result.status, f'Did you mean "{Path("min/min")}"?' in result.err) == (1, True)


@pytest.mark.parametrize(
    ("name", "entry", "message"),
    [
        ("g/lex/new.cut", "café {[scat n]", "new.cut:1: The entry"),
        ("g/lex/new.cut", "cafe\u0301 {[scat n]}", "decomposed accents"),
        ("g/lex/new.cut.txt", "café {[scat n]}", "ends in .txt"),
        ("0add-to-mor-lex.cut.txt", "café {[scat n]}", "ends in .txt"),
        ("0add-to-mor-lex.cut", "café {[scat n]} “coffee”", "stray text"),
        ("g/cr.cut", "", "No rule has CTYPE: START"),
    ],
)
@pytest.mark.parametrize("command", ["mor b.cha", "mor +xl b.cha", "tag --text café"])
def test_an_added_word_that_has_no_effect_is_explained_once(run, command, name, entry, message):
    write(name, entry)
    write("b.cha", "*CHI:\tcafé .\n")
    assert run(*command.split()).err.count(message) == 1


def test_warnings_about_other_words_are_not_shown(run):
    write("g/lex/new.cut", "tea {[scat n]")
    assert "new.cut" not in run("tag", "--text", "café").err


def test_pasted_and_joined_lexicon_files_are_read(run):
    write("g/lex/new.cut", "tea\xa0{[scat\xa0n]}\n\ufeff@UTF8\nja\u200bm {[scat n]}\n\x1a")
    Path("g/lex").rename("g/Lex")
    assert "n|tea n|jam" in run("tag", "--text", "tea jam").out
    assert "0 warnings" in run("grammar", "test").out


@pytest.mark.parametrize("name", ["prepost.cut", "postmortem.cut", "post.db", "parser.npz"])
def test_grammar_test_loads_every_stage(run, name):
    write(f"g/{name}", "broken\n")
    result = run("grammar", "test")
    assert (result.status, result.out.count(name)) == (1, 1)


@pytest.mark.parametrize(("flags", "remedy"), [(["-t", "-i1"], "-ptrn"), ([], "Run post first")])
def test_megrasp_warns_of_tiers_that_post_has_not_seen(run, flags, remedy):
    run("mor", "+d", "gold.cha")
    assert remedy in run("megrasp", *flags, "gold.cha").err
    run("post", "gold.cha")
    assert remedy not in run("megrasp", *flags, "gold.cha").err


def test_the_commoner_of_two_spellings_is_suggested_first(run):
    write("g/lex/new.cut", "cap {[scat n]}\n")
    for word in ("cap", "cat"):
        write("b.cha", f"*CHI:\tcax {word} {word} .\n")
        assert f"cax: did you mean {word}" in run("mor", "b.cha").err
        assert f"cax: did you mean {word}" in run("mor", "+xl", "b.cha").err


@pytest.mark.skipif(sys.platform == "win32", reason="closes descriptors after a fork")
def test_a_command_runs_with_no_standard_streams():
    command = [sys.executable, "-m", "clanmor", "mor", "+d", "a.cha"]
    assert subprocess.call(command, preexec_fn=lambda: os.closerange(0, 3)) == 0
    assert b"%mor" in Path("a.cha").read_bytes()


@pytest.mark.parametrize(
    "command",
    ["export a.cha --to csv --out ~/a.csv", "view a.cha --out ~/a.html", "tag a.cha --out ~"],
)
def test_a_tilde_that_no_shell_expanded_is_the_home_folder(run, monkeypatch, tmp_path, command):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    assert run(*command.split()).status == 0
    assert [path.stem for path in Path("home").iterdir()] == ["a"]


@pytest.mark.parametrize("command", ["mor", "megrasp"])
def test_no_progress_bar_runs_into_results_on_the_screen(command):
    pexpect = pytest.importorskip("pexpect")
    if sys.platform == "win32":
        pytest.skip("needs a pseudo-terminal")
    screen = pexpect.run(f"'{sys.executable}' -m clanmor {command} -f a.cha")
    assert screen.count(b"@Begin") == 1
    assert b"\x1b" not in screen

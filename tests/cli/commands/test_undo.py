import os
import shutil
import sys
import time
from pathlib import Path

import pytest

import clanmor
from clanmor.storage.files import write_atomically
from clanmor.storage.undo import keeping, store

PLAIN = b"@Begin\r\n*CHI:\twe walk .\r\n@End\r\n"
CORRECTED = b"@Begin\r\n*CHI:\twe walk .\r\n%mor:\tpro|we   n|secret .\r\n@End\r\n"
on_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX modes and links")


@pytest.fixture(autouse=True)
def workplace(run, undo_store, trained_min, monkeypatch):
    monkeypatch.setenv("CLANMOR_GRAMMAR", str(trained_min))
    Path("a.cha").write_bytes(CORRECTED)
    Path("b.cha").write_bytes(PLAIN)


def read(name):
    return Path(name).read_bytes()


def test_the_summary_leads_to_undo_and_undo_to_redo(run):
    summary = run("mor", "*.cha").err
    assert "An existing analysis changed in 1 utterance.\n" in summary
    assert "clanmor undo a.cha\n" in summary
    tagged = read("a.cha"), read("b.cha")
    assert run("undo", "*.cha")[:2] == (0, "a.cha\nb.cha\n")
    assert (read("a.cha"), read("b.cha")) == (CORRECTED, PLAIN)
    assert run("undo", "*.cha").status == 1
    assert run("undo", "--redo", ".").status == 0
    assert (read("a.cha"), read("b.cha")) == tagged


def test_text_is_stored_only_when_something_is_lost(run, undo_store):
    assert "undo" not in run("tag", "b.cha").err
    assert [record.change.has_text for record in store.changes()] == [False]
    before = sorted(undo_store.iterdir())
    run("tag", "b.cha")
    assert sorted(undo_store.iterdir()) == before


def test_undo_takes_back_one_command_at_a_time(run):
    run("tag", "b.cha")
    tagged = read("b.cha")
    run("tag", "a.cha", "b.cha")
    result = run("undo", "a.cha", "b.cha")
    assert (read("a.cha"), read("b.cha")) == (CORRECTED, tagged)
    assert 'b.cha was last changed by "clanmor tag b.cha"' in result.err
    run("undo", "a.cha", "b.cha")
    assert read("b.cha") == PLAIN


def test_an_edited_file_is_refused_and_its_copy_can_still_be_had(run):
    run("mor", "a.cha")
    edited = read("a.cha") + b"@Comment:\tlater\r\n"
    Path("a.cha").write_bytes(edited)
    result = run("undo", "a.cha")
    assert result.status == 1
    assert 'has been edited since "mor a.cha"' in result.err
    assert read(run("undo", "a.cha", "--out", "old").out.strip()) == CORRECTED
    assert read("a.cha") == edited


def test_a_damaged_copy_is_not_restored(run):
    run("mor", "a.cha")
    tagged, (record,) = read("a.cha"), store.changes()
    record.file.write_bytes(read(record.file)[:-5])
    assert "damaged" in run("undo", "a.cha").err
    assert read("a.cha") == tagged


def test_models_and_word_lists_come_back_too(run, trained_min):
    shutil.copy(trained_min / "gold.cha", "gold.cha")
    Path("b.cha").write_text("*CHI:\tzorp .\n")
    Path("megrasp.mod").write_bytes(read(trained_min / "megrasp.mod") + b"\n")
    run("mor", "+xl", "b.cha")
    before = read("megrasp.mod"), read("b.ulx.cex")
    assert run("megrasp", "-t", "-c0", "gold.cha").status == 0
    Path("b.cha").write_text("*CHI:\tdog .\n")
    run("mor", "+xl", "b.cha")
    assert not Path("b.ulx.cex").exists()
    assert [run("undo", ".").out for _ in range(2)] == ["b.ulx.cex\n", "megrasp.mod\n"]
    assert (read("megrasp.mod"), read("b.ulx.cex")) == before


def test_a_corrected_result_in_an_output_folder_comes_back(run):
    run("tag", "b.cha", "--out", "out")
    assert "Replaced" not in run("tag", "b.cha", "--out", "out").err
    Path("out/b.cha").write_bytes(CORRECTED)
    summary = run("tag", "b.cha", "--out", "out").err
    assert "changed in 1 utterance" in summary
    assert "clanmor undo out" in summary
    run("undo", "out")
    assert read("out/b.cha") == CORRECTED


@on_posix
def test_workers_store_for_their_parent_and_pass_on_notices(run):
    Path("b.cha").write_bytes(CORRECTED)
    os.link("b.cha", "other-name")
    assert "b.cha: this file was hard-linked" in run("tag", ".", "--jobs", "2").err
    assert run("undo", ".").out == "a.cha\nb.cha\n"


@on_posix
@pytest.mark.parametrize("command", ["mor", "megrasp"])
def test_a_hard_link_is_not_split_silently(run, command):
    os.link("a.cha", "other-name")
    assert "hard-linked to another name, which keeps the old" in run(command, "a.cha").err
    assert read("other-name") == CORRECTED


def test_many_saves_of_one_command_are_one_step(run):
    with keeping.one_command("clanmor review a.cha", print):
        for data in (b"one", CORRECTED, CORRECTED + b"two\n", b"three"):
            write_atomically("a.cha", data)
    assert len(store.changes()) == 1
    run("undo", "a.cha")
    assert read("a.cha") == CORRECTED


def test_python_keeps_a_copy_too_but_only_warns_if_it_cannot(run, undo_store):
    clanmor.read("b.cha").write("a.cha")
    run("undo", "a.cha")
    assert read("a.cha") == CORRECTED
    shutil.rmtree(undo_store)
    undo_store.touch()
    with pytest.warns(UserWarning, match="no copy for undo"):
        clanmor.read("b.cha").write("a.cha")
    assert read("a.cha") == PLAIN


@pytest.mark.parametrize("fault", ["no folder", "full"])
def test_without_a_copy_nothing_is_lost(run, undo_store, monkeypatch, fault):
    if fault == "full":
        monkeypatch.setattr(store, "MOST_BYTES", 10)
    else:
        undo_store.touch()
    result = run("tag", ".")
    assert result.status == 1
    assert "a.cha: no copy for undo can be kept" in result.err
    assert (read("a.cha"), b"%gra" in read("b.cha")) == (CORRECTED, True)
    monkeypatch.setenv("CLANMOR_UNDO", "off")
    assert "No copy was kept" in run("tag", ".").err


def test_the_store_is_listed_emptied_and_turned_off(run, undo_store):
    run("mor", "*.cha")
    listing = run("undo", "--list")
    assert '"mor *.cha"' in listing.out
    assert str(undo_store) in listing.err
    run("undo", "--empty", "a.cha")
    assert [Path(record.change.path).name for record in store.changes()] == ["b.cha"]
    run("undo", "--empty", "--off")
    run("mor", "+d", "a.cha")
    assert [path.name for path in undo_store.iterdir()] == ["off"]
    assert "clanmor undo --off" in run("undo", "a.cha").err
    run("undo", "--on")
    run("mor", "a.cha")
    assert run("undo", "a.cha").status == 0


@on_posix
def test_the_store_is_its_owners_alone(run, undo_store):
    undo_store.mkdir(0o755)
    run("mor", "*.cha")
    modes = [path.stat().st_mode & 0o777 for path in (undo_store, *undo_store.iterdir())]
    assert modes == [0o700, 0o600, 0o600]


def test_the_store_is_bounded_in_size_and_age(run, monkeypatch):
    run("mor", "a.cha")
    monkeypatch.setattr(store, "MOST_BYTES", store.size() + 100)
    run("mor", "+d", "a.cha")
    assert [record.change.command for record in store.changes()] == ["mor +d a.cha"]
    later = time.time_ns() + (store.MOST_DAYS + 1) * 86_400 * 10**9
    monkeypatch.setattr(time, "time_ns", lambda: later)
    run("check", "b.cha")
    assert store.changes() == []


@pytest.mark.parametrize(
    ("arguments", "status"),
    [("", 2), ("--on --off", 2), ("--off a.cha", 2), ("--redo --list", 2), ("none.cha", 1)],
)
def test_slips(run, arguments, status):
    assert run("undo", *arguments.split()).status == status
    assert store.is_on()

import errno
import os
import sys
from pathlib import Path

import pytest

from clanmor.errors import GrammarError, TranscriptError
from clanmor.pipeline.destination import OpenFile, Task
from clanmor.storage import atomic, limits
from clanmor.storage.files import numbered_lines, read_bytes, write_atomically
from clanmor.storage.paths import find_files


@pytest.mark.parametrize(
    ("fault", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left"), TranscriptError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, fault, raised):
    def fail(_):
        raise fault

    path = tmp_path / "a.cha"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_atomically(path, b"new")
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])


@pytest.mark.skipif(sys.platform == "win32", reason="needs links and POSIX permissions")
def test_links_and_permissions_survive(tmp_path):
    path, link = tmp_path / "a.cha", tmp_path / "link.cha"
    path.write_bytes(b"old")
    path.chmod(0o640)
    link.symlink_to(path)
    write_atomically(link, b"new")
    assert (link.is_symlink(), path.read_bytes(), path.stat().st_mode & 0o777) == (
        True,
        b"new",
        0o640,
    )


def test_an_edit_made_during_the_run_is_not_overwritten(tmp_path):
    path = tmp_path / "a.cha"
    path.write_bytes(b"*CHI:\ta .\n")
    file = OpenFile(Task(path, path))
    file.transcript.utterances[0].put_tier("%mor", "n|a .")
    path.write_bytes(b"*CHI:\tcorrected .\n")
    with pytest.raises(TranscriptError, match="another program"):
        file.save()
    assert path.read_bytes() == b"*CHI:\tcorrected .\n"


def test_an_oversized_file_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 5)
    (tmp_path / "a.cha").write_bytes(b"123456")
    with pytest.raises(TranscriptError, match="limit"):
        read_bytes(tmp_path / "a.cha")


def test_rule_files_may_be_utf16_with_any_line_ends(tmp_path):
    (tmp_path / "x.cut").write_bytes("@UTF8\r\né\rb\n".encode("utf-16"))
    assert numbered_lines(tmp_path / "x.cut") == [(1, "é"), (2, "b")]


def test_a_legacy_encoding_is_borne_in_the_comments_of_a_rule_file_only(tmp_path):
    path = tmp_path / "x.cut"
    path.write_bytes(b"@Font:\t\x96\n% caf\xe9\r# \xe9\n" + "é {} %".encode() + b"\xe9\n")
    assert [line[:6] for _, line in numbered_lines(path)] == ["% caf\ufffd", "# \ufffd", "é {} %"]
    path.write_bytes(b"% caf\xe9\ncaf\xe9 {[scat n]} % a noun\n")
    with pytest.raises(GrammarError, match=r"x\.cut:2: .*not valid UTF-8"):
        numbered_lines(path)


@pytest.mark.parametrize(
    ("name", "recursive", "expected"),
    [
        ("*.cha", False, ["B.CHA", "a [1] é.cha"]),
        ("a [1] é.cha", False, ["a [1] é.cha"]),
        ("*/*.cha", False, ["skip/e.cha", "sub/c.cha"]),
        ("*.cha", True, ["B.CHA", "a [1] é.cha", "sub/c.cha"]),
        ("c.cha", True, ["sub/c.cha"]),
        (".", False, ["B.CHA", "a [1] é.cha", "sub/c.cha"]),
        ("A*E\u0301.cha", False, ["a [1] é.cha"]),
        ("*.xyz", False, []),
        ("", False, []),
    ],
)
def test_finding_files(tmp_path, monkeypatch, name, recursive, expected):
    monkeypatch.chdir(tmp_path)
    names = (
        "a [1] é.cha,B.CHA,._B.CHA,~$B.CHA,x.txt,sub/c.cha,.git/d.cha,skip/e.cha,skip/0nomor.cdc"
    )
    for path in map(Path, names.split(",")):
        path.parent.mkdir(exist_ok=True)
        path.touch()
    sources, missing = find_files([name, name], recursive=recursive)
    assert sorted(source.path.as_posix() for source in sources) == expected
    assert bool(missing) == (not expected)


def test_a_folder_that_cannot_be_read_is_reported(tmp_path, monkeypatch):
    def entries(folder, original=Path.iterdir):
        if folder.name == "locked":
            raise PermissionError(errno.EACCES, "Permission denied")
        return original(folder)

    (tmp_path / "locked").mkdir()
    (tmp_path / "a.cha").touch()
    monkeypatch.setattr(Path, "iterdir", entries)
    sources, problems = find_files([tmp_path])
    assert (len(sources), [problem.path for problem in problems]) == (1, [tmp_path / "locked"])


def test_a_file_held_open_for_a_moment_is_still_replaced(tmp_path, monkeypatch):
    refusals = [PermissionError(errno.EACCES, "Access is denied")] * 2

    def replace(source, target, original=Path.replace):
        if refusals:
            raise refusals.pop()
        return original(source, target)

    monkeypatch.setattr(atomic, "_SECONDS_BETWEEN_TRIES", (0, 0))
    monkeypatch.setattr(Path, "replace", replace)
    write_atomically(tmp_path / "a.cha", b"new")
    assert (tmp_path / "a.cha").read_bytes() == b"new"


def test_a_drive_that_cannot_sync_is_still_written(tmp_path, monkeypatch):
    def unsupported(_):
        raise OSError(errno.ENOTSUP, "Operation not supported")

    monkeypatch.setattr(os, "fsync", unsupported)
    write_atomically(tmp_path / "a.cha", b"new")
    assert (tmp_path / "a.cha").read_bytes() == b"new"

"""A kill or a full disk at any step leaves the file whole, and the old one to be had."""

import errno
import os
import shutil
from itertools import count
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.storage.undo import store

CORRECTED = b"*CHI:\twe walk zorp .\n%mor:\tpro|we n|walk ?|old .\n"
STEPS = ((os, "fsync"), (os, "replace"), (os, "unlink"), (os, "chmod"), (Path, "write_bytes"))
COMMANDS = ["mor a.cha", "tag --update a.cha", "undo a.cha"]


def fail_at(patch, number, fault):
    """Returns a list that is not empty once the fault has struck."""
    calls, struck = count(), []

    def failing(real):
        def step(*arguments, **options):
            if next(calls) == number:
                struck.append(True)
                fault()
            return real(*arguments, **options)

        return step

    for owner, name in STEPS:
        patch.setattr(owner, name, failing(getattr(owner, name)))
    return struck


def killed(run, command, number):
    if not (child := os.fork()):
        try:
            fail_at(pytest.MonkeyPatch(), number, lambda: os._exit(9))
            run(*command.split())
        finally:
            os._exit(0)
    return os.waitpid(child, 0)[1] != 0


def out_of_room(run, command, number):
    def full():
        raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.MonkeyPatch.context() as patch:
        struck = fail_at(patch, number, full)
        run(*command.split())
    assert not list(Path().glob(".*")) or struck
    return bool(struck)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("mishap", [killed, out_of_room])
def test_a_mishap_at_any_step(run, undo_store, trained_min, monkeypatch, command, mishap):
    if mishap is killed and not hasattr(os, "fork"):
        pytest.skip("needs fork")
    monkeypatch.setenv("CLANMOR_GRAMMAR", str(trained_min))
    file, is_undo = Path("a.cha"), command.startswith("undo")

    def start_again():
        shutil.rmtree(undo_store, ignore_errors=True)
        file.write_bytes(CORRECTED)
        if is_undo:
            run("mor", file)
        return file.read_bytes()

    old = start_again()
    run(*command.split())
    new, seen = file.read_bytes(), set()
    for number in count():
        start_again()
        if not mishap(run, command, number):
            break
        seen.add(file.read_bytes())
        run("undo", file)
        assert file.read_bytes() == CORRECTED
    assert seen == {old, new}


LINES = st.lists(st.sampled_from([b"a\n", b"b\r\n", b"\n", b"c\r", b"a"]), max_size=8).map(b"".join)


def test_the_marks_of_old_lines_give_the_old_file_back():
    found = []

    @given(LINES, LINES, LINES)
    def check(start, added, end):
        old, new = start + end, start + added + end
        if (marks := store.old_lines_among(old, new)) is not None:
            lines = new.splitlines(keepends=True)
            found.append(b"".join(line for line, n in zip(lines, marks, strict=True) if n) == old)

    check()
    assert len(found) > 10
    assert all(found)

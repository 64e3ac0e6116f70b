import importlib.util
import io
import os
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from clanmor.cli import entry
from clanmor.grammar import catalog

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The reference material beside the checkout, which may not be redistributed."""
    if not (SHARED / "data").is_dir():
        reason = "needs TalkBank's grammars and CLAN's output in ../shared"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return SHARED


@pytest.fixture(scope="session", autouse=True)
def private_user_folders(tmp_path_factory):
    """Keep tests away from the user's own cache, installed grammars and undo store."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CLANMOR_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("CLANMOR_HOME", str(tmp_path_factory.mktemp("home")))
        patch.delenv("CLANMOR_GRAMMAR", raising=False)
        patch.delenv("CLANMOR_UNDO", raising=False)
        yield


@pytest.fixture
def undo_store(tmp_path_factory, monkeypatch):
    """A store, and a home round it, that no other test has used."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("CLANMOR_HOME", str(home))
    return home / "undo"


class Result(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command in this process, in an empty working folder: `run("mor", "+d", "a.cha")`."""
    monkeypatch.chdir(tmp_path)

    def run_command(*arguments, stdin=""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data), encoding="utf-8"))
        capsys.readouterr()
        status = entry.run([str(argument) for argument in arguments])
        return Result(status, *capsys.readouterr())

    return run_command


@pytest.fixture(scope="session")
def score(shared):
    """The independent scorer, as a module."""
    spec = importlib.util.spec_from_file_location("score", shared / "tools" / "score.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture(scope="session")
def min_grammar():
    return catalog.bundled_folder() / "min"


@pytest.fixture(scope="session")
def trained_min(min_grammar, tmp_path_factory, private_user_folders):
    """A copy of the min grammar with classic models, so that the whole chain runs in a moment."""
    folder = tmp_path_factory.mktemp("trained") / "min"
    shutil.copytree(min_grammar, folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        assert entry.run(["posttrain", "+M.", "gold.cha"]) == 0
        assert entry.run(["megrasp", "-t", "-c0", "gold.cha"]) == 0
    return folder

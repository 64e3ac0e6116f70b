"""The commands and flags of each release are still there."""

import shlex
import tomllib
from pathlib import Path

import pytest

from clanmor.cli import entry

HERE = Path(__file__).parent
COMMANDS = [
    line.split(": ", 1)
    for listing in sorted(HERE.glob("*/commands.txt"))
    for line in listing.read_text("utf-8").splitlines()
]
SCRIPTS = ["clanmor", "mor", "post", "posttrain", "postlist", "postmodrules", "postmod"]
SCRIPTS += ["postmortem", "megrasp", "trnfix"]
REFUSALS = ("has no flag", "like this", "No such", "no command", "not take a value", "Invalid")


def is_refused(run, command, flag):
    err = run(*command.split(), flag, "missing.cha").err
    return any(refusal in err for refusal in REFUSALS)


@pytest.mark.parametrize(("command", "flags"), COMMANDS, ids=[name for name, _ in COMMANDS])
def test_every_flag_is_still_taken(run, command, flags):
    assert run(*command.split(), "--help").status == 0
    assert [flag for flag in shlex.split(flags) if is_refused(run, command, flag)] == []
    assert is_refused(run, command, "--never-a-flag")


@pytest.mark.parametrize("name", SCRIPTS)
def test_every_script_is_still_installed(name):
    project = tomllib.loads((HERE.parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
    module, function = project["scripts"][name].split(":")
    assert module == entry.__name__
    assert callable(getattr(entry, function))

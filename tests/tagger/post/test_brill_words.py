"""Brill's word conditions see stems on a line that ends in a bullet or postcode, as in CLAN."""

import re
import shutil
from pathlib import Path

import pytest

ENDINGS = ["", " \x15100_200\x15", " [+ bch]", ""]


@pytest.mark.parametrize("commands", [[["mor"]], [["mor", "+d"], ["post"]]])
@pytest.mark.parametrize(("word", "fires"), [("dogs", [1, 0, 0, 1]), ("dog", [0, 1, 1, 0])])
def test_words_or_stems(run, trained_min, commands, word, fires):
    shutil.copytree(trained_min, ".", dirs_exist_ok=True)
    Path("a.cha").write_text("".join(f"*CHI:\tdogs walk .{end}\n" for end in ENDINGS), "utf-8")

    def classes():
        for command in commands:
            assert run(*command, "+M.", "a.cha").status == 0
        return re.findall(r"(\w+)\|walk", Path("a.cha").read_text("utf-8"))

    [old] = set(classes())
    [new] = {"n", "v"} - {old}
    Path("actions.txt").write_text(f"add ----- {old} {new} PREVWD {word}\n", "utf-8")
    assert run("postmodrules", "+c", "+ractions.txt").status == 0
    assert classes() == [new if fired else old for fired in fires]

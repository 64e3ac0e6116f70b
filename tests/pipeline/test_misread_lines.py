"""Main lines that are not quite CHAT, from the file to the tiers."""

from pathlib import Path

import pytest

from clanmor.chat.transcript import read

LINES = """@Languages:\tEnglish
*CHI:\tmore juice . 1200_2400
*CHI:\the saw Mr. Fox etc. (laughs) .
*CHI:\ti said "come here" .
"""


@pytest.mark.parametrize(
    ("flags", "words", "notices"),
    [
        ([], ["more juice .", "he see&PAST Mr. Fox etcetera .", "I say&PAST come here ."], 2),
        (["--classic"], ["more juice . 1200_2400"], 4),
    ],
)
def test_only_native_models_read_a_line_as_it_was_meant(run, flags, words, notices):
    Path("a.cha").write_text(LINES, "utf-8")
    status, _, err = run("tag", "a.cha", *flags)
    tiers = [[item.rpartition("|")[2] for item in u.items()] for u in read("a.cha").utterances]
    assert (status, list(map(" ".join, tiers))[: len(words)]) == (0, words)
    assert err.count("It is read as") == notices
    assert "E70" not in run("check", "a.cha").out

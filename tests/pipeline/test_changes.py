from pathlib import Path

import pytest

TEXT = """\
*CHI:\twe walk .
%mor:\tpro|we n|walk .
%gra:\t1|2|MOD 2|0|ROOT 3|2|PUNCT
*CHI:\twe walk .
%MOR:\tpro|we
\tn|walk .
*CHI:\txxx .
%mor:\tn|dog .
*CHI:\twe walk .
%gra:\t1|2|SUBJ  2|0|ROOT 3|2|PUNCT
%mor:\tpro|we
\tv|walk .
*CHI:\tzorp .
"""


@pytest.fixture(autouse=True)
def workplace(run, trained_min, monkeypatch):
    monkeypatch.setenv("CLANMOR_GRAMMAR", str(trained_min))
    Path("a.cha").write_text(TEXT)


def test_the_summary_counts_analyses_not_line_breaks(run):
    summary = run("mor", "a.cha").err
    assert "An existing analysis changed in 2 utterances.\n" in summary
    assert "A stale tier was removed in 1 utterance.\n" in summary


@pytest.mark.parametrize("command", ["mor", "tag", "tag --out out", "mor -f"])
def test_a_dry_run_shows_each_change_and_writes_nothing(run, undo_store, command):
    result = run(*command.split(), "--dry-run", "a.cha")
    assert result.out.splitlines() == [
        "a.cha:1: %mor n|walk -> v|walk",
        "a.cha:1: %gra 1|2|MOD -> 1|2|SUBJ (pro|we)",
        "a.cha:4: %mor n|walk -> v|walk",
        "a.cha:7: %mor removed: n|dog .",
        "The commonest changes on %mor:",
        "       2  n|walk -> v|walk",
        "       1  removed",
        "The commonest changes on %gra:",
        "       1  MOD -> SUBJ",
        "In 1 file, the analysis of 2 utterances would change, 1 would lose a stale tier, "
        "and 1 would gain tiers.",
    ]
    assert (list(Path().iterdir()), Path("a.cha").read_text()) == ([Path("a.cha")], TEXT)
    assert not undo_store.exists()

import shutil
from pathlib import Path

import pytest

from clanmor.chat.transcript import read

LINES = "*CHI:\tdog .\n*CHI:\t[- bbb] dog .\n*MOT:\t[- aaa] dog .\n*MOT:\t[- jpn] dog .\n"


@pytest.fixture(autouse=True)
def two_grammars(run, undo_store, trained_min):
    """Each calls `dog` by its language's name."""
    for name in ("aaa", "bbb"):
        folder = shutil.copytree(trained_min, undo_store.parent / "grammars" / name)
        (folder / "lex" / "nouns.cut").write_text(f'dog {{[scat n]}} "{name}"\n')
    Path("a.cha").write_text(f"@Languages:\taaa, bbb\n{LINES}")


def stems():
    return " ".join((u.items() or ["n|-"])[0][2:] for u in read("a.cha").utterances)


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("mor", "aaa - - -"),
        ("mor,--all-languages", "aaa bbb aaa -"),
        ("tag,--all-languages,--update", "aaa bbb aaa -"),
        ("tag,--all-languages,--grammar,min", "dog bbb dog -"),
        ("mor,--all-languages,+t*CHI", "aaa bbb - -"),
        ("mor,+s[- bbb],+s[- aaa]", "- bbb aaa -"),
        ("mor,+s[- *]", "- bbb aaa -"),
        ("mor,-s[- aaa]", "aaa bbb - -"),
        ("mor,+Mbbb,+s[- jpn],+s[- aaa]", "- - bbb bbb"),
    ],
)
def test_each_utterance_has_its_own_grammar(run, command, expected):
    assert run(*command.split(","), "a.cha").status == 0
    assert stems() == expected


@pytest.mark.parametrize("command", ["tag", "mor", "mor +xl"])
def test_the_notice_names_the_precodes_and_a_flag_that_works(run, command):
    notice = run(*command.split(), "a.cha").err
    assert all(text in notice for text in ("[- bbb]", "[- jpn]", "add --all-languages"))
    result = run(*command.split(), "a.cha", "--all-languages")
    assert result.status == 0
    assert '1 utterance in "jpn", which has no grammar' in result.err


def test_the_files_own_language_may_lack_a_grammar(run):
    Path("a.cha").write_text(f"@Languages:\tyue, bbb\n{LINES}")
    assert run("tag", "a.cha").status == 1
    assert '"yue", which has no grammar' in run("tag", "a.cha", "--all-languages").err
    assert stems() == "- bbb aaa -"


def test_a_language_that_was_asked_for_must_have_a_grammar(run):
    assert run("mor", "+s[- bbb]", "+s[- jpn]", "a.cha").status == 1
    assert stems() == "- - - -"

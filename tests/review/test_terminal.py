import os
import signal
import sys
import time
from pathlib import Path

import pexpect
import pyte
import pytest

MANY = "^".join(f"c{number}|go" for number in range(1, 13))
TEXT = (
    "*MOT:\tthe drink .\n%mor:\tdet|the n|drink^v|drink .\n"
    f"*CHI:\tgo fish@o .\n%mor:\t{MANY} n|fish^v|fish .\n"
)


class Review:
    """The command in a pseudo-terminal, and the screen as a user would see it."""

    def __init__(self, folder, *flags):
        self.screen = pyte.Screen(100, 30)
        self.stream = pyte.ByteStream(self.screen)
        environment = {**os.environ, "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
        arguments = ["-m", "clanmor", "review", "a.cha", *flags]
        self.child = pexpect.spawn(
            sys.executable, arguments, cwd=folder, env=environment, dimensions=(30, 100), timeout=60
        )

    def press(self, keys, *expected):
        self.child.send(keys)
        deadline = time.monotonic() + 60
        while not all(text in "\n".join(self.screen.display) for text in expected):
            assert time.monotonic() < deadline, "\n".join(self.screen.display)
            self.stream.feed(self.child.read_nonblocking(10_000, 60))

    def end(self):
        self.child.expect(pexpect.EOF)
        self.child.close()
        return self.child.exitstatus, self.child.before.decode()


@pytest.fixture
def review(tmp_path):
    if os.name != "posix":
        pytest.skip("needs a pseudo-terminal")
    started = []

    def start(*flags, text=TEXT):
        (tmp_path / "a.cha").write_text(text)
        started.append(Review(tmp_path, *flags))
        started[-1].press("", "1 of ", "q quit")
        return started[-1], tmp_path / "a.cha"

    yield start
    for each in started:
        each.child.close(force=True)


def test_choosing_undoing_skipping_and_quitting(review):
    user, path = review()
    user.press("", "a.cha:1", "*MOT: the drink .", "1  n|drink", "2  v|drink")
    user.press("72", "2 of 3", "c  c12|go")
    assert path.read_text() == TEXT.replace("n|drink^", "")
    user.press("u", "1 of 3")
    assert path.read_text() == TEXT
    user.press("sb0", "That was the last word")
    user.press("q")
    status, summary = user.end()
    assert status == 0
    assert "Decided 2 words; 1 left." in summary
    assert path.read_text() == TEXT.replace(MANY, "c11|go").replace("n|fish^v|fish", "und|fish")


def test_arrows_and_trn(review):
    user, path = review("--trn")
    user.press("\x1b[B\r", "Saved v|drink")
    user.press("\x03")
    assert "Wrote %trn for 1 utterance" in user.end()[1]
    assert "%trn:\tdet|the v|drink .\n" in path.read_text()


def test_a_killed_review_loses_nothing(review):
    user, path = review()
    user.press("1", "2 of 3")
    user.child.kill(signal.SIGTERM)
    assert "Traceback" not in user.end()[1]
    assert path.read_text() == TEXT.replace("^v|drink", "")
    assert list(path.parent.iterdir()) == [path]


def test_a_choice_that_cannot_be_saved_is_said_so(review):
    user, path = review()
    path.write_text(TEXT + "@End\n")
    user.press("1", "another program has changed", "1 of 3")
    user.press("q")
    assert user.end()[0] == 1


def test_uncertain_words_of_a_tagged_file(review, native_grammar):
    text = (
        "*CHI:\tI drink .\n%mor:\tpro|I v|drink .\n*CHI:\tthe drink .\n%mor:\tdet|the v|drink .\n"
    )
    text += "%gra:\t1|2|SUBJ 2|0|ROOT 3|2|PUNCT\n"
    user, path = review("--uncertain", "--grammar", str(native_grammar), text=text)
    user.press("", "a.cha:3", "in the file", "> 2  v|drink")
    user.press("1\r", "That was the last word")
    user.press("\r")
    status, summary = user.end()
    assert status == 0
    assert "Decided 2 words, 1 of them changed" in summary
    assert "--keep-mor" in summary
    assert path.read_text() == text.replace("the v|", "the n|")


def test_without_a_terminal(run):
    Path("a.cha").write_text(TEXT)
    status, _, err = run("review", "a.cha")
    assert status == 2
    assert "not a terminal" in err
    assert 'Did you mean "%mor"' in run("review", "a.cha", "--tier", "mro").err
    Path("b.cha").write_text("*CHI:\thi .\n%mor:\tco|hi .\n")
    assert run("review", "b.cha")[::2] == (
        0,
        "No word on %mor has several readings. To see the likeliest errors, add --uncertain.\n",
    )

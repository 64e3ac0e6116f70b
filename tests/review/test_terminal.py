import os
import re
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

import pexpect
import pyte
import pytest

MANY = "^".join(f"c{number}|go" for number in range(1, 13))
TEXT = (
    "*MOT:\tthe drink .\n%mor:\tdet|the n|drink^v|drink .\n"
    f"*CHI:\tgo fish@o .\n%mor:\t{MANY} n|fish^v|fish .\n"
)


TAGGED = (
    "*MOT:\tthe drink .\n%mor:\tdet|the v|drink .\n%gra:\t1|2|DET 2|0|ROOT 3|2|PUNCT\n"
    "*CHI:\tmy zorps .\n%mor:\tdet|my ?|zorps .\n"
    "*CHI:\tthe drink .\n%mor:\tdet|the v|drink .\n"
    "*CHI:\ta zorp .\n%mor:\tdet|a ?|zorp .\n"
)
ESCAPE, BACK_TAB = "\x1b", "\x1b[Z"


def tiers(path):
    return re.sub("%xpick.*\n", "", path.read_text())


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
            with suppress(pexpect.TIMEOUT):
                self.stream.feed(self.child.read_nonblocking(10_000, 1))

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
    record = "%xpick:\tthe drink [= mor v|drink] .\n"
    user.press("72", "2 of 3", "c  c12|go")
    assert path.read_text() == TEXT.replace("n|drink^", "").replace("*CHI", record + "*CHI")
    user.press("u", "1 of 3")
    assert path.read_text() == TEXT
    user.press("sb0", "That was the last word")
    user.press("q")
    status, summary = user.end()
    assert status == 0
    assert "Decided 2 words; 1 left." in summary
    assert tiers(path) == TEXT.replace(MANY, "c11|go").replace("n|fish^v|fish", "und|fish")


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
    assert tiers(path) == TEXT.replace("^v|drink", "")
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
    text += "%gra:\t1|2|DET 2|0|ROOT 3|2|PUNCT\n"
    user, path = review("--uncertain", "--grammar", str(native_grammar), text=text)
    user.press("", "a.cha:3", "in the file", "> 2  v|drink")
    user.press("1\r", "That was the last word")
    user.press("\r")
    status, summary = user.end()
    assert status == 0
    assert "Decided 2 words, 1 of them changed" in summary
    assert "The tree of 1 utterance changed" in summary
    assert "det|the n|drink .\n%gra:\t1|2|DET 2|0|INCROOT" in path.read_text()


@pytest.mark.parametrize(
    ("tier", "mended"),
    [
        ("pro:sub|I v|want det:art|a v|drink .", "det:art|a n|drink ."),
        ("pron|I verb|want det|a verb|drink .", "det|a noun|drink-Acc ."),
    ],
)
def test_uncertain_words_with_the_encoder(review, tier, mended):
    pytest.importorskip("onnxruntime")
    text = f"*CHI:\tI want a drink .\n%mor:\t{tier}\n"
    user, path = review("--uncertain", "--best", "--grammar", "eng", text=text)
    user.press("", "in the file", "|drink")
    user.press("1q")
    assert user.end()[0] == 0
    assert mended in path.read_text()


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


@pytest.fixture
def correct(review, native_grammar):
    return lambda *flags: review("--grammar", str(native_grammar), *flags, text=TAGGED)


def test_keys_for_getting_about(correct):
    user, path = correct("--uncertain")
    user.press("?", "any key goes back", "keep to a speaker")
    user.press("1/zorp*\r", "a.cha:4", "zorp* · 1 of 2")
    user.press("s", "a.cha:8")
    user.press("/det|\r", "a.cha:1", "det| · 1 of 4")
    user.press("*kid\r", 'No speaker has the code "KID"')
    user.press("\x15chi\r", "a.cha:4", "CHI · det| · 1 of 3")
    user.press(ESCAPE, "a.cha:6", "CHI · 1 of 1")
    user.press("/2\r", "a.cha:1", "line 1 · 1 of 2", "1  det|the")
    user.press("\t", "another word", "2  v|drink")
    user.press(BACK_TAB, "line 1 · 1 of 2")
    user.press("!", "unknown words · 1 of 2")
    user.press("/nothing\r", "Found no word of CHI for: nothing")
    user.press(ESCAPE, "q quit")
    for place in ("line 1 ·", "another word", "line 1 ·", "CHI · 1 of 1", "CHI · det|"):
        user.press("u", place)
    user.press("uuuu", "  1 of 2")
    user.press("q")
    assert user.end()[0] == 0
    assert path.read_text() == TAGGED


def test_keys_for_correcting(correct):
    user, path = correct("--word", "drink", "--class", "v")
    user.press(">", "1 the  2 drink  3 .", "Relation:")
    user.press("1 OBJ\r", "Enter again")
    user.press("\r", "Saved the relation (the: ROOT, drink: OBJ of the)")
    assert "%gra:\t1|0|ROOT 2|1|OBJ 3|1|PUNCT\n" in path.read_text()
    user.press("=squash\r", "is no item for a word", "Item: squash")
    user.press("\t", "Item: v|drink")
    user.press("\x15adj|drink\r", "Saved adj|drink", "& does the same in 1 more place")
    assert "2|1|OBJ" in path.read_text()
    user.press("&", "a.cha:6  v|drink  the drink .")
    user.press("\r", "That was the last word")
    assert tiers(path).count("adj|drink") == 2
    user.press("!+zorp n\r", "Added zorp {[scat n]}", "1 more word known")
    assert re.findall(r"\S*\|zorp\S*", tiers(path)) == ["n|zorp-PL", "n|zorp"]
    assert (path.parent / "0add-to-mor-lex.cut").read_text() == "@UTF8\nzorp {[scat n]}\n"
    user.press("uuuuu", "a.cha:1", "%gra: 1|2|DET")
    user.press("q")
    assert user.end()[0] == 0
    assert path.read_text() == TAGGED
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    ("flags", "shown"),
    [
        (["--unknown"], ["a.cha:4", "1 of 2", "?|zorps"]),
        (["--class", "det", "--speaker", "CHI", "--line", "8"], ["a.cha:8", "CHI · line 8"]),
    ],
)
def test_flags(correct, flags, shown):
    user, _ = correct(*flags)
    user.press("", *shown)
    assert all(text in "\n".join(user.screen.display) for text in shown)


def test_escapes_are_shown_and_columns_line_up(review):
    text = "*CHI:\tปู่ 苹果 a\x1bc go .\n%mor:\tn|a n|b n|c n|go^v|go .\n"
    user, _ = review(text=text)
    user.press("", "a\\x1bc go .", "a\\x1bc  go")
    [y] = [y for y, text in enumerate(user.screen.display) if "n|c" in text]
    rows = (user.screen.buffer[y - 1], user.screen.buffer[y])
    marked = [[x for x in range(100) if row[x].bg != "default"] for row in rows]
    assert marked[0] == marked[1] != []

"""The shell, the lexicon reports, `grammar test` and `grammar words`."""

import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from clanmor.cli.entry import run

MINIMAL = Path(__file__).resolve().parents[2] / "cases" / "mor" / "minimal"
NOUNS = "pony {[scat n]}\ndog+house {[scat n][comp n+n]}\ndog {[scat n]} =perro=\n"
VERBS = 'dog {[scat v]}\ndoghouse {[scat v]}\ndog {[scat det]}\ns {[scat ending]} "PL"\n'
ARULES = """\
X = .*
RULENAME: n-y
LEX-ENTRY:
LEXSURF = $Xy
LEXCAT = [scat n]
ALLO:
ALLOSURF = $Xie
ALLOCAT = LEXCAT, ADD [allo nY]
ALLO:
"""
PROMPT = "mor (:h help)> "
STARS = "*" * 45


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, "utf-8")


def read(name):
    return Path(name).read_text("utf-8")


@pytest.fixture(autouse=True)
def grammar_g(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(MINIMAL, "g", ignore=shutil.ignore_patterns("lex", "words.tsv"))
    for name, text in {"lex/n.cut": NOUNS, "lex/v.cut": VERBS, "ar/n.cut": ARULES}.items():
        write(f"g/{name}", text)


@pytest.fixture
def piped(monkeypatch, capsys):
    """What the shell answers to each line, and its notices."""

    def type_lines(*lines):
        typed = "".join(f"{line}\n" for line in lines).encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(typed)))
        assert run(["mor", "+xi", "+Mg"]) == 0
        out, err = capsys.readouterr()
        return out.split(f"\n{PROMPT}")[1:], err

    return type_lines


def test_a_word_in_the_shell(piped):
    (answer, _), _ = piped("ponies")
    assert answer == (
        '*** File "debug.cdc"\nparse 1:\n\tlex info: {[scat n] [allo nY]}\n'
        "\tmorphemes (surface/stem): pony-PL\n\tcompound: \n\ttranslation: \n\nResult: n|pony-PL\n"
    )
    assert "met: NEXTCAT = [scat ending]" in read("debug.cdc")


def test_several_words(piped):
    answers, _ = piped("0pony zorp .", "dogs")
    assert answers[0].endswith("Result: ?|.\n\n%mor:\t0n|pony ?|zorp ?|.\n")
    assert "zorp" not in read("debug.cdc")


def test_commands_go_by_their_first_letter(piped):
    answers, _ = piped(":Help", ":crules", ":z", "", ":Quit", "pony")
    assert ":why WORD" in answers[0]
    assert answers[1].startswith("*** print crules ***\nrulename: first-noun\n  clause 1\n")
    assert answers[1].endswith("endrules list = rulepackages:\n\tdone\n")
    assert answers[2:] == ["", "", ""]


def test_d_applies_to_the_next_reload_only(piped):
    answers, _ = piped(":d", ":l", ":l")
    assert ["allo 1 surface: ponie" in answer for answer in answers[:3]] == [False, True, False]


def test_why_and_gen(piped):
    answers, notices = piped(":why poniess", ":gen pony 0", ":gen zorp", ":why", ":gen a b")
    assert "Got as far as ponie + s" in answers[0]
    assert "Did you mean ponies?" in answers[0]
    assert answers[1].splitlines() == [
        *("ponie  n|pony", "pony   n|pony", '2 forms of "pony".'),
        "Forms with more affixes, such as ponys, are not shown: :gen pony 1",
    ]
    assert "No form" in answers[2]
    assert ":why needs a word" in notices
    assert ":gen needs one stem" in notices


def test_gen_lines_up_wide_letters(piped):
    write("g/lex/more.cut", "马 {[scat n]}\n")
    (answer, _), _ = piped(":gen 马 1")
    assert answer.splitlines()[:2] == ["马   n|马", "马s  n|马-PL"]


@pytest.mark.parametrize(
    ("line", "hint"),
    [("help", ":h"), ("Quit", ":q"), ("exit", ":q"), ("why dogs", ":why dogs"), (":z", ":h")],
)
def test_a_word_meant_as_a_command_gets_a_hint(piped, line, hint):
    answers, notices = piped(line, "help the dog")
    assert ("Result:" in answers[0]) == (line != ":z")
    assert [notice.rpartition("type ")[2] for notice in notices.splitlines()] == [hint]


def test_the_shell_goes_on_after_trouble(piped):
    Path("debug.cdc").mkdir()
    answers, notices = piped("a" * 600, "pony", "pony")
    assert answers[2].endswith("Result: n|pony\n")
    assert "more than 500 characters" in notices
    assert notices.count("debug.cdc") == 1


def test_a_pipe_needs_no_prompt_toolkit():
    command = [sys.executable, "-X", "importtime", "-m", "clanmor", "mor", "+xi", "+Mg"]
    done = subprocess.run(command, input="Émile".encode(), capture_output=True, check=True)
    assert "Result: n:prop|Émile" in done.stdout.decode()
    assert b"clanmor.mor.loader" in done.stderr
    assert b"prompt_toolkit" not in done.stderr


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_the_shell_on_a_terminal():
    import pexpect

    def start():
        settings = os.environ | {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
        arguments = ["-m", "clanmor", "mor", "+xi", "+Mg"]
        return pexpect.spawn(sys.executable, arguments, env=settings, encoding="utf-8", timeout=60)

    def exchange(keys, answer):
        shell.expect_exact(PROMPT.rstrip())
        shell.send(keys)
        shell.expect_exact(answer)

    def leave(keys):
        exchange(keys, pexpect.EOF)
        shell.close()
        assert shell.exitstatus == 0

    shell = start()
    exchange("cats\r", "Result: ?|cats")
    write("g/lex/more.cut", "caterpillar {[scat n]}\n")
    exchange(":l\r", "Reloaded")
    exchange("cate\t", "rpillar")
    shell.send("s\r")
    shell.expect_exact("Result: n|caterpillar-PL")
    write("g/cr.cut", "RULENAME: broken\n")
    exchange(":l\r", "cr.cut:1:")
    shell.expect_exact("the old one is still in use")
    exchange("discarded\x03", "\x1b[?2004l")
    exchange("dogs\r", "Result: n|dog-PL=perro")
    leave(":q\r")

    shutil.copy(MINIMAL / "cr.cut", "g")
    shell = start()
    exchange("\x1b[A\x1b[A", "dogs")
    shell.send("\r")
    shell.expect_exact("Result: n|dog-PL=perro")
    leave("\x04")


def test_homographs():
    assert run(["mor", "+xa", "+Mg"]) == 0
    assert read("ambiguous.xd.cex") == (
        f"{STARS}\ndog\t{{[scat n]}} =perro=\ndog\t{{[scat det]}}\ndog\t{{[scat v]}}\n"
    )


@pytest.mark.parametrize(
    ("arguments", "report"), [(["+xa"], "ambiguous.xd.cex"), (["+xy", "a.cut"], "a.ambig.cex")]
)
def test_a_replaced_report_can_be_brought_back(arguments, report):
    write("a.cut", "dog\n")
    write(report, "my notes\n")
    assert run(["mor", "+Mg", *arguments]) == 0
    assert "dog" in read(report)
    assert run(["undo", report]) == 0
    assert read(report) == "my notes\n"


def test_compound_twins():
    assert run(["mor", "+xd", "+Mg"]) == 0
    assert read("compounds.xd.cex").splitlines() == [
        STARS,
        f'    File "{Path("g/lex/n.cut").absolute()}": line 2.',
        "dog+house\t{[scat n][comp n+n]}",
        f'    File "{Path("g/lex/v.cut").absolute()}": line 2.',
        "doghouse\t{[scat v]}",
    ]


def test_no_finding_writes_no_file_and_warnings_are_shown(capsys):
    write("g/lex/v.cut", "stray\n")
    assert run(["mor", "+xa", "+Mg"]) == run(["mor", "+xd", "+Mg"]) == 0
    assert not list(Path().glob("*.cex"))
    assert "v.cut:1: The entry" in capsys.readouterr().err


def test_word_lists():
    write("lists/mine.cut", "@UTF8\n% comment\n# comment\n\npony {[scat n]}\ndog+house\ns\n")
    Path("bad.cut").write_bytes(b"\xff\xff")
    assert run(["mor", "+xy", "+Mg", "bad.cut", "lists/mine.cut"]) == 1
    assert read("lists/mine.ambig.cex") == "pony: n|pony\ndog+house: n|+n|dog+n|house\ns: ?|s\n"


@pytest.mark.parametrize("flag", ["+epony", "+ep*y", "+e@stems.txt"])
def test_allomorphs_of_a_stem(capsys, flag):
    write("stems.txt", "pony\n")
    assert run(["mor", flag, "+ePony", "+Mg"]) == 0
    out, err = capsys.readouterr()
    assert out.startswith(
        "\nlex-entry surface: pony        cat: {[scat n]}\nallo 1 RULENAME: n-y\n"
        "allo 1 LEXCAT: [scat n]\nallo 1 surface: ponie\nallo 1 cat: {[scat n] [allo nY]}\n\nallo 2"
    )
    assert out.count("lex-entry") == 1
    assert err.endswith('No entry of the lexicon matches "Pony".\n')


def test_grammar_test_passes(capsys):
    assert run(["grammar", "test", str(MINIMAL)]) == 0
    assert "0 warnings, 0 unreachable rules, 0 differences in 26 words" in capsys.readouterr().out


def test_grammar_test_reports_everything(capsys):
    write("g/lex/x.cut", "stray\n")
    write("g/cr.cut", read("g/cr.cut") + "RULENAME: orphan\nCTYPE: -\nthen\n")
    assert run(["grammar", "test", "g"]) == 0
    assert "no words.tsv" in capsys.readouterr().err
    write("g/words.tsv", "pony\tn|pony\n% two faults\nponies\tn|pony-X\nzorp\t\n")
    assert run(["grammar", "test", "g"]) == 1
    out = capsys.readouterr().out
    assert "x.cut:1: " in out
    assert '"orphan" is unreachable' in out
    assert "words.tsv:3: ponies\n    expected: n|pony-X\n    found:    n|pony-PL\n" in out
    assert out.endswith("1 warning, 1 unreachable rule, 2 differences in 3 words.\n")


def test_cases_saved_by_a_spreadsheet():
    write("g/words.tsv", '"pony"\t"n|pony"\tchecked in May\n')
    assert run(["grammar", "test", "g"]) == run(["grammar", "test", "g", "--record"]) == 0
    assert read("g/words.tsv") == "pony\tn|pony\tchecked in May\n"


@pytest.mark.parametrize("separator", " ,;")
def test_a_case_without_its_tab(capsys, separator):
    write("g/words.tsv", f"pony{separator}n|pony\n")
    assert run(["grammar", "test", "g"]) == 1
    assert "words.tsv:1: " in capsys.readouterr().err


def test_grammar_words(capsys):
    assert run(["grammar", "words", "g"]) == 0
    assert capsys.readouterr().out == "dog\ndog+house\ndoghouse\npony\n"

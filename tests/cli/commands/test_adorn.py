from pathlib import Path

import pytest

from tests.adorn.books import book, items, tokens
from tests.test_docs import BLOCK, ROOT, run_session


def write(name, body="The fox hid."):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(book(body), "utf-8")


@pytest.mark.parametrize("flags", [[], ["--ud"], ["--classic"]])
def test_a_text_goes_to_standard_output_and_the_summary_does_not(run, flags):
    write("a.xml", "The zorp hid.")
    status, out, err = run("adorn", "a.xml", *flags)
    assert (status, tokens(out)) == (0, "The zorp hid .¶")
    assert err == "Adorned 1 file: 1 sentence, 3 words, 1 unknown.\nUnknown: zorp (1).\n"
    assert Path("a.xml").read_text("utf-8") == book("The zorp hid.")


def test_standard_input(run):
    assert 'xml:id="stdin-000010"' in run("adorn", "-", stdin=book("Hi.")).out


def test_a_bad_file_stops_no_other_and_an_edited_result_can_be_got_back(run):
    write("in/a.xml", "<hi>")
    write("in/sub/b.xml")
    write("out/sub/b.xml", "My edit.")
    status, out, err = run("adorn", "in", "--out", "out")
    assert (status, out) == (1, "")
    assert "a.xml:1: this is not well-formed" in err
    assert "Replaced" in err
    assert items(Path("out/sub/b.xml").read_bytes()) == "det:art|the n|fox v|hide&PAST"
    assert run("undo", "out/sub/b.xml").status == 0
    assert Path("out/sub/b.xml").read_text("utf-8") == book("My edit.")


def test_an_input_is_never_overwritten(run):
    write("a.xml")
    status, _, err = run("adorn", "a.xml", "--out", ".")
    assert (status, "nothing was written" in err) == (1, True)
    assert Path("a.xml").read_text("utf-8") == book("The fox hid.")


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", "a fox es big ¶ hid ¶"),
        ("--hard hi", "a ¶ fox ¶ es big ¶ hid ¶"),
        ("--soft note", "a fox es big hid ¶"),
        ("--jump hi --skip note,fw", "a fox ¶ es hid ¶"),
    ],
)
def test_tags_can_be_reclassified(run, flags, expected):
    write("a.xml", "a <hi>fox</hi>es <note>big</note> hid")
    _, out, err = run("adorn", "a.xml", *flags.split())
    assert tokens(out) == expected
    assert ("No file has a tag <fw>" in err) == ("fw" in flags)


def test_a_projects_own_tag_can_be_read(run):
    write("a.xml", 'The <big xmlns="urn:mine">fox</big> hid.')
    assert "<big> (1)" in run("adorn", "a.xml").err
    out = run("adorn", "a.xml", "--soft", "big").out
    assert '<big xmlns="urn:mine"><w xmlns="http://www.tei-c.org/ns/1.0" ' in out


def test_a_text_is_never_tagged_as_english_for_want_of_a_grammar(run):
    write("a.xml", '<p xml:lang="mi">Kia ora.</p>')
    status, out, err = run("adorn", "a.xml")
    assert (status, out) == (1, "")
    assert 'a.xml: no grammar is installed for the language "mi"' in err
    assert run("adorn", "a.xml", "--grammar", "eng").status == 0


@pytest.mark.parametrize(
    "flags",
    [
        "b.xml",
        "--out b.xml",
        "--hard hi --soft hi",
        "--soft figDesc",
        "--encoding x",
        "--ud --classic",
    ],
)
def test_wrong_usage(run, flags):
    write("a.xml")
    write("b.xml")
    assert run("adorn", "a.xml", *flags.split())[:2] == (2, "")


def test_the_manuals_example(run, monkeypatch):
    page = (ROOT / "docs" / "adorn.md").read_text("utf-8")
    (name, text), (_, session) = BLOCK.findall(page)
    Path(name).write_text(text, "utf-8")
    run_session(session, run, monkeypatch)
    assert Path("adorned", name).is_file()

"""Encodings, entities and limits."""

import codecs
from pathlib import Path

import pytest

from clanmor.adorn import source
from clanmor.adorn.source import XmlSource
from clanmor.errors import ClanmorError
from tests.adorn.books import NOTICES, adorned, book, items, without_our_tags

BODY = "“The café’s shut,” said Zoë."


def declaring(name, body=BODY):
    return book(body, f'<?xml version="1.0" encoding="{name}"?>')


@pytest.mark.parametrize(
    ("name", "codec", "mark"),
    [
        ("UTF-8", "utf-8", codecs.BOM_UTF8),
        ("UTF-16", "utf-16-le", codecs.BOM_UTF16_LE),
        ("UTF-16", "utf-16-be", codecs.BOM_UTF16_BE),
        ("UTF-16LE", "utf-16-le", b""),
        ("UTF-32", "utf-32-le", codecs.BOM_UTF32_LE),
        ("windows-1252", "cp1252", b""),
        ("macintosh", "mac-roman", b""),
        ("GB18030", "gb18030", b""),
    ],
)
def test_any_encoding_gives_the_same_result_in_that_encoding(name, codec, mark):
    expected = adorned(declaring("UTF-8")).replace("UTF-8", name)
    assert adorned(mark + declaring(name).encode(codec)) == mark + expected.encode(codec)


@pytest.mark.parametrize("codec", ["ascii", "latin-1", "cp1252"])
def test_what_an_encoding_lacks_is_written_by_number(codec):
    body = f"{BODY} 小"
    data = declaring("US-ASCII" if codec == "ascii" else "ISO-8859-1", body)
    assert items(adorned(data.encode(codec, "xmlcharrefreplace"))) == items(adorned(book(body)))


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (declaring("UTF-8").encode("utf-16"), None),
        (declaring("UTF-16").encode(), None),
        (declaring("UTF-8").encode("cp1252"), "cp1252"),
        (declaring("UTF-8").encode(), "cp1252"),
        (declaring("ISO-8859-1").encode(), "utf-8"),
    ],
    ids=range(5),
)
def test_a_wrong_declaration_is_put_right(data, named):
    assert adorned(data, encoding=named) == adorned(declaring("UTF-8")).encode()


def nested(depth):
    return f"<p>{'<hi>' * (depth - 1)}a{'</hi>' * (depth - 1)}</p>"


TENFOLD = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"*CHI:\thi .\n", "not an XML file.* mor FILE"),
        (b"<p>\n<hi>a</p>", "a.xml:2: this is not well-formed XML"),
        (b"<p>&nbsp;</p>", "a.xml:1: .*nbsp"),
        (b"<html><p>a</p></html>", "not TEI"),
        (b"<p>\n\xe9</p>", "a.xml:2: .* not valid UTF-8.* --encoding"),
        (declaring("ISO-8859-1").encode(), "seems to be in UTF-8"),
        (declaring("rot13").encode(), "not a known encoding"),
        (nested(source.MOST_NESTING + 1).encode(), "nested over the limit of 256"),
        (f'<!DOCTYPE p [<!ENTITY e0 "ha">{TENFOLD}]><p>&e9;</p>'.encode(), "entities expand"),
        (b'<!DOCTYPE p [<!ENTITY a "&a;">]><p>&a;</p>', "entities expand"),
    ],
    ids=range(11),
)
def test_bad_input_is_refused(data, message):
    with pytest.raises(ClanmorError, match=message):
        XmlSource(data, Path("a.xml"))


def test_nesting_up_to_the_limit_is_read():
    assert " msd=" in adorned(nested(source.MOST_NESTING))


@pytest.mark.parametrize("limit", ["MOST_TAGS", "MOST_CHARACTERS"])
def test_a_large_file_is_refused(monkeypatch, limit):
    monkeypatch.setattr(source, limit, 10)
    with pytest.raises(ClanmorError, match=r"a\.xml: the file is over the limit of 10"):
        adorned(book(BODY))


def test_very_long_words_and_sentences_are_marked_up():
    result = adorned(book(f"{'a' * 2000} {'dogs and ' * 300}"))
    assert result.count("<w ") == 601
    assert result.count("a" * 2000) == 1


@pytest.mark.parametrize(
    "doctype",
    [
        '<!DOCTYPE TEI [<!ENTITY other SYSTEM "{text}">]>',
        '<!DOCTYPE TEI SYSTEM "{dtd}">',
        '<!DOCTYPE TEI [<!ENTITY % more SYSTEM "{dtd}"> %more;]>',
    ],
)
def test_no_other_file_is_read(tmp_path, doctype):
    text, dtd = tmp_path / "other.txt", tmp_path / "other.dtd"
    text.write_text("walrus", "utf-8")
    dtd.write_text('<!ENTITY other "walrus">', "utf-8")
    document = book("a &other; hid", doctype.format(text=text.as_uri(), dtd=dtd.as_uri()))
    result = adorned(document)
    assert "walrus" not in result
    assert without_our_tags(result) == document
    assert NOTICES == ["a.xml: the text of these cannot be marked up: &other; (1)."]


def test_the_usual_names_of_characters_need_no_dtd():
    result = adorned(book("a caf&eacute;", '<!DOCTYPE TEI SYSTEM "tei.dtd">'))
    assert 'msd="n|café">caf&eacute;</w>' in result

import codecs

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clanmor.chat.selection import Selection
from clanmor.chat.transcript import Transcript, from_bytes
from clanmor.errors import TranscriptError

HEAD = (
    "@UTF8\n@Begin\n@Languages:\tENG , spa\n@Participants:\tCHI Ann Target_Child,\n\tMOT Mother\n"
    "@ID:\teng|x|CHI|2;03.||||Target_Child|||\n@ID:\teng|x|MOT|||||Mother|||\n"
)
LINES = [
    "*CHI:\ta .",
    "*mot: b .  ",
    "\tmore",
    "",
    " ",
    "%mor:\tn|a .",
    "%MOR:\tn|b",
    "%gra:\t1|0|ROOT",
    "%grt:\t1|0|ROOT",
    "%com:\te.g. this",
    "@G:\tgame",
]
ends = st.sampled_from(["\n", "\r\n", "\r"])
texts = st.builds(
    lambda lines, end, last: end.join(["@Begin", *lines]) + last * end,
    st.lists(st.sampled_from(LINES), max_size=12),
    ends,
    st.booleans(),
)


def tagged(text):
    transcript = Transcript(text)
    for utterance in transcript.utterances:
        utterance.put_analysis("n|x\n\t.", "1|0|ROOT")
    return str(transcript)


@given(texts, st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]))
def test_any_transcript_is_written_back_byte_for_byte(text, encoding):
    data = text.encode(encoding)
    assert from_bytes(data, "a.cha").to_bytes() == data


@settings(max_examples=300)
@given(texts)
def test_tagging_twice_changes_nothing_and_touches_only_its_tiers(text):
    def others(text):
        transcript = Transcript(text)
        for utterance in transcript.utterances:
            utterance.put_analysis(None, None)
        return str(transcript)

    once = tagged(text)
    assert tagged(once) == once
    assert others(once) == others(text)
    assert all(u.tier("%mor") == "n|x ." for u in Transcript(once).utterances)
    assert once.count("%com:\te.g. this") == text.count("%com:\te.g. this")


@settings(max_examples=300)
@given(st.binary(max_size=40) | st.text("*@%:\t \r\n\0aC\xa0", max_size=30).map(str.encode))
def test_any_bytes_are_read_whole_or_refused(data):
    try:
        transcript = from_bytes(data, "a.cha")
    except TranscriptError as error:
        assert str(error).startswith("a.cha")
    else:
        assert transcript.to_bytes() == data


def test_new_tiers_come_first_with_the_files_line_ends():
    text = "*CHI:\ta .\r\n\r\n%com:\tx\r\n%mor:\told\r\n@End"
    assert tagged(text) == (
        "*CHI:\ta .\r\n%mor:\tn|x\r\n\t.\r\n%gra:\t1|0|ROOT\r\n\r\n%com:\tx\r\n@End"
    )


def test_gra_goes_after_a_grt_that_follows_mor():
    assert tagged("*CHI:\ta .\n%grt:\tg\n").endswith("%grt:\tg\n%gra:\t1|0|ROOT\n")


def test_headers_and_line_numbers():
    transcript = Transcript(HEAD + "*CHI:\ta\n\tb .\n@Font:\tx\n*MOT:\tc .\n")
    assert transcript.languages == ["eng", "spa"]
    assert transcript.participants["CHI"][:4] == ("CHI", "Ann", "Target_Child", "2;03.")
    assert [utterance.line for utterance in transcript.utterances] == [7, 9]


def test_a_title_is_kept_with_a_notice():
    text = "** My study **\nsecond draft\n" + HEAD + "*CHI:\ta .\n"
    transcript = Transcript(text)
    assert (str(transcript), len(transcript.notices), len(transcript.utterances)) == (text, 1, 1)


@pytest.mark.parametrize(
    ("tail", "cause"),
    [
        ("the rest .\n", "continuation that lost its tab"),
        ("*MOT hello .\n", "no speaker code and colon"),
        ("%mor:\tn|a\n *MOT:\thello .\n", "is indented"),
        ("%mor:\tn|a\n *MOT:hello .\n", "is indented"),
        ("%mor:\tn|a\n @Comment:\tto be kept\n", "is indented"),
        ("%gra:\t1|0|ROOT\n\t@End\n", "is indented"),
        ("@End\n\ufeff@UTF8\n", "invisible character, U.FEFF"),
    ],
)
def test_odd_lines_are_refused_by_line(tail, cause):
    with pytest.raises(TranscriptError, match=cause) as error:
        Transcript("@Begin\n*CHI:\ta .\n" + tail, "a.cha")
    assert error.value.problem.line == 2 + tail.count("\n")


def test_a_comment_may_quote_a_tier():
    assert len(Transcript("*CHI:\ta .\n%com:\tlike\n\t*MOT: b .\n").utterances) == 1


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"PK\x03\x04....word/document.xml", "Word"),
        (b"PK\x03\x04....xl/workbook.xml", "spreadsheet"),
        (b"\xd0\xcf\x11\xe0....", "Word"),
        (b"{\\rtf1 *CHI:", "RTF"),
        (b"%PDF-1.7", "PDF"),
        (b"RIFF\0\0\0\0WAVE", "audio"),
        (b"ID3\x03", "audio"),
        ("@Begin\n".encode("utf-16-le"), "UTF-16"),
        (b"just a note\n", "not a CHAT transcript"),
    ],
)
def test_other_formats_are_named(data, kind):
    with pytest.raises(TranscriptError, match=kind):
        from_bytes(data, "a.cha")


def test_a_legacy_encoding_must_be_named():
    data = "@Begin\n*CHI:\tcafé .\n".encode("cp1252")
    with pytest.raises(TranscriptError, match=r"a\.cha:2: .*--encoding"):
        from_bytes(data, "a.cha")
    transcript = from_bytes(data, "a.cha", "cp1252")
    assert (transcript.utterances[0].main, transcript.to_bytes()) == ("café .", data)
    transcript.utterances[0].put_tier("%mor", "n|咖啡")
    with pytest.raises(TranscriptError, match="cannot hold"):
        transcript.to_bytes()


@pytest.mark.parametrize("start", [codecs.BOM_UTF8, b"@UTF8\n"])
def test_a_file_that_shows_its_encoding_overrides_the_named_one(start):
    assert from_bytes(start + "*CHI:\té".encode(), None, "cp1252").utterances[0].main == "é"


@pytest.mark.parametrize(
    ("selection", "expected"),
    [
        (Selection(), "ab"),
        (Selection(speakers=("*c",)), "a"),
        (Selection(speakers=("#mother",)), "b"),
        (Selection(not_speakers=("@ID=*|Mother|*",)), "a"),
        (Selection(languages=("spa",)), "c"),
        (Selection(not_languages=("spa",)), "abd"),
        (Selection(languages=("*",), speakers=("MOT",)), "d"),
        (Selection(not_postcodes=("bch",)), "a"),
    ],
)
def test_selection(selection, expected):
    text = HEAD + "*CHI:\ta\n*MOT:\tb [+ bch]\n*CHI:\tc [- SPA]\n*MOT:\td [- eng]\n"
    assert "".join(u.main[0] for u in selection.utterances(Transcript(text))) == expected


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", None, "the file is empty"),
        ("@Begin\n@End\n", None, "no utterances"),
        ("*CHI:\ta .\n%com:\tx\n\ty\n *MOT:\tb .\n *MOT:\tc .\n", 4, "is indented"),
    ],
)
def test_missing_utterances_draw_a_notice(text, line, cause):
    (notice,) = Transcript(text).notices
    assert (notice.line, cause in notice.cause) == (line, True)


def test_an_item_marked_as_an_error_may_begin_a_line():
    (utterance,) = Transcript("*CHI:\ta me .\n%mor:\tdet|a\n\t*pro:obj|me .\n").utterances
    assert utterance.items() == ("det|a", "*pro:obj|me", ".")

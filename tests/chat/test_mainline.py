from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from clanmor.chat import mainline
from clanmor.chat.tokens import ON_MOR, Kind
from clanmor.chat.transcript import Transcript
from clanmor.errors import TranscriptError
from clanmor.grammar.folder import GrammarFolder
from clanmor.pipeline.annotator import Annotator
from clanmor.pipeline.chain import Chain, Options, Stop
from clanmor.storage import limits

CASES = Path(__file__).parents[1] / "cases" / "main-line.tsv"


def test_every_worked_case_gives_clans_items(shared):
    folder = GrammarFolder(shared / "data" / "grammars" / "eng")
    folder.prepost = None
    annotator = Annotator(Chain(folder, Options(stop=Stop.BEFORE_TAGGER)))
    rows = [line.split("\t") for line in CASES.read_text("utf-8").rstrip("\n").split("\n")]
    transcript = Transcript("".join(f"*CHI:\t{main}\n" for main, _, _ in rows))
    annotator.annotate([annotator.prepare(transcript)])
    found = [(u.main, u.tier("%mor") or "") for u in transcript.utterances]
    assert found == [(main, mor) for main, mor, _ in rows]


@pytest.mark.parametrize(
    ("main", "expected"),
    [
        ("<I want> [/] I goed [: went] (be)cause .", "I went because ."),
        ("&-um he 0is xxx big, ok+...", "he big , ok +..."),
        ("a \x15100_200\x15 [/] b .", "b ."),
        ("a\n\tb\xa0c\u200bd .", "a b cd ."),
        ("a [: b] [/] c [/] [: d] e", "e"),
        ("+< <a <b> c> [//] d.", "d ."),
        ("ba.na@u 3.5 Mr. 1,000", "ba.na@u 3.5 Mr . 1,000"),
        ("می\u200cروم do\u200cg", "می\u200cروم dog"),
    ],
)
def test_words(main, expected):
    assert mainline.words(main) == tuple(expected.split(" "))


def test_tokens_keep_what_was_said():
    found = mainline.tokens("my [/] lemme [: let me] (be)cause 0is")
    assert [(t.text, t.spoken, t.retraced, t.continues) for t in found] == [
        ("my", "", True, False),
        ("let", "lemme", False, False),
        ("me", "lemme", False, True),
        ("because", "", False, False),
        ("0is", "", False, False),
    ]
    assert (found[3].spelling, found[4].kind) == ("(be)cause", Kind.OMITTED)


@pytest.mark.parametrize("main", ["a ] b .", "a [ b .", "<a b .", "a b> [/] c .", "a [x [y] z] ."])
def test_unbalanced_brackets_are_refused_with_the_text(main):
    with pytest.raises(TranscriptError, match="has no matching") as error:
        mainline.words(main)
    assert main in str(error.value)


@pytest.mark.parametrize(
    "main",
    [
        "a " * (limits.UTTERANCE_WORDS + 1),
        "a" * (limits.WORD_CHARACTERS + 1),
        "<" * (limits.NESTING + 1) + "a" + ">" * (limits.NESTING + 1),
        " " * (limits.UTTERANCE_CHARACTERS + 1),
    ],
    ids=["words", "word", "nesting", "characters"],
)
def test_limits(main):
    with pytest.raises(TranscriptError, match="limit"):
        mainline.words(main)


@pytest.mark.parametrize(
    ("main", "expected"),
    [
        ("a\n\tb .\x151_2\x15", "a b ."),
        ("a \x151_2\x15 b \x153_4\x15", "a b"),
        ("a \x15b", "a b"),
        ("a \x15b\x02\x15", "a b"),
        ("a\x02\n\tb", "a b"),
    ],
)
def test_bullets_and_line_breaks_part_words(main, expected):
    assert mainline.words(main) == tuple(expected.split())


def test_time_span_runs_over_all_bullets():
    assert mainline.time_span("a \x1510_20\x15 b . \x1520_35\x15") == (10, 35)
    assert mainline.time_span("a .") is None


PIECES = [*'ab0 .,?!+<>[]():/@$&-"“‡↫⌈2;\n\t\x02\x15', "[/]", "[: ", "xxx", "(.)", "+...", "@u"]
PHRASES = ["a ", "b, ", "<a b> ", "<a <b> [/] c> ", "[/] ", "[: c d] ", "[: xxx] ", "[*] ", "↗ "]


@settings(max_examples=500)
@given((st.lists(st.sampled_from(PIECES)) | st.lists(st.sampled_from(PHRASES))).map("".join))
@example("a;b (.) c\n\td")
@example("a [/]\n\ta . \x151_2\x15")
def test_the_quick_path_agrees_with_the_full_one(main):
    try:
        full = mainline.tokens(main)
    except TranscriptError:
        with pytest.raises(TranscriptError):
            mainline.words(main)
        return
    words = mainline.words(main)
    assert words == tuple(t.text for t in full if t.kind in ON_MOR and not t.retraced)
    assert all(word and not set(word) & set(" \t\n") for word in words)

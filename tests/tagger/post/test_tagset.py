import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.tagger.post.tagset import (
    PostWord,
    TagFeatures,
    alternatives,
    parse_reading,
    taking_part,
)

FEATURES = TagFeatures(["PAST", "13S", "3s", "PL", "re", "out"])


def word(item):
    return PostWord(item, FEATURES, None)


@pytest.mark.parametrize(
    ("item", "tags"),
    [
        ("aux|be&PAST&13S", ["aux&PAST&13S"]),
        ("re#v|tie-3S=knot", ["re#v-3S"]),
        ("pre#n|school-DIM-PL", ["n-PL"]),
        ("n|+n|tooth&PL+n|brush", ["n"]),
        ("adv|out", ["adv|out"]),
        ("+//.", ["pct"]),
        ("+=.", ["pct"]),
        ("+^", ["pct"]),
        ("cm|cm", ["cm"]),
        ("v|hit-PAST^v|hit&PAST^n|hit", ["n", "v-PAST"]),
        ("re#pro|it=x~cop|be&3S", ["multicat//pro/cop&3S"]),
        ("prep|de$adv|out", ["multicat//prep/adv-out"]),
    ],
)
def test_tags(item, tags):
    assert list(word(item).tags) == tags


def test_word_key():
    key = word("v|walk-ING=go^pro|it~cop|be&3S-X^n|walk").key
    assert "^".join(map(str, key)) == "multicat//pro/cop&3S|+pro|it\x01~cop|be&3S^n|walk^v|walk"


@pytest.mark.parametrize(
    ("item", "tag", "printed"),
    [
        ("v|saw^n|saw^v|see&PAST", "v", "v|saw"),
        ("pro#n|bit^n|probit^n|probit^v|probit", "n", "n|probit^pro#n|bit"),
        ("v|hit&PAST^v|hit-PAST", "v&PAST", "v|hit&PAST^v|hit-PAST"),
        ("n|a~cop|be^n|b~cop|be", "multicat//n/cop", "n|a~cop|be"),
        ("pro|it=x~cop|be^n|its", "multicat//pro/cop", "pro|it=x~cop|be"),
        ("re#n|re^v|re", "re#n|re", "re#n|re"),
        ("0zz|a^0n|b", "0n", "0n|b"),
    ],
)
def test_printing(item, tag, printed):
    assert word(item).printed(tag) == printed


@pytest.mark.parametrize(
    ("tag", "guess"),
    [("n-PL", "n|z"), ("re#v&PAST", "v|z"), ("multicat//pro/cop", "pro|z"), ("pct", "unk|z")],
)
def test_guesses_are_well_formed(tag, guess):
    assert word("?|z").guessed(tag) == guess


def test_codes_and_pauses_take_no_part():
    assert taking_part(["n|a", "(.)", "[+", "bch]", "-s", "[x]", "[open", "."]) == [0, 7]


ODD_TEXT = st.text("nvé|#-&=+~$^?.PL3S", min_size=1, max_size=16)


@given(ODD_TEXT)
def test_parsing_loses_nothing(text):
    assert str(parse_reading(text)) == text


@given(ODD_TEXT)
def test_every_tag_prints_some_of_the_items_own_readings(item):
    for tag in word(item).tags:
        printed = word(item).printed(tag)
        assert printed == item or set(printed.split("^")) <= set(alternatives(item))

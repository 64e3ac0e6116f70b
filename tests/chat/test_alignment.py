import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.chat.alignment import align, parting
from clanmor.chat.mainline import tokens


def aligned(main, mor, **options):
    pairs = align(tokens(main), mor.split(), **options)
    return pairs and " ".join(pair.token.text for pair in pairs)


@pytest.mark.parametrize(
    ("main", "mor", "words"),
    [
        ("he 0is big .", "pro|he adj|big .", "he big ."),
        ("he 0is big .", "pro|he 0cop|be adj|big .", "he 0is big ."),
        ("0the cat 0is big .", "n|cat *0v|be adj|big .", "cat 0is big ."),
        ("xxx cat .", "unk|xxx n|cat .", "xxx cat ."),
        ("xxx cat xxx .", "n|cat unk|xxx .", "cat xxx ."),
        ("XXX cat .", "n:prop|XXX n|cat .", "XXX cat ."),
        ("say “hi” .", "v|say bq|bq co|hi eq|eq .", "say “ hi ” ."),
        ("stuff@x cat .", "unk|stuff n|cat .", "stuff@x cat ."),
        ("stuff@x cat .", "n|cat .", "cat ."),
        ("neko „ ne .", "n|neko tag|„ ptl|ne .", "neko „ ne ."),
    ],
)
def test_optional_items(main, mor, words):
    assert aligned(main, mor) == words


@pytest.mark.parametrize(
    ("main", "mor"),
    [
        ("no , thanks .", "co|no co|thanks ."),
        ("no thanks , Ann .", "co|no cm|cm co|thanks n:prop|Ann ."),
        ("he 0is big .", "pro|he 0cop|be ."),
        ("xxx cat .", "unk|xxx ."),
        ("my [/] my cup .", "det|my det|my n|cup ."),
        ("cat .", "0det|the n|cat ."),
        ("no , 0the xxx .", "co|no 0det|the unk|xxx ."),
    ],
)
def test_items_are_never_forced_onto_the_wrong_words(main, mor):
    assert aligned(main, mor) is None


def test_the_oldest_tiers_have_no_commas():
    assert aligned("no , thanks .", "co|no co|thanks .", commas=False) == "no thanks ."


@given(st.permutations(["ant", "bee", "cat", "dog", "elk", "fox"]), st.integers(0, 5))
def test_parting_finds_what_was_dropped_from_either_row(words, place):
    items = [f"n|{word}" for word in words]
    assert parting(words, items[:place] + items[place + 1 :]) == place
    assert parting(words[:place] + words[place + 1 :], items) == place

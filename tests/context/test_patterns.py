import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clanmor.context.patterns import PatternSet, Wildcard, fill_template


@pytest.mark.parametrize(
    ("pattern", "word", "matches"),
    [
        ("n|*", "n:prop|Kim", False),
        ("n|c_t", "n|cat", True),
        ("n|_", "n|é", False),
        ("n|__", "n|é", True),
        ("*_b", "a_b", True),
        ("*_b", "acb", False),
        ("a**", "ab*", True),
        ("a**", "abc", False),
        (r"a\*", "ab", False),
        (r"\!", "!", True),
        ("n|%", "n|dog", False),
    ],
)
def test_wildcards(pattern, word, matches):
    assert Wildcard(pattern).matches(word) is matches
    assert PatternSet([pattern]).matching(word) == matches


@settings(max_examples=200)
@given(
    st.lists(st.sampled_from(["a", "b", "|", "*a", "*|"]), max_size=5), st.text("ab|", max_size=7)
)
def test_earlier_stars_take_as_little_as_they_can(pieces, word):
    text = "".join(pieces) + "*"
    backtracking = re.fullmatch("(.*?)".join(map(re.escape, text.split("*"))), word)
    assert Wildcard(text).captures(word) == (list(backtracking.groups()) if backtracking else [])
    assert PatternSet([text]).matching(word) == bool(backtracking)


def test_a_pattern_with_many_stars_ends():
    assert not Wildcard("*a" * 60 + "b").matches("a" * 500)


def test_a_capture_never_holds_half_a_character():
    assert fill_template(r"x\*|*", Wildcard("n|_*").captures("n|été")) == "x*|té"

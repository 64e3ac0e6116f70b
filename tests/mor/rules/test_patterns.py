from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clanmor.mor.rules.patterns import _divide
from clanmor.mor.rules.source import Statement
from clanmor.mor.rules.variables import Variables

HERE = Statement("", Path("ar.cut"), 1)


def pattern(text, **variables):
    return Variables(variables, {}).pattern(text, HERE)


def ends(choice, text, start):
    if not choice:
        return {start}
    if start == len(text):
        return set()
    if choice[0].is_run:
        stops = range(start, len(text) + 1)
    else:
        stops = [start + 1] if choice[0].takes(text[start]) else []
    return {end for stop in stops for end in ends(choice[1:], text, stop)}


def by_backtracking(pieces, text, start=0):
    """The definition, followed to the letter."""
    if not pieces:
        return [] if start == len(text) else None
    if start == len(text):
        return None
    listed = [end for choice in pieces[0].choices for end in sorted(ends(choice, text, start))]
    for end in reversed(dict.fromkeys(listed)):
        if (rest := by_backtracking(pieces[1:], text, end)) is not None:
            return [text[start:end], *rest]
    return None


CHOICE = st.lists(st.sampled_from(["a", "b", ".", ".*", "[ab]", "[^a]"]), max_size=3).map("".join)
PIECE = st.lists(CHOICE, min_size=1, max_size=3).map("|".join)


@settings(max_examples=300)
@given(st.lists(PIECE, min_size=1, max_size=3), st.lists(st.text("aab", max_size=6), min_size=4))
def test_both_matchers_follow_the_definition(pieces, texts):
    variables = dict(zip("ABC", pieces, strict=False))
    compiled = pattern("$" + "$".join(variables), **variables)
    for text in texts:
        parts = by_backtracking(compiled.pieces, text)
        assert _divide(compiled.pieces, text) == parts
        assert compiled.bind(text) == (parts and dict(zip(variables, parts, strict=True)))
        assert compiled.matches(text) == (parts is not None)
        assert parts is None or compiled.may_end_in(text[-1])


@pytest.mark.parametrize(
    ("text", "word", "matches"),
    [("$Xo", "o", True), ("o$X", "o", False), ("!$Xo", "a", True), ("[a-c]", "b", False)],
)
def test_edges(text, word, matches):
    assert pattern(text, X=".*").matches(word) == matches


def test_a_pattern_that_would_backtrack_for_ever():
    greedy = pattern("$Xa" * 40 + "b", X=".*")
    assert greedy.bind("a" * 500) is None
    assert greedy.bind("a" * 499 + "b") == {"X": ""}

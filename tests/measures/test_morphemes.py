import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from clanmor.chat.item import chunks
from clanmor.measures.morphemes import Count, morphemes, morphemes_by_chunk, with_stem_hyphens


@pytest.mark.parametrize(
    ("item", "classic", "capped", "brown"),
    [
        ("v|jump-3S", 2, 1, 2),
        ("n|dog-DIM-PL", 3, 2, 2),
        ("un#v|tie-PAST", 3, 2, 3),
        ("n|+n|bird+n|house-PL", 3, 2, 2),
        ("n|+part|swim-PRESP+n|pool", 3, 2, 1),
        ("n|+n|bath+n|tub~cop|be&3S", 3, 1, 2),
        ("part|go-PRESP~inf|to", 3, 2, 1),
        ("mod|have&3S~inf|to", 2, 1, 1),
        ("pro|me$v|da-2S&IMP~pro|lo", 4, 1, 4),
        ("?|teddy+bear", 2, 1, 1),
        ("?|uh-oh", 1, 1, 1),
        ("n|tío-PL=great-uncle~pro|lo", 3, 2, 3),
        ("n|gato=cat-PL", 2, 2, 2),
        ("punct|comma", 0, 0, 0),
        ("+...", 0, 0, 0),
    ],
)
def test_the_three_counts(item, classic, capped, brown):
    assert [morphemes(item, count) for count in Count] == [classic, capped, brown]


@pytest.mark.parametrize(
    ("item", "main", "expected"),
    [
        ("n:prop|Mary-Jane", "Mary-Jane .", 1),
        ("n|t-shirt-PL", "my t-shirts .", 2),
        ("n|jack-in-the-box-PL", "jack-in-the-boxes .", 2),
        ("n|gato-f", "la gata de Mary-Jane .", 2),
    ],
)
def test_a_hyphen_that_is_spelt_begins_no_suffix(item, main, expected):
    assert morphemes(with_stem_hyphens(item, main), Count.CLASSIC) == expected


def test_a_clitic_takes_its_own_share():
    assert morphemes_by_chunk("pro|le$v|voir-PL~pro|y", Count.CLASSIC) == [1, 2, 1]
    assert morphemes_by_chunk("pron|it-Prs~aux|be-Fin", Count.CAPPED) == [1, 1]
    assert morphemes_by_chunk("noun|dog-Plur~part|s", Count.CAPPED) == [2, 0]


CHUNKS = st.sampled_from(["n|dog-PL", "aux|be&3S", "inf|to", "un#v|do-Past", "n|+n|a+n|b", "0v|go"])


@given(st.lists(CHUNKS, min_size=1, max_size=4).map("~".join), st.sampled_from(Count))
@example("un#v|do-Past~aux|be-irr", Count.CAPPED)
def test_shares_add_up(item, count):
    shares = morphemes_by_chunk(item, count)
    assert (len(shares), sum(shares)) == (len(chunks(item)), morphemes(item, count))
    assert min(shares) >= 0

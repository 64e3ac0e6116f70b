"""New utterances keep the analysis of those they are made from."""

from random import Random

import pytest

from clanmor.stages import Tree
from recipes.english import rearranged
from recipes.english.labels import Parsed


def parsed(words, items, arcs):
    heads, labels = zip(*(arc.split("|") for arc in arcs.split()), strict=True)
    return Parsed(tuple(words.split()), tuple(items.split()), Tree(tuple(map(int, heads)), labels))


def changed(change, *originals):
    words = change(*map(rearranged.split, originals), Random(1))
    return words and rearranged.assembled(words)


SOUP = parsed(
    "the soup is hot .",
    "det:art|the n|soup cop|be&3S adj|hot .",
    "2|DET 3|SUBJ 0|ROOT 3|PRED 3|PUNCT",
)
HUM = parsed(
    "he's humming .", "pro:sub|he~aux|be&3S part|hum-PRESP .", "3|SUBJ 3|AUX 0|ROOT 3|PUNCT"
)


def test_a_statement_becomes_a_question():
    assert changed(rearranged.inverted, SOUP) == parsed(
        "is the soup hot ?",
        "cop|be&3S det:art|the n|soup adj|hot ?",
        "0|ROOT 3|DET 1|SUBJ 1|PRED 1|PUNCT",
    )


def test_a_subordinate_clause_moves_to_the_front():
    original = parsed(
        "duck when it rains .",
        "v|duck conj|when pro:per|it v|rain-3S .",
        "0|ROOT 4|LINK 4|SUBJ 1|CJCT 1|PUNCT",
    )
    assert changed(rearranged.fronted, original) == parsed(
        "when it rains duck .",
        "conj|when pro:per|it v|rain-3S v|duck .",
        "3|LINK 3|SUBJ 4|CJCT 0|ROOT 4|PUNCT",
    )


def test_two_statements_are_joined():
    both = changed(rearranged.joined, HUM, SOUP)
    assert " ".join(both.words) == "he's humming and the soup is hot ."
    assert both.tree.heads == (3, 3, 0, 7, 6, 7, 3, 7, 3)


def test_a_noun_takes_over_the_pronouns_clitic():
    words, items, tree = changed(rearranged.with_noun_subject, HUM)
    assert items[1] == "n|" + words[1].replace("'s", "~aux|be&3S")
    assert tree == Tree((2, 4, 4, 0, 4), ("DET", "SUBJ", "AUX", "ROOT", "PUNCT"))


@pytest.mark.parametrize("change", ["fronted", "inverted", "pointed_at", "with_bare_participle"])
def test_a_change_that_does_not_apply_gives_nothing(change):
    assert changed(getattr(rearranged, change), HUM) is None

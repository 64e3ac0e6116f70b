import random

import pytest

from clanmor.chat.edits import follow_words, reattached
from clanmor.chat.gra import first_cycle, tree_items
from clanmor.stages import Tree


@pytest.mark.parametrize(
    ("old", "new", "places"),
    [
        ("a b c", "x a b y c", {0: 1, 1: 2, 2: 4}),
        ("a b c", "a x c", {0: 0, 2: 2}),
        ("that that", "this that", {1: 1}),
        ("that that", "that this", {0: 0}),
        ("can I can it", "I can it", {1: 0, 2: 1, 3: 2}),
        ("no no", "no", {0: 0}),
        ("big red ball", "red big ball", {0: 1, 1: 0, 2: 2}),
        ("a", "", {}),
    ],
)
def test_words_are_followed(old, new, places):
    assert follow_words(old.split(), new.split()) == places


def test_changing_one_word_moves_no_other():
    rng = random.Random(1)
    for _ in range(300):
        old = rng.choices("ab", k=rng.randint(1, 8))
        place = rng.randrange(len(old))
        new = [*old[:place], rng.choice(["c", {"a": "b", "b": "a"}[old[place]]]), *old[place + 1 :]]
        assert follow_words(old, new) == {n: n for n in range(len(old)) if n != place}


@pytest.mark.parametrize(
    ("chosen", "expected"),
    [
        ({3: (2, "JCT")}, "1|2|AUX 2|0|ROOT 3|2|JCT 4|2|PUNCT"),
        ({2: (1, "COMP")}, "1|0|ROOT 2|1|COMP 3|2|OBJ 4|1|PUNCT"),
        ({1: (0, "ROOT")}, "1|0|ROOT 2|1|AUX 3|2|OBJ 4|1|PUNCT"),
        ({1: (3, "MOD"), 3: (1, "MOD")}, "1|3|MOD 2|0|ROOT 3|2|OBJ 4|2|PUNCT"),
    ],
)
def test_other_arcs_give_way(chosen, expected):
    tree = Tree((2, 0, 2, 2), ("AUX", "ROOT", "OBJ", "PUNCT"))
    assert " ".join(tree_items(reattached(tree, chosen))) == expected


def random_tree(rng, size):
    order = rng.sample(range(1, size + 1), size)
    heads = {word: rng.choice(order[:n]) if n else 0 for n, word in enumerate(order)}
    labels = {word: rng.choice(["A", "PUNCT"]) if heads[word] else "ROOT" for word in order}
    return Tree(*(tuple(found[word] for word in sorted(order)) for found in (heads, labels)))


def test_arcs_of_one_tree_are_all_kept_in_another_and_it_is_still_a_tree():
    rng = random.Random(2)
    for _ in range(1000):
        size = rng.randint(1, 7)
        parsed, meant = random_tree(rng, size), random_tree(rng, size)
        words = rng.sample(range(1, size + 1), rng.randint(1, size))
        chosen = {word: (meant.heads[word - 1], meant.labels[word - 1]) for word in words}
        heads, labels = reattached(parsed, chosen)
        assert {word: (heads[word - 1], labels[word - 1]) for word in words} == chosen
        assert heads.count(0) == labels.count("ROOT") == 1
        assert labels[heads.index(0)] == "ROOT"
        assert not first_cycle(heads)

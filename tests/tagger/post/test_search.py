import random
from itertools import pairwise, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.tagger.post.database import PAIR_BASE, Database, rule_key
from clanmor.tagger.post.links import list_paths
from clanmor.tagger.post.ranking import Ranker, shell_ranked
from clanmor.tagger.post.search import PathSearcher, first_ranked

PCT, A, B = (1,), (2, 3), (4, 5)
SCORES = st.lists(st.integers(0, 3).map(float), min_size=1, max_size=40)


def database(rules, matrix=None, width=4):
    rows = {
        rule_key(*sets): (
            sum(counts.values()),
            *(n for (a, b), count in counts.items() for n in (a * PAIR_BASE + b, count)),
        )
        for sets, counts in rules.items()
    }
    grams = None if matrix is None else {(len(gram), *gram): n for gram, n in matrix.items()}
    return Database(rules=rows, matrix=grams, width=width)


@given(SCORES)
def test_ranking_is_a_shell_sort(scores):
    entries = [(score, index) for index, score in enumerate(scores)]
    wanted, gap = list(entries), len(entries) // 2
    while gap:
        for start in range(gap, len(wanted)):
            at = start
            while at >= gap and wanted[at - gap][0] < wanted[at][0]:
                wanted[at - gap], wanted[at] = wanted[at], wanted[at - gap]
                at -= gap
        gap //= 2
    assert shell_ranked(entries) == wanted
    leaders = [index for score, index in entries if score == max(scores)]
    assert first_ranked(leaders, len(scores)) == wanted[0][1]


def test_one_word_takes_its_lowest_tag_unless_there_is_no_matrix():
    rules = {(PCT, A): {(1, 2): 1, (1, 3): 9}, (A, PCT): {(2, 1): 1, (3, 1): 9}}
    assert Ranker(database(rules, {})).rank([PCT, A, PCT]).candidates[1] == [2, 3]
    assert Ranker(database(rules)).rank([PCT, A, PCT]).candidates[1] == [3, 2]


def test_without_a_rule_bigrams_decide_and_then_missing_ones_count_one():
    sets = [PCT, A, B, PCT]
    assert Ranker(database({}, {(3, 4): 2, (4, 1): 1, (2, 5): 9})).rank(sets).winners()[1] == 3
    assert Ranker(database({}, {(3, 4): 2, (2, 5): 9})).rank(sets).winners() == (1, 2, 5, 1)


def test_too_many_paths_or_words_fall_back():
    ranker = Ranker(database({}, {}))
    assert len(ranker.rank([PCT, *[A] * 10, PCT]).paths) == 1024
    assert ranker.rank([PCT, *[A] * 11, PCT]).fell_back
    assert not ranker.rank([PCT] * 100).fell_back
    assert ranker.rank([PCT] * 101).fell_back


def test_dead_ends_are_not_explored():
    ranker = Ranker(database({(A, B): {(2, 4): 1}, (B, PCT): {(5, 1): 1}}))
    assert list_paths([ranker.link(*sets) for sets in pairwise([PCT, *[A] * 90, B, PCT])]) == []


def test_a_one_sided_tag_at_the_stray_offset_inverts_the_weights():
    def winner(other):
        tags = tuple(sorted((other, 5)))
        rules = {(PCT, tags): {(1, other): 1, (1, 5): 1}, (tags, PCT): {(5, 1): 3}}
        ranker, sets = Ranker(database(rules)), [PCT, tags, PCT]
        return ranker.fall_back(sets, [ranker.link(*pair) for pair in pairwise(sets)]).winners()[1]

    assert (winner(3), winner(4)) == (5, 4)


def test_words_with_hundreds_of_tags_are_pruned():
    many = tuple(range(2, 150))
    matrix = {(149, 149, 149): 1, (148, 149, 149): 1, (148, 149, 149, 149): 1}
    assert Ranker(database({}, matrix)).rank([PCT, *[many] * 5, PCT]).candidates[1] == [148]


@pytest.mark.parametrize("seed", range(24))
def test_the_quick_search_agrees_with_the_full_ranking(seed):
    """Small counts make ties, huge ones rounding; sparse tables make dead ends and fallbacks."""
    chance = random.Random(seed)
    counts = chance.choice([[1], [1, 2], [1, 2, 3, 6], [3**19, 3**19 + 1, 7**11]])
    sets = [PCT, (2,), A, B, (2, 4, 5), (3, 4)]

    def table(keys, density):
        return {key: chance.choice(counts) for key in keys if chance.random() < density}

    has_rule, has_pair, has_gram = (chance.choice([0.7, 0.9, 1]) for _ in range(3))
    rules = {
        both: pairs
        for both in table(product(sets, sets), has_rule)
        if (pairs := table(product(*both), has_pair))
    }
    grams = [gram for size in (2, 3, 4) for gram in product(range(1, 6), repeat=size)]
    ranker = Ranker(database(rules, table(grams, has_gram), chance.choice([2, 3, 4, 4])))
    searcher = PathSearcher(ranker)
    for _ in range(40):
        end = chance.choice([PCT] * 9 + [A])
        utterance = (PCT, *chance.choices(sets, k=chance.randrange(11)), end)
        assert searcher.best(utterance) == ranker.rank(utterance).winners()

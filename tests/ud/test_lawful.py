import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clanmor.chat.gra import parse_relation, tree_items, tree_of
from clanmor.stages import Tree
from clanmor.ud.lawful import lawful_tree
from clanmor.ud.laws import RELATIONS
from clanmor.ud.rules import CLASSES
from clanmor.ud.screening import suspects
from tests.judges import ud_errors


def tree(gra):
    return tree_of([parse_relation(f"0|{arc}") for arc in gra.split()])


@pytest.mark.parametrize(
    ("mor", "before", "after"),
    [
        ("propn|Kim pron|you verb|win", "3|NSUBJ 3|NSUBJ 0|ROOT", "3|VOCATIVE 3|NSUBJ 0|ROOT"),
        ("pron|I pron|I verb|win", "3|NSUBJ 3|NSUBJ 0|ROOT", "3|REPARANDUM 3|NSUBJ 0|ROOT"),
        ("pron|what-Int pron|I verb|do", "3|NSUBJ 3|NSUBJ 0|ROOT", "3|OBJ 3|NSUBJ 0|ROOT"),
        ("noun|dog pron|it verb|run", "3|NSUBJ 3|NSUBJ 0|ROOT", "3|DISLOCATED 3|NSUBJ 0|ROOT"),
        ("verb|call pron|it noun|cat", "0|ROOT 1|OBJ 1|OBJ", "0|ROOT 1|OBJ 1|XCOMP"),
        ("verb|sit adp|down", "0|ROOT 1|ADVMOD", "0|ROOT 1|COMPOUND-PRT"),
        ("aux|do part|not verb|go", "3|AUX 1|ADVMOD 0|ROOT", "3|AUX 3|ADVMOD 0|ROOT"),
        ("noun|tea noun|milk", "2|CONJ 0|ROOT", "2|PARATAXIS 0|ROOT"),
        ("verb|see noun|cat noun|bed", "0|ROOT 1|OBJ 2|OBL", "0|ROOT 1|OBJ 2|NMOD"),
        ("verb|go verb|run .", "0|ROOT 0|ROOT 2|DEP", "0|ROOT 1|PARATAXIS 2|PUNCT"),
        (
            "pron|he verb|get&third adv|so adj|mad .",
            "4|NSUBJ 4|COP 4|ADVMOD 0|ROOT 4|PUNCT",
            "2|NSUBJ 0|ROOT 4|ADVMOD 2|XCOMP 2|PUNCT",
        ),
        (
            "verb|say intj|yes cm|cm intj|please .",
            "0|ROOT 1|OBJ 1|PUNCT 2|DISCOURSE 1|PUNCT",
            "0|ROOT 1|OBJ 4|PUNCT 2|DISCOURSE 1|PUNCT",
        ),
    ],
)
def test_each_breach_is_mended(mor, before, after):
    assert lawful_tree(tuple(mor.split()), tree(before)) == tree(after)


@pytest.mark.parametrize(
    ("mor", "gra"),
    [
        ("noun|fact aux|be pron|he verb|go", "4|NSUBJ-OUTER 4|COP 4|NSUBJ 0|ROOT"),
        ("noun|kind adp|of adj|big", "3|ADVMOD 1|FIXED 0|ROOT"),
        ("aux|haber adv|no-Neg verb|ir", "3|AUX 1|ADVMOD 0|ROOT"),
    ],
)
def test_the_exceptions_that_ud_allows_are_kept(mor, gra):
    assert lawful_tree(tuple(mor.split()), tree(gra)) == tree(gra)


def treebank(classes, arcs):
    """Written here, so that the export's own mending plays no part."""
    rows = (
        f"{n}\tw\tw\t{upos.upper()}\t_\t_\t{head}\t{label.lower()}\t_\t_\n"
        for n, (upos, head, label) in enumerate(zip(classes, *arcs, strict=True), 1)
    )
    return f"# sent_id = 1\n# text = {' '.join('w' * len(classes))}\n{''.join(rows)}\n"


@st.composite
def trees(draw, labels, size):
    classes = draw(st.lists(st.sampled_from([*CLASSES, *["punct"] * 6]), min_size=1, max_size=size))
    order = draw(st.permutations(range(1, len(classes) + 1)))
    heads = {node: draw(st.sampled_from(order[:n] or [0])) for n, node in enumerate(order)}
    arcs = [
        (head, "ROOT" if not head else "PUNCT" if upos == "punct" else draw(labels))
        for upos, (_, head) in zip(classes, sorted(heads.items()), strict=True)
    ]
    return classes, Tree(*zip(*arcs, strict=True))


# FIXED is tested through the export, which adds the feature that it needs.
ANY_LABEL = st.sampled_from([*sorted(RELATIONS - {"FIXED"}), *["NSUBJ", "OBJ", "OBL"] * 3])


def test_the_validator_passes_what_is_mended_and_what_it_passes_is_left():
    verdicts = set()

    @settings(max_examples=300)
    @given(st.one_of(trees(ANY_LABEL, 8), trees(st.just("DEP"), 8)))
    def check(case):
        classes, given_tree = case
        result = lawful_tree(tuple(f"{upos}|w" for upos in classes), given_tree)
        assert ud_errors(treebank(classes, result), 3) == []
        was_lawful = not ud_errors(treebank(classes, given_tree), 3)
        assert (result == given_tree) == was_lawful, tree_items(result)
        verdicts.add(was_lawful)

    check()
    assert verdicts == {True, False}


def test_screening_passes_over_no_tree_that_would_be_mended():
    passed_over = []
    common = st.sampled_from(["DEP", "DEP", "DEP", "NSUBJ", "OBJ", "OBL", "FIXED", "CONJ", "AUX"])

    @settings(max_examples=200)
    @given(st.lists(st.one_of(trees(ANY_LABEL, 4), trees(common, 6)), max_size=5))
    def check(cases):
        batch = [tuple(f"{upos}|w" for upos in classes) for classes, _ in cases]
        given_trees = [given_tree for _, given_tree in cases]
        for place in set(range(len(cases))) - set(suspects(batch, given_trees)):
            assert lawful_tree(batch[place], given_trees[place]) == given_trees[place]
            passed_over.append(given_trees[place])

    check()
    assert sum(len(found.heads) > 2 for found in passed_over) > 5

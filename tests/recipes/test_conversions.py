"""Made-up utterances in the older schemes, and what the current one makes of them."""

from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.stages import Tree
from recipes.english.adult import adult_source, corrected
from recipes.english.eve import eve_source
from recipes.english.eve_trees import convert_eve_tree
from recipes.english.labels import Parsed, Wanted, acceptable, tags
from recipes.english.nodes import with_node, without_node
from recipes.english.parsing import converted, plausible
from recipes.english.treebank import sentences
from recipes.english.treebank_trees import convert_treebank_tree
from recipes.english.variants import contractions, with_marks


def tree(text):
    heads, labels = zip(*(arc.split("|") for arc in text.split()), strict=True)
    return Tree(tuple(map(int, heads)), labels)


def split(text):
    return tuple(text.split())


def conllu(text):
    """Tokens are `form/UPOS/XPOS/head/relation`; a bare `2-3=it's` joins two of them."""
    rows, number = [], 0
    for token in text.split():
        if "=" in token:
            rows.append("\t".join([*token.split("="), *"_" * 8]))
            continue
        form, upos, xpos, head, relation = token.split("/")
        number += 1
        lemma = {"is": "be", "'s": "be"}.get(form, form.lower())
        rows.append(f"{number}\t{form}\t{lemma}\t{upos}\t{xpos}\t_\t{head}\t{relation}\t_\t_")
    return "\n".join(rows)


def convert(source, items, converter):
    """The converted tree, once it is seen that the source's labels allow these items."""
    items = split(items)
    assert tuple(map(acceptable, items, source.wanted)) == tuple((item,) for item in items)
    return [parsed.tree for parsed in converted([source], [items], converter)]


def test_readings_are_narrowed_by_tag_then_by_stem_and_inflection():
    item = "n|saw^v|saw^v|see&PAST"
    assert acceptable(item, (Wanted(tags("v")),)) == ("v|saw", "v|see&PAST")
    assert acceptable(item, (Wanted(tags("v"), "see", tags("PAST")),)) == ("v|see&PAST",)
    assert acceptable(item, (Wanted(tags("n"), "see", tags("PAST")),)) == ("n|saw",)
    assert acceptable(item, (Wanted(tags("adj")),)) == ()


@pytest.mark.parametrize(
    ("old", "old_tree", "new", "new_tree"),
    [
        pytest.param(
            "n|goat-PL coord|and n|yak-PL v|sing .",
            "2|COORD 4|SUBJ 2|COORD 0|ROOT 4|PUNCT",
            "n|goat-PL coord|and n|yak-PL v|sing .",
            "4|SUBJ 1|CONJ 2|COORD 0|ROOT 4|PUNCT",
            id="the first conjunct heads",
        ),
        pytest.param(
            "pro:sub|I v|hum coord|and pro|you v|yodel .",
            "2|SUBJ 3|COORD 0|ROOT 5|SUBJ 3|COORD 3|PUNCT",
            "pro:sub|I v|hum coord|and pro:per|you v|yodel .",
            "2|SUBJ 0|ROOT 5|LINK 5|SUBJ 2|CJCT 2|PUNCT",
            id="clauses are linked",
        ),
        pytest.param(
            "co|well beg|beg n:prop|Zed~poss|s n|kazoo .",
            "4|COM 4|MOD 2|POSS 0|ROOT 4|PUNCT",
            "co|well beg|beg adj|Zed&dn-POSS n|kazoo .",
            "0|BEG 1|BEGP 4|MOD 0|INCROOT 4|PUNCT",
            id="a mark added after the tree, a possessive, a fragment",
        ),
        pytest.param(
            "adv:loc|here~v:cop|be&3S pro:poss:det|your n|kazoo n:prop|Zed .",
            "2|LOC 0|ROOT 4|MOD 2|SUBJ 2|VOC 2|PUNCT",
            "pro:exist|here~cop|be&3S det:poss|your n|kazoo n:prop|Zed .",
            "2|SUBJ 0|ROOT 4|DET 2|PRED 2|COM 2|PUNCT",
            id="presenting something",
        ),
        pytest.param(
            "pro:sub|we mod:aux|have_to v|lend pro:obj|him n|glue .",
            "3|SUBJ 3|AUX 0|ROOT 3|OBJ 3|OBJ2 3|PUNCT",
            "pro:sub|we mod|have~inf|to v|lend pro:obj|him n|glue .",
            "4|SUBJ 4|AUX 4|INF 0|ROOT 4|OBJ2 4|OBJ 4|PUNCT",
            id="have_to and two objects",
        ),
    ],
)
def test_the_scheme_of_2012(old, old_tree, new, new_tree):
    source = eve_source(split(old), split(old), tree(old_tree))
    assert convert(source, new, convert_eve_tree) == [tree(new_tree)]


def test_a_misaligned_old_tree_still_teaches_tags():
    items = split("pro:dem|that v|wobble-3S .")
    source = eve_source(split("that wobbles ."), items, tree("0|ROOT 1|PUNCT"))
    assert source.tree is None
    assert acceptable("comp|that^pro:dem|that", source.wanted[0]) == ("pro:dem|that",)


@pytest.mark.parametrize(
    ("treebank", "items", "wanted"),
    [
        pytest.param(
            "It/PRON/PRP/6/nsubj is/AUX/VBZ/6/cop not/PART/RB/6/advmod in/ADP/IN/6/case "
            "my/PRON/PRP$/6/nmod:poss igloo/NOUN/NN/0/root ./PUNCT/./6/punct",
            "pro:per|it cop|be&3S neg|not prep|in det:poss|my n|igloo .",
            "2|SUBJ 0|ROOT 2|NEG 2|JCT 6|DET 4|POBJ 2|PUNCT",
            id="copula and preposition head",
        ),
        pytest.param(
            "Go/VERB/VB/0/root wind/VERB/VB/1/xcomp up/ADP/RP/2/compound:prt "
            "4-5=Zed's Zed/PROPN/NNP/6/nmod:poss 's/PART/POS/4/case robot/NOUN/NN/2/obj "
            "./PUNCT/./1/punct",
            "v|go v|wind prep|up adj|Zed&dn-POSS n|robot .",
            "2|SRL 0|ROOT 2|JCT 5|MOD 3|POBJ 2|PUNCT",
            id="serial verb, particle, possessive",
        ),
        pytest.param(
            "Yaks/NOUN/NNS/2/nsubj have/VERB/VBP/0/root to/PART/TO/4/mark hum/VERB/VB/2/xcomp "
            "or/CCONJ/CC/6/cc yodel/VERB/VB/4/conj ./PUNCT/./2/punct",
            "n|yak-PL mod|have inf|to v|hum coord|or v|yodel .",
            "4|SUBJ 4|AUX 4|INF 0|ROOT 4|CONJ 5|COORD 4|PUNCT",
            id="modal and coordination",
        ),
        pytest.param(
            "Guess/VERB/VB/0/root what/PRON/WP/1/obj yaks/NOUN/NNS/4/nsubj "
            "chew/VERB/VBP/2/acl:relcl ./PUNCT/./1/punct",
            "v|guess pro:int|what n|yak-PL v|chew .",
            "0|ROOT 4|LINK 4|SUBJ 1|COMP 1|PUNCT",
            id="free relative",
        ),
    ],
)
def test_universal_dependencies(treebank, items, wanted):
    (source,) = sentences(conllu(treebank))
    assert source.words[0].islower()
    assert convert(source, items, convert_treebank_tree) == [tree(wanted)]


def test_disfluent_sentences_are_left_out():
    text = "my/PRON/PRP$/2/reparandum yours/PRON/PRP/0/root ./PUNCT/./2/punct"
    assert list(sentences(conllu(text))) == []


def test_the_adults_tags_are_corrected_by_their_relations():
    items, _ = corrected(
        split("pro:sub|he~aux|be&3S part|get&PASTP pro:dem|that n|kazoo ."),
        tree("3|SUBJ 3|AUX 0|ROOT 5|DET 3|OBJ 3|PUNCT"),
    )
    assert items == split("pro:sub|he~aux|have&3S part|get&PASTP det:dem|that n|kazoo .")


def test_trees_with_a_freak_arc_are_dropped():
    items = split("n|yak-PL v|hum .")
    usual = Parsed(items, items, tree("2|SUBJ 0|ROOT 2|PUNCT"))
    freak = Parsed(items, items, tree("0|INCROOT 1|QUANT 1|PUNCT"))
    assert plausible([usual, freak], trusted=[usual]) == [usual]


def test_a_contraction_keeps_the_analysis():
    items = split("n:prop|Zed aux|be&3S part|hum-PRESP .")
    (short,) = contractions(adult_source(split("Zed is humming ."), items, None))
    assert short.words == split("Zed's humming .")
    readings = "adj|Zed&dn-POSS^n:prop|Zed~cop|be&3S^n:prop|Zed~aux|be&3S"
    assert acceptable(readings, short.wanted[0]) == ("n:prop|Zed~aux|be&3S",)


def test_communicators_are_set_off_in_both_ways():
    plain = Parsed(split("oh hum ."), split("co|oh v|hum ."), tree("2|COM 0|ROOT 2|PUNCT"))
    variants = {with_marks(plain, Random(seed)) for seed in range(10)}
    assert {(variant.words, variant.tree) for variant in variants} == {
        (split("oh ‡ hum ."), tree("0|BEG 1|BEGP 0|ROOT 3|PUNCT")),
        (split("oh , hum ."), tree("3|COM 1|LP 0|ROOT 3|PUNCT")),
    }


@given(st.lists(st.integers(0, 6), min_size=6, max_size=6), st.integers(0, 6), st.integers(0, 6))
def test_removing_an_inserted_node_restores_the_tree(heads, position, head):
    original = Tree(tuple(heads), tuple("ABCDEF"))
    assert without_node(with_node(original, position, head, "X"), position) == original

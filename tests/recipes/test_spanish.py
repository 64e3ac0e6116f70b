"""The conversions and corrections of the Spanish recipe."""

from functools import cache
from random import Random

import pytest

from clanmor.chat.gra import first_cycle
from clanmor.gold.reader import read_gold
from clanmor.grammar.catalog import bundled_folder
from clanmor.grammar.folder import GrammarFolder
from recipes.spanish import clues, silver, variants
from recipes.spanish.classic import to_classic
from recipes.spanish.speech import read_brackets, speech_parses
from recipes.spanish.treebank import aligned, treebank_parses
from recipes.spanish.universal import draft_items


@pytest.fixture(scope="module")
def grammar():
    return GrammarFolder(bundled_folder() / "spa")


@pytest.fixture(scope="module")
def analyse(grammar):
    return cache(grammar.lexicon.sentence)


def arcs(parse):
    return " ".join(f"{head}/{label}" for head, label in zip(*parse.tree, strict=True))


@pytest.mark.parametrize(
    ("brackets", "wanted"),
    [
        ("(S el *pan) está en la *mesa .", "2/DET 3/SUBJ 0/ROOT 3/JCT 6/DET 4/POBJ 3/PUNCT"),
        ("yo no puedo ser *alto .", "3/SUBJ 3/NEG 0/ROOT 3/COMP 4/PRED 3/PUNCT"),
        (
            "*veo (O al *perro (J y un *gato)) .",
            "0/ROOT 1/APREP 4/DET 2/POBJ 4/CONJ 7/DET 5/COORD 1/PUNCT",
        ),
        ("*vengo (A para *dártelo) .", "0/ROOT 3/INF 1/COMP 3/OBJ2 3/OBJ 1/PUNCT"),
        ("(V *Ana ‡) he *comido (D „ *no) ?", "0/BEG 1/BEGP 4/AUX 0/ROOT 6/ENDP 4/END 4/PUNCT"),
        ("un *oso (R (S *que) *baila) .", "2/DET 0/INCROOT 4/LINK 2/CMOD 2/PUNCT"),
    ],
)
def test_ud_trees_become_classic(analyse, brackets, wanted):
    assert arcs(to_classic(read_brackets(brackets, analyse).parse)) == wanted


@pytest.mark.parametrize(
    ("brackets", "relation"),
    [
        ("*viene (O el *tren) .", "nsubj"),
        ("*quiero (S el *tren) .", "obj"),
        ("*pinta/v (O la *abuela) .", "nsubj"),
        ("(S la *sopa) la/pro:obj *hace .", "obj"),
        ("*compra/v (O el *tren) .", "obj"),
        ("*vengo (O el *lunes) .", "obl"),
    ],
)
def test_agreement_and_valency_correct_the_teacher(analyse, brackets, relation):
    parse = read_brackets(brackets, analyse).parse
    assert silver.correct(parse, parse.root)
    assert [link.relation for link in parse.links if link.tag == "n"] == [relation]


def test_a_subject_that_cannot_agree_is_refused(analyse):
    parse = read_brackets("yo *vienen .", analyse).parse
    assert not silver.correct(parse, parse.root)


def test_every_made_up_sentence_and_its_variants_give_sound_trees(grammar, analyse):
    random = Random(0)
    parses = [parse for parse, _ in speech_parses(analyse)]
    inverted = list(filter(None, map(variants.inverted, parses)))
    filled = [variants.with_filler(parse, random) for parse in parses]
    joined = [variants.run_on(random.sample(parses, 3), random) for _ in range(50)]
    assert len(parses) > 150
    assert len(inverted) > 10
    for parse in parses:
        assert silver.is_possible(parse), parse.words
        hosts = [link.head for link in parse.links if link.role in ("det", "amod", "cop")]
        assert not any(host.person for host in hosts), parse.words
    for parse in (*parses, *inverted, *filled, *joined):
        heads, labels = to_classic(parse).tree
        assert not first_cycle(heads)
        assert sum(label.endswith("ROOT") for label in labels) == 1
    assert all(draft_items(parse, grammar.ud_scheme.drafts.sentence) for parse in parses)


def test_a_treebank_sentence_is_respelt_and_aligned(analyse, tmp_path):
    rows = [
        "1 Ana Ana PROPN 3 nsubj",
        "2 Ruiz Ruiz PROPN 1 flat",
        "3 vino venir VERB 0 root",
        "4 12 12 NUM 5 nummod",
        "5 veces vez NOUN 3 obl:tmod",
    ]
    fields = ((*row[:4], "_", "_", *row[4:], "_", "_") for row in map(str.split, rows))
    (tmp_path / "a.conllu").write_text("\n".join(map("\t".join, fields)) + "\n\n", "utf-8")
    (parse,) = treebank_parses(read_gold([tmp_path / "a.conllu"]).utterances)
    name, verb, number, *_ = aligned(parse, analyse).parse.items
    assert (name, verb) == ("n:prop|Ana_Ruiz", "v|veni-3S&PRET")
    assert number.startswith("det:num|")
    assert arcs(parse) == "2/NSUBJ 0/ROOT 4/NUMMOD 2/OBL 2/PUNCT"


@pytest.mark.parametrize(
    ("text", "place", "categories"),
    [
        ("una niña .", 1, {"n"}),
        ("se casa .", 1, {"v"}),
        ("la quiero .", 0, {"pro:obj"}),
        ("está comiendo .", 0, {"aux"}),
        ("oye espera .", 1, {"imp"}),
    ],
)
def test_clues_narrow_the_readings(analyse, text, place, categories):
    readings = clues.narrowed(analyse(tuple(text.split())), {"espera"})[place]
    assert {reading.partition("|")[0] for reading in readings} == categories

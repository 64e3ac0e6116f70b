import pytest

from clanmor.chat.gra import parse_relation, tree_of
from clanmor.review.grammars import ReviewGrammar

PARSES = {
    "n|dog-PL n|walk adj|big .": "1|2|MOD 2|0|INCROOT 3|2|MOD 4|2|PUNCT",
    "n|dog-PL v|walk adj|big .": "1|2|SUBJ 2|0|ROOT 3|2|MOD 4|2|PUNCT",
    "n|dog~cop|be n|walk adj|big .": "1|2|SUBJ 2|0|ROOT 3|2|PRED 4|3|MOD 5|2|PUNCT",
}
NOUN, VERB, CLITIC = PARSES.values()


@pytest.fixture
def start(begin, native_grammar, monkeypatch):
    def parse(_self, _words, items):
        return tree_of(list(map(parse_relation, PARSES[" ".join(items)].split())))

    monkeypatch.setattr(ReviewGrammar, "parse", parse)

    def start_at(word, relations, items="n|dog-PL n|walk adj|big ."):
        user = begin(
            f"*CHI:\tdogs walk big .\n%mor:\t{items}\n%gra:\t{relations}\n", native_grammar
        )
        user.types("place", word)
        return user

    return start_at


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (NOUN, VERB),
        (NOUN.replace("3|2|MOD", "3|1|JCT"), VERB.replace("3|2|MOD", "3|1|JCT")),
        (NOUN.replace("3|2|MOD", "3|2|JCT"), VERB.replace("3|2|MOD", "3|2|JCT")),
        (NOUN.replace("1|2|MOD", "1|2|APP"), VERB),
        ("1|0|ROOT", VERB),
    ],
)
def test_the_tree_follows_but_keeps_what_was_corrected_in_an_editor(start, before, after):
    user = start("walk", before)
    user.session.choose("v|walk")
    assert user.tiers("%gra") == [after]


def test_a_relation_corrected_here_never_yields(start):
    user = start("dogs", NOUN)
    user.types("relation", "APP", "APP")
    user.session.go_to_neighbour(1)
    user.session.choose("v|walk")
    assert user.tiers("%gra") == [VERB.replace("SUBJ", "APP")]


def test_corrections_move_with_a_new_clitic(start):
    user = start("dogs", NOUN.replace("3|2|MOD", "3|1|JCT"))
    user.session.go_to_neighbour(1)
    user.types("relation", "2|1|APP", "2|1|APP")
    user.session.leave_detour()
    user.session.choose("n|dog~cop|be")
    assert "3|1|APP" in user.tiers("%gra")[0]
    assert len(user.tiers("%gra")[0].split()) == 5


def test_confirming_a_reading_leaves_the_tree_alone(start):
    user = start("walk", VERB)
    user.session.choose("n|walk")
    assert user.tiers("%gra") == [VERB]


def test_ud_features_follow_a_corrected_tree(begin):
    user = begin(
        "*CHI:\tit fell .\n%mor:\tpron|it-Prs-Nom-S3 verb|fall-Fin-Ind-Past-S3-irr .\n"
        "%gra:\t1|2|NSUBJ 2|0|ROOT 3|2|PUNCT\n",
        "eng",
    )
    user.types("place", "it")
    user.types("relation", "obj")
    assert user.tiers("%mor")[0].startswith("pron|it-Prs-Acc-S3 ")
    assert user.tiers("%xpick") == ["it [= gra:ud 1|2|OBJ] fell ."]

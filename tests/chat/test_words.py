from clanmor.chat.utterance import Utterance

MAIN = "*CHI:\t&-um it [/] it's big .\n"
MOR = "%mor:\tpro|it~cop|be&3S adj|big .\n"
GRA = "%gra:\t1|2|SUBJ 2|0|ROOT 3|2|PRED 4|2|PUNCT\n"


def summary(text):
    return [(w.text, w.analysis and w.analysis.stem, w.relation) for w in Utterance(text).words]


def test_words_have_their_items_and_relations():
    expected = [("it's", "it", "SUBJ"), ("big", "big", "PRED"), (".", ".", "PUNCT")]
    assert summary(MAIN + MOR + GRA) == expected


def test_a_tier_that_does_not_fit_is_not_used():
    assert summary(MAIN + MOR + "%gra:\t1|0|ROOT 2|1|PUNCT\n")[0] == ("it's", "it", None)
    bare = [("it's", None, None), ("big", None, None), (".", None, None)]
    assert summary(MAIN) == summary(MAIN + "%mor:\tadj|big .\n" + GRA) == bare


def test_a_tier_is_found_however_it_is_named():
    names = ("%mor", "mor", "%MOR:", "pho")
    assert list(map(Utterance(MAIN + MOR).tier, names)) == [*[MOR[6:-1]] * 3, None]

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.stages import Sentence
from clanmor.tagger.post.brill import TEMPLATES, Corrector, parse_rule
from clanmor.tagger.post.database import read_database
from clanmor.tagger.post.dbfile import DatabaseReader
from clanmor.tagger.post.tagger import ClassicTagger, PostOptions, load_classic_tagger, tagged


def sentence(tier, words=""):
    return Sentence(tuple(words.split()), tuple(tier.split()))


def tag(tagger, tier, words=""):
    return " ".join(tagger.tag([sentence(tier, words)])[0].items)


def rules(*texts):
    return {number: parse_rule(text.split()) for number, text in enumerate(texts, 1)}


def test_unknown_words_stay_and_get_a_guess(toy):
    (result,) = ClassicTagger(toy).tag([sentence("pro|we ?|blick n|walk-PL^v|walk-3S .")])
    assert result == (("pro|we", "?|blick", "v|walk-3S", "."), ((1, "n|blick"),))


def test_codes_keep_their_place_and_a_terminator_is_not_added(toy):
    tier = "pro|we (.) [= a b] n|fish^v|fish"
    assert tag(ClassicTagger(toy), tier) == "pro|we (.) [= a b] v|fish"


def test_unseen_tags_are_numbered_afresh(toy):
    tagger = ClassicTagger(toy)
    assert tag(tagger, "zz|a pro|we .") == "zz|a pro|we ."
    assert tag(tagger, "zz|b^yy|b pro|we .") == "yy|b pro|we ."
    assert tag(tagger, "zz|a zz|b^yy|b .") == "zz|a zz|b ."


def test_word_frequencies_count_up_to_the_limit(toy):
    tiers = [
        tag(ClassicTagger(toy, PostOptions(frequency_limit=n)), "pro|we n|fish^v|fish .")
        for n in (1, 2)
    ]
    assert tiers == ["pro|we v|fish .", "pro|we n|fish ."]


def test_posttags_beside_the_database(toy_path):
    tier = "un#n|dog-DIM-PL=pup ."
    assert tag(load_classic_tagger(toy_path), tier) == tier
    toy_path.with_name("posttags.cut").write_text("@UTF8\n% affixes\nun  a prefix\n", "utf-8")
    assert tag(load_classic_tagger(toy_path), tier) == "un#n|dog-PL=pup ."


def test_a_very_long_utterance(toy):
    items = ("det|the", "n|walk^v|walk", "?|zorp", "n|dog-PL^v|dog-3S") * 500
    (result,) = ClassicTagger(toy).tag([Sentence((), items)])
    assert (len(result.items), len(result.guesses)) == (2000, 500)
    assert "^" not in "".join(result.items)


ITEMS = st.one_of(
    st.sampled_from(["pro|we", "det|a", "n|b^v|b", "n|c-PL^v|c-3S", "?|d", "x|e^y|e", ".", "(.)"]),
    st.text("nv|#-&=+~$^?.[]", min_size=1, max_size=8),
)


@given(st.sampled_from(["post", "brill"]), st.lists(st.lists(ITEMS, max_size=7), max_size=5))
def test_a_batch_gives_what_full_ranking_gives_one_by_one(clan_files, name, tiers):
    database = read_database(DatabaseReader(clan_files[name]))
    batch = [Sentence((), (*items, *end)) for items in tiers for end in ((), (".",))]
    alone = [tagged(each, ClassicTagger(database).choose(each)) for each in batch]
    assert ClassicTagger(database).tag(batch) == alone


FITTING = """PREVTAG C, PREV2TAG B, PREV1OR2TAG B, PREV1OR2OR3TAG A, NEXTTAG E, NEXT2TAG F,
NEXT1OR2TAG F, NEXT1OR2OR3TAG pct, PREVWD c, PREV2WD b, PREV1OR2WD b, PREV1OR2OR3WD a, NEXTWD e,
NEXT2WD f, NEXT1OR2WD f, NEXT1OR2OR3WD ., CURWD d, SURROUNDTAG C E, WDANDTAG d D, PREVBIGRAM B C,
NEXTBIGRAM E F, WDPREVTAG C d, WDNEXTTAG d E, WDAND2TAGBFR B d, WDAND2TAGAFT d F, LBIGRAM c d,
RBIGRAM d e, WDAND2BFR b d, WDAND2AFT d f"""


def test_every_brill_template():
    found = [parse_rule(["-----", "D", "X", *text.split()]) for text in FITTING.split(",")]
    assert {rule.template for rule in found} == set(TEMPLATES)
    for rule in found:
        assert rule.fits("abcdef", "ABCDEF", 3)
        assert not rule._replace(arguments=(*rule.arguments[:-1], "z")).fits("abcdef", "ABCDEF", 3)


@pytest.mark.parametrize(
    ("texts", "swept", "in_order"),
    [
        (["----- A B CURWD x", "----- B A CURWD x"], "AA", "AA"),
        (["----- A B NEXTTAG C", "y A C CURWD y"], "BC", "AC"),
        (["----- A B CURWD x", "x A C CURWD x"], "CA", "BA"),
        (["----- A Z PREV1OR2TAG pct"], "AZ", "AZ"),
    ],
)
def test_order_of_brill_rules(texts, swept, in_order):
    corrector = Corrector(rules(*texts))
    for apply, wanted in ((corrector.sweep, swept), (corrector.rule_by_rule, in_order)):
        tags = ["A", "A"]
        apply(["x", "y"], tags, [{"A", "B", "C"}, None])
        assert "".join(tags) == wanted


def test_brill_rules_see_spoken_words_or_else_stems(toy):
    toy.brill_rules = rules("----- v n PREVWD us")
    tagger, tier = ClassicTagger(toy), "pro|we n|fish^v|fish ."
    assert tag(tagger, tier, "us fish .") == "pro|we n|fish ."
    assert tag(tagger, tier, "us .") == "pro|we v|fish ."
    assert tag(tagger, "pro|us n|fish^v|fish .") == "pro|us n|fish ."

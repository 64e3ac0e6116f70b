from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import clanmor
from clanmor.errors import GrammarError
from clanmor.grammar import catalog
from clanmor.grammar.folder import GrammarFolder
from clanmor.stages import Tree
from clanmor.ud.features import UdFeatures
from clanmor.ud.rules import load_rules
from clanmor.ud.scheme import Scheme

ENGLISH = catalog.bundled_folder() / "eng"


def finished(words, drafts, tree):
    return UdFeatures(load_rules(ENGLISH / "ud.cut").features).finish([words], [drafts], [tree])[0]


@pytest.fixture(scope="module")
def english():
    return clanmor.load(ENGLISH, ud=True)


@pytest.mark.parametrize(
    ("word", "draft"),
    [
        ("teachers", "noun|teacher-Plur"),
        ("really", "adv|really"),
        ("untied", "verb|untie&past&perfect"),
        ("racetracks", "noun|racetrack-Plur"),
        ("ice-cream", "noun|ice–cream"),
        ("New_York", "propn|New_York"),
        ("Mommy's", "propn|Mommy~part|'s"),
        ("children's", "noun|child-Plur~part|'s"),
        ("put", "verb|put&base&irr&past&perfect"),
        ("better", "adj|good-Cmp-S1"),
        ("gonna", "verb|go&ing~part|to"),
    ],
)
def test_words_are_not_taken_apart(word, draft):
    assert draft in GrammarFolder(ENGLISH).ud_scheme.drafts[word].split("^")


def test_the_whole_of_an_utterance(english):
    assert str(english.tag("I want cookies .")) == (
        "%mor:\tpron|I-Prs-Nom-S1 verb|want-Fin-Ind-Pres-S1 noun|cookie-Plur-Acc .\n"
        "%gra:\t1|2|NSUBJ 2|0|ROOT 3|2|OBJ 4|2|PUNCT"
    )


@pytest.mark.parametrize(
    ("text", "items"),
    [
        ("we clean the house .", "verb|clean-Fin-Ind-Pres-P1 det|the-Def-Art noun|house-Acc"),
        ("he was big .", "aux|be-Fin-Ind-Past-S3-irr adj|big-S1"),
        ("the dogs ran .", "verb|run-Fin-Ind-Past-P3-irr"),
        ("look at me !", "verb|look-Fin-Imp-S pron|I-Prs-Acc-S1"),
        ("don't touch that .", "aux|do-Fin-Imp-S~part|not verb|touch-Inf-S pron|that-Dem"),
        ("do you want to play ?", "aux|do-Fin-Ind-Pres-S2 verb|want-Inf-S verb|play-Inf-S"),
        ("she is running .", "aux|be-Fin-Ind-Pres-S3 verb|run-Part-Pres-S"),
        ("we have kept her book .", "verb|keep-Part-Past-S-irr pron|she-Prs-Gen-S3"),
        ("they walked home .", "verb|walk-Fin-Ind-Past-P3"),
        ("I can't see you .", "aux|can-Fin-S~part|not pron|you-Prs-Acc-S2"),
        ("let's go .", "verb|let-Fin-Imp-S~pron|we-Prs-Acc-P1"),
        ("he's gonna fall .", "verb|go-Part-Pres-S~part|to verb|fall-Inf-S"),
        ("yes , that is the dog that barked .", "intj|yes cm|cm pron|that-Dem pron|that-Rel"),
        ("I see a zorp .", "det|a-Ind-Art noun|zorp-Acc"),
    ],
)
def test_features_follow_from_the_tree(english, text, items):
    assert set(items.split()) <= set(english.tag(text).mor.split())


@pytest.mark.parametrize(("second", "agreement"), [("pron|I-Prs-Nom-S1", "P1"), ("propn|Al", "P3")])
def test_joined_subjects_are_plural(second, agreement):
    drafts = ("propn|Kim", "cconj|and", second, "verb|sing&base")
    tree = Tree((4, 3, 1, 0), ("NSUBJ", "CC", "CONJ", "ROOT"))
    items = finished(drafts, drafts, tree)
    assert items[-1] == f"verb|sing-Fin-Ind-Pres-{agreement}"


def test_a_run_reports_unknown_words_and_a_change_of_scheme(run):
    Path("a.cha").write_text("*CHI:\tI see a zorp , Mommy .\n", "utf-8")
    assert "Replaced" not in run("mor", "a.cha").err
    first = run("mor", "--ud", "a.cha").err
    assert "Replaced classic tiers with UD ones in 1 file" in first
    assert "1 unknown" in first
    assert run("check", "a.cha").status == 0
    assert "Number=Sing" in run("export", "a.cha", "--to", "conllu").out
    tagged = Path("a.cha").read_bytes()
    assert "Add --ud" in run("tag", "--keep-mor", "a.cha").err
    assert run("tag", "--keep-mor", "--ud", "a.cha").status == 0
    assert Path("a.cha").read_bytes() == tagged
    assert "Replaced" not in run("tag", "--ud", "a.cha").err
    assert "Replaced UD tiers with classic ones" in run("tag", "a.cha").err


def test_a_grammar_without_a_mapping_says_so(run):
    result = run("tag", "--ud", "--grammar", "min", "--text", "dog .")
    assert (result.status, "has no ud.cut" in result.err) == (1, True)


WORDS = [
    "I",
    "you",
    "her",
    "it",
    "that",
    "is",
    "are",
    "put",
    "walked",
    "running",
    "not",
    "to",
    "and",
    "dogs",
    "zorp",
    ",",
    "can't",
    "Kim's",
]


@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=8), st.data())
def test_any_tree_gives_finished_items(english, words, data):
    drafts = tuple(str(word.analysis) for word in english.tag(" ".join(words)))
    drafts = tuple(d.replace("verb|put", "verb|put&base&past") for d in drafts)
    size = sum(draft.count("~") + 1 for draft in drafts)
    heads = tuple(data.draw(st.integers(0, size)) for _ in range(size))
    labels = st.sampled_from(["NSUBJ", "AUX", "COP", "CONJ", "OBJ", "ACL-RELCL", "MARK", "ROOT"])
    tree = Tree(heads, tuple(data.draw(labels) for _ in range(size)))
    items = finished(tuple(words), drafts, tree)
    assert [item.count("~") for item in items] == [draft.count("~") for draft in drafts]
    assert not any("&" in item or "SUBJECT" in item for item in items)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("n|* => noun|*", "1: this line is in no section"),
        ("[reading]", 'Did you mean "readings"'),
        ("[readings]\nn|* noun|*", "2: .* is not a rule"),
        ("[readings]\nn|* => nuon|*", 'Did you mean "noun"'),
        ("[readings]\nn|* => noun", "is not a UD item"),
        ("[readings]\nn|* is=OBJ => noun|*", "is not a condition"),
        ("[features]\nnoun|* => Acc Plur", "is not a list of features"),
        ("[trees]\nlawfull", "2: .* Write: lawful"),
        ("[readings]\nn|*\nv|*", "(?s)2: .*3: .*2 errors"),
        ("% nothing", "maps no tags"),
    ],
)
def test_a_broken_mapping_is_refused(tmp_path, text, message):
    (tmp_path / "ud.cut").write_text(text, "utf-8")
    with pytest.raises(GrammarError, match=message):
        load_rules(tmp_path / "ud.cut")


WHOLE = (ENGLISH / "ud.cut").read_bytes()


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"garbage",
        bytes(range(256)),
        WHOLE[:6000],
        WHOLE[: WHOLE.index(b"[features]")],
        WHOLE[: WHOLE.index(b"% Past participles")],
        WHOLE[:3000] + bytes(512) + WHOLE[3512:],
        WHOLE.replace(b"noun|", b"\x03\x11", 1),
    ],
    ids=len,
)
def test_a_corrupt_mapping_is_named_as_damaged(tmp_path, data):
    (tmp_path / "ud.cut").write_bytes(data)
    with pytest.raises(GrammarError, match=r"ud\.cut.* damaged"):
        load_rules(tmp_path / "ud.cut")


def test_a_mapping_needs_no_begin_and_end(tmp_path):
    (tmp_path / "ud.cut").write_bytes(WHOLE.replace(b"@Begin", b"").replace(b"@End", b""))
    assert load_rules(tmp_path / "ud.cut") == load_rules(ENGLISH / "ud.cut")


def test_agreement_is_the_subjects_whatever_the_ending(english):
    want, wants = (english.tag(f"he {verb} it .").mor for verb in ("want", "wants"))
    assert want == wants
    assert "verb|want-Fin-Ind-Pres-S3" in want


class TwoSubjects:
    def parse(self, batch, lines=()):
        return [Tree((3, 3, 0, 3), ("NSUBJ", "NSUBJ", "ROOT", "PUNCT"))] * len(batch)


@pytest.mark.parametrize(("asks", "label"), [(b"lawful", "VOCATIVE"), (b"", "NSUBJ")])
def test_any_parsers_trees_are_mended_if_the_grammar_asks(tmp_path, asks, label):
    (tmp_path / "ud.cut").write_bytes(WHOLE.replace(b"lawful", asks))
    folder = GrammarFolder(ENGLISH)
    scheme = Scheme(folder.analyzer, tmp_path / "ud.cut")
    sentence = scheme.drafts.sentence(("Kim", "you", "won", "."))
    ((_, tree),) = scheme.analyze([sentence], folder.tagger(ud=True), TwoSubjects())
    assert tree.labels[:2] == (label, "NSUBJ")

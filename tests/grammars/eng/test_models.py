"""The bundled models, through the whole chain."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import clanmor
from recipes.english.gold import WITHHELD

# Each chunk's category, head and relation; the terminator is left out.
HELD_OUT = {
    "the tap's dripping .": "det:art/2/DET n/4/SUBJ aux/4/AUX part/0/ROOT",
    "who else is here ?": "pro:int/3/SUBJ post/1/PQ cop/0/ROOT adv/3/JCT",
    "is that your ball ?": "cop/0/ROOT pro:dem/1/SUBJ det:poss/4/DET n/1/PRED",
    "look at that .": "v/0/ROOT prep/1/JCT pro:dem/2/POBJ",
    "Mommy's shoe .": "adj/2/MOD n/0/INCROOT",
    "we're eating .": "pro:sub/3/SUBJ aux/3/AUX part/0/ROOT",
    "gotta go .": "mod/3/AUX inf/3/INF v/0/ROOT",
}
CONSTRUCTIONS = {
    "the kettle's boiling .": "det:art/2/DET n/4/SUBJ aux/4/AUX part/0/ROOT",
    "the goat's bowl is empty .": "det:art/3/DET adj/3/MOD n/4/SUBJ cop/0/ROOT adj/4/PRED",
    "Zelda's at work .": "n:prop/2/SUBJ cop/0/ROOT prep/2/JCT n/3/POBJ",
    "is that custard hot ?": "cop/0/ROOT det:dem/3/DET n/1/SUBJ adj/1/PRED",
    "Zelda jump .": "n:prop/2/SUBJ v/0/ROOT",
    "more custard Zelda .": "qn/2/QUANT n/0/INCROOT n:prop/2/COM",
    "here's your kazoo .": "pro:exist/2/SUBJ cop/0/ROOT det:poss/4/DET n/2/PRED",
    "give her the kazoo .": "v/0/ROOT pro:obj/1/OBJ2 det:art/4/DET n/1/OBJ",
    "pour it in there .": "v/0/ROOT pro:per/1/OBJ prep/1/JCT pro:indef/3/POBJ",
    "I know that he yawned .": "pro:sub/2/SUBJ v/0/ROOT comp/5/LINK pro:sub/5/SUBJ v/2/COMP",
    "when it snowed we cheered .": "conj/3/LINK pro:per/3/SUBJ v/5/CJCT pro:sub/5/SUBJ v/0/ROOT",
    "what do you want to chew ?": (
        "pro:int/6/OBJ mod/4/AUX pro:per/4/SUBJ v/0/ROOT inf/6/INF v/4/COMP"
    ),
    "goats and yaks .": "n/0/INCROOT coord/1/CONJ n/2/COORD",
    "no ‡ sing „ Zelda .": "co/0/BEG beg/1/BEGP v/0/ROOT end/5/ENDP n:prop/3/END",
}
VOCABULARY = "the that's is to and can zorp Zelda's gonna up what run , ‡ „ not yes more like"


@pytest.fixture(scope="module")
def english():
    return clanmor.load("eng")


def outline(tagged):
    chunks = tagged.mor.replace("~", " ").split()[:-1]
    arcs = [relation.split("|")[1:] for relation in tagged.gra.split()[:-1]]
    return " ".join(
        "/".join([chunk.partition("|")[0], *arc]) for chunk, arc in zip(chunks, arcs, strict=True)
    )


@pytest.mark.parametrize("text", WITHHELD)
def test_sentences_kept_out_of_training(english, text):
    assert outline(english.tag(text)) == HELD_OUT[text]


@pytest.mark.parametrize("text", CONSTRUCTIONS)
def test_constructions(english, text):
    assert outline(english.tag(text)) == CONSTRUCTIONS[text]


@pytest.mark.parametrize(
    ("text", "verb"),
    [
        ("she's got a kazoo .", "aux|have&3S"),
        ("it's been snowing .", "aux|have&3S"),
        ("the goat's been yawning .", "aux|have&3S"),
        ("she's yawning .", "aux|be&3S"),
        ("what's she want ?", "mod|do&3S"),
    ],
)
def test_the_verb_behind_a_clitic(english, text, verb):
    assert f"~{verb} " in english.tag(text).mor


@given(st.lists(st.sampled_from(VOCABULARY.split()), max_size=14))
def test_any_utterance_gets_one_reading_a_word_and_a_tree(english, words):
    tagged = english.tag(" ".join(["goats", *words, "."]))
    relations = [relation for word in tagged for relation in word.relations]
    assert "^" not in tagged.mor
    assert [r.head for r in relations if r.label.endswith("ROOT")] == [0]
    assert [r.label == "PUNCT" for r in relations] == [False] * (len(relations) - 1) + [True]
    heads = [r.head for r in relations]
    for _ in relations:
        heads = [head and relations[head - 1].head for head in heads]
    assert not any(heads)


def test_the_classic_models_run(run):
    result = run("tag", "--classic", "--text", "the goat is yawning .")
    assert "det:art|the n|goat aux|be&3S part|yawn-PRESP ." in result.out
    assert "1|2|DET 2|4|SUBJ 3|4|AUX 4|0|ROOT 5|4|PUNCT" in result.out


def test_the_native_models_are_small(english):
    sizes = [(english.path / name).stat().st_size for name in ("tagger.npz", "parser.npz")]
    assert sum(sizes) < 12_000_000


@pytest.mark.parametrize(
    ("gold", "measure", "floors"),
    [
        ("eng", "accuracy", {"pos": 97.2, "full": 96.5, "las": 88}),
        ("eve", "child", {"class": 95.5, "uas": 90}),
    ],
)
def test_accuracy_on_unseen_transcripts(run, shared, score, tmp_path, gold, measure, floors):
    dev = shared / "data" / "gold" / gold / "dev"
    score.copy(dev, tmp_path / "text", gold_as_mor=False)
    assert run("tag", "text", "--jobs", "1").status == 0
    figures = getattr(score, measure)(dev, tmp_path / "text")
    assert {name: figures[name] for name in floors if figures[name] < floors[name]} == {}
    assert score.audit(tmp_path / "text")["bad_trees"] == 0

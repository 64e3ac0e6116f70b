from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.chat.item import alternatives
from clanmor.errors import ModelError
from clanmor.stages import Sentence, Tagged
from clanmor.storage.modelfile import save_model
from clanmor.tagger.native import tagger as native
from clanmor.tagger.native.tagger import FORMAT_VERSION, load_native_tagger
from clanmor.tagger.native.words import describe_reading
from clanmor.training.tagger.trainer import gold_example, train_tagger

BOTH = ["walk", "drink", "jump", "kiss", "ride", "hug"]
RARE_NOUNS = [f"{a}{b}ob" for a, b in product("bcdfg", "lr")]
RARE_VERBS = [f"{a}{b}ize" for a, b in product("bcdfg", "lr")]
LEXICON = {
    "the": "det|the",
    "we": "pro|we",
    "not": "neg|not",
    "it's": "pro|it~aux|be&3S^pro|it~cop|be&3S",
    "big": "adj|big",
    "going": "part|go-PRESP",
    ",": "cm|cm",
    ".": ".",
    "+...": "+...",
    **{word: f"n|{word}^v|{word}" for word in BOTH},
    **{word: f"n|{word}" for word in RARE_NOUNS},
    **{word: f"v|{word}" for word in RARE_VERBS},
}


def sentence(text, **more):
    words = tuple(text.split())
    return Sentence(words, tuple({**LEXICON, **more}.get(word, f"?|{word}") for word in words))


def examples():
    gold = {"it's big": "pro|it~cop|be&3S adj|big"}
    gold["it's not not not big"] = "pro|it~cop|be&3S neg|not neg|not neg|not adj|big"
    gold |= {
        text.replace("big", "going"): tier.replace("cop", "aux").replace("adj|big", "part|go-PRESP")
        for text, tier in gold.items()
    }
    pairs = []
    for word, noun, verb in zip(BOTH * 2, RARE_NOUNS, RARE_VERBS, strict=False):
        pairs += [(f"the {w}", f"det|the n|{w}") for w in (word, noun)]
        pairs += [(f"we {w}", f"pro|we v|{w}") for w in (word, verb)]
        pairs += [(noun, f"n|{noun}"), (verb, f"v|{verb}")]
        pairs += [(f"we {word} the {word}", f"pro|we v|{word} det|the n|{word}"), *gold.items()]
    return [gold_example(sentence(f"{text} ."), (*tier.split(), ".")) for text, tier in pairs]


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("tagger") / "tagger.npz"
    train_tagger(examples()).tagger.save(path)
    return path


@pytest.fixture(scope="module")
def tagger(model):
    return load_native_tagger(model)


def tier(tagger, text, **more):
    return " ".join(tagger.tag([sentence(text, **more)])[0].items)


ODD_ITEMS = st.text("?|^~$#+-&=:nvé", min_size=1, max_size=9)
TOKENS = st.sampled_from([*LEXICON.items(), ("zorp", "?|zorp")]) | st.tuples(ODD_ITEMS, ODD_ITEMS)
SENTENCES = st.lists(TOKENS, max_size=8).map(
    lambda tokens: Sentence(tuple(w for w, _ in tokens), tuple(item for _, item in tokens))
)


def test_context_decides(tagger):
    assert tier(tagger, "we kiss the ride .") == "pro|we v|kiss det|the n|ride ."


def test_the_deciding_word_may_be_far_off(tagger):
    assert tier(tagger, "it's not not not not going .").startswith("pro|it~aux")
    assert tier(tagger, "it's not not not not big .").startswith("pro|it~cop")


def test_new_words_and_tags_need_no_retraining(tagger):
    assert tier(tagger, "we fish the fish .", fish="novel|fish^v|fish^n|fish") == (
        "pro|we v|fish det|the n|fish ."
    )


def test_unknown_words_stay_unknown_and_are_guessed(tagger):
    assert tagger.tag([sentence("we ."), sentence("we zorp the blick .")])[1] == Tagged(
        ("pro|we", "?|zorp", "det|the", "?|blick", "."), ((1, "v|zorp"), (3, "n|blick"))
    )


def test_spelling_informs_a_guess(tagger):
    tagged = tagger.tag([sentence("splize ."), sentence("splob .")])
    assert [result.guesses for result in tagged] == [((0, "v|splize"),), ((0, "n|splob"),)]


def test_a_word_out_of_context_is_less_certain(tagger):
    clear, alone = tagger.probabilities([sentence("the walk ."), sentence("walk .")])
    assert clear[0] == (("det|the", 1.0),)
    assert clear[1][0][1] > alone[0][0][1] >= 0.5


@given(st.lists(SENTENCES, max_size=5))
def test_one_reading_is_chosen_whatever_the_batch(tagger, batch):
    tagged = tagger.tag(batch)
    assert tagged == [tagger.tag([one])[0] for one in batch]
    for one, result, rankings in zip(batch, tagged, tagger.probabilities(batch), strict=True):
        guesses = dict(result.guesses)
        for place, (item, chosen) in enumerate(zip(one.items, result.items, strict=True)):
            assert chosen == item if item.startswith("?|") else chosen in alternatives(item)
            assert rankings[place][0][0] == guesses.get(place, chosen)
            assert sum(share for _, share in rankings[place]) == pytest.approx(1)


def test_splitting_the_work_changes_nothing(tagger, monkeypatch):
    batch = [sentence("we walk the zorp , it's not big ."), sentence("hug the jump +...")] * 3
    whole = tagger.probabilities(batch), tagger.tag(batch)
    monkeypatch.setattr(native, "_CHOICES_AT_ONCE", 2)
    monkeypatch.setattr(native, "_UTTERANCES_AT_ONCE", 4)
    assert (tagger.probabilities(batch), tagger.tag(batch)) == whole


def test_the_longest_utterance_is_tagged(tagger):
    assert tier(tagger, "we walk the walk " * 1250).count("v|walk det|the n|walk") == 1250


@pytest.mark.parametrize(
    ("reading", "tag", "pos"),
    [
        ("un#v|tie-PAST=loosen", "v-PAST", "v"),
        ("n|+n|bird-PL+n|house-PL", "n-PL", "n"),
        ("n:prop|Kim~cop|be&3S", "n:prop~cop|be&3S", "n:prop~cop"),
        ("pro|le$v|voir&INF", "pro~v&INF", "pro~v"),
        ("+...", "+...", "+..."),
    ],
)
def test_tags_leave_out_the_stem(reading, tag, pos):
    assert describe_reading(reading)[:2] == (tag, pos)


SOUND = {
    "open_classes": ["n"],
    "passes": 1,
    "templates0": ["word tag@-verb@+1 > tag"],
    "weights0": np.arange(-8, 8, dtype=np.int8),
    "carried0": 0,
    "settled0": 0,
}


def test_stored_models_keep_their_meaning(tmp_path):
    """Any change to traits or hashing shows here, and needs a new FORMAT_VERSION."""
    words = "word tags classes end1 end2 end3 start shape domain distance@+verb distance@-word"
    traits = "reading lexeme tag pos major head tail affixes build final core inflected rank"
    templates = [f"{trait} > {traits}" for trait in words.split()]
    weights = (np.arange(1024) * 37 % 23 - 11).astype(np.int8)
    contents = {**SOUND, "templates0": templates, "weights0": weights}
    save_model(tmp_path / "m.npz", "tagger", FORMAT_VERSION, contents)
    found = load_native_tagger(tmp_path / "m.npz").probabilities([sentence("it's not hug .")])
    assert [round(ranking[0][1], 4) for ranking in found[0]] == [0.8333, 1, 0.6792, 1]


@pytest.mark.parametrize(
    "change",
    [
        {"open_classes": []},
        {"open_classes": ["n|x v"]},
        {"passes": 2},
        {"passes": 0},
        {"templates0": []},
        {"templates0": ["colour > tag"]},
        {"templates0": ["word@+9 > tag"]},
        {"templates0": ["word@+3@+3 > tag"]},
        {"templates0": ["word > tag"] * 1000},
        {"weights0": np.zeros(12, np.int8)},
        {"weights0": np.zeros(16, np.float32)},
        {"carried0": -1},
    ],
    ids=lambda change: next(iter(change)),
)
def test_an_inconsistent_model_is_refused(tmp_path, change):
    save_model(tmp_path / "m.npz", "tagger", FORMAT_VERSION, SOUND | change)
    with pytest.raises(ModelError, match=r"m\.npz: .*damaged"):
        load_native_tagger(tmp_path / "m.npz")


PLACES = st.lists(st.sampled_from(["@+1", "@-1", "@+3", "@-3", "@+verb", "@-last", "@+word", "@"]))


def test_any_template_is_refused_or_stays_within_its_utterance(tmp_path):
    outcomes = set()

    @given(st.sampled_from(["word", "tag", "distance", "domain", "rank", ">"]), PLACES)
    def check(trait, places):
        contents = SOUND | {"templates0": [f"{trait}{''.join(places)} > tag"]}
        save_model(tmp_path / "odd.npz", "tagger", FORMAT_VERSION, contents)
        try:
            odd = load_native_tagger(tmp_path / "odd.npz")
        except ModelError:
            outcomes.add("refused")
            return
        batch = [sentence("walk"), sentence("hug not jump")]
        assert odd.probabilities(batch) == [odd.probabilities([one])[0] for one in batch]
        outcomes.add("looks elsewhere" if places else "looks at its word")

    check()
    assert outcomes == {"refused", "looks elsewhere", "looks at its word"}

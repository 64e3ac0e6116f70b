"""What holds whatever the weights are."""

import sys
from collections import Counter
from random import Random

import numpy as np
import pytest

from clanmor.errors import ClanmorError, ModelError, UsageError
from clanmor.grammar.folder import GrammarFolder
from clanmor.pipeline.chain import Chain, Options
from clanmor.stages import Sentence

WORDS = "the that's is to and can zorp Zelda's gonna up what run , ‡ „ not 小明 a@l dog he'd"


def lines(count):
    random, words = Random(0), WORDS.split()
    return [("goats", *random.choices(words, k=random.randrange(12)), ".") for _ in range(count)]


def chain(folder, **options):
    return Chain(GrammarFolder(folder), Options(best=True, **options))


@pytest.mark.parametrize("ud", [False, True])
def test_trees_are_well_formed(with_encoder, ud):
    best = chain(with_encoder(), ud=ud)
    tiers = [best.lexicon.sentence(words) for words in lines(150)]
    items = [tagged.with_guesses() for tagged in best.tagger.tag(tiers)]
    trees = best.parse(items, lines(150))
    assert sum(tree != default for tree, default in zip(trees, best.parse(items), strict=True)) > 90
    for heads, labels in trees:
        roots = [node for node, label in enumerate(labels, 1) if label.endswith("ROOT")]
        assert roots == [heads[-1]] and heads[roots[0] - 1] == 0 and labels[-1] == "PUNCT"
        ancestors = heads
        for _ in heads:
            ancestors = [head and heads[head - 1] for head in ancestors]
        assert not any(ancestors)
        if ud:
            slots = [
                (h, x[-3:] if x == "OBJ" else x[1:]) for h, x in zip(heads, labels, strict=True)
            ]
            counts = Counter(slot for slot in slots if slot[1] in ("OBJ", "SUBJ"))
            assert heads.count(0) == 1 and max(counts.values(), default=1) == 1


def test_a_word_with_one_reading_keeps_it_however_strange(with_encoder):
    items = ("zz:top|the&Q", "n|can^mod|can^new|can-XYZ", "?|zorp", ".")
    sentence = Sentence(("the", "can", "zorp", "."), items)
    best = chain(with_encoder())
    (rankings,), (tagged,) = best.tagger.probabilities([sentence]), best.tagger.tag([sentence])
    assert rankings[0] == (("zz:top|the&Q", 1.0),)
    assert {reading for reading, _ in rankings[1]} == set(items[1].split("^"))
    assert sum(chance for _, chance in rankings[1]) == pytest.approx(1)
    assert tagged.items == (items[0], rankings[1][0][0], "?|zorp", ".")
    assert tagged.guesses == ((2, rankings[2][0][0]),)


@pytest.mark.parametrize("words", [("the", "can", "run", "and") * 50 + (".",), (",", ".")])
def test_what_the_encoder_cannot_take_is_left_to_the_default_models(with_encoder, words):
    folder = with_encoder()
    assert chain(folder).run([words]) == Chain(GrammarFolder(folder)).run([words])


def test_a_model_with_any_part_missing_or_cut_is_named_as_damaged(with_encoder, random_weights):
    folder = GrammarFolder(with_encoder())
    names = [name for name in random_weights if not name.startswith("ud.")]
    assert len(names) > 40
    for number, name in enumerate(names):
        part = random_weights[name]
        cut = part[..., :-1] if isinstance(part, np.ndarray) and number % 3 else None
        with_encoder({name: cut})
        with pytest.raises(ModelError, match="damaged"):
            Chain(folder, Options(best=True)).load()


@pytest.mark.parametrize(
    "changes",
    [
        {"classic.label_names": ["ROOT", "BEG", "PUNCT", "OBJ", "JCT", "LP"]},
        {"classic.label_names": ["ROOT", "BEG", "SU|BJ", "OBJ", "JCT", "LP"]},
        {"classic.allowed": np.ones((4, 6), bool)},
        {"attention_heads": 3},
        {"norm.weight": np.full(16, 3e38, np.float32)},
    ],
)
def test_unsound_models_are_refused(with_encoder, changes):
    with pytest.raises(ModelError, match="damaged"):
        chain(with_encoder(changes)).run(lines(5))


def test_other_formats_and_schemes_are_named(with_encoder):
    with pytest.raises(ModelError, match="A newer clanmor"):
        chain(with_encoder(version=2)).load()
    with pytest.raises(ModelError, match="not trained for the UD scheme"):
        chain(with_encoder({"schemes": ["classic"]}), ud=True).load()


def test_a_grammar_without_an_encoder(min_grammar):
    with pytest.raises(ModelError, match=r"no encoder\.npz, which --best needs"):
        chain(min_grammar).load()


@pytest.mark.parametrize("library", ["onnxruntime", "tokenizers"])
def test_a_missing_library_gives_the_command_to_type(with_encoder, monkeypatch, library):
    folder = with_encoder()
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(ClanmorError, match=r"pip install .*\[best\]"):
        chain(folder).load()
    assert GrammarFolder(folder).load_errors() == []


def test_grammar_test_finds_a_damaged_encoder(with_encoder):
    path = with_encoder() / "encoder.npz"
    path.write_bytes(path.read_bytes()[:-100])
    (problem,) = GrammarFolder(path.parent).load_errors()
    assert "damaged" in str(problem)


def test_best_is_not_classic():
    with pytest.raises(UsageError, match="--classic"):
        Options(best=True, classic=True)

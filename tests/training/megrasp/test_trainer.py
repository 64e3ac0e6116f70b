import math
from collections import Counter

import pytest

from clanmor.errors import ClanmorError
from clanmor.parser.megrasp.model import read_weights, write_weights
from clanmor.parser.megrasp.parser import Megrasp, load_megrasp
from clanmor.parser.megrasp.tokens import tier_tokens
from clanmor.stages import Tree
from clanmor.training.megrasp.samples import oracle_samples
from clanmor.training.megrasp.trainer import train_megrasp

GOLD = [
    (("det|the", "n|cat", "v|nap", "."), Tree((2, 3, 0, 3), ("DET", "SUBJ", "ROOT", "PUNCT"))),
    (("v|see", "det|a", "n|cat", "."), Tree((0, 3, 1, 1), ("ROOT", "DET", "OBJ", "PUNCT"))),
    (("pro|it~cop|be", "adj|red"), Tree((2, 0, 2), ("SUBJ", "ROOT", "PRED"))),
]


def samples(items, tree):
    return list(oracle_samples(tier_tokens(" ".join(items)), tree))


def test_the_oracle_attaches_a_word_once_its_dependents_are_attached():
    found = samples(*GOLD[1])
    assert [action for _, action in found] == ["S", "S", "R:DET", "L:OBJ", "S", "L:PUNCT", "L:ROOT"]
    assert " ".join(found[3][0]) == (
        "det det 2 1 cat n O det see v O O LeftWall LW . punct RightWall RW -1 R:DET"
    )


def test_a_tree_with_crossing_arcs_ends_in_an_impossible_shift():
    found = samples(("n|a", "n|b", "n|c"), Tree((3, 0, 2), ("A", "ROOT", "B")))
    assert [action for _, action in found] == ["S", "S", "S"]


def test_a_saved_model_gives_its_gold_back(tmp_path):
    fit = train_megrasp(GOLD * 10)
    write_weights(fit.weights, tmp_path / "megrasp.mod")
    assert read_weights(tmp_path / "megrasp.mod") == fit.weights
    parser = load_megrasp(tmp_path / "megrasp.mod")
    assert parser.parse([items for items, _ in GOLD]) == [tree for _, tree in GOLD]


@pytest.mark.parametrize("penalty", [0.5, 2.0])
def test_the_weights_maximise_the_penalised_likelihood(penalty):
    fit = train_megrasp(GOLD * 10, penalty=penalty)
    found = [sample for example in GOLD * 10 for sample in samples(*example)]
    actions = {action for _, action in found}
    likelihood, slopes, seen = 0.0, Counter(), set()
    for values, gold in found:
        features = [f"{slot}:{value}" for slot, value in enumerate(values)]
        odds = {a: math.exp(sum(fit.weights.get((a, f), 0) for f in features)) for a in actions}
        total = sum(odds.values())
        likelihood += math.log(odds[gold] / total)
        seen.update((gold, feature) for feature in features)
        slopes.update({(a, f): (a == gold) - odds[a] / total for a in actions for f in features})
    size = sum(map(abs, fit.weights.values()))
    assert (fit.samples, fit.pairs) == (len(found), len(seen))
    assert set(fit.weights) <= seen
    assert fit.objective == pytest.approx((likelihood - penalty * size) / len(found), abs=1e-5)
    assert max(abs(slopes[pair]) for pair in seen) == pytest.approx(penalty, rel=0.05)


def test_iterations_are_limited_and_reported():
    calls = []
    train_megrasp(GOLD * 10, iterations=3, progress=lambda *call: calls.append(call))
    assert calls == [(1, 3), (2, 3), (3, 3)]


def test_a_model_with_no_weight_left_can_still_be_used():
    fit = train_megrasp(GOLD, penalty=1000)
    assert "R:DET" in fit.dropped_actions
    assert Megrasp(fit.weights).parse([("n|a",)]) == [Tree((0,), ("NONE",))]


def test_trees_that_do_not_fit_their_items_are_no_gold():
    with pytest.raises(ClanmorError, match="no usable gold"):
        train_megrasp([(("n|a", "."), Tree((0,), ("ROOT",))), (("n|a",), Tree((2,), ("ROOT",)))])


def test_mandarin_is_learnt_as_well_as_by_clan(shared, run, tmp_path):
    gold = shared / "data" / "gold" / "zho"
    assert run("megrasp", "-t", gold / "train").status == 0
    for path in (gold / "dev").glob("*.cha"):
        (tmp_path / path.name).write_bytes(path.read_bytes().replace(b"%trn:", b"%mor:"))
    result = run("megrasp", "-e", "*.cha")
    # CLAN, trained alike, has 94.44% without punctuation, which is easier and counts here.
    assert float(result.err.rpartition("Labeled accuracy: ")[2]) > 0.945

import math
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.chat.gra import tree_items
from clanmor.chat.transcript import read
from clanmor.errors import ModelError
from clanmor.parser.megrasp import parser as megrasp
from clanmor.parser.megrasp import scores as megrasp_scores
from clanmor.parser.megrasp import search as megrasp_search
from clanmor.parser.megrasp.parser import Megrasp, load_megrasp
from clanmor.parser.megrasp.tokens import tier_tokens
from clanmor.stages import Tree
from clanmor.training.megrasp.samples import Configuration

ACTIONS = ["L:A", "S", "R:A", "L:B", "R:B"]
ITEMS = ["n|a", "n|b", "v|a", "v|c~n|b", "adj|unseen", "."]


@pytest.mark.parametrize(
    ("body", "tokens"),
    [
        ("re#v|do n|+n|tea+n|cup .", [("re#v", "do"), ("n", "+n|tea+n|cup"), ("punct", ".")]),
        ("00det|a\n\t0n|b~0aux|be", [("det", "a"), ("n", "b"), ("0aux", "be")]),
        ("pro|le$v|voir [= a b] n|x", [("pro", "le"), ("v", "voir"), ("n", "x")]),
        ("n|a [open n|b\n\tn|c", [("n", "a"), ("n", "c")]),
        ("n|run^v|run n|", [("n", "run^v|run"), ("n", "")]),
    ],
)
def test_tokens(body, tokens):
    assert tier_tokens(body) == tokens


def replay(tokens, actions):
    state = Configuration(tokens)
    arcs = {}
    for action in actions:
        if action != "S":
            s2, s1 = (item.index for item in state.stack[-2:])
            head, dependent = (s2, s1) if action[0] == "L" else (s1, s2)
            arcs[dependent] = head, action[2:]
        state.move(action)
    return state, [arcs.get(number, (0, "NONE")) for number in range(1, len(tokens) + 1)]


def plain_search(weights, items, beam):
    """One state at a time, with the trainer's features."""
    tokens = tier_tokens(" ".join(items))
    agenda = [(1.0, ())]
    while agenda:
        (chance, path), *agenda = sorted(agenda, key=lambda entry: -entry[0])[: beam + 2]
        state, arcs = replay(tokens, path)
        if len(state.stack) == 1 and not state.can_shift:
            break
        features = [f"{slot}:{value}" for slot, value in enumerate(state.values())]
        scores = [sum(weights.get((action, f), 0) for f in features) for action in ACTIONS]
        odds = [math.exp(score - max(scores)) for score in scores]
        for action, own in zip(ACTIONS, odds, strict=True):
            allowed = state.can_shift if action == "S" else len(state.stack) > 1
            if allowed and own / sum(odds) >= 0.0001:
                agenda.append((chance * (own / sum(odds)), (*path, action)))
    return Tree(*zip(*arcs, strict=True))


def random_model(chance, spread):
    values = ["n", "v", "punct", "a", "b", "LW", "RW", "RightWall", "O", *ACTIONS, "-1", *"012347"]
    features = [f"{slot}:{value}" for slot in range(20) for value in values]
    return {
        (action, feature): float(np.float32(chance.gauss(0, spread)))
        for feature in features
        for action in ACTIONS
    }


@pytest.mark.parametrize(("spread", "beam"), [(0.3, 5), (0.5, 0), (1, 2), (2, 5), (40, 5)])
def test_the_batched_search_agrees_with_a_plain_one(monkeypatch, spread, beam):
    monkeypatch.setattr(megrasp_search, "_LANES", 4)
    monkeypatch.setattr(megrasp, "_BLOCK_SIZE", 400)
    monkeypatch.setattr(megrasp_scores, "_MAX_PAIRED_SCORES", 1_000_000 * beam)
    chance = random.Random(spread)
    weights = random_model(chance, spread)
    batch = [tuple(chance.choices(ITEMS, k=chance.randint(1, 8))) for _ in range(25)]
    assert Megrasp(weights, beam).parse(batch) == [plain_search(weights, i, beam) for i in batch]


def test_of_equally_likely_moves_the_models_first_wins():
    for first, second in ("AB", "BA"):
        weights = {("S", "9:-1"): 5.0, (f"L:{first}", "9:LW"): 5.0, (f"L:{second}", "9:LW"): 5.0}
        assert Megrasp(weights).parse([("co|hi",)]) == [Tree((0,), (first,))]


def test_degenerate_input():
    parser = Megrasp({("S", "9:-1"): 5.0, ("L:A", "9:LW"): 5.0})
    assert parser.parse([]) == []
    assert parser.parse([(), ("[=", "code]")]) == [Tree((), ())] * 2
    assert Megrasp({("L:A", "5:n"): 1.0}).parse([("n|a",)]) == [Tree((0,), ("NONE",))]


def test_a_search_that_runs_out_of_patience_ends(monkeypatch):
    parser = Megrasp({("S", "5:v"): 0.1, ("L:A", "5:v"): 0.1}, beam=0)
    assert "NONE" not in parser.parse([("n|a",) * 100])[0].labels
    monkeypatch.setattr(megrasp_search, "_PATIENCE", 1)
    assert "NONE" in parser.parse([("n|a",) * 100])[0].labels


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("S 5:n 1.0", "tabs"),
        ("X:A\t5:n\t1.0", "action"),
        ("S\t20:n\t1.0", "slot"),
        ("S\t5:n\t1,5", "weight"),
        ("S\t5:n\tnan", "weight"),
        ("S\t5:v\t2.0", "second, different weight"),
    ],
)
def test_a_broken_model_is_refused_with_its_line(tmp_path, line, cause):
    path = tmp_path / "megrasp.mod"
    path.write_bytes(f"S\t5:v\t1.0\r\nS\t5:v\t1.0\r\n{line}\r\n".encode())
    with pytest.raises(ModelError, match=rf"megrasp\.mod:3: .*{cause}"):
        load_megrasp(path)


FRAGMENTS = [
    b"S\t",
    b"L:A\t",
    b"5:n\t",
    b"2:9\t",
    b"19:X\t",
    b"1e5\n",
    b"-3\n",
    b"\n",
    b"\xff",
    b"\0",
]


def test_a_damaged_model_parses_or_is_refused(tmp_path):
    outcomes = set()

    @given(
        st.lists(
            st.sampled_from([*FRAGMENTS, *[b"S\t5:n\t9e5\n", b"R:A\t4:\t2\n"] * 8]), max_size=6
        )
    )
    def check(fragments):
        (tmp_path / "damaged.mod").write_bytes(b"".join(fragments))
        try:
            parser = load_megrasp(tmp_path / "damaged.mod")
        except ModelError:
            outcomes.add("refused")
            return
        [tree] = parser.parse([("n|a", "n|", ".")])
        assert len(tree.heads) == len(tree.labels) == 3
        outcomes.add("parsed")

    check()
    assert outcomes == {"refused", "parsed"}


def cut_short(model, share, folder):
    lines = model.read_bytes().splitlines(keepends=True)
    (folder / "cut.mod").write_bytes(b"".join(lines[: int(len(lines) * share)]))
    return folder / "cut.mod"


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9, 0.999])
def test_our_model_cut_at_a_line_end_is_named_as_damaged(trained_min, share, tmp_path):
    with pytest.raises(ModelError, match=r"cut\.mod: .*damaged"):
        load_megrasp(cut_short(trained_min / "megrasp.mod", share, tmp_path))


@pytest.mark.parametrize("language", ["eng", "spa", "zho"])
@pytest.mark.parametrize("share", [0.1, 0.3, 0.5, 0.7, 0.9])
def test_clans_model_cut_at_a_line_end_is_named_as_damaged(shared, language, share, tmp_path):
    model = shared / "data" / "grammars" / language / "megrasp.mod"
    with pytest.raises(ModelError, match="damaged"):
        load_megrasp(cut_short(model, share, tmp_path))


@pytest.mark.parametrize("language", ["eng", "spa", "zho"])
def test_real_tiers_get_clans_trees(shared, language):
    parser = load_megrasp(shared / "data" / "grammars" / language / "megrasp.mod")
    paths = (shared / "data" / "reference" / language).glob("*.cha")
    parsed = [u for path in paths for u in read(path).utterances if u.items("%gra")]
    trees = parser.parse([utterance.items("%mor") for utterance in parsed])
    assert len(trees) > 1000
    assert [tuple(tree_items(tree)) for tree in trees] == [u.items("%gra") for u in parsed]

import itertools
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clanmor.chat.gra import chunk_count, tree_items
from clanmor.chat.item import chunks
from clanmor.errors import ClanmorError, ModelError
from clanmor.parser.native import labels
from clanmor.parser.native import parser as native
from clanmor.parser.native.parser import FORMAT, load_native_parser
from clanmor.parser.native.projectivity import deprojectivise
from clanmor.stages import Tree
from clanmor.storage.modelfile import save_model
from clanmor.training.parser.gold import ParserExample, oracle
from clanmor.training.parser.tagset import learn_tagset
from clanmor.training.parser.trainer import UNKNOWN_HEAD, UNKNOWN_LABEL, train_parser

PATTERNS = {
    "det|the N V .": "2|DET 3|SUBJ 0|ROOT 3|PUNCT",
    "pro|we V det|a N .": "2|SUBJ 0|ROOT 4|DET 2|OBJ 2|PUNCT",
    "pro|we V N prep|in det|the N .": "2|SUBJ 0|ROOT 2|OBJ 2|JCT 6|DET 4|POBJ 2|PUNCT",
    "pro|we V N prep|of det|the N .": "2|SUBJ 0|ROOT 2|OBJ 3|NJCT 6|DET 4|POBJ 2|PUNCT",
    "det|a N .": "2|DET 0|INCROOT 2|PUNCT",
    "co|oh beg|beg pro|it~mod|will V !": "0|BEG 1|BEGP 5|SUBJ 5|AUX 0|ROOT 5|PUNCT",
    "V N cm|cm N .": "0|ROOT 1|OBJ 2|LP 2|ENUM 1|PUNCT",
    "pro:int|what pro|we v|want inf|to V ?": "5|OBJ 3|SUBJ 0|ROOT 5|INF 3|COMP 3|PUNCT",
}
NOUNS = ["n|dog", "n|cup-PL", "n|hat", "n|+n|tea+n|pot", "n|foot&PL"]
VERBS = ["v|see", "v|push-PAST", "v|eat&PAST", "re#v|fill"]
MARKS = ["cm|cm", "beg|beg", "end|end", "bq|bq", "punct|;"]
ODD_ITEMS = ["?|zorp", "zz:y|x", "n|a^v|a~n|b", "n|x~cm|cm", "$n|x", "|", "n|", "pro|le$v|voir=see"]


choose = random.Random(0).choice


def example(pattern, nouns=NOUNS, verbs=VERBS):
    slots = {"N": nouns, "V": verbs}
    items = tuple(choose(slots.get(item, [item])) for item in pattern.split())
    heads, names = zip(*(arc.split("|") for arc in PATTERNS[pattern].split()), strict=True)
    return items, Tree(tuple(map(int, heads)), names)


GOLD = [example(pattern) for pattern in PATTERNS for _ in range(20)]
UNSEEN = [example(pattern, ["n|otter"], ["v|tickle"]) for pattern in PATTERNS]
ITEMS = sorted({item for items, _ in GOLD for item in items} | {*MARKS, *ODD_ITEMS, "+..."})
tiers = st.lists(st.sampled_from(ITEMS) | st.text("ab|~$^#-&=+", max_size=6), max_size=14).map(
    tuple
)


@pytest.fixture(scope="module")
def parser():
    return train_parser(GOLD, epochs=4)


@pytest.fixture(scope="module")
def model_path(parser, tmp_path_factory):
    path = tmp_path_factory.mktemp("parser") / "parser.npz"
    parser.save(path)
    return path


def reaches_wall(heads, node):
    for _ in heads:
        node = heads[node - 1]
        if node == 0:
            return True
    return False


def assert_well_formed(items, tree):
    owners = [item for item in items for _ in chunks(item)]
    assert len(tree.heads) == len(tree.labels) == len(owners)
    roots = [head for head, label in zip(*tree, strict=True) if label.endswith("ROOT")]
    assert roots == [0] * bool(items)
    assert all(reaches_wall(tree.heads, node) for node in range(1, len(owners) + 1))
    for item, label in zip(owners, tree.labels, strict=True):
        assert label
        assert "|" not in label
        if "|" not in item:
            assert label == "PUNCT" or (label.endswith("ROOT") and "|" not in "".join(items))
        elif item not in MARKS:
            assert label != "PUNCT"


@pytest.mark.parametrize(("items", "tree"), UNSEEN, ids=PATTERNS)
def test_patterns_carry_over_to_new_words(parser, items, tree):
    assert parser.parse([items]) == [tree]


@pytest.mark.parametrize(
    ("mor", "gra"),
    [
        ("det|a n|hat", "1|2|DET 2|0|INCROOT"),
        ("det|a ! n|hat .", "1|3|DET 2|3|PUNCT 3|0|INCROOT 4|3|PUNCT"),
        ("bq|bq det|a n|hat eq|eq .", "1|3|BEGP 2|3|DET 3|0|INCROOT 4|3|BEGP 5|3|PUNCT"),
        ("! bq|bq .", "1|2|PUNCT 2|0|INCROOT 3|2|PUNCT"),
        (".", "1|0|INCROOT"),
        ("", ""),
    ],
)
def test_what_is_not_searched_hangs_on_the_root(parser, mor, gra):
    [tree] = parser.parse([tuple(mor.split())])
    assert " ".join(tree_items(tree)) == gra.replace("BEGP", parser.mark_label)


@given(st.lists(tiers, max_size=8))
def test_any_tier_gets_a_sound_tree_whatever_its_batch(parser, batch):
    trees = parser.parse(batch)
    for items, tree in zip(batch, trees, strict=True):
        assert_well_formed(items, tree)
        assert parser.parse([items]) == [tree]


def test_blocks_keep_the_order_of_the_batch(parser, monkeypatch):
    batch = [items for items, _ in GOLD[::7]]
    whole = parser.parse(batch)
    monkeypatch.setattr(native, "_BLOCK_ITEMS", 12)
    assert parser.parse(batch) == whole


@pytest.mark.parametrize("greatest", [1, 127], ids=["many ties", "wide weights"])
def test_the_shortlist_changes_no_label(parser, monkeypatch, greatest):
    chance = np.random.default_rng(0)
    old, count = parser.labeller, 60
    shape = (len(old.slots), count)
    weights = chance.integers(-greatest, greatest + 1, shape, np.int8)
    weights *= chance.random(shape) < np.geomspace(0.3, 0.03, count)
    labeller = labels.Labeller(old.templates, old.slots, weights, chance.random((4, count)) < 0.7)
    tokens = parser.tagset.encode([items for items, _ in GOLD])
    heads = parser._heads(tokens, parser.head_scorer.hints(tokens))
    in_full, _ = labeller.label(tokens, heads)
    monkeypatch.setattr(labeller, "_next_shortlist", 0)
    monkeypatch.setattr(labels, "_COMMON_LABELS", 5)
    assert labeller.label(tokens, heads)[0].tolist() == in_full.tolist()
    is_common = np.isin(in_full, labeller._shortlist.numbers)
    assert 0 < is_common.mean() < 1


def test_a_tier_of_two_thousand_words(parser):
    items = tuple(random.Random(1).choices(ITEMS, k=2000))
    tree, short = parser.parse([items, UNSEEN[0][0]])
    assert_well_formed(items, tree)
    assert short == UNSEEN[0][1]


def test_a_lifted_arc_goes_to_the_last_of_a_chain():
    lifted = Tree((2, 0, 2, 3), ("OBJ|COMP", "ROOT", "COMP", "COMP"))
    assert deprojectivise(lifted) == Tree((4, 0, 2, 3), ("OBJ", "ROOT", "COMP", "COMP"))


def test_a_lifted_arc_with_nowhere_to_go_stays():
    assert deprojectivise(Tree((2, 0), ("OBJ|COMP", "ROOT"))) == Tree((2, 0), ("OBJ", "ROOT"))


@st.composite
def head_lists(draw):
    """The heads of any tree, crossing arcs and several arcs to the wall included."""
    order = [0, *draw(st.permutations(range(1, draw(st.integers(2, 10)))))]
    heads = {node: draw(st.sampled_from(order[:i])) for i, node in enumerate(order) if i}
    return [heads[node] for node in sorted(heads)]


@given(head_lists(), st.data())
def test_lowering_makes_no_cycle(heads, data):
    choices = st.sampled_from(["A", "B", "A|A", "A|B"])
    labels = tuple(data.draw(choices) if head else "ROOT" for head in heads)
    lowered = deprojectivise(Tree(tuple(heads), labels)).heads
    assert all(reaches_wall(lowered, node) for node in range(1, len(heads) + 1))


def crosses(heads):
    spans = [sorted(arc) for arc in enumerate(heads, 1)]
    return any(a < c < b < d for (a, b), (c, d) in itertools.permutations(spans, 2))


@given(head_lists())
def test_the_oracle_changes_only_trees_with_crossing_arcs(heads):
    (_, *lifted), moves = oracle([0, *heads])
    assert not crosses(lifted)
    assert (lifted != heads) == crosses(heads)
    assert len(moves) == 2 * len(heads) - 1


def test_verbs_and_groups_are_learnt_under_any_names():
    def renamed(item):
        return "noun2|" + item[2:] if item == "n|dog" else item.replace("v|", "doing|")

    tagset = learn_tagset([ParserExample(tuple(map(renamed, items)), tree) for items, tree in GOLD])
    assert tagset.verbs == ["doing"]
    assert tagset.groups["noun2"] == tagset.groups["n"] != tagset.groups["det"]


def test_a_seed_gives_one_model(model_path, tmp_path):
    reports = []
    again = train_parser(GOLD, epochs=4, progress=lambda *report: reports.append(report))
    again.save(tmp_path / "again.npz")
    assert (tmp_path / "again.npz").read_bytes() == model_path.read_bytes()
    assert reports == [(done, len(reports)) for done in range(1, len(reports) + 1)]


def test_trees_with_gaps_add_up_to_whole_ones():
    forget = random.Random(2).random
    partial = []
    for items, tree in GOLD:
        heads = tuple(UNKNOWN_HEAD if forget() < 0.2 else head for head in tree.heads)
        known = [head != UNKNOWN_HEAD and forget() > 0.1 for head in heads]
        labels = [x if k else UNKNOWN_LABEL for x, k in zip(tree.labels, known, strict=True)]
        partial.append((items, Tree(heads, tuple(labels))))
    trained = train_parser(partial, epochs=4)
    assert trained.parse([items for items, _ in UNSEEN]) == [tree for _, tree in UNSEEN]


@pytest.mark.parametrize("heavier", [0, 1])
def test_the_heavier_of_two_examples_wins(heavier):
    trees = [Tree((2, 0), ("MOD", "INCROOT")), Tree((0, 1), ("ROOT", "APP"))]
    tiers = list(itertools.permutations(NOUNS, 2))
    gold = [(items, trees[i], 1 if i == heavier else 0.1) for items in tiers for i in (0, 1)]
    assert train_parser(gold, epochs=3).parse(tiers[:1]) == [trees[heavier]]


@pytest.mark.parametrize(
    "tree",
    [
        Tree((0,), ("ROOT",)),
        Tree((0, 0, 1), ("ROOT", "ROOT", "PUNCT")),
        Tree((2, 1, 0), ("DET", "MOD", "ROOT")),
        Tree((9, 0, 2), ("DET", "ROOT", "PUNCT")),
        Tree((2, 0, 2), ("DET", "SUBJ", "PUNCT")),
        Tree((2, 0, 2), ("", "", "")),
    ],
)
def test_gold_that_teaches_nothing_is_refused(tree):
    with pytest.raises(ClanmorError, match="no usable tree"):
        train_parser([(("det|a", "n|hat", "."), tree)])


@st.composite
def odd_examples(draw):
    heads = draw(head_lists())
    plain = [item for item in ITEMS if chunk_count([item]) == 1]
    items = tuple(draw(st.sampled_from(plain)) for _ in heads)
    labels = [draw(st.sampled_from(["A", "B", "PUNCT", UNKNOWN_LABEL])) for _ in heads]
    labels[heads.index(0)] = "ROOT"
    heads = [draw(st.sampled_from([head, head, UNKNOWN_HEAD])) if head else 0 for head in heads]
    return items, Tree(tuple(heads), tuple(labels))


@settings(max_examples=12)
@given(st.lists(odd_examples(), max_size=5), st.lists(tiers, max_size=5))
def test_any_gold_gives_a_model_with_sound_trees(tmp_path_factory, gold, batch):
    path = tmp_path_factory.getbasetemp() / "odd-parser.npz"
    train_parser([*gold, (("n|a",), Tree((0,), ("ROOT",)))], epochs=1).save(path)
    batch = [*batch, *(items for items, _ in gold)]
    for items, tree in zip(batch, load_native_parser(path).parse(batch), strict=True):
        assert_well_formed(items, tree)


def test_a_saved_model_parses_alike(parser, model_path):
    batch = [tuple(random.Random(n).choices(ITEMS, k=n)) for n in range(20)]
    assert load_native_parser(model_path).parse(batch) == parser.parse(batch)


def contents_of(path):
    with np.load(path) as arrays:
        return {name: arrays[name] for name in arrays if not name.startswith("clanmor_")}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("move_templates", ["s9.tag"]),
        ("move_templates", ["s0+7.tag"]),
        ("guide_templates", []),
        ("label_templates", [""]),
        ("move_weights", np.zeros((300, 3), np.int8)),
        ("beam_width", 0),
        ("mark_label", ["ROOT"]),
        ("mark_label", ["A B"]),
        ("label_weights", np.zeros(1, np.int8)),
        ("tag_groups", np.zeros(1, np.int32)),
    ],
)
def test_a_damaged_model_is_refused(model_path, tmp_path, name, value):
    save_model(tmp_path / "bad.npz", "parser", FORMAT, {**contents_of(model_path), name: value})
    with pytest.raises(ModelError, match="damaged"):
        load_native_parser(tmp_path / "bad.npz")


@given(st.data())
def test_a_model_with_changed_numbers_is_refused_or_sound(model_path, data):
    contents = contents_of(model_path)
    name = data.draw(st.sampled_from(sorted(contents)))
    raw = bytearray(contents[name].tobytes())
    for _ in range(3):
        raw[data.draw(st.integers(0, len(raw) - 1))] = data.draw(st.integers(0, 255))
    contents[name] = np.frombuffer(raw, contents[name].dtype).reshape(contents[name].shape)
    path = model_path.with_name("changed.npz")
    save_model(path, "parser", FORMAT, contents)
    try:
        changed = load_native_parser(path)
    except ModelError:
        return
    batch = [items for items, _ in UNSEEN]
    for items, tree in zip(batch, changed.parse(batch), strict=True):
        assert_well_formed(items, tree)

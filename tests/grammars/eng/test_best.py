"""The bundled encoder. None of the sentences in MISTAKEN was in its training."""

import shutil

import pytest

from clanmor.grammar.catalog import bundled_folder
from clanmor.grammar.folder import GrammarFolder
from clanmor.parser.native.parser import NativeParser
from clanmor.pipeline.chain import Chain, Options
from clanmor.stages import Tree
from recipes.english.gold import MISTAKEN

ENGLISH = bundled_folder() / "eng"
# A chunk of the right analysis, with its head and label where those were wrong.
CLASSIC = {
    "you have a go .": "n|go 2 OBJ",
    "ta , Mummy .": "co|ta",
    "I took a selfie .": "n|selfie 2 OBJ",
    "throw it in the trash can .": "n|can 3 POBJ",
    "baby sleep .": "v|sleep 0 ROOT",
    "I'm a tell him .": "mod|a",
    "go check whether the rice is ready .": "v|check 0 ROOT",
    "neither the pink one nor the blue one fits well .": "v|fit-3S 0 ROOT",
}
UD = {
    "he's got a kite .": "aux|have",
    "he'd gone .": "aux|have",
    "the dog and the bunny are on a picnic .": "noun|picnic 0 ROOT",
    "Adam go ahead and tell me .": "propn|Adam 2 VOCATIVE",
    "he gets really mad .": "verb|get-Fin-Ind-Pres-S3 0 ROOT",
}


@pytest.fixture(scope="module")
def chains():
    pytest.importorskip("onnxruntime")
    folder = GrammarFolder(ENGLISH)
    return {
        (ud, best): Chain(folder, Options(ud=ud, best=best))
        for ud in (False, True)
        for best in (False, True)
    }


# The children's treebank often has a name as a bare verb's subject, and the default follows it.
BEYOND_THE_DEFAULT = {"Adam go ahead and tell me ."}


@pytest.mark.parametrize(
    ("text", "best"),
    [(text, True) for text in MISTAKEN]
    + [(text, False) for text in MISTAKEN if text not in BEYOND_THE_DEFAULT],
)
def test_kinds_of_error_that_earlier_models_made(chains, text, best):
    ((items, tree),) = chains[text in UD, best].run([tuple(text.split())])
    found = zip(" ".join(items).replace("~", " ").split(), *tree, strict=True)
    nodes = [f"{chunk} {head} {label}" for chunk, head, label in found]
    assert any(node.startswith((CLASSIC | UD)[text]) for node in nodes), nodes


def test_no_result_depends_on_the_batch(chains):
    tagger = chains[False, True].tagger
    texts = [*MISTAKEN, *(text.replace(" .", " ?") for text in MISTAKEN)]
    batch = [chains[False, True].lexicon.sentence(tuple(text.split())) for text in texts]
    together = tagger.probabilities(batch)
    assert together != chains[False, False].tagger.probabilities(batch)
    assert together == [tagger.probabilities([sentence])[0] for sentence in batch]


@pytest.mark.parametrize(("label", "is_sure"), [("COORD", True), ("SUBJ", False)])
def test_a_tree_with_two_subjects_is_never_spared(chains, monkeypatch, label, is_sure):
    tree = Tree((4, 1, 4, 0), ("SUBJ", "CONJ", label, "ROOT"))
    monkeypatch.setattr(NativeParser, "parse_with_doubts", lambda *_: [(tree, 0.0)])
    items = ("n|a", "coord|and", f"n|{label}", "v|go")
    assert chains[False, True].parser.is_sure([items]) == [is_sure]


def test_the_jobs_make_no_difference(chains, run, tmp_path):
    (tmp_path / "in").mkdir()
    for name in "ab":
        shutil.copy(ENGLISH / "sample.cha", tmp_path / "in" / f"{name}.cha")
    for jobs in "12":
        assert run("tag", "in", "--best", "--out", jobs, "--jobs", jobs).status == 0
    one, two = ((tmp_path / jobs / "b.cha").read_text("utf-8") for jobs in "12")
    assert "%gra:" in one and one == two


def test_it_beats_the_default_on_unseen_adults(chains, shared):
    from clanmor.gold.reader import read_gold

    gold = read_gold([shared / "data" / "gold" / "eng" / "dev"]).utterances
    gold = [utterance for utterance in gold if utterance.words and utterance.tree][::3]

    def wrong_heads(best):
        found = chains[False, best].run([utterance.words for utterance in gold])
        trees = ((u.tree.heads, a.tree.heads) for u, a in zip(gold, found, strict=True))
        return sum(a != b for pair in trees for a, b in zip(*pair, strict=False))

    assert wrong_heads(best=True) < 0.95 * wrong_heads(best=False)


def test_the_model_is_small_enough_to_ship():
    assert (ENGLISH / "encoder.npz").stat().st_size < 35_000_000

import json
import shutil
import tarfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.gold.reader import read_gold

MAPPING = """
[inflections]
PL 3S
[readings]
n|*-PL => noun|*-Plur
n*|* => noun|*
v|* => verb|*
pro|* => pron|*
cop|*,aux|* => aux|*
det|* => det|*
cm|* => cm|cm
[features]
noun|* is=OBJ => Acc
"""
SENTENCES = [
    "We we PRON 2 nsubj; walk walk VERB 0 root; . . PUNCT 2 punct",
    "I I PRON 2 nsubj; want want VERB 0 root; a a DET 4 det; walk walk NOUN 2 obj",
    "Dogs dog NOUN 2 nsubj; drink drink VERB 0 root; , , PUNCT 2 punct; ! ! PUNCT 2 punct",
    '" " PUNCT 3 punct; we we PRON 3 nsubj; see see VERB 0 root; it it PRON 3 obj:x',
]


def treebank(sentences=SENTENCES):
    blocks = []
    for sentence in sentences:
        rows = (row.split() for row in sentence.split("; "))
        lines = [
            f"{n}\t{a}\t{b}\t{c}\t_\t_\t{d}\t{e}\t_\t_" for n, (a, b, c, d, e) in enumerate(rows, 1)
        ]
        blocks.append("# text\n" + "\n".join(lines) + "\n")
    return "\n".join(blocks)


@pytest.fixture
def mapped(min_grammar, tmp_path):
    folder = shutil.copytree(min_grammar, tmp_path / "mapped")
    (folder / "ud.cut").write_text(MAPPING, "utf-8")
    (tmp_path / "gold.conllu").write_text(treebank(SENTENCES * 5), "utf-8")
    return folder


def test_conllu_is_read_as_a_main_line_would_have_it(tmp_path):
    (tmp_path / "a.conllu").write_text(treebank() + "\n1\tshort row\n", "utf-8")
    gold = read_gold([tmp_path])
    assert [" ".join(u.words) for u in gold.utterances] == [
        "we walk .",
        "I want a walk .",
        "dogs drink , !",
        "we see it .",
    ]
    assert gold.utterances[3].tree == ((2, 0, 2, 2), ("NSUBJ", "ROOT", "OBJ-X", "PUNCT"))
    assert [problem.line for problem in gold.problems] == [24]


def test_conllu_agrees_with_the_chat_form_of_the_treebank(shared, tmp_path):
    with tarfile.open(shared / "data" / "gold" / "ud" / "conllu.tar.xz") as archive:
        name = next(name for name in archive.getnames() if name.endswith("train/lily.conllu"))
        (tmp_path / "a.conllu").write_bytes(archive.extractfile(name).read())
    ours = {(u.words, u.tree) for u in read_gold([tmp_path]).utterances}
    chat = read_gold([shared / "data" / "gold" / "ud" / "train" / "lily.cha"]).utterances
    assert sum((u.words, u.tree) in ours for u in chat) > 0.99 * len(chat)


CELLS = st.sampled_from(["1", "2", "1-2", "1.1", "0", "_", "a", ",", ".", "PUNCT", ""])


@given(st.lists(st.lists(CELLS, min_size=9, max_size=10).map("\t".join) | st.just("")))
def test_any_rows_are_read_aligned_or_reported(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "fuzz.conllu"
    path.write_text("\n".join(rows), "utf-8")
    for utterance in read_gold([path]).utterances:
        assert len(utterance.words) == len(utterance.items)


def test_another_grammar_can_add_the_scheme(run, mapped):
    assert "train --ud" in run("tag", "--ud", "--grammar", mapped, "--text", "dog .").err
    assert run("train", "gold.conllu", "--grammar", mapped, "--out", "new").status == 2
    assert run("train", "--ud", "gold.conllu", "--grammar", mapped, "--out", "new").status == 0
    assert not Path("new/tagger.npz").exists()
    tagged = run("tag", "--ud", "--grammar", "new", "--text", "we want a walk .").out
    assert tagged.splitlines() == [
        "%mor:\tpron|we verb|want det|a noun|walk-Acc .",
        "%gra:\t1|2|NSUBJ 2|0|ROOT 3|4|DET 4|2|OBJ 5|2|PUNCT",
    ]
    scores = json.loads(run("evaluate", "gold.conllu", "--grammar", "new", "--json").out)
    assert (scores["pos"], scores["lemma"], scores["uas"]) == (100, 100, 100)


def test_classic_gold_cannot_train_the_ud_models(run, mapped):
    result = run("train", "--ud", mapped / "gold.cha", "--grammar", mapped, "--out", "new")
    assert (result.status, Path("new").exists()) == (1, False)

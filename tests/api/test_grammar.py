import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor

import pytest

import clanmor


@pytest.fixture(scope="module")
def grammar(trained_min):
    return clanmor.load(trained_min)


def test_every_public_name_exists():
    assert all(getattr(clanmor, name) for name in clanmor.__all__)
    assert not hasattr(clanmor, "Chain")


def test_analyze(grammar):
    assert [str(reading) for reading in grammar.analyze("walks")] == ["v|walk-3S", "n|walk-PL"]
    assert grammar.analyze("ponies")[0].host.suffixes == ("PL",)
    assert grammar.analyze("zorp") == grammar.analyze("") == []


def test_tag(grammar):
    utterance = grammar.tag("it [/] it's big .")
    assert utterance.mor == "pro|it~cop|be&3S adj|big ."
    assert utterance.gra == "1|2|SUBJ 2|0|ROOT 3|2|PRED 4|2|PUNCT"
    assert [
        (word.text, word.analysis.category, word.head, word.relation) for word in utterance
    ] == [
        ("it's", "pro", 2, "SUBJ"),
        ("big", "adj", 2, "PRED"),
        (".", None, 2, "PUNCT"),
    ]
    assert grammar.tag("xxx .").words == ()


def test_tag_without_models():
    word = clanmor.load("min").tag("walk .").words[0]
    assert (len(word.item.readings), word.head) == (2, None)


def test_annotate_and_write(grammar, min_grammar, tmp_path):
    transcript = clanmor.read(min_grammar / "sample.cha")
    grammar.annotate(transcript, speakers=["CHI"]).write(tmp_path / "a.cha")
    written = clanmor.read(tmp_path / "a.cha").utterances
    assert {u.speaker for u in written if u.tier("%gra")} == {"CHI"}
    assert all(u.tier("%gra") for u in grammar.annotate(transcript).utterances)


def test_why_and_generate(grammar):
    assert "cr.cut:" in str(grammar.why("ponys"))
    assert ("ponies", "n|pony-PL") in grammar.generate("pony")


def test_errors_are_of_one_kind():
    with pytest.raises(clanmor.ClanmorError, match="nowhere"):
        clanmor.load("nowhere")
    with pytest.raises(clanmor.ClanmorError, match="no such file"):
        clanmor.read("nowhere.cha")


def test_annotate_reads_a_file_and_leaves_it(grammar, tmp_path):
    path = tmp_path / "a.cha"
    path.write_text("*CHI:\tThe ponies walk .\n", "utf-8")
    for name in (path, str(path)):
        (utterance,) = grammar.annotate(name, fold_capitals=True).utterances
        assert [word.analysis.stem for word in utterance.words] == ["the", "pony", "walk", "."]
    assert "%mor" not in path.read_text("utf-8")
    assert grammar.annotate(path).utterances[0].tier("mor").startswith("n:prop|The ")


def test_tag_folds_capitals_on_request(grammar):
    assert grammar.tag("The ponies .", fold_capitals=True).mor == "det|the n|pony-PL ."


def test_a_grammar_goes_to_a_worker_by_reference(trained_min, monkeypatch):
    monkeypatch.chdir(trained_min.parent)
    grammar = clanmor.load(trained_min.name + "/", classic=True)
    monkeypatch.chdir(trained_min)
    assert len(pickle.dumps(grammar)) < 1000
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(grammar.tag, "it's big .").result() == grammar.tag("it's big .")


def test_update_keeps_a_correction(grammar):
    transcript = clanmor.Transcript("*CHI:\twalks .\n%mor:\tadj|walks .\n*CHI:\tponies .\n")
    tiers = [u.tier("mor") for u in grammar.annotate(transcript, update=True).utterances]
    assert tiers == ["adj|walks .", "n|pony-PL ."]


def test_each_language_goes_to_its_grammar(grammar):
    text = "@Languages:\tabc\n*CHI:\tkites .\n*CHI:\t[- eng] kites .\n*CHI:\t[- xyz] kites .\n"
    with pytest.warns(UserWarning, match="xyz"):
        transcript = grammar.annotate(clanmor.Transcript(text), all_languages=True)
    assert [u.tier("mor") for u in transcript.utterances] == ["?|kites .", "n|kite-PL .", None]


def test_tag_reads_a_line_as_the_command_does():
    words = clanmor.load("eng").tag("more juice . 1200_2400")
    assert [word.text for word in words] == ["more", "juice", "."]

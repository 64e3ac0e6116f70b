"""The bundled Spanish models, through the whole chain. No sentence here is in speech.txt."""

import shutil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import clanmor
from clanmor.grammar.catalog import bundled_folder
from tests.judges import ud_errors

GRAMMAR = bundled_folder() / "spa"
# Each chunk's category, head and relation; the terminator is left out.
CONSTRUCTIONS = {
    "la niña come peras verdes .": "det:art/2/DET n/3/SUBJ v/0/ROOT n/3/OBJ adj/4/MOD",
    "ya llega el autobús .": "adv/2/JCT v/0/ROOT det:art/4/DET n/2/SUBJ",
    "me gustan los calcetines .": "pro:obj/2/OBJ2 v/0/ROOT det:art/4/DET n/2/SUBJ",
    "qué busca el pingüino ?": "pro:int/2/OBJ v/0/ROOT det:art/4/DET n/2/SUBJ",
    "dónde está la escoba ?": "pro:int/2/JCT cop/0/ROOT det:art/4/DET n/2/SUBJ",
    "no la he visto .": "adv/4/NEG pro:obj/4/OBJ aux/4/AUX part/0/ROOT",
    "vamos a regar las plantas .": "v/0/ROOT prepart/3/INF inf/1/COMP det:art/5/DET n/3/OBJ",
    "tráemelo .": "imp/0/ROOT pro:clit/1/OBJ2 pro:clit/1/OBJ",
    "la cola del ratón .": "det:art/2/DET n/0/INCROOT prep/2/NJCT det:art/5/DET n/3/POBJ",
    "oye ‡ es un barco .": "co/0/BEG beg/1/BEGP cop/0/ROOT det:art/5/DET n/3/PRED",
}
VOCABULARY = "el la que se no y a de es ha zorpo dámelo al come casa Ana qué , ‡ „ sí más como"
HEADER = "@UTF8\n@Begin\n@Languages:\tspa, eng\n@Participants:\tCHI Target_Child\n"


@pytest.fixture(scope="module")
def spanish():
    return clanmor.load("spa")


def outline(tagged):
    chunks = tagged.mor.replace("~", " ").split()[:-1]
    arcs = [relation.split("|")[1:] for relation in tagged.gra.split()[:-1]]
    pairs = zip(chunks, arcs, strict=True)
    return " ".join("/".join([chunk.partition("|")[0], *arc]) for chunk, arc in pairs)


@pytest.mark.parametrize("text", CONSTRUCTIONS)
def test_constructions(spanish, text):
    assert outline(spanish.tag(text)) == CONSTRUCTIONS[text]


@given(st.lists(st.sampled_from(VOCABULARY.split()), max_size=9))
def test_any_words_get_one_reading_each_and_one_root(spanish, words):
    tagged = spanish.tag(" ".join(["pan", *words, "."]))
    assert "^" not in tagged.mor
    assert tagged.gra.count("ROOT") == 1


def test_inverted_marks_get_no_item(spanish):
    assert spanish.tag("¿quieres pan?").mor == "v|quere-2S&PRES n|pan&m ?"
    assert spanish.tag("¡ qué frío !").mor == spanish.tag("qué frío !").mor


def test_the_sample_is_tagged_with_no_flag_and_its_ud_is_valid(run):
    shutil.copy(GRAMMAR / "sample.cha", "a.cha")
    assert run("mor", "a.cha").status == 0
    assert "?|" not in Path("a.cha").read_text("utf-8")
    assert run("check", "a.cha").status == 0
    shutil.copy(GRAMMAR / "sample.cha", "b.cha")
    assert run("mor", "--ud", "b.cha").status == 0
    conllu = run("export", "b.cha", "--to", "conllu").out
    assert "\tconstruir\tVERB\t" in conllu
    assert ud_errors(conllu, 3, "es") == []


def test_a_bilingual_transcript(run):
    lines = "*CHI:\tquiero agua .\n*CHI:\t[- eng] I want water .\n@End\n"
    Path("a.cha").write_text(HEADER + lines, "utf-8")
    assert run("tag", "--all-languages", "a.cha").status == 0
    text = Path("a.cha").read_text("utf-8")
    assert "%mor:\tv|quere-1S&PRES n|agua&f .\n" in text
    assert "%mor:\tpro:sub|I v|want n|water .\n" in text


def test_an_installed_spa_wins(run, min_grammar, monkeypatch, tmp_path):
    monkeypatch.setenv("CLANMOR_HOME", str(tmp_path / "home"))
    assert run("grammar", "add", str(min_grammar), "--name", "spa").status == 0
    Path("a.cha").write_text(HEADER + "*CHI:\tdog perro .\n@End\n", "utf-8")
    run("mor", "a.cha")
    assert "%mor:\tn|dog ?|perro .\n" in Path("a.cha").read_text("utf-8")

"""Deriving the Spanish lexicon, on a made-up dictionary and text."""

import io
import tarfile

import pytest

from lex.spanish.candidates import adverbs, candidates
from lex.spanish.cues import Cues
from lex.spanish.pruning import Evidence, exclusions, unneeded
from lex.spanish.rla import Rla
from lex.spanish.usage import estimate
from lex.spanish.verbs import is_regularised

FILES = {
    "MPL-1.1": "the licence",
    "afijos": "SFX I Y 1\nSFX I ontar uenta ontar\nSFX A r ción/S ar\nPFX h 0 des [^s]\n",
    "VerbosTransitivos": "# a comment\ncontar/Ih\nmontar/A\nmantener\nlavarse\n",
    "NombresMasculinos": "gato/S\ngatos\n",
    "NombresFemeninos": "cartera/S\n",
    "NombresMasculinosFemeninos": "cartero/GS\nzorro/GS\n",
    "Adjetivos": "gato/GS\ndinosaurio/GS\nlento/GS\n",
    "Adverbios": "lentamente\nmayormente\n",
}


@pytest.fixture(scope="module")
def rla(tmp_path_factory):
    path = tmp_path_factory.mktemp("rla") / "rla.tar"
    with tarfile.open(path, "w") as tar:
        for name, text in FILES.items():
            member = tarfile.TarInfo(f"rla/{name}.txt")
            member.size = len(text.encode())
            tar.addfile(member, io.BytesIO(text.encode()))
    return Rla(path)


def lines(text, times=1):
    return [tuple(line.split()) for line in text.split(";")] * times


def entries(rla, text="", own=()):
    found = candidates(rla, set(own), Cues(lines(text, 5), []))
    return {str(line).replace("\t", " ") for line in found}


def test_flags_become_features_and_entries(rla):
    assert entries(rla) >= {
        "contar {[scat v] [change ue] [block des]}",
        "descontar {[scat v] [change ue]}",
        "montar {[scat v]}",
        "montación {[scat n] [gen f]}",
        "lavar {[scat v]}",
        'mantuv {[scat v] [stem past] [conj ir]} "mantene"',
    }


def test_a_feminine_of_its_own_is_no_inflection_and_a_plural_is_no_entry(rla):
    found = entries(rla)
    assert {"cartero {[scat n] [gen m]}", "zorro {[scat n] [gen both]}"} <= found
    assert not any(line.startswith("gatos") for line in found)


def test_use_settles_the_class(rla):
    found = entries(rla, "el gato . ; un dinosaurio . ; es lento .")
    assert {"dinosaurio {[scat n] [gen m]}", "lento {[scat adj] [gen both]}"} <= found
    assert "gato {[scat adj] [gen both]}" in entries(rla) - found


def test_our_own_words_replace_rlas(rla):
    assert not any(line.startswith("gato ") for line in entries(rla, own=[("gato", "n")]))


def test_only_adverbs_that_no_rule_makes_are_listed(rla):
    assert [line.surface for line in adverbs(rla, {"lento"})] == ["mayormente"]


READINGS = {
    "el": ["det:art|el"],
    "pan": ["n|pan&m"],
    "agua": ["n|agua&f", "v|agua-3S&PRES"],
    "come": ["n|come&m", "v|come-3S&PRES"],
    "comía": ["v|come-13S&PAS"],
    "bebe": ["v|bebe-3S&PRES"],
    "tenía": ["v|tene-13S&PAS"],
    "tenia": ["n|tenia&f"],
}


def test_rare_homographs_give_way():
    text = lines("el pan ; el agua ; no come ; no comía ; no bebe ; no tenía", 20) + lines("tenia")
    evidence = Evidence(estimate(text, lambda word: READINGS.get(word, [])))
    assert unneeded(evidence, Cues(text, []), set()) == {("n", "come")}
    excluded = {use.reading for use in exclusions(evidence, [], set())}
    assert excluded == {"v|agua-3S&PRES", "n|tenia&f"}


@pytest.mark.parametrize(
    ("word", "lemma", "inflection", "change", "childish"),
    [
        ("cabo", "cabe", "-1S&PRES", "", True),
        ("quepo", "cabe", "-1S&PRES", "", False),
        ("sé", "sabe", "-1S&PRES", "", False),
        ("pedo", "pedi", "-1S&PRES", "i", True),
        ("sales", "sali", "-2S&PRES", "", False),
    ],
)
def test_regularised_forms(word, lemma, inflection, change, childish):
    assert is_regularised(word, lemma, inflection, change) == childish

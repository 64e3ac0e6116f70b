"""The bundled Spanish grammar, word by word."""

import re
import shutil
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.mor.loader import load_analyzer
from clanmor.mor.tools.spelling import suggest

GRAMMAR = Path(__file__).resolve().parents[3] / "grammars" / "spa"
REGULAR = re.findall(
    r"^(\w+[^cgzuñleao])([aei])r\t\{\[scat v\]\}$",
    (GRAMMAR / "lex" / "rla-verbs.cut").read_text("utf-8"),
    re.MULTILINE,
)


@pytest.fixture(scope="module")
def spanish():
    return load_analyzer(GRAMMAR)


def test_the_grammar_passes_its_own_tests_and_suits_clan(run, spanish):
    status, out, err = run("grammar", "test", str(GRAMMAR))
    assert (status, list(spanish.warnings)) == (0, []), out + err
    assert not re.search(r"[1-9]\d* (problem|warning)", out + err)


@given(st.sampled_from(REGULAR))
def test_any_regular_verb_takes_endings_and_clitics(spanish, verb):
    root, vowel = verb
    stressed = unicodedata.normalize("NFC", vowel + "\u0301")
    assert f"v|{root}{vowel}-1P&COND" in spanish.readings(f"{root}{vowel}ríamos")
    both = f"inf|{root}{vowel}-INF~pro:clit|3S&REFL~pro:clit|OBJ&m"
    assert both in spanish.readings(f"{root}{stressed}rselo")
    assert both not in spanish.readings(f"{root}{vowel}rselo")


def test_a_users_entries_are_inflected(tmp_path):
    small = shutil.ignore_patterns("rla-*", "*.npz")
    folder = shutil.copytree(GRAMMAR, tmp_path / "spa", ignore=small)
    extra = folder / "lex" / "mine.cut"
    extra.write_text("zorcar {[scat v] [change ue]}\nblúpago {[scat n] [gen m]}\n", "utf-8")
    analyzer = load_analyzer(folder)
    assert analyzer.item("zuérquelo") == "imp|zorca-3S&IMP~pro:clit|OBJ&m"
    assert analyzer.item("blupaguitos") == "n|blúpago&m-DIM-PL"


@pytest.mark.parametrize("word", ["también", "había", "día", "cuéntame", "comérselo", "película"])
def test_a_word_without_its_accent_is_unknown_and_gets_it_as_a_hint(spanish, word):
    plain = unicodedata.normalize("NFD", word).replace("\u0301", "")
    assert spanish.readings(plain) == []
    assert suggest(spanish, plain)[0] == word


def test_the_model_verbs(shared):
    from benchmarks.spanish import verb_forms

    right, total = verb_forms()
    assert total > 2500
    assert right >= 0.99 * total


def test_files_derived_from_rla_carry_its_notice():
    derived = [*GRAMMAR.glob("lex/rla-*.cut"), GRAMMAR / "ex.cut"]
    notice = (GRAMMAR / "NOTICE.txt").read_text("utf-8")
    assert len(derived) == 4
    for path in derived:
        assert "Public License Version 1.1" in path.read_text("utf-8")[:400]
        assert path.name in notice
    assert "MOZILLA PUBLIC LICENSE" in (GRAMMAR / "MPL-1.1.txt").read_text("utf-8")

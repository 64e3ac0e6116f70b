"""`grammar test`: files that do not load, and what CLAN could not cope with."""

import os
import shutil
from pathlib import Path

import pytest

from clanmor.grammar import catalog
from clanmor.grammar.folder import MODEL_KINDS, TAGGER_FILES, GrammarFolder
from clanmor.mor.loader import load_analyzer
from clanmor.mor.tools.clan_limits import beyond_clans_limits
from clanmor.tagger.post.clitic_groups import garbled_words
from clanmor.tagger.post.database import load_database, save_database

MODELS = [name for names in MODEL_KINDS.values() for name in names]


@pytest.fixture
def mine(run, trained_min):
    return shutil.copytree(trained_min, Path("mine"))


def prepend(path, text):
    path.write_text(text + path.read_text("utf-8").removeprefix("@UTF8\n"), "utf-8")


@pytest.mark.parametrize("name", [*MODELS, "ud.cut", "adorn.cut", "prepost.cut", "postmortem.cut"])
def test_any_file_that_does_not_load_fails_the_test(run, mine, name):
    (mine / "ud.cut").write_text("[readings]\nn|* => noun|*\n", "utf-8")
    (mine / name).write_bytes(b"neither a rule nor a model\n")
    result = run("grammar", "test", mine)
    assert result.status == 1
    assert result.out.startswith(f"{mine / name}:")
    assert result.out.endswith("1 damaged file.\n")


def test_broken_rules_are_listed_with_broken_models(run, mine):
    (mine / "cr.cut").write_bytes(b"RULENAME: r\nCTYPE: \xe9\n")
    (mine / "post.db").write_bytes(b"WX")
    *errors, summary = run("grammar", "test", mine).out.splitlines()
    assert [Path(error.partition(":")[0]).name for error in errors] == [*["cr.cut"] * 2, "post.db"]
    assert "not valid UTF-8" in errors[1]
    assert summary == "mine: 2 damaged files."


def test_a_classic_model_behind_a_native_one_is_tried_too(run, mine):
    for name in ("tagger.npz", "post.db"):
        (mine / name).write_bytes(b"PK")
    assert "2 damaged files" in run("grammar", "test", mine).out


@pytest.mark.parametrize(("variables", "overflows"), [("ABCD", False), ("ABCDE", True)])
def test_a_pattern_that_overflows_clans_matcher(run, mine, variables, overflows):
    declarations = "".join(f"{name} = .*\n" for name in variables)
    pattern = "_".join(f"${name}" for name in variables)
    prepend(mine / "ar.cut", f"{declarations}RULENAME: r\nLEX-ENTRY:\nLEXSURF = {pattern}\nALLO:\n")
    (mine / "lex/more.cut").write_text("as_a_matter_of_fact {[scat co]}\n", "utf-8")
    result = run("grammar", "test", mine)
    assert result.status == 0
    assert ('overflows CLAN\'s matcher on "as_a_matter_of_fact"' in result.out) == overflows
    assert ("1 problem for CLAN" in result.out) == overflows


def test_a_c_rule_can_overflow_it_too(run, mine):
    prepend(mine / "cr.cut", "RULENAME: r\nCTYPE: START\nif\nNEXTSURF = $X$X$X$Xq\nthen\n")
    assert 'cr.cut:4: "NEXTSURF = $X$X$X$Xq" overflows' in run("grammar", "test", mine).out


@pytest.mark.parametrize(
    ("features", "garbled"),
    [(["have", "to"], "hafta"), (["IT", "be", "3S"], "it's"), (["have", "it", "be"], None)],
)
def test_a_database_that_garbles_clitic_groups(run, mine, features, garbled):
    (mine / "lex/more.cut").write_text('hafta {[scat mod]} "have~inf|to"\n', "utf-8")
    database = load_database(mine / "post.db")
    database.features = features
    save_database(database, mine / "post.db")
    out = run("grammar", "test", mine).out
    assert f"garbles 1 word with clitics ({garbled})" in out if garbled else "CLAN" not in out


def test_a_grammar_that_clan_loads_draws_no_such_warning(shared):
    folder = shared / "data/grammars/fra"
    analyzer = load_analyzer(folder)
    assert beyond_clans_limits(analyzer) == []
    assert garbled_words(analyzer, load_database(folder / "post.db").features) == {}


def test_the_times_of_bundled_models_mean_nothing(run, mine, monkeypatch):
    def notices(path):
        return GrammarFolder(path).passed_over(TAGGER_FILES, classic=False)

    (mine / "tagger.npz").touch()
    os.utime(mine / "tagger.npz", (0, 0))
    assert "is newer" in notices(mine)[0].cause
    monkeypatch.setattr(catalog, "bundled_folder", Path.cwd)
    assert run("grammar", "new", "sub/copy", "--from", "mine").status == 0
    assert notices(mine) == notices(Path("sub/copy")) == []


def test_no_advice_leads_into_the_package(run, mine):
    shutil.copy(mine / "post.db", ".")
    bundled = catalog.bundled_folder() / "min"
    for folder, advice in ((bundled, "grammar new my-min --from min"), (mine, "copy it to mine")):
        notice = GrammarFolder(folder, working_folder=Path()).load_stages()[0]
        assert advice in notice.remedy
        assert str(bundled) not in notice.remedy

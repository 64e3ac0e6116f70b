"""Whatever CLAN loads is loaded, with CLAN's meaning."""

import re
from pathlib import Path

import pytest

from clanmor.errors import GrammarError
from clanmor.grammar.folder import GrammarFolder
from clanmor.mor.loader import load_analyzer
from clanmor.mor.tools.generate import generate

CASES = sorted(p for p in (Path(__file__).parents[2] / "cases/rule-files").iterdir() if p.is_dir())
ENTRY = "RULENAME: r\nLEX-ENTRY:\n"
SURPRISING = {
    *("arule-hyphen", "declaration-without-equals", "ex-doubled-quote", "loose-clauses"),
    *("package-after-brace", "package-twice", "second-then"),
}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_clans_answers(run, case):
    expected = (case / "expected.cha").read_text("utf-8")
    Path("a.cha").write_text(re.sub(r"%mor:.*\n", "", expected), "utf-8")
    assert run("mor", "+d", f"+M{case / 'grammar'}", "a.cha").status == 0
    assert Path("a.cha").read_text("utf-8") == expected
    assert bool(load_analyzer(case / "grammar").warnings) == (case.name in SURPRISING)


def test_an_equals_sign_that_touches_a_keyword_makes_it_a_variable(grammar):
    rule = ENTRY + "LEXCAT=[scat v]\nALLO:\nALLOSURF = wug\n"
    assert "n|dog" in grammar({"ar/a.cut": rule}).readings("wug")


def test_lines_that_only_look_empty(grammar):
    analyzer = grammar({"cr.cut": "...\n\u3000\n\f\n\u3000% note\n"})
    assert (analyzer.item("dogs"), analyzer.warnings) == ("n|dog-PL", [])


def test_a_name_ends_where_a_keyword_does(grammar):
    start = "RULENAME: s,\nCTYPE = START\nthen\nRESULTCAT NEXTCAT,\nRULEPACKAGE{,s,}\n"
    end = "RULENAME e\nCTYPE: END % comment\nthenceforth\nRESULTCAT==STARTCAT\n"
    assert grammar({"cr.cut": start + end}).item("dogdog") == "n|dog+dog"


def test_a_clause_without_then_still_blocks_later_ones(grammar):
    start = "RULENAME: s\nCTYPE: START\nif\nNEXTSURF = dog\n"
    start += "if\nNEXTSURF = .*\nthen\nRESULTCAT NEXTCAT\n"
    end = "RULENAME: e\nCTYPE: END\nif\nSTARTCAT = [scat OR n sfx]\nthen\nRESULTCAT = STARTCAT\n"
    analyzer = grammar({"cr.cut": start + end})
    assert [analyzer.item(word) for word in ("dog", "s")] == ["?|dog", "sfx|PL"]


def test_a_hyphen_matches_in_c_rules_alone(grammar):
    lexicon = {"lex/a.cut": "a-b {[scat n]}"}
    for declared, matches in (({"ar/a.cut": "H = a-b"}, False), ({}, True)):
        rule = "RULENAME: h\nCTYPE: END\nif\nSTARTSURF = $H\nthen\nRESULTCAT = ADD [scat h]\n...\n"
        crules = {"cr.cut": "H = a-b\n" * matches + rule}
        assert (grammar(lexicon | declared | crules).item("a-b") == "h|a–b") == matches


def test_an_allomorph_with_a_hyphen_is_not_generated(grammar):
    analyzer = grammar({"ar/a.cut": ENTRY + "LEXSURF = dog\nALLO:\nALLO:\nALLOSURF = do-g\n"})
    assert [form.word for form in generate(analyzer, "dog", 0)] == ["dog"]


@pytest.mark.parametrize(
    ("value", "written"),
    [
        ("{ [num  sg][per {[p 3]}] }", "{[num_sg]_[per_{[p_3]}]}"),
        ('"a, } b"', '"a,_}_b"'),
        ("(a, b)", "(a,_b)"),
    ],
)
def test_a_value_of_several_parts_is_one_value(grammar, value, written):
    files = {"lex/a.cut": f'cat {{[agr {value}][scat n]}} "puss" {{[scat v]}}', "output.cut": "agr"}
    files["ar/a.cut"] = f"{ENTRY}LEXCAT = [agr {value}], [scat n]\nALLO:\nALLO:\nALLOSURF = kit\n"
    analyzer = grammar(files)
    assert analyzer.readings("cat") == ["v|cat", f"n|puss&{written}"]
    assert analyzer.readings("kit") == [f"n|puss&{written}"]


def test_endless_nesting_is_a_bad_entry(grammar):
    (warning,) = grammar({"lex/a.cut": "a " + "{[a " * 900 + "b" + "]}" * 900}).warnings
    assert "malformed category" in warning.cause


def test_a_stray_byte_spoils_one_entry_and_is_reported_when_tagging(write_grammar):
    folder = write_grammar()
    (folder / "lex/a.cut").write_bytes(b"tea {[scat n]}\ncaf\xe9 {[scat n]}\nth\xc3\xa9 {[scat n]}")
    analyzer = load_analyzer(folder)
    assert [analyzer.item(word) for word in ("tea", "café", "thé")] == ["n|tea", "?|café", "n|thé"]
    (warning,) = analyzer.warnings
    assert (warning.line, "UTF-8" in warning.remedy) == (2, True)
    assert warning in GrammarFolder(folder).load_stages()


def test_a_file_that_is_not_text_is_still_refused(write_grammar):
    folder = write_grammar()
    (folder / "lex/a.cut").write_bytes("tea {[scat n]}".encode("utf-16-le"))
    with pytest.raises(GrammarError, match="NUL"):
        load_analyzer(folder)


def test_no_warning_where_a_hyphen_or_a_missing_scat_is_provided_for(grammar):
    files = {"lex/a.cut": "-s {[scat sfx]}\nex– {[scat pfx]}\ncat {[kind pet]}\nly {[after adj]}"}
    files["cr.cut"] = "...\nRULENAME: adverb\nCTYPE: -\nif\nNEXTCAT = [after adj]\nthen\n"
    files["ar/a.cut"] = ENTRY + "LEXCAT = [kind pet]\nALLO:\nALLOCAT = ADD [scat n]\n"
    assert grammar(files).warnings == []

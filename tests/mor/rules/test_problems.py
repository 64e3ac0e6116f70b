"""Broken grammars get a file, a line, the offending text and a remedy."""

import pickle
import re
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clanmor.errors import GrammarError
from clanmor.mor.loader import load_analyzer
from clanmor.mor.rules.refusal import problems_of
from clanmor.mor.tools.explain import explain
from clanmor.mor.tools.generate import generate
from clanmor.mor.tools.listing import crule_listing
from clanmor.mor.tools.reachability import unreachable_rules

ENTRY = "RULENAME: r\nLEX-ENTRY:\n"
IF = "RULENAME: r\nCTYPE: -\nif\n"
THEN = "RULENAME: r\nCTYPE: -\nthen\n"


def assert_reported(problem, name, line, words):
    assert (problem.path.name, problem.line) == (name.rpartition("/")[2], line)
    assert words in str(problem)
    assert problem.remedy


@pytest.mark.parametrize("name", ["ar.cut", "cr.cut", "lex/words.cut"])
def test_missing_files(grammar, name):
    with pytest.raises(GrammarError, match=f"has no {name[:3]}"):
        grammar({name: None})


@pytest.mark.parametrize(
    ("name", "text", "line", "words"),
    [
        ("lex/words.cut", "@UTF8\na {[scat n]}\nb \\\n% c\n", 2, "continued line"),
        ("lex/words.cut", "a" * 10_001, 1, "longer than"),
        ("ar.cut", "LEX-ENTRY:", 1, "RULENAME:"),
        ("ar.cut", "RULENAME:", 1, "Nothing follows"),
        ("ar.cut", "LEX-ENTRY:x", 1, "blank must follow"),
        ("ar.cut", "RULENAME: r\nALLO:", 2, "LEX-ENTRY:"),
        ("ar.cut", "RULENAME: r\n...\n", 1, "no clause"),
        ("ar.cut", ENTRY + "ALLOSURF = a", 3, "ALLO:"),
        ("ar.cut", ENTRY + "LEXSURF = % a", 3, "no right side"),
        ("ar.cut", ENTRY + "LEXSURF = [ab", 3, "malformed set"),
        ("ar.cut", ENTRY + "LEXSURF = $Qa", 3, "$Q is not declared"),
        ("ar.cut", ENTRY + "LEXCAT = [scat]", 3, '"[scat]"'),
        ("ar.cut", ENTRY + "LEXCAT = [scat OR]", 3, '"[scat OR]"'),
        ("ar.cut", ENTRY + "LEXCAT = [a b] [c d]", 3, "no comma"),
        ("ar.cut", ENTRY + "ALLO:\nALLOCAT = LEXCAT\nALLOCAT = LEXCAT", 5, "second ALLOCAT"),
        ("ar.cut", ENTRY + "ALLO:\nALLOCAT = AD [a b]", 4, 'Did you mean "ADD"'),
        ("ar.cut", ENTRY + "POST: defalt\n...\n", 3, 'Did you mean "default"'),
        ("cr.cut", "if", 1, "RULENAME:"),
        ("cr.cut", "RULENAME: r\nif", 1, "no CTYPE"),
        ("cr.cut", "RULENAME: r\nCTYPE: MIDDLE", 2, '"MIDDLE"'),
        ("cr.cut", "RULENAME: r\nCTYPE: -\nCTYPE: -", 3, "directly follow"),
        ("cr.cut", IF + "RESULTCAT = NEXTCAT", 4, "then"),
        ("cr.cut", IF + "MATCHCAT a", 4, "[name]"),
        ("cr.cut", IF + "NEXTKAT = [a b]", 4, 'Did you mean "NEXTCAT"'),
        ("cr.cut", THEN + "NEXTCAT = [a b]", 4, "if"),
        ("cr.cut", THEN + "RESULTCAT = LEXCAT", 4, "not an operation"),
        ("cr.cut", THEN + "RULEPACKAGE = ()", 4, "does not begin with {"),
    ],
)
def test_errors(grammar, name, text, line, words):
    with pytest.raises(GrammarError) as caught:
        grammar({name: text})
    (problem,) = problems_of(caught.value)
    assert_reported(problem, name, line, words)


def test_a_refusal_lists_every_error_once(grammar):
    files = {
        "ar.cut": ENTRY + "LEXSURF = $Q\nALLOSURF = a\nALLOCAT = LEXCAT\nPOST: none\n...\n",
        "ar/b.cut": ENTRY + "LEXCAT = [a]",
        "lex/b.cut": "a \\",
        "cr.cut": "RULENAME: r\nNEXTCAT = [a b]\nNEXTSURF = [\nRESULTCAT = AD\n...\n",
        "ex.cut": "{\\rtf1",
    }
    with pytest.raises(GrammarError) as caught:
        grammar(files)
    problems = problems_of(caught.value)
    assert [(each.path.name, each.line) for each in problems] == [
        *(("ar.cut", 3), ("ar.cut", 4), ("ar.cut", 6), ("b.cut", 3), ("b.cut", 1)),
        *(("cr.cut", 1), ("cr.cut", 2), ("cr.cut", 3), ("cr.cut", 4), ("cr.cut", 4)),
        ("ex.cut", None),
    ]
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert str(error).splitlines() == [*map(str, problems), "The grammar has 11 errors."]
    with pytest.raises(GrammarError, match="11 errors"):
        grammar(files)  # Nothing of it was cached.


def test_all_missing_files_are_named(grammar):
    with pytest.raises(GrammarError, match=r"(?s)no ar\.cut.*no cr\.cut"):
        grammar({"ar.cut": None, "cr.cut": None})


@pytest.mark.parametrize(
    ("name", "text", "line", "words"),
    [
        ("lex/a.cut", "cat", 1, "no category"),
        ("lex/a.cut", "cat {[scat n]", 1, "malformed category"),
        ("lex/a.cut", "cat {[scat]}", 1, '"[scat]"'),
        ("lex/a.cut", 'cat {[scat n]} "ca', 1, "unclosed stem"),
        ("lex/a.cut", 'cat {[scat n]} "c a"', 1, "blank in its stem"),
        ("lex/a.cut", "cat {[scat n]} =gato", 1, "unclosed gloss"),
        ("lex/a.cut", "cat {[scat n]} gato", 1, '"gato"'),
        ("lex/a.cut", "cat {[scat n v]}", 1, "first value"),
        ("lex/a.cut", 'a+b {[scat n]} "ab"', 1, "has no +"),
        ("lex/a.cut", "cat {[cat n]}", 1, "no scat"),
        ("lex/a.cut", "wa- {[scat pfx]}", 1, "typed with that hyphen"),
        ("lex/a.cut", "-ler {[scat sfx]}\n-lar {[scat sfx]}", 1, "holds for line 2."),
        ("ex.cut", 'n|dog-PL "dogs""', 1, "excludes nothing"),
        ("ar/a.cut", "X =", 1, "no effect"),
        ("ar/a.cut", "RULENAME:r\nLEX-ENTRY:", 1, "one word"),
        ("ar/a.cut", "RULENAME : r\nLEX-ENTRY:", 1, "names the colon"),
        ("ar/a.cut", ENTRY + "LEXSURF: cat", 3, 'Did you mean "LEXSURF"'),
        ("ar/a.cut", ENTRY + "LEXCAT=[scat v]", 3, "blank before the ="),
        ("ar/a.cut", ENTRY + "LEXSURF=cats", 3, "blank before the ="),
        ("ar/a.cut", ENTRY + "LEXCAT = [a b],\n[c d]", 4, "no effect"),
        ("ar/a.cut", ENTRY + "LEXSURF = a\nLEXSURF = b", 4, "replaces that of line 3"),
        ("ar/a.cut", ENTRY + "LEXSURF = a-b", 3, "never matches"),
        ("ar/a.cut", ENTRY + "LEXSURF = a\nALLO: ALLOSURF = b", 4, "is ignored"),
        ("ar/a.cut", ENTRY + "LEXSURF = a\nALLO:\nLEX-ENTRY:\nALLOSURF = b", 6, "no ALLO: yet"),
        ("ar/a.cut", ENTRY + "LEXCAT = [agr {[num sg]}]", 3, "written alike"),
        ("cr.cut", "RULENAME: r\nCTYPE: -\n...\n", 1, "no clause"),
        ("cr.cut", IF + "NEXTCAT = [a b]\n...\n", 3, 'no "then"'),
        ("cr.cut", IF + "...\n", 3, "no condition"),
        ("cr.cut", IF + "NEXTCAT=[a b]\nthen\n...\n", 4, "blank before the ="),
        ("cr.cut", THEN + "then\n...\n", 4, "discards"),
        ("cr.cut", THEN + "RULEPACKAGES = {r}\nRULEPACKAGES = {}\n...\n", 5, "leaves in force"),
        ("cr.cut", THEN + "RULEPACKAGES = {r}, suffix\n...\n", 4, "after the closing brace"),
        ("sf.cut", "*@o onomatopoeia", 1, "bad action"),
        ("ex.cut", "n|dog", 1, "names no word"),
        ("ar/a.cut", ENTRY + "LEXCAT = [a b]\nLEXCAT = [c d]", 4, "second LEXCAT"),
        ("ar/a.cut", ENTRY + "LEXCAT = [a b] x, [c d]", 3, '"x" is ignored'),
        ("ar/a.cut", ENTRY + "ALLO:\nALLOCAT = LEXCAT, DEL [a b]", 4, "does nothing"),
        ("ar/a.cut", "X = .*\n" + ENTRY + "ALLO:\nALLOSURF = $X", 4, "does not bind"),
        ("ar/a.cut", ENTRY + "LEXSURE = a", 3, 'Did you mean "LEXSURF"'),
        ("cr.cut", IF + "then\n...\n", 3, "no condition"),
        ("cr.cut", IF + "NEXTSURF = s\nthen RESULTCAT = NEXTCAT\n...\n", 5, "is ignored"),
        ("cr.cut", IF + "NEXTSURF = s % plural\nthen\n...\n", 4, "takes in the blanks"),
        ("cr.cut", THEN + "RULEPACKAGES = {sufix}\n...\n", 4, 'Did you mean "suffix"'),
        ("cr.cut", THEN + "RULEPACKAGES = {suffix r}\n...\n", 4, '"r" is lost'),
        ("cr.cut", THEN + "RULEPACKAGES = {end}\n...\n", 4, "END rule"),
        ("cr.cut", "RULENAME: r\nCTYPE: END\nif\nMATCHCAT [a]\nthen\n...\n", 4, "never holds"),
    ],
)
def test_warnings(grammar, name, text, line, words):
    analyzer = grammar({name: text})
    (warning,) = analyzer.warnings
    assert_reported(warning, name, line, words)
    assert analyzer.item("dogs") == "n|dog-PL"


def test_groups_before_a_fault_stay(grammar):
    analyzer = grammar({"lex/a.cut": 'cat {[scat n]} {[scat v]} "ca {[scat adj]}'})
    assert analyzer.item("cat") == "n|cat"


def test_an_entry_without_allomorphs(grammar):
    (warning,) = grammar({"ar.cut": ENTRY + "LEXCAT = [scat n]\nALLO:"}).warnings
    assert_reported(warning, "words.cut", 2, "yields no allomorph")


def test_a_missing_pair_is_reported_once(cases):
    analyzer = load_analyzer(cases / "joining")
    at_loading = len(analyzer.warnings)
    assert [analyzer.item(word) for word in ("gyrosh", "whiffosh")] == ["?|gyrosh", "?|whiffosh"]
    (warning,) = analyzer.warnings[at_loading:]
    assert_reported(warning, "cr.cut", 120, '"osh" lacks')


DEBRIS = [*'{}[]()",%\\|$<!=.*^+-#~@: \t\n', "OR", "\\\n", "if\n", "then\n", "ALLO:\n", "é", ""]
EDITS = st.tuples(st.integers(0, 10_000), st.integers(0, 3), st.sampled_from(DEBRIS))


def damaged(folder, which, edits):
    paths = sorted(folder.rglob("*.cut"))
    files = {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in paths}
    victim = list(files)[which % len(files)]
    parts = re.findall(r"\w+|\W", files[victim])
    for at, length, debris in edits:
        parts[at % len(parts) : at % len(parts) + length] = [debris]
    return files | {victim: "".join(parts)}


def test_damaged_files_raise_only_our_errors(cases, grammar):
    outcomes = Counter()

    @settings(max_examples=120)
    @given(
        st.sampled_from(["joining", "allomorphs"]), st.integers(0, 20), st.lists(EDITS, max_size=3)
    )
    def check(name, which, edits):
        try:
            analyzer = grammar(damaged(cases / name, which, edits))
        except GrammarError as error:
            problems = problems_of(error)
            outcomes["refused"] += 1
        else:
            for word in ("l'gavupnestim", "Blick's", "b@ls", "pan@s$n", "gyrosh", "kanar"):
                assert explain(analyzer, word).item == analyzer.item(word)
            assert all(form.reading for form in generate(analyzer, "vup", 1))
            assert list(crule_listing(analyzer.crules))
            problems = analyzer.warnings + unreachable_rules(analyzer)
            outcomes["loaded"] += 1
        assert all(problem.path and problem.remedy for problem in problems)

    check()
    assert outcomes["loaded"] >= 30
    assert outcomes["refused"] >= 5


@given(st.lists(st.sampled_from(["vup", "im", *"@$-+'lsgoyIB0[] \0\n\ud800"])).map("".join))
def test_any_token_gets_an_item(joining, token):
    item = joining.item(token)
    assert item is None or "|" in item
    assert explain(joining, token).item == item

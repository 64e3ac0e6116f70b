"""The search agrees with the rules followed one by one, and always comes to an end."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.errors import GrammarError
from clanmor.mor import automaton
from clanmor.mor.loader import load_analyzer
from clanmor.mor.tools.explain import explain
from clanmor.mor.tools.generate import generate
from clanmor.mor.tools.spelling import suggest
from clanmor.mor.tools.trace import Trace

PAIRS = ["[f x]", "[f y]", "[f OR y x]", "[g x]"]
CONDITIONS = [
    *(
        f"{side}CAT = {no}{pair}"
        for side in ("START", "NEXT")
        for no in ("", "!")
        for pair in PAIRS
    ),
    *("MATCHCAT [f]", "STARTSURF = .*a", "NEXTSURF = !b"),
]
OPERATIONS = ["STARTCAT", "NEXTCAT", "STARTCAT [f]", "NEXTCAT [g]", "ADD [g x]", "DEL [f]"]


def some(choices, most, separator):
    return st.lists(st.sampled_from(choices), min_size=1, max_size=most).map(separator.join)


CLAUSES = st.lists(
    st.builds(
        "if\n{}\nthen\nRESULTCAT = {}\nRULEPACKAGES = {{{}}}\n".format,
        some(CONDITIONS, 2, "\n"),
        some(OPERATIONS, 2, ", "),
        some(["r0", "r1", "r2", "suffix"], 3, ", "),
    ),
    min_size=1,
    max_size=3,
).map("".join)
ENTRY = st.builds("{} {{{}}}\n".format, st.sampled_from(["a", "b", "ab"]), some(PAIRS, 2, ""))


@given(st.lists(CLAUSES, min_size=4, max_size=4), st.lists(ENTRY, min_size=3, max_size=5))
def test_the_automaton_agrees_with_the_trace(grammar, clauses, entries):
    rules = zip(["START", "-", "~", "END"], clauses, strict=True)
    crules = "".join(f"RULENAME: r{n}\nCTYPE: {t}\n{c}" for n, (t, c) in enumerate(rules))
    analyzer = grammar({"cr.cut": crules + "...\n", "lex/words.cut": "".join(entries)})
    for word in ("a", "ab", "ba", "aab", "bab"):
        trace = Trace(analyzer)
        assert trace.search(word, None) == list(trace.paths)[::-1]


def cyclic(lexicon, result="NEXTCAT", ending="[scat n]"):
    """A grammar in which anything may follow anything."""
    loop = f"then\nRESULTCAT = {result}\nRULEPACKAGES = {{loop}}\n"
    return {
        "lex/words.cut": lexicon,
        "cr.cut": "RULENAME: start\nCTYPE: START\nthen\nRESULTCAT = NEXTCAT\n"
        "RULEPACKAGES = {loop}\n"
        f"RULENAME: loop\nCTYPE: -\n{loop}"
        f"RULENAME: end\nCTYPE: END\nif\nSTARTCAT = {ending}\nthen\nRESULTCAT = STARTCAT\n",
    }


AMBIGUOUS = "a {[scat n]}\naa {[scat n]}\n"


def test_the_longest_word_of_the_shortest_morphemes(grammar):
    analyzer = grammar(cyclic("a {[scat n]}\na {[scat n]}"))
    assert analyzer.item("a" * 500) == "n|" + "-".join("a" * 500)
    with pytest.raises(GrammarError, match="more than 500 characters"):
        analyzer.item("a" * 501)


def test_countless_paths_that_all_fail(grammar):
    analyzer = grammar(cyclic(AMBIGUOUS, ending="[scat v]"))
    assert analyzer.item("a" * 500) == "?|" + "a" * 500
    assert "too many paths" in str(explain(analyzer, "a" * 60))


@pytest.mark.parametrize(
    ("files", "excess"),
    [
        (cyclic(AMBIGUOUS), "1,000 readings"),
        (cyclic(AMBIGUOUS, "STARTCAT, STARTCAT"), "200 pairs"),
        (cyclic("a {[f x]}\na {[f y]}", "STARTCAT, NEXTCAT"), "100,000 steps"),
        (cyclic(f'{AMBIGUOUS}a {{[scat n]}} "{"x" * 9000}"'), "100,000 steps"),
    ],
)
def test_a_runaway_word_is_named(grammar, files, excess):
    analyzer = grammar(files)
    with pytest.raises(GrammarError, match=f'cr.cut:6: The word "a{{60}}".*{excess}.*"loop"'):
        analyzer.item("a" * 60)
    assert analyzer.item("b") == "?|b"


def test_the_tools_end_too(grammar):
    analyzer = grammar(cyclic("".join(f"{letter} {{[scat n]}}\n" for letter in "abcdef")))
    with pytest.raises(GrammarError, match="smaller depth"):
        generate(analyzer, "a", 8)
    assert suggest(grammar(cyclic(AMBIGUOUS)), "a" * 28 + "b") == []


def test_forgetting_changes_no_result(cases, joining, monkeypatch):
    monkeypatch.setattr(automaton, "_MEMO_LIMIT", 3)
    forgetful = load_analyzer(cases / "joining")
    for word in ("l'gavupnestim", "tolmifyud", "Blick's", "gyresh") * 2:
        assert forgetful.item(word) == joining.item(word)

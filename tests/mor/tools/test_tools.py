"""Explaining, generating, suggesting, and finding rules that do nothing."""

import pytest

from clanmor.errors import UsageError
from clanmor.mor.loader import load_analyzer
from clanmor.mor.tools.explain import explain
from clanmor.mor.tools.generate import Form, deeper_form, generate
from clanmor.mor.tools.reachability import unreachable_rules
from clanmor.mor.tools.spelling import suggest

WORDS = ["caught", "library", "necessary", "thank_you", "don't", "año", "cat", "cot", "Paris"]


@pytest.fixture(scope="module")
def speller(grammar):
    return grammar({"lex/a.cut": "".join(f"{word} {{[scat n]}}\n" for word in WORDS)})


@pytest.mark.parametrize(
    ("word", "best"),
    [
        ("cuaght", "caught"),
        ("dgos", "dogs"),
        ("dogg", "dog"),
        ("libary", "library"),
        ("libbary", "library"),
        ("necesarrys", "necessarys"),
        ("thank-you", "thank_you"),
        ("dont", "don't"),
        ("don’t", "don't"),
        ("ano", "año"),
        ("paris", "Paris"),
    ],
)
def test_suggestions(speller, word, best):
    assert suggest(speller, word)[0] == best


@pytest.mark.parametrize("word", ["zzzzzz", "", "dgo@zz", "x" * 400])
def test_nothing_near(speller, word):
    assert suggest(speller, word) == []


@pytest.mark.parametrize(("allomorph", "suffix"), [("$Xie", "s"), ("$Xi", "es")])
def test_a_stem_that_is_spelt_otherwise_before_a_suffix(grammar, allomorph, suffix):
    rule = f"X = .*\nRULENAME: y\nLEX-ENTRY:\nLEXSURF = $Xy\nALLO:\nALLOSURF = {allomorph}\n"
    rule += "ALLO:\nALLOCAT = ADD [scat sfx]\n"
    lexicon = f"pony {{[scat n]}}\n{suffix} {{[scat sfx]}}\ns {{[scat v]}}"
    assert suggest(grammar({"ar/n.cut": rule, "lex/words.cut": lexicon}), "ponys")[0] == "ponies"


def test_only_listed_compounds_are_suggested(grammar):
    lexicon = "_ {[scat link]}\ncat {[scat n]}\nhot_dog {[scat n]}\nhot-dog {[scat n]}"
    join = "RULENAME: join\nCTYPE: START\nif\nSTARTSURF = !.*[gt]\nthen\nRESULTCAT = NEXTCAT\n"
    join += "RULEPACKAGES = {join}\nif\nNEXTSURF = _\nthen\nRULEPACKAGES = {join}\n...\n"
    analyzer = grammar({"lex/a.cut": lexicon, "cr.cut": join})
    assert analyzer.readings("cat_dog")
    assert suggest(analyzer, "catdog") == []
    assert suggest(analyzer, "cat_dgo") == ["cat_dog"]
    assert len(suggest(analyzer, "hotdog")) == 1


def test_frequent_words_are_suggested_first(speller):
    assert set(suggest(speller, "cxt")) == {"cat", "cot"}
    assert [suggest(speller, "cxt", {word: 9})[0] for word in ("cat", "cot")] == ["cat", "cot"]


def test_how_a_word_was_analysed(grammar):
    plural = "X = .*\nRULENAME: y-ie\nLEX-ENTRY:\nLEXSURF = $Xy\nALLO:\nALLOSURF = $Xie\n"
    analyzer = grammar({"lex/n.cut": "% animals\npony {[scat n]}", "ar/n.cut": plural})
    assert str(explain(analyzer, "ponies")).splitlines() == [
        "ponies: n|pony-PL",
        "  n|pony-PL",
        "    ponie {[scat n]}: entry lex/n.cut:2, a-rule y-ie (ar/n.cut:3), "
        "c-rule start (cr.cut:3)",
        "    s {[scat sfx]}: entry lex/words.cut:2, a-rule default (ar.cut:2), "
        "c-rule suffix (cr.cut:10)",
        "    ended by end (cr.cut:16)",
    ]


@pytest.mark.parametrize(
    ("word", "accepted", "rule", "cause"),
    [
        ("gyri", ["gyr"], "agree", "MATCHCAT [class]"),
        ("vupimim", ["vup", "im"], "owner", "NEXTCAT = [scat own]"),
        ("gyrosh", ["gyr"], "mood", "a pair for NEXTCAT [proc]"),
        ("rath", ["rath"], "close", "STARTCAT = ![bound yes]"),
        ("fezim", ["fez"], "plural", "earlier clause plural (cr.cut:79) holds too"),
        ("slithyim", ["slithy"], "open-word", "lets nothing follow"),
        ("snark", ["snark"], "exclusion", "ex.cut:3"),
        ("vup@y", [], "special form", "deleted by sf.cut:9"),
    ],
)
def test_what_stopped_a_word(joining, word, accepted, rule, cause):
    obstacle = explain(joining, word).obstacles[0]
    assert [morpheme.surface for morpheme in obstacle.morphemes] == accepted
    assert obstacle.rule.name == rule
    assert cause in obstacle.cause


def test_the_line_is_that_of_the_failed_condition(joining):
    rule = explain(joining, "gyri").obstacles[0].rule
    lines = rule.path.read_text("utf-8").splitlines()[1:]
    assert lines[rule.line - 1] == "MATCHCAT [class]"


@pytest.mark.parametrize(
    ("word", "need"), [("carrieing", "![allo ie]."), ("carrys", "![allo y]."), ("ateing", "+].")]
)
def test_the_clause_for_that_suffix_is_cited(min_grammar, word, need):
    (obstacle,) = explain(load_analyzer(min_grammar), word).obstacles
    assert "needs STARTCAT" in obstacle.cause
    assert obstacle.cause.endswith(need)


def test_a_clause_that_leads_nowhere_is_not_the_nearest(grammar):
    clause = "if\nSTARTCAT = {}\nNEXTCAT = [scat sfx]\nthen\nRESULTCAT = STARTCAT\nRULEPACKAGE {}\n"
    rules = "RULENAME: start\nCTYPE: START\nthen\nRESULTCAT = NEXTCAT\nRULEPACKAGES = {more}\n"
    rules += "RULENAME: more\nCTYPE: -\n"
    rules += clause.format("[last yes]", "{}") + clause.format("[a b], [c d]", "{end-s}")
    rules += "RULENAME: end-s\nCTYPE: -\nthen\nRULENAME: end\nCTYPE: END\nthen\n"
    analyzer = grammar({"cr.cut": rules})
    assert explain(analyzer, "dogs").obstacles[0].cause.endswith("[last yes].")
    assert explain(analyzer, "dogss").obstacles[0].cause.endswith("STARTCAT = [c d].")


def test_a_word_with_no_known_beginning(joining):
    (obstacle,) = explain(joining, "qqq").obstacles
    assert (obstacle.morphemes, obstacle.rest, obstacle.rule) == ((), "qqq", None)


def test_forms_of_a_stem(joining):
    assert generate(joining, "fez", 0) == [Form("fez", "n|fez&f=hat")]
    words = [form.word for form in generate(joining, "fez", 1)]
    assert words[0] == "fez"
    assert {"fezzim", "fez's", "gafez", "l'fez"} <= set(words)
    assert not {"fezim", "fezkin", "fezzim's"} & set(words)
    assert {"fezzim's", "l'gafez", "gafezzim"} <= {form.word for form in generate(joining, "fez")}


def test_forms_beyond_the_depth_are_found_across_a_gap(grammar):
    rules = "RULENAME: start\nCTYPE: START\nif\nNEXTCAT = [scat n]\nthen\nRULEPACKAGES = {r1}\n"
    for n in range(1, 5):
        rules += f"RULENAME: r{n}\nCTYPE: -\nif\nNEXTSURF = s\nthen\nRESULTCAT = ADD [scat n{n}]\n"
        rules += f"RULEPACKAGES = {{r{n + 1}}}\n" * (n < 4)
    rules += "RULENAME: end\nCTYPE: END\nif\nSTARTCAT = [scat n4]\nthen\nRESULTCAT = STARTCAT\n"
    analyzer = grammar({"cr.cut": rules})
    assert generate(analyzer, "dog") == []
    assert deeper_form(analyzer, "dog", 2) == (Form("dogssss", "n4|dog-PL-PL-PL-PL"), 4)
    assert deeper_form(analyzer, "dog", 4) is None


def test_generated_forms_are_analysed_so(joining):
    forms = generate(joining, "tolm", 3)
    assert Form("tolms", "n|tolm&m-PL=badgers") in forms
    assert all(reading in joining.readings(word) for word, reading in forms)


def test_excluded_and_unknown_stems_give_nothing(joining):
    assert "borim" not in [form.word for form in generate(joining, "bor")]
    assert generate(joining, "zorp") == []
    with pytest.raises(UsageError):
        generate(joining, "vup", -1)


def test_unreachable_rules(grammar, joining):
    assert unreachable_rules(joining) == []
    analyzer = grammar(
        {
            "ar.cut": "...\nRULENAME: late\nLEX-ENTRY:\nALLO:\nRULENAME: post_x\nLEX-ENTRY:\n",
            "cr.cut": "...\nRULENAME: orphan\nCTYPE: -\nthen\n"
            "RULENAME: verb\nCTYPE: START\nif\nNEXTCAT = [scat v]\nthen\nRULEPACKAGES = {past}\n"
            "RULENAME: past\nCTYPE: -\nthen\n",
        }
    )
    assert [problem.cause for problem in unreachable_rules(analyzer)] == [
        'The a-rule "late" is never used: no entry fits it, or earlier rules take all that do.',
        'The a-rule "post_x" is never used: no POST: names it.',
        'The c-rule "orphan" is unreachable: no RULEPACKAGES leads to it.',
        'The c-rule "verb" is unreachable: no morpheme meets its conditions.',
        'The c-rule "past" is unreachable: only clauses that never apply lead to it.',
    ]


def test_a_special_form_that_the_rules_change(grammar):
    end = "RULENAME: mark\nCTYPE: END\nthen\nRESULTCAT = STARTCAT, ADD [done yes]\n...\n"
    explanation = explain(grammar({"cr.cut": end, "sf.cut": "*@o {[scat on]}"}), "moo@o")
    assert explanation.item == "?|moo"
    assert "not as its marker or tag demands" in explanation.obstacles[0].cause


def test_an_inflected_word_is_suggested_for_a_missing_letter(grammar):
    lexicon = "block {[scat n]}\nblots {[scat n]}\ns {[scat sfx]}"
    assert suggest(grammar({"lex/words.cut": lexicon}), "bloks")[0] == "blocks"

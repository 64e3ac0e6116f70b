import pytest

from clanmor.mor.tools.spelling import suggest


def lexicon(words):
    return "".join(f"{word} {{[scat n]}}\n" for word in words.split())


@pytest.mark.parametrize(
    ("word", "hint"), [("damelo", "dámelo"), ("pequenisimo", "pequeñísimo"), ("cámelo", "camelo")]
)
def test_a_word_that_lacks_only_its_accents_gets_that_hint_alone(grammar, word, hint):
    analyzer = grammar({"lex/a.cut": lexicon("camelo dámelo pequeñísimo pequenisima")})
    assert suggest(analyzer, word, {"pequenisima": 500}) == [hint]


def test_a_list_of_frequencies_ranks_hints_and_keeps_out_what_only_rules_make(grammar):
    files = {"lex/a.cut": lexicon("cat cot bog")}
    assert "bogs" in suggest(grammar(files), "bxgs")
    listed = grammar({**files, "frequencies.txt": "% counts\n900 cot\n2 cat\nnonsense\n"})
    assert suggest(listed, "cxt") == ["cot", "cat"]
    assert suggest(listed, "bxgs") == []

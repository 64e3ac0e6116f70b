"""CLAN's own answers, and the places where clanmor corrects CLAN."""

import pytest

from clanmor.mor.loader import load_analyzer


def mismatches(analyzer, path, **options):
    rows = [line.split("\t") for line in path.read_text("utf-8").split("\n") if line]
    assert rows
    items = ((word, item, analyzer.item(word, **options) or "") for word, item in rows)
    return [row for row in items if row[1] != row[2]]


@pytest.mark.parametrize("name", ["minimal", "allomorphs", "joining"])
def test_made_up_grammars(cases, name):
    assert mismatches(load_analyzer(cases / name), cases / name / "words.tsv") == []


def test_surface_forms(cases, joining):
    assert mismatches(joining, cases / "joining/words-c.tsv", surface_forms=True) == []


def test_pinyin(cases):
    analyzer = load_analyzer(cases / "joining", pinyin=True)
    assert mismatches(analyzer, cases / "joining/words-p.tsv") == []


@pytest.mark.parametrize(
    ("language", "allomorphs"),
    [("eng", 74_418), ("spa", 51_960), ("fra", 41_813), ("zho", 167_279)],
)
def test_real_grammars(shared, language, allomorphs):
    analyzer = load_analyzer(shared / "data/grammars" / language)
    assert sum(len(group) for _, group in analyzer.trie) == allomorphs
    assert mismatches(analyzer, shared / f"cases/mor/{language}.tsv") == []


def test_a_deleted_word_has_no_item(joining):
    assert joining.item("vup@y") is None
    assert joining.readings("vup@y") == []


def test_proper_nouns_can_be_turned_off(joining):
    assert joining.item("Blick", proper_nouns=False) == "?|Blick"
    assert joining.item("Jub", proper_nouns=False) == "n|Jub=bird"


@pytest.mark.parametrize(
    ("word", "item"), [("0vupim", "0n|vup-PL"), ("0vup", "0v|vup^0n|vup"), ("0zorp", "?|0zorp")]
)
def test_omitted_words(joining, word, item):
    assert joining.look_up(word).item == item


def test_the_extra_lexicon_is_read_last(grammar, tmp_path):
    extra = tmp_path / "0add-to-mor-lex.cut"
    extra.write_text("dog {[scat v]}\n", "utf-8")
    assert grammar(extra_lexicon=extra).item("dog") == "v|dog^n|dog"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\r", "\r\n"])
def test_files_from_any_editor(write_grammar, encoding, line_end):
    folder = write_grammar({"lex/more.CUT": "@UTF8\nchâteau {[scat n]}\n", "lex/.x.cut": "{"})
    for path in folder.rglob("*.*"):
        path.write_bytes(path.read_text("utf-8").replace("\n", line_end).encode(encoding))
    analyzer = load_analyzer(folder)
    assert (analyzer.item("châteaus"), analyzer.warnings) == ("n|château-PL", [])


def lexicon(text):
    return {"lex/words.cut": f"...\n{text}\n"}


def arule(clause):
    return {"ar/n.cut": f"X = .*\nRULENAME: r\nLEX-ENTRY:\n{clause}\n"}


@pytest.mark.parametrize(
    ("files", "word", "item"),
    [
        ({"ex.cut": 'n|dog-PL "dogs"'}, "dogs", "?|dogs"),
        (lexicon("cat {[scat n]} = small  feline ="), "cat", "n|cat=small_feline"),
        ({}, "Álvaro", "n:prop|Álvaro"),
        ({}, "Iñigo", "n:prop|Iñigo"),
        ({}, "D'Arcy", "n:prop|D'Arcy"),
        (lexicon('a+b {[scat n]} "x+y"'), "abs", "n|x+y-PL"),
        ({"sf.cut": "*@g skip"}, "a-b@g$v", "v|a–b"),
        (arule("LEXSURF = d.g\nALLO:\nALLOSURF = LEXSURF"), "dog", "n|dog"),
        (lexicon("a-b {[scat n]}") | {"ex.cut": "n|a–b a-b"}, "a-b", "?|a–b"),
        (lexicon("ma {[scat n]} =mother$妈#="), "ma", "n|ma=mother$妈#"),
        (lexicon("a+b {[scat n]} {[scat v]}"), "ab", "v|a+b^n|a+b"),
        (
            lexicon("cat {[scat n][f a][f a][f OR a b]}")
            | arule("LEXCAT = [f a]\nALLO:\nALLOCAT = LEXCAT, DEL [f]")
            | {"output.cut": "f"},
            "cat",
            "n|cat&OR a b",
        ),
        (lexicon("a-b {[scat n]}") | {"sf.cut": "a {[scat x]}"}, "a-b", "n|a–b"),
    ],
)
def test_faults_of_clan_are_not_copied(grammar, files, word, item):
    assert grammar(files).item(word) == item


def test_the_examples_of_the_reference_make_a_grammar(cases, grammar):
    page = (cases.parents[2] / "docs/rule-files.md").read_text("utf-8")
    _, lexicon, arules, crules, special_forms, exclusions = page.split("```")[1::2]
    files = {"lex/words.cut": lexicon, "ar.cut": arules, "cr.cut": crules}
    analyzer = grammar(files | {"sf.cut": special_forms, "ex.cut": exclusions})
    assert analyzer.warnings == []
    items = [analyzer.item(word) for word in ("pony", "ponies@g", "ponys", "ponie", "um@xx")]
    assert items == ["n|pony", "n|pony-PL", "?|ponys", "?|ponie", None]

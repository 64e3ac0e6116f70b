"""The script that derives the open-class lexicon, run on a few made-up sources."""

import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.mor.loader import load_analyzer
from lex.english.build import derive_entries, lexicon_files
from lex.english.doubles import exclusion_file
from lex.english.entry import Entry, Word
from lex.english.lists import GENERATED, Lists, read_lists
from lex.english.scowl import Levels, read_scowl
from lex.english.sources import Sources
from lex.english.spelling import attach, bases
from lex.english.transcripts import Attested, lemmas
from lex.english.wordnet import WordNet, read_wordnet

ROOT = Path(__file__).resolve().parents[2]
GRAMMAR = ROOT / "grammars" / "eng"

CLASSES = {
    "n": "corn corner teacher table bird house birdhouse actor arms arm potato fireman fire man",
    "v": "corn teach table act tie untie begin travel come overcome",
    "adj": "kind unkind amazing",
    "adv": "kindly",
}
FORMS = "corning beginning traveled travelled traveling potatoes firemen overcame amaze amazed"
# Stems that end in each of the ways that the spelling rules tell apart
STEMS = "walk stop quit bake agree dye tie carry play box wish panic ski echo rain fix"


def test_familiar_nouns_that_wordnet_joins_may_be_written_solid():
    made_up = sources()
    made_up.wordnet.senses.update([Word("corn_house", "n"), Word("table_house", "n")])
    made_up.attested.corpus.finite.update({Word("corn", "n"): 50, Word("house", "n"): 50})
    stems = {entry.spelling: entry.stem for entry in derive_entries(made_up)}
    assert (stems["cornhouse"], "tablehouse" in stems) == ("corn+house", False)


def sources():
    wordnet = WordNet()
    for scat, words in CLASSES.items():
        wordnet.senses.update(Word(word, scat) for word in words.split())
    wordnet.senses[Word("amaze", "v")] = 1
    wordnet.uses[Word("table", "n")] = 80
    wordnet.relatives["teacher"].add("teach")
    wordnet.definitions["birdhouse"].append("a box for birds")
    wordnet.relatives["untie"].add("tie")
    levels = Levels.fromkeys(" ".join([*CLASSES.values(), FORMS]).split(), 10)
    gold = lemmas(Counter({("airplanes", "n|airplane-PL"): 1}), levels)
    lists = Lists(
        words={Word("play", "v"), Word("play", "n"), Word("ground", "n")},
        additions=[Entry.analysed("play+ground", "n", "play+ground", "v+n")],
        exclusions=set(),
        verbs={"come": (["came"], ["come"])},
        plurals={"man": "men"},
        reserved={},
        sounds=set(),
    )
    return Sources(levels, wordnet, Attested(gold, lemmas(Counter(), levels), Counter()), lists)


def grammar_with(folder, lexicon):
    """The English rules and function words, with these open-class files."""
    unwanted = shutil.ignore_patterns(f"{GENERATED}*", "ex.cut", "*.npz", "*.db", "*.mod")
    shutil.copytree(GRAMMAR, folder, ignore=unwanted, dirs_exist_ok=True)
    for name, text in lexicon.items():
        (folder / "lex" / name).write_text(text, encoding="utf-8")
    (folder / "ex.cut").write_text(exclusion_file(folder, {}), encoding="utf-8")
    return load_analyzer(folder)


@pytest.fixture(scope="module")
def derived(tmp_path_factory):
    return grammar_with(tmp_path_factory.mktemp("eng"), lexicon_files(derive_entries(sources())))


@pytest.mark.parametrize(
    ("word", "item"),
    [
        pytest.param("teachers", "n|teach&dv-AGT-PL", id="derived where WordNet links"),
        pytest.param("corner", "n|corner", id="whole where it does not"),
        pytest.param("acter", "?|acter", id="no rule spells a misspelling"),
        pytest.param("unkind", "un#adj|kind", id="prefix"),
        pytest.param("kindly", "adv|kind&dadj-LY", id="left to a rule"),
        pytest.param("bird-house", "n|+n|bird+n|house", id="compound"),
        pytest.param("play+ground", "n|+v|play+n|ground", id="a listed compound wins"),
        pytest.param("firemen", "n|+n|fire+n|man&PL", id="irregular head"),
        pytest.param("overcame", "over#v|come&PAST", id="irregular after a prefix"),
        pytest.param("table", "n|table", id="a rare sense stays out"),
        pytest.param("tabled", "v|table-PAST^part|table-PASTP", id="but can be inflected"),
        pytest.param("arms", "n|arm-PL", id="a dictionary's plural is no lemma"),
        pytest.param("amazing", "part|amaze-PRESP^n:gerund|amaze-PRESP", id="nor a participle"),
        pytest.param("begining", "?|begining", id="doubling is required"),
        pytest.param("travelled", "v|travel-PAST^part|travel-PASTP", id="or optional"),
        pytest.param("potatos", "?|potatos", id="plural in -es"),
        pytest.param("airplane", "n|airplane", id="from the gold"),
    ],
)
def test_derived_lexicon(derived, word, item):
    assert derived.item(word) == item


def test_the_script_and_the_a_rules_spell_alike(tmp_path):
    entries = [Entry.plain(stem, "v") for stem in STEMS.split()]
    analyzer = grammar_with(tmp_path, lexicon_files(entries))
    for entry in entries:
        for ending, label in (("s", "3S"), ("ed", "PAST"), ("ing", "PRESP")):
            [form] = attach(entry, ending)
            assert f"|{entry.stem}-{label}" in analyzer.item(form)


@given(st.from_regex(r"[bcst]r?[aeiou]{1,2}[cglmprstxy]{1,2}e?", fullmatch=True), st.data())
def test_a_stem_is_among_the_bases_of_its_forms(stem, data):
    ending = data.draw(st.sampled_from(["s", "ed", "ing", "er", "ness"]))
    [form] = attach(Entry.plain(stem, "v"), ending)
    assert stem in bases(form, ending)


def test_lemmas_are_recovered_from_inflected_words():
    tokens = {
        ("stepsisters", "step#n|sister-PL"): 2,
        ("baby+sitters", "n|+n|baby+v|sit&dv-AGT-PL"): 1,
        ("went", "v|go&PAST"): 5,
    }
    assert lemmas(Counter(tokens), {"babysitter"}).entries == {
        Entry("stepsister", "n", "step#sister"): 2,
        Entry("baby+sitter", "n", "baby+sit-AGT", "dv", "n+v"): 1,
    }


def test_reads_the_word_lists(tmp_path):
    files = {
        "english-words.20": "café\ndog's\nRome\n",
        "british-words.35": "colour\n",
        "english-words.95": "zorp\n",
        "data.noun": "  licence\n01 18 n 01 baker 0 001 + 02 v 0101 | one who bakes\n",
        "data.verb": '02 36 v 01 bake 0 000 | cook; "bake it"\n',
        "data.adj": "",
        "data.adv": "",
        "cntlist.rev": "bake%2:36:00:: 1 7\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert read_scowl(tmp_path) == {"café": 20, "cafe": 20, "colour": 35}
    wordnet = read_wordnet(tmp_path)
    assert wordnet.classes("baker") == ["n"]
    assert wordnet.relatives["bake"] == {"baker"}
    assert wordnet.uses == {Word("bake", "v"): 7}


def test_the_committed_lexicon_has_every_addition():
    lists, english = read_lists(GRAMMAR / "lex"), load_analyzer(GRAMMAR)
    words = {*lists.words, *(Word(entry.surface, entry.scat) for entry in lists.additions)}
    assert len(words) > 500
    assert [
        word
        for word in sorted(words)
        if not any(
            reading.partition("|")[0].rpartition("#")[2] == word.scat
            for reading in english.readings(word.spelling)
        )
    ] == []


def test_a_missing_source_is_named(tmp_path):
    command = [sys.executable, "-m", "lex.english", "--wordnet", str(tmp_path)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert "data.noun is missing: install Debian's wordnet-base" in done.stderr

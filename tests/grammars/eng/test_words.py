"""The bundled English grammar, word by word."""

import re
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.chat import mainline, transcript
from clanmor.chat.item import Item
from clanmor.gold.reader import read_gold
from clanmor.mor.loader import load_analyzer
from clanmor.mor.tools.spelling import suggest
from lex.english.lists import read_lists

GRAMMAR = Path(__file__).resolve().parents[3] / "grammars" / "eng"


@pytest.fixture(scope="module")
def english():
    return load_analyzer(GRAMMAR)


def lines(path):
    text = path.read_text(encoding="utf-8")
    return [line for line in text.splitlines() if line and line[0] not in "%@"]


def test_loads_without_warnings(english):
    assert list(english.warnings) == []


def test_words_have_their_listed_readings(english):
    wanted = dict(line.split("\t") for line in lines(GRAMMAR / "words.tsv"))
    assert len(wanted) > 200
    assert {word: english.item(word) for word in wanted} == wanted


def test_no_rule_is_unreachable_and_nothing_would_trouble_clan(run):
    status, out, err = run("grammar", "test", str(GRAMMAR))
    assert status == 0
    assert "0 unreachable rules" in out + err
    assert "for CLAN" not in out + err


def test_every_irregular_verb_may_be_regularised(english):
    verbs = read_lists(GRAMMAR / "lex").verbs
    assert len(verbs) > 150

    def is_known(verb):
        forms = (verb + "ed", verb + "d", verb + verb[-1] + "ed", verb[:-1] + "ied")
        items = [
            re.sub(r"\w+\||[#+]", "", r.replace("v|", ""))
            for f in forms
            for r in english.readings(f)
        ]
        return any(item.endswith("-PAST") and verb.endswith(item[:-5]) for item in items)

    assert [verb for verb in verbs if not is_known(verb)] == []


@pytest.mark.parametrize(
    ("word", "reading"),
    [
        ("rainforest", "n|+n|rain+n|forest"),
        ("mangos", "n|mango-PL"),
        ("putted", "v|put-PAST"),
        ("brokened", "part|break&PASTP-PASTP"),
        ("scissor", "n|scissor"),
        ("willn't", "mod|will~neg|not"),
        ("imma", "pro:sub|I~aux|be&1S~part|go-PRESP~inf|to"),
        ("youtube", "n|youtube"),
        ("lockdown", "n|+v|lock+prep|down"),
        ("ta", "co|ta"),
        ("go", "n|go"),
        ("a", "mod|a"),
        ("selfie", "n|selfie"),
        ("bout", "prep|about"),
        ("as+a+matter+of+fact", "adv|as_a_matter_of_fact"),
    ],
)
def test_words_that_users_brought(english, word, reading):
    assert reading in english.readings(word)


def test_a_lower_case_i_is_the_pronoun(english):
    assert english.readings("i") == ["pro:sub|I"]
    assert [english.readings(f"i{end}") for end in ("'m", "'ll", "'d", "'ve")] == [
        english.readings(f"I{end}", proper_nouns=False) for end in ("'m", "'ll", "'d", "'ve")
    ]
    assert english.readings("i@l") == ["n:let|i"]


@pytest.mark.parametrize(
    ("word", "hints"),
    [
        ("nickey", "nickel nicked mickey"),
        ("oka", "okay oak"),
        ("dont", "don't"),
        ("hynenas", "hyenas"),
        ("airer", "airier fairer aired"),
        ("babys", "babies baby's"),
        ("im", "I'm"),
        ("pickleness", ""),
    ],
)
def test_hints_are_real_words_with_the_likeliest_first(english, word, hints):
    assert suggest(english, word) == hints.split()


def test_the_sample_has_no_unknown_word(english):
    utterances = transcript.read(GRAMMAR / "sample.cha").utterances
    words = {word for each in utterances for word in mainline.words(each.main)} - set(".?!")
    assert len(words) > 40
    assert [word for word in words if not english.readings(word)] == []


def test_stays_within_the_limits_of_clan():
    rules = lines(GRAMMAR / "ar.cut") + lines(GRAMMAR / "cr.cut")
    variables = [line.split()[0] for line in rules if re.match(r"\w = ", line)]
    patterns = [line.split(" = ")[1] for line in rules if re.match(r"\w+SURF = ", line)]
    entries = [line for path in GRAMMAR.glob("lex/*.cut") for line in lines(path)]
    assert 0 < len(variables) <= 30
    assert max(len(re.findall(r"\$.|[^$]+", pattern)) for pattern in patterns) <= 10
    assert max(len(entry.encode()) for entry in entries) < 1024
    assert max(Counter(entry.split()[0] for entry in entries).values()) < 124


@pytest.mark.parametrize("phrase", ["thank_you", "oh_my_goodness", "a_lot_of", "good_night"])
def test_a_phrase_reads_alike_however_it_is_joined(english, phrase):
    [reading] = english.readings(phrase)
    assert reading.endswith(f"|{phrase}")
    assert [english.readings(phrase.replace("_", link)) for link in "+-"] == [[reading]] * 2


NOUNS = st.sampled_from(["banana", "kitten", "monster", "pencil", "shoe", "window"])


@given(NOUNS, NOUNS, st.sampled_from("+_-"))
def test_any_two_nouns_make_a_compound(english, first, second, link):
    compound = f"n|+n|{first}+n|{second}"
    assert compound in english.readings(f"{first}{link}{second}")
    assert f"{compound}-PL" in english.readings(f"{first}{link}{second}s")


PIECES = "un re grand dog happy go went box b well one moo s es ed ing er ly ie y 's n't ' + _ -"


@given(st.lists(st.sampled_from(PIECES.split()), min_size=1, max_size=4).map("".join))
def test_every_reading_is_a_well_formed_item(english, word):
    for reading in english.readings(word):
        assert str(Item.parse(reading)) == reading
        assert not re.search(r":link:|\b(sfx|pfx|clitic|link)\||\+(?![\w:]+\|)", reading)


def test_offers_the_item_of_the_training_gold(english, shared):
    gold = read_gold(sorted((shared / "data/gold/eng/train").glob("*.cha")))
    tokens = Counter(
        pair
        for each in gold.utterances
        for pair in zip(each.words or (), each.items, strict=False)
        if "|" in pair[1] and not pair[1].startswith("0")
    )
    missed = sum(n for (word, item), n in tokens.items() if item not in english.readings(word))
    assert tokens.total() > 40_000
    assert missed / tokens.total() < 0.002

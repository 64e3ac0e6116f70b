"""`mor +lDIR`, where DIR holds a lexicon and no rules."""

from pathlib import Path

import pytest

LEXICON = 'wug {[scat n]}\ns {[scat nsfx]} "PL"\n'


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, "utf-8")


@pytest.mark.parametrize("file", ["testlex/mine.cut", "testlex/lex/MINE.CUT"])
@pytest.mark.parametrize("flags", [["+Mmin", "+ltestlex"], ["+ltestlex", "--grammar", "min"]])
def test_it_is_the_whole_lexicon_of_the_grammar(run, file, flags):
    write(file, LEXICON)
    out = run("mor", "+xi", *flags, stdin="wugs dog\n:d\n:l\n").out
    assert "%mor:\tn|wug-PL ?|dog\n" in out
    assert out.count("lex-entry surface") == 2


def test_with_no_grammar_named_the_rules_are_the_default_ones(run):
    write("testlex/mine.cut", "wuggy {[scat n]}\n")
    assert "surface: wuggi" in run("mor", "+ewuggy", "+ltestlex").out


def test_transcripts_can_be_tagged_with_it(run):
    write("testlex/mine.cut", LEXICON)
    write("a.cha", "@Begin\n*CHI:\twugs .\n@End\n")
    assert run("mor", "+Mmin", "+ltestlex", "a.cha").status == 0
    assert "%mor:\tn|wug-PL ." in Path("a.cha").read_text("utf-8")


def test_a_whole_grammar_is_still_a_grammar(run, min_grammar):
    assert "Result: n|pony-PL" in run("mor", "+xi", f"+l{min_grammar}", stdin="ponies\n").out


def test_a_grammar_that_lacks_its_c_rules_is_not_taken_for_a_lexicon(run):
    write("half/ar.cut", "")
    write("half/lex/mine.cut", LEXICON)
    assert "no cr.cut" in run("mor", "+xi", "+lhalf").err

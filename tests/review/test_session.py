import re
import shutil

import pytest

from clanmor.chat.transcript import read
from clanmor.errors import TranscriptError
from clanmor.review.grammars import ReviewGrammars
from clanmor.review.plan import open_for_review
from clanmor.review.questions import words_of
from clanmor.review.session import Session
from clanmor.review.steps import Effect

TEXT = (
    "*CHI:\thi .\n%mor:\tco|hi .\n"
    "*CHI:\tKim's drink .\n%mor:\tadj|Kim-POSS^n|Kim~cop|be  n|drink^v|drink\n\t.\n"
    "%gra:\t1|2|MOD 2|0|ROOT 3|2|PUNCT\n"
    "*MOT:\tbye .\n%mor:\tco|bye .\n"
)


@pytest.fixture
def start(begin):
    def start_session(text=TEXT, tier="%mor", **options):
        user = begin(text, tier=tier, **options)
        return user.path, user.session

    return start_session


def tiers(path, name):
    return [utterance.tier(name) for utterance in read(path).utterances]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_choice_is_saved_at_once_and_adds_only_its_record(start, encoding):
    text = TEXT.replace("\n", "\r\n").replace("%mor:\t", "%MOR:  ").rstrip()
    path, session = start(text, encoding=encoding)
    session.skip()
    session.choose("v|drink")
    record = "%xpick:\tKim's drink [= mor v|drink] .\r\n*MOT"
    expected = text.replace("n|drink^", "").replace("*MOT", record)
    assert path.read_bytes() == expected.encode(encoding)


def test_with_no_parser_gra_is_removed_if_it_cannot_fit_and_counted_if_it_may_be_wrong(start):
    path, session = start()
    session.choose("n|Kim~cop|be")
    assert tiers(path, "%gra") == [None] * 3
    assert session.affected(Effect.GRA_REMOVED) == 1
    session.undo()
    session.choose("adj|Kim-POSS")
    assert not any(map(session.affected, Effect))
    session.choose("v|drink")
    assert tiers(path, "%gra")[1]
    assert session.affected(Effect.GRA_STALE) == 1


def test_gra_that_a_later_choice_makes_fit_is_kept(start):
    text = "*CHI:\ta b's .\n%mor:\tn|a^v|a adj|b^n|b~cop|be .\n%gra:\t1|2|A 2|3|B 3|0|ROOT 4|3|P\n"
    for second, is_kept in (("n|b~cop|be", True), ("adj|b", False)):
        path, session = start(text)
        session.choose("n|a")
        session.choose(second)
        assert bool(tiers(path, "%gra")[0]) == is_kept


def test_gold_relations_are_never_removed(start):
    path, session = start(TEXT.replace("%mor", "%trn").replace("%gra", "%grt"), "%trn")
    session.choose("n|Kim~cop|be")
    assert tiers(path, "%grt")[1]
    assert session.affected(Effect.GRA_MISFIT) == 1


def test_trn_is_written_for_settled_utterances_as_far_as_the_review_has_come(start):
    path, session = start(trn=True)
    session.finish()
    assert path.read_text() == TEXT
    session.choose("adj|Kim-POSS")
    assert tiers(path, "%trn") == ["co|hi .", None, None]
    session.choose("n|drink")
    assert tiers(path, "%trn")[1:] == ["adj|Kim-POSS  n|drink .", None]
    session.finish()
    assert tiers(path, "%trn") == tiers(path, "%mor")


def test_trn_takes_nothing_undecided_and_replaces_no_gold(start):
    path, session = start(TEXT + "%trn:\tn|bye .\n", trn=True)
    session.choose("adj|Kim-POSS")
    session.choose(session.question.undecided)
    session.finish()
    assert "und|drink" in tiers(path, "%mor")[1]
    assert tiers(path, "%trn")[1:] == [None, "n|bye ."]
    assert session.affected(Effect.TRN_KEPT) == 1


def test_a_tier_of_codes(start):
    path, session = start("*CHI:\thi\n%spa:\t$RES:a^$DES:b\n", "%spa")
    assert session.question.words is None
    session.choose(session.choices(session.question)[1].reading)
    assert tiers(path, "%spa") == ["$DES:b"]


def test_another_program_s_changes_are_not_overwritten(start):
    path, session = start()
    path.write_text(TEXT + "@End\n")
    with pytest.raises(TranscriptError, match="another program"):
        session.choose("adj|Kim-POSS")
    assert path.read_text() == TEXT + "@End\n"
    assert session.steps == []
    assert str(session.files[0].transcript) == TEXT


def test_trn_leaves_out_other_speakers_and_what_was_jumped_over(start):
    path, session = start(trn=True, speakers=["mot"])
    session.finish()
    assert tiers(path, "%trn") == [None, None, "co|bye ."]
    path, session = start(trn=True)
    session.go_to_line("3")
    session.choose("adj|Kim-POSS")
    session.choose("n|drink")
    session.finish()
    assert tiers(path, "%trn") == [None, "adj|Kim-POSS  n|drink .", "co|bye ."]


def test_a_choice_in_a_misaligned_tier_is_saved_but_not_recorded(start):
    path, session = start("*CHI:\tthe drink .\n%mor:\tn|drink^v|drink .\n")
    session.choose("n|drink")
    assert path.read_text() == "*CHI:\tthe drink .\n%mor:\tn|drink .\n"
    assert session.affected(Effect.UNRECORDED) == 1


@pytest.mark.parametrize(("item", "code"), [("noun|dog-PL", "mor"), ("noun|dog-Plur", "mor:ud")])
def test_a_classic_grammar_may_have_a_class_called_noun(tmp_path, min_grammar, item, code):
    grammar = shutil.copytree(min_grammar, tmp_path / "grammar")
    for rules in grammar.rglob("*.cut"):
        text = rules.read_text(encoding="utf-8")
        rules.write_text(re.sub(r"(\[scat [^\]]*?)\bn\b", r"\1noun", text), encoding="utf-8")
    path = tmp_path / "a.cha"
    path.write_text(f"*CHI:\tdogs .\n%mor:\t{item} .\n")
    grammars = ReviewGrammars(str(grammar))
    file = open_for_review(path, read(path), "%mor", grammars)
    Session([file], words_of(file, 0), grammars).choose(item)
    assert tiers(path, "%xpick") == [f"dogs [= {code} {item}] ."]

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.chat.transcript import read
from clanmor.errors import TranscriptError
from clanmor.review.drawing import screen
from clanmor.review.questions import ReviewedFile, ambiguous_words
from clanmor.review.session import Effect, Session

TEXT = (
    "*CHI:\thi .\n%mor:\tco|hi .\n"
    "*CHI:\tKim's drink .\n%mor:\tadj|Kim-POSS^n|Kim~cop|be  n|drink^v|drink\n\t.\n"
    "%gra:\t1|2|MOD 2|0|ROOT 3|2|PUNCT\n"
    "*MOT:\tbye .\n%mor:\tco|bye .\n"
)


def start(folder, text=TEXT, tier="%mor", encoding="utf-8", **options):
    path = folder / "a.cha"
    path.write_bytes(text.encode(encoding))
    file = ReviewedFile(path, read(path))
    return path, Session([file], list(ambiguous_words(file, tier)), tier, **options)


def tiers(path, name):
    return [utterance.tier(name) for utterance in read(path).utterances]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_choice_is_saved_at_once_and_changes_no_other_byte(tmp_path, encoding):
    text = TEXT.replace("\n", "\r\n").replace("%mor:\t", "%MOR:  ").rstrip()
    path, session = start(tmp_path, text, encoding=encoding)
    session.skip()
    session.choose("v|drink")
    assert path.read_bytes() == text.replace("n|drink^", "").encode(encoding)


def test_gra_is_removed_if_it_cannot_fit_and_counted_if_it_may_be_wrong(tmp_path):
    path, session = start(tmp_path)
    session.choose("n|Kim~cop|be")
    assert tiers(path, "%gra") == [None] * 3
    assert session.affected(Effect.GRA_REMOVED) == 1
    session.undo()
    session.choose("adj|Kim-POSS")
    assert not any(map(session.affected, Effect))
    session.choose("v|drink")
    assert tiers(path, "%gra")[1]
    assert session.affected(Effect.GRA_STALE) == 1


def test_gra_that_a_later_choice_makes_fit_is_kept(tmp_path):
    text = "*CHI:\ta b's .\n%mor:\tn|a^v|a adj|b^n|b~cop|be .\n%gra:\t1|2|A 2|3|B 3|0|ROOT 4|3|P\n"
    for second, is_kept in (("n|b~cop|be", True), ("adj|b", False)):
        path, session = start(tmp_path, text)
        session.choose("n|a")
        session.choose(second)
        assert bool(tiers(path, "%gra")[0]) == is_kept


def test_gold_relations_are_never_removed(tmp_path):
    path, session = start(tmp_path, TEXT.replace("%mor", "%trn").replace("%gra", "%grt"), "%trn")
    session.choose("n|Kim~cop|be")
    assert tiers(path, "%grt")[1]
    assert session.affected(Effect.GRA_MISFIT) == 1


def test_trn_is_written_for_settled_utterances_as_far_as_the_review_has_come(tmp_path):
    path, session = start(tmp_path, trn=True)
    session.finish()
    assert path.read_text() == TEXT
    session.choose("adj|Kim-POSS")
    assert tiers(path, "%trn") == ["co|hi .", None, None]
    session.choose("n|drink")
    assert tiers(path, "%trn")[1:] == ["adj|Kim-POSS  n|drink .", None]
    session.finish()
    assert tiers(path, "%trn") == tiers(path, "%mor")


def test_trn_takes_nothing_undecided_and_replaces_no_gold(tmp_path):
    path, session = start(tmp_path, TEXT + "%trn:\tn|bye .\n", trn=True)
    session.choose("adj|Kim-POSS")
    session.choose(session.question.undecided)
    session.finish()
    assert "und|drink" in tiers(path, "%mor")[1]
    assert tiers(path, "%trn")[1:] == [None, "n|bye ."]
    assert session.affected(Effect.TRN_KEPT) == 1


def test_a_tier_of_codes(tmp_path):
    path, session = start(tmp_path, "*CHI:\thi\n%spa:\t$RES:a^$DES:b\n", "%spa")
    assert session.question.words is None
    session.choose(session.question.choices[1].reading)
    assert tiers(path, "%spa") == ["$DES:b"]


def test_another_program_s_changes_are_not_overwritten(tmp_path):
    path, session = start(tmp_path)
    path.write_text(TEXT + "@End\n")
    with pytest.raises(TranscriptError, match="another program"):
        session.choose("adj|Kim-POSS")
    assert path.read_text() == TEXT + "@End\n"
    assert session.steps == []
    assert str(session.files[0].transcript) == TEXT


@given(st.lists(st.sampled_from([0, 1, "skip", "undo"]), max_size=6), st.booleans())
def test_undoing_everything_gives_the_file_back(tmp_path_factory, keys, trn):
    path, session = start(tmp_path_factory.mktemp("review"), trn=trn)
    for key in keys:
        if isinstance(key, str):
            getattr(session, key)()
        elif session.question:
            session.choose(session.question.choices[key].reading)
    while session.steps:
        session.undo()
    assert path.read_text() == TEXT


@pytest.mark.parametrize(("width", "height"), [(40, 12), (80, 24), (200, 60)])
@pytest.mark.parametrize("cursor", [0, 35, 69])
def test_the_word_and_the_cursor_are_always_on_the_screen(tmp_path, width, height, cursor):
    item = "^".join(f"c{number}|x" for number in range(70))
    text = (
        f"*CHI:\t{'苹果 ' * 300}here {'go ' * 300}\n%mor:\t{'n|a ' * 300}{item} {'v|go ' * 300}\n"
    )
    lines = screen(start(tmp_path, text)[1], cursor, [], width, height)
    parts = {(style, text.strip()) for line in lines for style, text in line}
    assert len(lines) == height
    assert {("class:focus", "here"), ("class:cursor", f"c{cursor}|x")} <= parts

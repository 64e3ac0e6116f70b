import random
from collections import Counter
from pathlib import Path

import pytest
from rich.cells import cell_len

from clanmor.chat.choices import ChoiceRecord
from clanmor.chat.transcript import read
from clanmor.review.drawing import screen

TEXT = (
    "*MOT:\tthe drink .\n%mor:\tdet|the n|drink^v|drink .\n%gra:\t1|2|DET 2|0|ROOT 3|2|PUNCT\n"
    "*CHI:\tit's zorp .\n%mor:\tpro:per|it~cop|be&3S ?|zorp .\n"
    "%gra:\t1|2|SUBJ 2|0|ROOT 3|2|PRED 4|2|PUNCT\n"
    "*CHI:\tthe dri:nk .\n%mor:\tdet|the n|drink^v|drink .\n"
    "*CHI:\tI drink .\n%mor:\tpro|I n|drink^v|drink .\n"
    "*MOT:\tthe drink .\n%mor:\tdet|the v|drink .\n%xpick:\tthe drink [= mor v|drink] .\n"
)
LEXICON = Path("0add-to-mor-lex.cut")


@pytest.mark.parametrize(
    ("text", "place", "count"),
    [
        ("DRINK", (0, "drink"), 4),
        ("be", (1, "it's"), 1),
        ("pro|", (1, "it's"), 2),
        ("pro|i", (3, "I"), 1),
        ("z*", (1, "zorp"), 1),
        ("a.cha:8", (2, "the"), 2),
    ],
)
def test_going_to_a_word_class_or_line(begin, text, place, count):
    user = begin(TEXT)
    user.types("place", text)
    assert (user.place, len(user.session.route.stops)) == (place, count)


@pytest.mark.parametrize("text", ["cop|it", "99", "b.cha:1"])
def test_a_place_that_is_not_there(begin, text):
    user = begin(TEXT)
    user.types("place", text)
    assert (user.dialogue.message.style, user.place) == ("error", (0, "drink"))
    assert user.dialogue.prompt
    assert not user.dialogue.errors


def test_the_review_goes_on_from_a_line_and_passes_words_decided_on_a_detour(begin):
    user = begin(TEXT)
    user.types("place", "7")
    user.session.leave_detour()
    assert user.place == (3, "drink")
    user = begin(TEXT)
    user.types("place", "drink")
    user.session.choose("n|drink")
    user.session.leave_detour()
    assert user.place == (2, "drink")


def test_a_choice_is_repeated_only_in_its_context_and_over_nobody_s_choice(begin):
    user = begin(TEXT)
    user.dialogue.choose(0)
    assert user.types("to_repeat", "") == "Saved n|drink in 1 more place."
    items = [tier.split()[1] for tier in user.tiers("%mor")]
    assert items[2:] == ["n|drink", "n|drink^v|drink", "v|drink"]
    assert user.place == (3, "drink")


@pytest.mark.parametrize(
    "item", ["n|", "drink", "n|a n|b", "n|a^v|a", "0n|a", "cm|cm", "n|a-", "."]
)
def test_a_faulty_item_is_never_taken(begin, item):
    user = begin(TEXT)
    user.types("item", item, item)
    assert (user.dialogue.message.style, user.path.read_text()) == ("error", TEXT)


@pytest.mark.parametrize(("item", "hint"), [("adjj|drink", '"adj"'), ("n|drink-pl", '"PL"')])
def test_a_strange_class_or_affix_needs_a_second_enter(begin, item, hint):
    user = begin(TEXT)
    assert f"Did you mean {hint}" in user.types("item", item)
    assert user.path.read_text() == TEXT
    user.dialogue.answer(item)
    assert user.tiers("%mor")[0] == f"det|the {item} ."


@pytest.mark.parametrize(
    ("text", "relations"),
    [
        ("subj", "1|2|SUBJ 2|0|ROOT 3|2|SUBJ 4|2|PUNCT"),
        ("1", "1|2|SUBJ 2|0|ROOT 3|1|PRED 4|2|PUNCT"),
        ("root", "1|2|SUBJ 2|3|PRED 3|0|ROOT 4|3|PUNCT"),
        ("1|3|DET", "1|3|DET 2|0|ROOT 3|2|PRED 4|2|PUNCT"),
        *((bad, None) for bad in ("3", "9", "0 SUBJ", "2 ROOT", "2|1", "1 2 3 X", "a b", "0|1|X")),
    ],
)
def test_correcting_a_relation(begin, text, relations):
    user = begin(TEXT)
    user.types("place", "zorp")
    user.types("relation", text)
    assert user.tiers("%gra")[1] == (relations or "1|2|SUBJ 2|0|ROOT 3|2|PRED 4|2|PUNCT")
    assert bool(user.tiers("%xpick")[1]) == (user.dialogue.prompt is None) == bool(relations)


def test_a_later_relation_replaces_one_that_it_contradicts(begin):
    user = begin(TEXT)
    user.types("relation", "1|2|SUBJ")
    user.types("relation", "2|1|PRED")
    assert user.tiers("%gra")[0] == "1|0|ROOT 2|1|PRED 3|1|PUNCT"
    assert user.tiers("%xpick")[0] == "the drink [= gra 2|1|PRED] ."


def test_a_lexicon_keeps_its_lines_and_encoding(begin):
    old = "% mine\r\nblick {[scat n]}".encode("utf-16")
    LEXICON.write_bytes(old)
    user = begin(TEXT)
    user.dialogue.visit_unknown()
    user.types("entry", "adj")
    assert LEXICON.read_bytes() == old + "\r\nzorp {[scat adj]}\r\n".encode("utf-16")[2:]
    assert "adj|zorp" in user.tiers("%mor")[1]
    user.session.undo()
    assert (LEXICON.read_bytes(), user.path.read_text()) == (old, TEXT)


@pytest.mark.parametrize("entry", ["blick n", "zorp {[scat n]} junk", "{[scat n]", "a b c"])
def test_a_useless_entry_is_not_added(begin, entry):
    user = begin(TEXT)
    user.dialogue.visit_unknown()
    user.types("entry", entry, entry)
    assert user.dialogue.message.style == "error"
    assert not LEXICON.exists()
    assert user.path.read_text() == TEXT


def test_no_word_is_added_inside_the_package(begin, monkeypatch, tmp_path):
    monkeypatch.setattr("clanmor.review.lexicon.bundled_folder", lambda: tmp_path.parent)
    user = begin(TEXT)
    user.dialogue.visit_unknown()
    assert "a folder of your own" in user.types("entry", "n")
    assert not LEXICON.exists()


def test_any_keys_leave_sound_tiers_and_can_all_be_undone(begin, native_grammar, run):
    rng = random.Random(3)
    answers = {
        "place": ["drink", "4", "det|", "1"],
        "speaker": ["CHI", ""],
        "item": ["n|a", "n|a~cop|be"],
        "relation": ["1", "ROOT", "2|1|DET", "1|3|SUBJ", "3|0|ROOT"],
        "entry": ["n", "v"],
        "to_repeat": [""],
    }
    seen = Counter()
    for _ in range(12):
        user = begin(TEXT, native_grammar, trn=rng.random() < 0.5)
        dialogue, session = user.dialogue, user.session
        keys = [session.skip, session.undo, session.leave_detour, dialogue.visit_unknown]
        for _ in range(12):
            dialogue.cancel()
            if (kind := rng.choice([*answers, "choose", "tab", "key", "key"])) in answers:
                user.types(kind, rng.choice(answers[kind]))
            elif kind == "choose":
                dialogue.choose(rng.randrange(2))
            elif kind == "tab":
                dialogue.do(lambda session=session: session.go_to_neighbour(1))
            else:
                dialogue.do(rng.choice(keys))
            seen[kind] += dialogue.message.style == "saved"
            assert len(screen(dialogue, rng.randint(1, 90), 9)) == 9
        assert not dialogue.errors
        assert run("check", user.path).status == 0
        for utterance in read(user.path).utterances:
            record = ChoiceRecord(utterance)
            assert all(utterance.items()[n] == item for n, item in record.items().items())
        while session.steps:
            session.undo()
        assert (user.path.read_text(), LEXICON.exists()) == (TEXT, False)
    assert all(seen[kind] for kind in ("item", "relation", "entry", "to_repeat", "choose"))


@pytest.mark.parametrize(("width", "height"), [(40, 12), (80, 24), (200, 60)])
@pytest.mark.parametrize("cursor", [0, 35, 69])
def test_the_word_and_the_cursor_are_always_on_the_screen(begin, width, height, cursor):
    item = "^".join(f"c{number}|x" for number in range(70))
    user = begin(
        f"*CHI:\t{'苹果 ' * 300}here {'go ' * 300}\n%mor:\t{'n|a ' * 300}{item} {'v|go ' * 300}\n"
    )
    user.dialogue.move(cursor)
    lines = screen(user.dialogue, width, height)
    parts = {(style, text.strip()) for line in lines for style, text in line}
    assert len(lines) == height
    assert {("class:focus", "here"), ("class:cursor", f"c{cursor}|x")} <= parts
    assert max(cell_len("".join(text for _, text in line).rstrip()) for line in lines) <= width

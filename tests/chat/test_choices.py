import pylangacq
import pytest

from clanmor.chat.choices import ChoiceRecord, ChosenArc, WordPart, word_parts, word_places
from clanmor.chat.gra import tree_items
from clanmor.chat.notation import layers
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance
from clanmor.stages import Tree

TAGGED = (
    "*CHI:\tit's a drink .\n%mor:\tpro|it~cop|be&3S det|a n|drink .\n"
    "%gra:\t1|2|SUBJ 2|0|ROOT 3|4|DET 4|2|PRED 5|2|PUNCT\n"
)
STORED = (
    "%xpick:\tit's [= gra 1~2|0|ROOT] a drink [= mor n|drink]\n"
    "\t[= mor:ud noun|drink] [= trn v|drink] [= gra 3|1~2|PRED] .\n"
)


def edited(main):
    return ChoiceRecord(Utterance(f"*CHI:\t{main}\n{STORED}"))


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_the_stored_form(newline):
    utterance = Utterance(f"{TAGGED}@End\n".replace("\n", newline))
    record = ChoiceRecord(utterance)
    record.choose(2, "v|drink", "%trn")
    record.choose(2, "n|drink")
    record.choose(2, "noun|drink", ud=True)
    record.attach(WordPart(2), ChosenArc(WordPart(0, 1), "PRED"))
    record.attach(WordPart(0, 1), ChosenArc(None, "ROOT"))
    record.write()
    assert utterance.raw == f"{TAGGED}{STORED}@End\n".replace("\n", newline)


def test_choices_follow_their_words():
    record = edited("well , &-um it's <a a> [/] my big dri:nk !")
    assert (record.items(), record.items(ud=True)) == ({5: "n|drink"}, {5: "noun|drink"})
    assert record.items("%trn") == {5: "v|drink"}
    assert record.arcs()[WordPart(5)] == (WordPart(2, 1), "PRED")
    assert not record.lapsed
    record.write()
    assert record.utterance.tier("%xpick").startswith("well , it's [= gra 3~2|0|ROOT] my big")


def test_a_choice_lapses_with_its_word_and_a_relation_with_its_head():
    record = edited("that's a drink .")
    assert (record.items(), record.arcs()) == ({2: "n|drink"}, {})
    assert record.lapsed == ["it's [= gra 1~2|0|ROOT]", "drink [= gra 3|1~2|PRED]"]
    record = edited("that's a drum .")
    record.write()
    assert record.utterance.raw == "*CHI:\tthat's a drum .\n"


def test_forgetting():
    record = edited("it's a drink .")
    record.forget("%mor", where=2)
    record.forget("%gra", where=WordPart(2))
    record.forget("%trn")
    record.write()
    expected = "it's [= gra 1~2|0|ROOT] a drink [= mor:ud noun|drink] ."
    assert record.utterance.tier("%xpick") == expected


@pytest.mark.parametrize("body", ["go  [= mor\n\tv|go] .", "go [= gra 1|x] [new code] .", "a note"])
def test_a_tier_with_nothing_new_keeps_its_bytes(body):
    raw = f"*CHI:\tgo .\n%xpick:\t{body}\n"
    record = ChoiceRecord(Utterance(raw))
    record.write()
    assert record.utterance.raw == raw
    assert len(record.unread) == (2 if "new" in body else 0)


def test_relations_outlive_another_words_clitic():
    record = ChoiceRecord(Utterance("*CHI:\tDad's hat .\n%xpick:\tDad's hat [= gra 2|1|APP] .\n"))
    items = ("n|Dad~cop|be", "n|hat", ".")
    parts = word_parts(word_places(record.utterance, items), items)
    tree = record.corrected(Tree((2, 0, 2, 2), ("SUBJ", "ROOT", "PRED", "PUNCT")), parts)
    assert tree_items(tree) == ["1|2|SUBJ", "2|0|ROOT", "3|1|APP", "4|2|PUNCT"]


def test_places_in_an_old_tier():
    utterance = Utterance("*CHI:\tno 0the xxx , no .\n")
    items = ("co|no", "0det|the", "unk|xxx", "co|no", ".")
    assert word_places(utterance, items) == [0, None, None, 2, 3]
    assert word_places(utterance, ("co|no", ".")) is None


def test_readers_do_not_take_the_tier_for_an_analysis(tmp_path):
    head = "@UTF8\n@Begin\n@Languages:\teng\n@Participants:\tCHI Child\n"
    text = f"{head}@ID:\teng|x|CHI|||||Child|||\n{TAGGED}{STORED}@End\n"
    assert [layer[0].mor_name for layer in layers(Transcript(text))] == ["%mor"]
    (tmp_path / "a.cha").write_text(text, encoding="utf-8")
    [utterance] = pylangacq.read_chat(str(tmp_path / "a.cha")).utterances()
    assert [token.pos for token in utterance.tokens][:4] == ["pro", "cop", "det", "n"]
    assert "[= trn v|drink]" in utterance.tiers["%xpick"]


@pytest.mark.parametrize("mor", ["n:prop|Mr n:prop|Fox v|run .", "n:prop|Mr . n:prop|Fox v|run ."])
def test_places_agree_with_the_record_however_a_slip_was_read(mor):
    utterance = Utterance(f"*CHI:\tMr. Fox ran .\n%mor:\t{mor}\n")
    assert ChoiceRecord(utterance).words[word_places(utterance, mor.split())[-2]] == "ran"


def test_decomposed_accents_are_the_same_word():
    record = ChoiceRecord(Utterance("*CHI:\tcafe\u0301 .\n%xpick:\tcafé [= mor n|café] .\n"))
    assert record.items() == {0: "n|café"}

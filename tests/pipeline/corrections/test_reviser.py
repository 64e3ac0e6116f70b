import os
import random
import shutil
from collections import Counter
from pathlib import Path

import pytest

from clanmor.chat.choices import ChoiceRecord
from clanmor.chat.transcript import read
from clanmor.pipeline.batch import Settings
from clanmor.storage.cache import cache_folder, key_for

TREE = "%gra:\t1|0|MINE 2|1|MINE   3|1|PUNCT\n"


@pytest.fixture(autouse=True)
def grammar(run, undo_store, trained_min, monkeypatch):
    shutil.copytree(trained_min, "g")
    monkeypatch.setenv("CLANMOR_GRAMMAR", "g")


@pytest.fixture
def tag(run):
    def tagged(text, *flags):
        Path("a.cha").write_bytes(text.encode())
        tagged.result = run("mor", *flags, "a.cha")
        assert tagged.result.status == 0, tagged.result.err
        return Path("a.cha").read_bytes().decode()

    return tagged


def test_a_tree_is_kept_if_its_items_are(tag):
    kept = f"*CHI:\twe zorp .\n%com:\tfirst\n%mor:\tn|we\n\t?|zorp .\n{TREE}"
    assert tag(kept, "--update") == kept
    assert "changed" not in tag.result.err
    new = tag(kept.replace("we zorp", "we walk"), "--update")
    assert "%mor:\tn|we " in new
    assert "MINE" not in new


@pytest.mark.parametrize("tree", ["", "%gra:\t1|0|MINE\n"])
def test_a_missing_or_misfitting_tree_is_made(tag, tree):
    start = "*CHI:\twe walk .\n%mor:\tpro|we   v|walk .\n"
    assert tag(start + tree, "--update") == start + "%gra:\t1|2|SUBJ 2|0|ROOT 3|2|PUNCT\n"


@pytest.mark.parametrize(("kept", "suited"), [("pro|it", "v|walk"), ("det|it", "n|walk")])
def test_new_items_suit_the_kept_ones(tag, kept, suited):
    assert f"{kept} {suited} ." in tag(f"*CHI:\tit walk .\n%mor:\t{kept} .\n", "--update")


def test_an_ambiguous_item_is_decided_among_the_readings_left(tag):
    text = "*CHI:\twe walk .\n*CHI:\tthe drink .\n"
    assert tag(tag(text, "+d"), "--update") == tag(text)
    assert "pro|we n|walk ." in tag("*CHI:\twe walk .\n%mor:\tpro|we n|walk^x|walk .\n", "--update")


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("prepost.cut", "pro|* v|*^n|* => pro|* v|*\n"),
        ("postmortem.cut", "pro|* *|walk* => pro|* adj|stroll\n"),
        ("posttags.cut", "PRESP\n"),
    ],
)
def test_no_stage_rewrites_what_is_kept_or_chosen(tag, file, text):
    Path("g", file).write_text(text)
    main, item = "*CHI:\tshe walks .\n", "n|walk-PL-MINE"
    plain = tag(main)
    assert tag(plain, "--update") == plain
    assert f"pro|she {item} ." in tag(f"{main}%mor:\t?|sh {item} .\n", "--update")
    assert f"pro|she {item} ." in tag(f"{main}%xpick:\tshe walks [= mor {item}] .\n")


@pytest.mark.parametrize("flags", ["", "+d", "+d1", "--update", "+Meng", "+Meng --classic"])
def test_a_choice_is_honoured_and_its_twin_is_not_affected(tag, flags):
    text = "*CHI:\twe walk .\n*CHI:\twe walk .\n%xpick:\twe walk [= mor und|walk] .\n"
    tag(text, *flags.split())
    twin, chosen = read("a.cha").utterances
    assert (chosen.items()[1], "und|" in twin.raw) == ("und|walk", False)
    assert "Kept 1 choice" in tag.result.err


def test_each_scheme_has_its_own_choices(tag):
    text = "*CHI:\twe walk .\n%xpick:\twe walk [= mor n|walk] [= mor:ud noun|walk-Voc] .\n"
    assert " noun|walk-Voc .\n" in tag(text, "+Meng", "--ud")
    forgotten = tag(text, "+Meng", "--ud", "--forget-choices")
    assert ("Voc" in forgotten, "[= mor n|walk]" in forgotten) == (False, True)


@pytest.mark.parametrize("flag", ["--jobs=1", "--update", "--keep-mor"])
def test_a_chosen_relation_is_honoured(run, flag):
    text = "*CHI:\twe walk .\n%mor:\tpro|we v|walk .\n%xpick:\twe [= gra 1|2|VOC] walk .\n"
    assert "%gra:\t1|2|VOC 2|0|ROOT" in run("tag", flag, "-", stdin=text).out


def test_a_choice_lapses_with_its_word_alone(tag):
    record = "%xpick:\twe [= mor n|we] walk [= mor n|walk] .\n"
    new = tag(f"*CHI:\tyes , we play .\n{record}")
    assert "n|we v|play ." in new
    assert new.endswith("%xpick:\tyes , we [= mor n|we] play .\n")
    assert "a.cha:1: the choice walk [= mor n|walk] is dropped" in tag.result.err


@pytest.mark.parametrize(
    ("start", "recorded", "flag"),
    [
        ("*CHI:\tThe walk .\n", "The walk [= mor x|walk] .", "--fold-capitals"),
        ("*CHI:\tMr. Fox walk .\n", "Mr . Fox walk [= mor x|walk] .", "+Meng"),
        ("*CHI:\twi wok .\n%ort:\twe walk .\n", "wi wok [= mor x|walk] .", "+t%ort"),
    ],
)
def test_another_way_of_reading_the_line_costs_no_choice(tag, start, recorded, flag):
    new = tag(f"{start}%xpick:\t{recorded}\n", flag)
    assert (" x|walk .\n" in new, "[= mor x|walk]" in new) == (True, True)


def test_a_damaged_choice_is_pointed_out_and_left(tag):
    record = "%xpick:\twe [= mor] walk [= mor walk] .\n"
    assert tag(f"*CHI:\twe walk .\n{record}") == tag("*CHI:\twe walk .\n") + record
    tag(f"*CHI:\twe walk .\n{record}")
    assert tag.result.err.count("is ignored") == 2


def test_a_later_edit_by_hand_outranks_a_choice_in_an_update(tag):
    text = f"*CHI:\twe walk .\n%mor:\tpro|we x|walk .\n{TREE}%xpick:\twe walk [= mor n|walk] .\n"
    assert tag(text, "--update") == text
    assert "kept x|walk, though %xpick has n|walk" in tag.result.err


def test_a_corrected_unknown_word_is_not_listed(tag):
    tag("*CHI:\tzorp zorp blick .\n%mor:\tn|zorp ?|zorp n|blick .\n", "--update")
    assert "3 words, 1 unknown" in tag.result.err


@pytest.mark.parametrize(("item", "flags"), [("noun|dog", []), ("n|dog", ["--ud"])])
def test_an_update_refuses_the_other_scheme(run, item, flags):
    result = run("mor", "+Meng", "--update", *flags, "-", stdin=f"*CHI:\tdog .\n%mor:\t{item} .\n")
    assert (result.status, "other scheme" in result.err) == (1, True)


def test_the_released_record_of_choices_is_taken_over(tag):
    record = cache_folder() / "reviewed" / f"{key_for([os.fsencode(Path('a.cha').resolve())])}.txt"
    record.parent.mkdir(exist_ok=True)
    record.write_text(key_for([b"we walk .", b"0 1 n|walk"]))
    text = "*CHI:\twe walk .\n%mor:\tpro|we n|walk .\n"
    assert (tag(text, "--dry-run"), record.exists()) == (text, True)
    assert "pro|we n|walk .\n" in tag(text)
    assert not record.exists()


def test_brill_rules_see_stems_on_a_line_with_a_postcode(tag, run):
    Path("rules.cut").write_text("add walk v n PREVWD dogs\nadd walk n v PREVWD dog\n")
    assert run("postmodrules", "+dg/post.db", "+c", "+rrules.cut").status == 0
    tag("*CHI:\tthe dogs walk .\n*CHI:\tthe dogs walk . [+ bch]\n")
    assert [u.items()[2] for u in read("a.cha").utterances] == ["n|walk", "v|walk"]


class Researcher:
    """Edits, chooses, tags and undoes at random, and knows what must survive each step."""

    WORDS = ("we", "walk", "the", "dogs", "big", "it's", "cookie", "zorp", "saw", "my", "playing")

    def __init__(self, run, seed, flags):
        self.run, self.flags, self.random = run, flags, random.Random(seed)
        self.ud = "--ud" in flags
        self.file = Path(f"{seed}.cha")
        self.lines = [self.random.sample(self.WORDS, 3) for _ in range(3)]
        self.typed, self.chosen = {}, {}
        """Items by utterance and word."""
        self.history, self.checked = [], Counter()
        self.file.write_text("".join(f"*CHI:\t{' '.join(line)} .\n" for line in self.lines))
        self.tag("--update")

    def pick(self):
        number = self.random.randrange(len(self.lines))
        return number, self.random.randrange(len(self.lines[number]))

    def change(self, number, edit):
        transcript = read(self.file)
        edit(transcript.utterances[number])
        self.file.write_bytes(transcript.to_bytes())

    def edit_words(self):
        number, place = self.pick()
        line = self.lines[number]
        old, unused = " ".join(line), [word for word in self.WORDS if word not in line]
        gone = self.random.randrange(2) if unused else 1
        added = self.random.sample(unused, 1 if not gone or len(line) < 3 else 0)
        for word in line[place : place + gone]:
            self.typed.pop((number, word), None), self.chosen.pop((number, word), None)
        line[place : place + gone] = added

        def edit(utterance):
            utterance.raw = utterance.raw.replace(old, " ".join(line), 1)

        self.change(number, edit)
        self.tag(*self.random.choice([["--update"], ["--update"], []]))

    def correct(self, in_review=False):
        number, place = self.pick()
        word = self.lines[number][place]

        def edit(utterance):
            items = list(utterance.items())
            category = f"{'sym' if self.ud else 'c'}{'' if self.ud else self.random.randrange(99)}"
            items[place] = category + items[place][items[place].index("|") :]
            utterance.replace_tier("%mor", " ".join(items))
            self.typed[number, word] = items[place]
            if in_review:
                record = ChoiceRecord(utterance)
                record.choose(place, items[place], ud=self.ud)
                record.write()
                self.chosen[number, word] = items[place]

        self.change(number, edit)

    def choose(self):
        self.correct(in_review=True)

    def tag(self, *flags):
        before = self.file.read_bytes(), dict(self.typed)
        assert self.run("tag", self.file, "--dry-run", *self.flags, *flags).status == 0
        assert self.file.read_bytes() == before[0]
        assert self.run("tag", self.file, *self.flags, *flags).status == 0
        if self.file.read_bytes() != before[0]:
            self.history.append((*before, self.file.read_bytes()))
        self.typed = self.typed if flags else dict(self.chosen)
        utterances = read(self.file).utterances
        for (number, word), item in self.typed.items():
            assert utterances[number].items()[self.lines[number].index(word)] == item
            self.checked["kept" if flags else "honoured"] += 1

    def update(self):
        self.tag("--update")

    def undo(self):
        now = self.file.read_bytes()
        if not self.history or self.history[-1][0] == now:
            return
        old, _, left = self.history[-1]
        status = self.run("undo", self.file).status
        assert (status, self.file.read_bytes()) == ((0, old) if now == left else (1, now))
        self.checked["refused" if status else "restored"] += 1
        if not status:
            assert (self.run("undo", "--redo", self.file).status, self.file.read_bytes()) == (
                0,
                now,
            )

    def finish(self):
        """Every state that a tagging replaced is in the store, unless it only lacked tiers."""
        copies = {
            Path(p).read_bytes() for p in self.run("undo", self.file, "--out", "old").out.split()
        }
        for old, _, new in self.history:
            assert old in copies or set(old.splitlines()) <= set(new.splitlines())


@pytest.mark.parametrize(
    ("flags", "seeds"), [([], 4), (["--grammar=eng"], 1), (["--grammar=eng", "--ud"], 1)]
)
def test_random_work_loses_nothing(run, monkeypatch, flags, seeds):
    folders = {}
    make = Settings.folder
    monkeypatch.setattr(Settings, "folder", lambda s, path: folders.setdefault(path, make(s, path)))
    checked = Counter()
    for seed in range(seeds):
        one = Researcher(run, seed, flags)
        steps = [one.edit_words, one.correct, one.choose, one.tag, one.update, one.undo, one.undo]
        for step in one.random.sample(steps * 4, len(steps) * 4):
            step()
        one.finish()
        checked += one.checked
    assert checked.keys() == {"kept", "honoured", "restored", "refused"}

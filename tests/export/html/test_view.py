from itertools import pairwise

import pytest

from clanmor.chat.transcript import Transcript
from clanmor.export.html.view import ViewedFile, page

TALK = """@Participants:\tCHI Ann Target_Child, MOT Mother
*CHI:\tdogs bark .
%mor:\tn|dog-PL n|bark .
%gra:\t1|2|MOD 2|0|ROOT 3|2|PUNCT
%trn:\tn|dog-PL v|bark .
%grt:\t1|2|SUBJ 2|0|ROOT 3|2|PUNCT
*MOT:\tit's zorp .
%mor:\tpro:per|it~cop|be&3S ?|zorp .
%gra:\t1|2|SUBJ 2|0|ROOT 3|2|PRED 4|2|PUNCT
*CHI:\txxx dog .
%mor:\tn|dog .
*CHI:\tbig cat .
%mor:\tn|cat .
"""


@pytest.fixture
def show(browser, tmp_path):
    def show_page(text, name="a.cha", width=1200, others=()):
        path = tmp_path / "page.html"
        files = [ViewedFile(Transcript(each), its) for its, each in [(name, text), *others]]
        path.write_text(page(files), encoding="utf-8")
        browser.open(path, width)
        return browser

    yield show_page
    assert browser.heard("Runtime.exceptionThrown") == browser.heard("Log.entryAdded") == []
    requests = [event["request"]["url"] for event in browser.heard("Network.requestWillBeSent")]
    assert requests == [(tmp_path / "page.html").as_uri()]


def test_analyses_arcs_and_totals(show):
    tab = show(TALK)
    assert tab.texts("#u2 .form") == ["it", "'s", "zorp", "."]
    assert tab.texts("#u2 .class") == ["pro:per", "cop", "?"]
    assert sorted(tab.texts("#u2 .label")) == ["PRED", "PUNCT", "ROOT", "SUBJ"]
    child = ["CHI Ann", "Target Child", "", "3", "5", "0", "2", "1.50", "2.00"]
    assert tab.texts("#speakers tr:first-child td") == child


def test_marks(show):
    tab = show(TALK)
    assert tab.texts(".word.unknown .form") == ["zorp"]
    assert tab.texts(".word.differs .form") == ["bark"]
    assert tab.texts(".arc.differs .label") == ["MOD"]
    assert tab.texts(".gold") == ["SUBJ of bark", "v|bark"]
    assert tab.texts("#u4 .problem")[0].startswith("E705")


def test_a_misread_clitic_or_an_omitted_word_shifts_no_other_arc(show):
    tab = show(
        "*CHI:\t0the Kim's ball fell .\n"
        "%mor:\tn:prop|Kim~cop|be n|ball v|fall .\n"
        "%gra:\t1|3|MOD 2|3|X 3|4|SUBJ 4|0|ROOT 5|4|PUNCT\n"
        "%trn:\t0det|the adj|Kim-POSS n|ball v|fall .\n"
        "%grt:\t1|3|DET 2|3|MOD 3|4|SUBJ 4|0|ROOT 5|4|PUNCT\n"
    )
    assert tab.texts(".gold") == ["adj|Kim-POSS"]


def test_filters(show):
    tab = show(TALK)

    def shown(**controls):
        for control in ("speaker", "stem", "class", "only"):
            tab.choose(control, controls.get(control, ""))
        return tab.run("[...document.querySelectorAll('article')].map((a) => a.id).join(' ')")

    assert shown(speaker="CHI") == "u1 u3 u4"
    assert shown(stem="Dog") == "u1 u3"
    assert tab.texts(".match .form") == ["dogs", "dog"]
    assert shown(stem="b*") == "u1 u2 u4"
    assert shown(stem="it's") == shown(**{"class": "pro"}) == shown(only="unknown") == "u2"
    assert shown(stem="dog", **{"class": "cop"}) == ""
    assert shown(only="differs") == "u1"
    assert tab.texts("#count") == ["1 of 4 utterances: differences from the gold"]


def test_transcript_text_stays_text(show):
    bad = "</script><b>$title&amp;<!--"
    text = (
        f"@Participants:\tCHI {bad} {bad}\n@Date:\t{bad}\n*CHI:\tgo [% {bad}] .\n"
        f"%mor:\t<b>|</script>=<b> .\n%gra:\t1|0|<b>ROOT 2|1|<b>\n"
        f"*<b>:\tgo [% {bad}] .\n%mor:\t<b>\n"
    )
    assert show(text, bad, others=[(bad, text)]).texts("b, h2 bdi") == [bad, bad]
    tab = show(text, name=bad)
    assert tab.texts("b") == []
    assert tab.texts("h1") == [bad]
    assert tab.texts(".said .text") == [f"go [% {bad}] ."] * 2
    assert tab.texts(".stem") == ["</script>", "<b>"]


def test_a_long_utterance_wraps_in_a_narrow_window(show):
    gra = " ".join(f"{n}|{n // 2}|{'JCT' if n > 1 else 'ROOT'}" for n in range(1, 62))
    tab = show(
        f"*CHI:\t{'苹果 ' * 60}.\n%mor:\t{'n|ping2guo3=apple ' * 60}.\n%gra:\t{gra}\n", width=380
    )
    assert len(tab.texts(".form")) == len(tab.texts(".tip")) == 61
    assert tab.run("document.documentElement.scrollWidth") <= 380
    words = "[...document.querySelectorAll('.word rect')]"
    boxes = tab.run(f"{words}.map((word) => word.getBoundingClientRect().toJSON())")
    assert all(box["width"] > 20 for box in boxes)
    for left, right in pairwise(boxes):
        assert left["right"] <= right["left"] or left["bottom"] <= right["top"]


def test_only_trees_near_the_window_are_drawn(show):
    tab = show("*CHI:\tgo .\n%mor:\tv|go .\n%gra:\t1|0|ROOT 2|1|PUNCT\n" * 2000)
    tab.settle()
    assert len(tab.texts("article")) == 2000
    assert 0 < len(tab.texts("svg")) <= 100
    tab.run("document.getElementById('u2000').scrollIntoView()")
    tab.settle()
    assert tab.texts("#u2000 .form") == ["go", "."]
    assert len(tab.texts("svg")) <= 200


def test_printing_draws_every_tree(show):
    tab = show("*CHI:\tgo .\n%mor:\tv|go .\n%gra:\t1|0|ROOT 2|1|PUNCT\n" * 110)
    assert len(tab.texts("svg")) < 110
    assert tab.pdf().startswith(b"%PDF")
    assert len(tab.texts("svg")) == 110


def test_several_files_and_filters_by_affix_and_relation(show):
    ran = "*CHI:\tmen untied .\n%mor:\tn|man&PL un#v|tie-PAST .\n"
    ran += "%gra:\t1|2|SUBJ 2|0|ROOT 3|2|PUNCT\n"
    ud = "*CHI:\tmy dogs .\n%mor:\tpron|my noun|dog-Plur .\n"
    ud += "%gra:\t1|2|NMOD-POSS 2|0|ROOT 3|2|PUNCT\n"
    tab = show(TALK, others=[("x/b.cha", ran), ("c.cha", ud)])
    assert tab.texts("h2 bdi") == tab.texts("#file option")[1:] == ["a.cha", "x/b.cha", "c.cha"]
    assert tab.texts("#speakers td:last-child")[2:] == ["4.00", "capped: 3.00"]
    assert tab.texts("#affix option") == ["all", "&3S", "-PAST", "PL", "-PL", "&PL", "-Plur", "un#"]

    def matches(**controls):
        for control in ("file", "affix", "relation"):
            tab.choose(control, controls.get(control, ""))
        return tab.texts(".word.match .form")

    assert matches(affix="PL") == ["dogs", "men"]
    assert matches(affix="&PL") == matches(affix="PL", relation="SUBJ") == ["men"]
    assert tab.texts(".arc.match .label") == ["SUBJ"]
    assert matches(affix="un#") == ["untied"]
    assert matches(relation="NMOD") == ["my"]
    assert matches(relation="SUBJ", file="a.cha") == ["it"]
    assert tab.texts("#count") == ["1 of 6 utterances: a.cha, SUBJ"]


def test_the_end_of_a_corpus_is_listed_when_it_is_reached(show):
    tab = show("*CHI:\tgo .\n%mor:\tv|go .\n" * 5200, others=[("b.cha", TALK)])
    assert tab.texts("#f2u1") == []
    tab.run("location.hash = '#f2u2'")
    tab.settle()
    assert tab.texts("#f2u2 .form") == ["it", "'s", "zorp", "."]

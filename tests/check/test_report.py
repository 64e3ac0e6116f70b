import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.chat.transcript import Transcript, read
from clanmor.check.report import check_transcript


def report(main, mor=None, gra=None, more=""):
    tiers = {"*CHI": main, "%mor": mor, "%gra": gra}
    text = "".join(f"{name}:\t{body}\n" for name, body in tiers.items() if body is not None)
    return check_transcript(Transcript(text + more, "a.cha"))


def codes(*tiers, **more):
    return sorted(report(*tiers, **more).codes)


@pytest.mark.parametrize(
    "tiers",
    [
        ("dogs bark .", "n|dog-PL v|bark .", "1|2|SUBJ 2|0|ROOT 3|2|PUNCT"),
        ("dogs bark .", "n|dog-PL v|bark .", "1|2|SUBJ 2|2|ROOT 3|2|PUNCT"),
        ("oh ‡ go .", "co|oh beg|beg v|go .", "1|0|BEG 2|1|BEGP 3|0|ROOT 4|3|PUNCT"),
        ("he 0is big .", "pro|he 0cop|be adj|big .", "1|2|SUBJ 2|0|ROOT 3|2|PRED 4|2|PUNCT"),
        ("xxx go .", "unk|xxx v|go .", "1|2|JCT 2|0|ROOT 3|2|PUNCT"),
        ("well, I'm Kim's pal &xxx .", "co|well pro|I~v|be&1S n:prop|Kim-POSS n|pal ."),
        ("l'ami .", "det|le$n|ami&m=friend .", "1|2|DET 2|0|INCROOT 3|2|PUNCT"),
        ("untied sunhats +...", "un#v|tie-PAST^un#part|tie-PASTP n|+n|sun+n|hat-PL +..."),
        (
            "who cats ?",
            "pron|who-Int,Rel noun|cat-Number=Plur ?",
            "1|0|ROOT 2|1|ACL-RELCL 3|1|PUNCT",
        ),
        ("zorp- .", "?|zorp- ."),
        ("no end", "qn|no n|end"),
        ("not tagged .",),
    ],
)
def test_sound_tiers(tiers):
    assert report(*tiers).problems == []


@pytest.mark.parametrize(
    ("mor", "found"),
    [
        ("n|dog-PL .", ["E705"]),
        ("", ["E705", "E707"]),
        ("det|the n|dog-PL v|bark .", ["E706"]),
        ("n|dog-PL v|bark", ["E707"]),
        ("n|dog-PL v|bark ?", ["E716"]),
        ("n|dog-PL !", ["E705", "E716"]),
        *(
            (f"{item} v|bark .", ["E711"])
            for item in [
                "|dog",
                "n|",
                "n|dog-",
                "n|dog&-PL",
                "n|-PL",
                "dog",
                "n|dog^",
                "n|+n|+n|dog",
                "n|dog~",
                "n|a~|b",
            ]
        ),
        ("noun|dog--Plur verb|bark .", ["E711"]),
        ("noun|-Plur verb|bark .", ["E711"]),
    ],
)
def test_faults_on_mor(mor, found):
    assert codes("dogs bark .", mor) == found


def test_terminator_missing_from_the_main_line():
    assert codes("dogs bark", "n|dog-PL v|bark .") == ["E707"]


@pytest.mark.parametrize(
    ("gra", "found"),
    [
        ("1|2 2|0|ROOT 3|2|PUNCT", ["E708"]),
        ("1|x|SUBJ 2|0|ROOT 3|2|PUNCT", ["E708"]),
        ("1|2| 2|0|ROOT 3|2|PUNCT", ["E708"]),
        ("0|2|SUBJ 2|0|ROOT 3|2|PUNCT", ["E709"]),
        ("a|2|SUBJ 2|0|ROOT 3|2|PUNCT", ["E709"]),
        ("1|2|SUBJ 2|0|ROOT 7|2|PUNCT", ["E712", "E721"]),
        ("1|9|SUBJ 2|0|ROOT 3|2|PUNCT", ["E713"]),
        ("1|2|SUBJ 2|0|ROOT", ["E720"]),
        ("", ["E720"]),
        ("1|2|SUBJ 3|2|PUNCT 2|0|ROOT", ["E721"]),
        ("1|2|SUBJ 2|0|COMP 3|2|PUNCT", ["E722"]),
        ("1|0|ROOT 2|0|ROOT 3|2|PUNCT", ["E723"]),
        ("1|1|ROOT 2|0|INCROOT 3|2|PUNCT", ["E723"]),
        ("1|3|SUBJ 2|0|ROOT 3|1|PUNCT", ["E724"]),
        ("1|1|SUBJ 2|0|ROOT 3|2|PUNCT", ["E724"]),
        ("1|2|SUBJ 2|1|OBJ 3|2|PUNCT", ["E722", "E724"]),
    ],
)
def test_faults_on_gra(gra, found):
    assert codes("dogs bark .", "n|dog-PL v|bark .", gra) == found


def test_gra_with_no_mor():
    assert codes("go .", None, "1|0|ROOT 2|1|PUNCT") == ["E720"]


def test_ud_hangs_only_the_root_on_zero():
    assert codes("oh go .", "intj|oh verb|go .", "1|0|DISCOURSE 2|0|ROOT 3|2|PUNCT") == ["E723"]


def test_commas_need_items_in_ud_and_where_the_file_has_any():
    assert codes("no , go .", "intj|no verb|go .") == ["E705"]
    other = "*MOT:\tno , no .\n%mor:\tco|no cm|cm co|no .\n"
    assert codes("no , go .", "co|no v|go .", more=other) == ["E705"]


def test_gold_is_checked_too():
    (problem,) = report("go .", "v|go .", more="%trn:\tv|go .\n%xgrt:\t1|0|ROOT\n").problems
    assert problem.cause.startswith("E720 %xgrt has 1 item, but %trn needs 2")


def test_a_misalignment_is_shown_side_by_side():
    (problem,) = report("the big dog ran .", "det|the n|dog v|run&PAST .").problems
    assert str(problem).splitlines()[:4] == [
        'a.cha:1: E705 %mor has 3 items for 4 words: "big" seems to have no item.',
        "  *CHI: the      big  dog    ran         .",
        "  %mor: det|the  ---  n|dog  v|run&PAST  .",
        "                 ^^^",
    ]


def test_an_unreadable_main_line_stops_nothing():
    found = report("go ] .", "v|go .", more="*MOT:\tgo on .\n%mor:\tv|go .\n")
    assert [problem.line for problem in found.problems] == [1, 3]


def test_a_long_tier_that_is_all_wrong_gives_few_findings():
    found = report(
        "go " * 2000 + ".", "x " * 1000 + " ".join(f"y{n}" for n in range(1000)), "? " * 2000
    )
    assert 0 < len(found.problems) < 20


@given(st.lists(st.integers(0, 5), min_size=5, max_size=5))
def test_a_tier_passes_only_if_it_is_a_tree(heads):
    gra = " ".join(f"{n}|{head}|{'DEP' if head else 'ROOT'}" for n, head in enumerate(heads, 1))
    reached = {0}
    for _ in heads:
        reached |= {n for n, head in enumerate(heads, 1) if head in reached}
    is_tree = len(reached) == 6 and heads.count(0) == 1
    assert (codes("a b c d .", "n|a n|b n|c n|d .", gra) == []) == is_tree


@pytest.mark.parametrize("language", ["eng", "spa", "fra", "zho"])
def test_no_false_alarms_on_clan_output(shared, score, language):
    paths = sorted((shared / "data/reference" / language).glob("*.cha"))
    assert paths
    for path in paths:
        transcript = read(path)
        ill_formed = {
            u.line
            for u in transcript.utterances
            if u.items("%gra") and not score.is_tree(u.items("%mor"), u.items("%gra"))
        }
        assert {problem.line for problem in check_transcript(transcript).problems} <= ill_formed


def test_no_false_alarms_on_ud_gold(shared):
    found = check_transcript(read(shared / "data/gold/ud/dev/roman.cha"))
    assert found.utterances > 3000
    assert found.problems == []


def problems_of(text):
    report = check_transcript(Transcript(text))
    return [str(problem) for problem in report.problems], report.doubts


def test_a_roots_label_on_a_word_with_a_head_is_no_second_root():
    tiers = "%mor:\tn|a n|b n|c .\n%gra:\t1|0|ROOT 2|1|JCT 3|2|AUX-ROOT 4|1|PUNCT\n"
    [problem], _ = problems_of(f"*CHI:\ta b c .\n{tiers}")
    assert "one root, word 1; word 3 has a head but a root's label" in problem


@pytest.mark.parametrize(
    ("text", "finding"),
    [
        ("we fell. it hurt.", "two sentences count as one"),
        ("hi (laughs) .\n%mor:\tco|hi .", "&=laughs"),
        ("hi (laughs) .\n%mor:\tco|hi v|laugh-3S .", "&=laughs"),
        ("Mr. Fox .\n%mor:\tn:prop|Mr . n:prop|Fox .", "for a terminator"),
        ("Mr. Fox .\n%mor:\tn:prop|Mr. n:prop|Fox .", None),
        ("Mr. Fox .", None),
    ],
)
def test_a_misread_main_line_is_a_finding(text, finding):
    problems, doubts = problems_of(f"*CHI:\t{text}\n")
    assert [finding in problem for problem in problems] == [True] * bool(finding)
    assert doubts == []


def test_valid_chat_that_may_be_a_slip_is_only_a_doubt():
    problems, [doubt] = problems_of("*CHI:\tI want [/] I want it .\n")
    assert (problems, doubt.line) == ([], 1)

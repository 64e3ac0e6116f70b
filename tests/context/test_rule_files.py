from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clanmor.context.postmortem.rewriter import Postmortem, load_postmortem
from clanmor.context.postmortem.rules import parse_postmortem
from clanmor.context.prepost.pruner import Prepost, load_prepost
from clanmor.context.prepost.rules import parse_prepost
from clanmor.errors import GrammarError
from clanmor.mor.rules.refusal import problems_of


@pytest.mark.parametrize(
    ("load", "rule", "cause"),
    [
        (load_prepost, "det|* n|*", "no arrow"),
        (load_prepost, "=> n|*", "nothing to match"),
        (load_prepost, "n|*^v|* => adj|*", "none of the alternatives"),
        (load_prepost, "^".join("abcdefghijk") + " => a", "more than 10"),
        (load_prepost, "(adv|*) v|* => () v|*", "start with a repeat"),
        (load_prepost, "n|* => n|* v|*", "right side has 2"),
        (load_prepost, "n|* ! => n|* $-", "needs a pattern"),
        (load_prepost, "$b n|* => n|*", "opposite $b"),
        (load_postmortem, "n|* -> v|*", "no arrow"),
        (load_postmortem, "n|* => v|* v|*", "right side has 2"),
        (load_postmortem, "n|* => v|*,adj|*", "has a comma"),
        (load_postmortem, "n|*,adj|* => v|*", "list of choices"),
        (load_postmortem, "n|* !(adj|*) => v|*", "negates"),
        (load_postmortem, "n|* ![adj|*] => v|*", "negates"),
        (load_postmortem, "!det|* [adj|*] n|* => v|*", "before any"),
        (load_postmortem, "!det|* => !-", "no plain element"),
        (load_postmortem, "$b n|* => $- v|*", "stands opposite"),
        (load_postmortem, "n|* v|* => $b v|*", "stands opposite"),
    ],
)
def test_a_broken_rule_is_refused_with_its_line_and_a_remedy(tmp_path, load, rule, cause):
    path = tmp_path / "rules.cut"
    path.write_text(f"@UTF8\n% note\n\n{rule}\n", encoding="utf-8")
    with pytest.raises(GrammarError) as error:
        load(path)
    problem = error.value.problem
    assert (problem.path, problem.line) == (path, 3)
    assert cause in problem.cause
    assert rule in problem.cause
    assert problem.remedy


@pytest.mark.parametrize("load", [load_prepost, load_postmortem])
def test_every_faulty_rule_is_listed(tmp_path, load):
    path = tmp_path / "rules.cut"
    path.write_text("no arrow\nn|* => n|*\nn|* => n|* v|*\n", encoding="utf-8")
    with pytest.raises(GrammarError) as error:
        load(path)
    assert [problem.line for problem in problems_of(error.value)] == [1, 3]


@pytest.mark.parametrize("load", [load_prepost, load_postmortem])
def test_what_clan_does_not_refuse_draws_a_warning(tmp_path, load):
    path = tmp_path / "rules.cut"
    path.write_bytes(b"n|* (adv|* v|* => n|*\nn|caf\xe9 => $-\n")
    stage = load(path)
    assert [rule.line for rule in stage.rules] == [2]
    assert [warning.line for warning in stage.warnings] == [2, 1]


def test_continued_rules_know_their_first_and_last_line(tmp_path):
    path = tmp_path / "postmortem.cut"
    lines = ["@UTF8", "# swallows \\", "a => b", "det|* \\", "\tv|* \\", "=> $- n|*", "c => d \\"]
    path.write_bytes("\r\n".join(lines).encode("utf-16"))
    assert [(rule.line, rule.last_line, rule.text) for rule in load_postmortem(path).rules] == [
        (3, 5, "det|* v|* => $- n|*"),
        (6, 6, "c => d"),
    ]


def test_any_selection_of_rules_can_be_run():
    rules = parse_postmortem([(1, "n|* => v|*"), (2, "v|* => co|*")], "rules")
    tier = ("n|walk", ".")
    selections = (rules, rules[:1], rules[1:], [])
    results = [Postmortem(selection).apply([tier])[0][0] for selection in selections]
    assert results == ["co|walk", "v|walk", "n|walk", "n|walk"]


NOISE = ["*", "*^*", "^", "!", ",", "(", ")", "[", "]", "$b", "$e", "$-", "\\", "_", "~", "#", "é"]
noise = st.lists(st.sampled_from([*NOISE, "n|", " ", " ", " "]), max_size=8).map("".join)


# Pure noise is nearly always refused, or never fires.
left_sides = st.one_of(noise, st.tuples(st.sampled_from(["* ", "n|* "]), noise).map("".join))
right_sides = st.one_of(noise, st.sampled_from(["$-x", "x|*", "*", "$- $-*", "\\"]))


def test_odd_rules_are_refused_or_keep_every_word():
    ran, changed = Counter(), Counter()

    @settings(max_examples=400)
    @given(left_sides, right_sides, noise)
    def check(left, right, words):
        tier = ("n|é", *words.split(), ".")
        for stage, parse in ((Prepost, parse_prepost), (Postmortem, parse_postmortem)):
            try:
                rules = parse([(1, f"{left}=>{right}")], "rules")
            except GrammarError:
                continue
            [result] = stage(rules).apply([tier])
            assert len(result) == len(tier)
            assert all(result)
            ran[stage] += 1
            changed[stage] += result != tier

    check()
    assert min(ran[Prepost], ran[Postmortem]) >= 50
    assert min(changed[Prepost], changed[Postmortem]) >= 5

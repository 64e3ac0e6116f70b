import random

import pytest

from clanmor.context.index import RuleIndex
from clanmor.context.postmortem.rewriter import Postmortem
from clanmor.context.postmortem.rules import parse_postmortem
from clanmor.context.prepost.pruner import Prepost
from clanmor.context.prepost.rules import parse_prepost
from clanmor.errors import GrammarError


def prepost(*rules):
    return Prepost(parse_prepost(enumerate(rules, 1), "prepost.cut"))


def postmortem(*rules):
    return Postmortem(parse_postmortem(enumerate(rules, 1), "postmortem.cut"))


def applied(stage, tier):
    return " ".join(stage.apply([tuple(tier.split())])[0])


@pytest.mark.parametrize(
    ("stage", "rule", "before", "after"),
    [
        (prepost, "$b *^* n|*^* => $b n|*", "co|oh v|run^n|run .", "co|oh n|run ."),
        (prepost, "n|*^* *^* $e => n|* $e", "v|run^n|run adv|on .", "n|run adv|on ."),
        (prepost, "n|*,adj|*^* => n|*,adj|*", "v|fit^adj|fit^n|fit .", "adj|fit ."),
        (prepost, "co|*,!n|a,n|*^v|* => v|*", "n|a^v|a n|b^v|b .", "n|a^v|a v|b ."),
        (prepost, "n|*=a*b^* => n|*=a*b", "v|x^n|x=a,b .", "n|x=a,b ."),
        (postmortem, "det|* v|* => art|*", "det|a re#v|run .", "art|a re#v|run ."),
        (postmortem, "v|* [adv|*] $e => n|* [] $e", "co|oh v|go adv|on .", "co|oh n|go adv|on ."),
        (postmortem, "n|* => *", "n| .", "n| ."),
        (postmortem, "n|* => v|*", "n|x=a,b n|y;z .", "v|x=a,b v|y;z ."),
    ],
)
def test_no_rule_deletes_or_garbles_a_word(stage, rule, before, after):
    assert applied(stage(rule), before) == after


def test_codes_and_marks_are_invisible_and_stay():
    stage = postmortem("det|* v|* => $- n|*")
    assert stage.apply_to_text("det|a [= v|it\tis] , ‡ “v|run”[*] .") == (
        *("det|a", "[= v|it\tis]", ",", "‡", "“n|run”[*]", "."),
    )


def test_layout_decides_whether_an_interruption_is_seen():
    stage = postmortem("adj|* $e => n|* $e")
    assert stage.apply_to_text("det|a adj|red +...")[1] == "adj|red"
    assert stage.apply_to_text("det|a adj|red\n\t+...")[1] == "n|red"
    assert "n|red" in applied(stage, "det|a adj|red eq|eq +...")
    # The tagger's wrapping puts this terminator alone on the second line.
    assert "n|red" in applied(stage, f"det|{'a' * 53} adj|red +...")
    assert "adj|red" in applied(stage, f"det|{'a' * 43} adj|red +...")


def test_backing_up_over_a_long_repeat_still_finds_the_match():
    stage = postmortem("n|* (n|*) v|* => adj|* () $-")
    result = applied(stage, "n|a " * 4000 + "co|oh n|b n|c v|d .")
    assert result == "n|a " * 4000 + "co|oh adj|b n|c v|d ."


PREPOST_ELEMENTS = [
    "a|*",
    "b|*^*",
    "a|*^b|*",
    "*",
    "*^*",
    "!a|*",
    "(b|*^*)",
    "$b",
    "$e",
    "a|*,c|*^*",
]
POSTMORTEM_ELEMENTS = ["a|*", "b|*", "c|*", "a|*~*", "!a|*", "!$b,$e", "(b|*)", "[c|*]", "$b", "$e"]
PREPOST_WORDS = ["a|x", "b|x", "a|x^b|x", "c|x^b|x", "c|x^a|x", "?|x"]
POSTMORTEM_WORDS = ["a|x", "b|x", "c|x", "a|x~b|x", "bq|bq", "?|x", "+..."]


def random_rule(chance, elements, rewrites):
    left = chance.choices(elements, k=chance.randint(1, 4))
    plain = [element for element in left if element[0] not in "!([" and element != "*^*"]
    right = [element if element[0] == "$" else chance.choice(rewrites) for element in plain]
    return " ".join([*left, "=>", *right[: chance.randint(0, 6)]])


@pytest.mark.parametrize(
    ("build", "elements", "rewrites", "words"),
    [
        (prepost, PREPOST_ELEMENTS, ["$-", "$-c|x^b|x", "$-a|x"], PREPOST_WORDS),
        (postmortem, POSTMORTEM_ELEMENTS, ["$-", "a|*", "b|*", "c|*~a|x"], POSTMORTEM_WORDS),
    ],
)
def test_the_index_passes_over_no_rule_that_would_fire(
    monkeypatch, build, elements, rewrites, words
):
    chance = random.Random(1)
    stages = []
    while len(stages) < 100:
        try:
            stages.append(build(*(random_rule(chance, elements, rewrites) for _ in range(3))))
        except GrammarError:
            continue
    batch = [(*chance.choices(words, k=chance.randint(0, 6)), ".") for _ in range(60)]
    indexed = [stage.apply(batch) for stage in stages]
    monkeypatch.setattr(RuleIndex, "candidates", lambda self, masks: (0, 1, 2))
    assert indexed == [stage.apply(batch) for stage in stages]
    assert sum(result != batch for result in indexed) > 50

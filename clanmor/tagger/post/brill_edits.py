"""POSTMODRULES' actions: adding, inserting and deleting Brill rules."""

import re
from collections.abc import Iterable
from os import PathLike

from clanmor.errors import Problem
from clanmor.tagger.post.brill import BrillRule, RuleFormatError, parse_rule

_ACTIONS = ("add", "addn", "del", "deln")
# A `#` inside a word belongs to a tag with a prefix, such as `re#v`.
_COMMENT = re.compile(r"^\s*%.*|(?<!\S)#.*")


def edit_rules(
    rules: dict[int, BrillRule], lines: Iterable[tuple[int, str]], path: str | PathLike[str]
) -> tuple[list[Problem], list[Problem]]:
    """Carry out each line. Returns the lines that are malformed, and those that did nothing."""
    malformed, idle = [], []
    for number, line in lines:
        fields = _COMMENT.sub("", line).split()
        try:
            if fields and (reason := _carry_out(rules, fields)):
                idle.append(Problem(reason, path, number))
        except RuleFormatError as error:
            malformed.append(Problem(f"line {number}: bad format - {error}", path))
    # Rules are tried in the order in which they are stored.
    for number in sorted(rules):
        rules[number] = rules.pop(number)
    return malformed, idle


def _carry_out(rules: dict[int, BrillRule], fields: list[str]) -> str | None:
    """The result is why nothing changed, if so."""
    action = fields[0].lower()
    if action not in _ACTIONS:
        raise RuleFormatError(f"{fields[0]} is not a correct line-command.")
    rule, wanted = _rule_and_number(fields[1:], action.endswith("n"))
    present = next((number for number, other in rules.items() if other == rule), None)
    if action.startswith("del"):
        deleted = wanted or present
        if deleted is None or deleted not in rules:
            return "there is no such rule to delete."
        del rules[deleted]
    elif present:
        return f"this rule is already there, as number {present}."
    else:
        end = max(rules, default=0) + 1
        _insert(rules, min(wanted or end, end), rule)
    return None


def _rule_and_number(fields: list[str], is_numbered: bool) -> tuple[BrillRule, int | None]:
    rule = parse_rule(fields, trailing=is_numbered)
    if not is_numbered:
        return rule, None
    if not re.fullmatch("0*[1-9][0-9]{0,8}", fields[-1]):
        raise RuleFormatError(f"{fields[-1]} is not a rule number.")
    return rule, int(fields[-1])


def _insert(rules: dict[int, BrillRule], number: int, rule: BrillRule) -> None:
    """Rules from that number up to the first vacant one move up."""
    while number in rules:
        rules[number], rule = rule, rules[number]
        number += 1
    rules[number] = rule

"""Rules that can have no effect with the grammar's own lexicon.

An a-rule is unused if expanding the lexicon never takes one of its clauses. For c-rules this is
reachability in a graph: from the START rules, follow the packages of those clauses whose NEXTCAT
tests some morpheme passes. A rule `past` that only a clause for verbs names is unreachable while
the lexicon has no verb.
"""

from clanmor.errors import Problem
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.rules.allomorphs import Expansion
from clanmor.mor.rules.crules import CClause, CRule
from clanmor.mor.rules.source import quoted


def unreachable_rules(analyzer: Analyzer) -> list[Problem]:
    return _unused_arules(analyzer) + _unreachable_crules(analyzer)


def _unused_arules(analyzer: Analyzer) -> list[Problem]:
    expansion = Expansion(analyzer.files, analyzer.pinyin)
    for _ in expansion:
        pass
    rules = expansion.maker.rules
    named = {rule.post for rule in rules}
    return [
        rule.source.problem(
            f"The a-rule {quoted(rule.name)} is never used: "
            + (
                "no POST: names it."
                if rule.is_post and rule not in named
                else "no entry fits it, or earlier rules take all that do."
            ),
            "Check its conditions and its place, or remove it.",
        )
        for rule in rules
        if rule not in expansion.maker.used
    ]


def _unreachable_crules(analyzer: Analyzer) -> list[Problem]:
    crules = analyzer.crules
    categories = [*analyzer.trie.categories, *analyzer.special_forms.categories]
    usable = analyzer.automaton.clauses_taking_any(categories)
    reached = [*crules.starts, *crules.ends]
    for rule in reached:  # The list grows while it is read.
        for clause in rule.clauses:
            if clause in usable and rule.ctype != "END":
                reached += [each for each in clause.package if each not in reached]
    named = {each for rule in crules.rules for clause in rule.clauses for each in clause.package}
    return [
        rule.source.problem(f"The c-rule {quoted(rule.name)} is unreachable: {cause}", remedy)
        for rule in crules.rules
        for cause, remedy in _faults(rule, rule in reached, rule in named, usable)
    ]


def _faults(
    rule: CRule, is_reached: bool, is_named: bool, usable: set[CClause]
) -> list[tuple[str, str]]:
    if is_reached:
        if usable.intersection(rule.clauses):
            return []
        return [("no morpheme meets its conditions.", "Check them, or add an entry that does.")]
    if is_named:
        return [("only clauses that never apply lead to it.", "Mend those, or remove it.")]
    return [("no RULEPACKAGES leads to it.", "Name it in one, by a name of its own, or remove it.")]

"""C-rules, which join allomorphs into words: their clauses and conditions."""

from functools import cached_property
from typing import NamedTuple

from clanmor.mor.rules.categories import Category, Operation, PairTest, agree
from clanmor.mor.rules.patterns import Pattern
from clanmor.mor.rules.source import Statement


class Condition(NamedTuple):
    """One test, pattern or MATCHCAT name of a clause."""

    keyword: str
    operand: PairTest | Pattern | str
    source: Statement

    @property
    def is_on_start(self) -> bool:
        return self.keyword.startswith("START")

    def admits(self, start: Category, following: Category) -> bool:
        """Whether the categories satisfy it. They always satisfy a pattern."""
        if isinstance(self.operand, PairTest):
            return self.operand.passes(start if self.is_on_start else following)
        return isinstance(self.operand, Pattern) or agree(self.operand, start, following)

    def admits_surfaces(self, start: str, following: str) -> bool:
        if not isinstance(self.operand, Pattern):
            return True
        return self.operand.matches(start if self.is_on_start else following)

    def __str__(self) -> str:
        if isinstance(self.operand, PairTest):
            return f"{self.keyword} = {self.operand}"
        return " ".join(self.source.text.split())


class CClause:
    def __init__(self, rule: "CRule", source: Statement) -> None:
        self.rule = rule
        self.source = source
        self.conditions: list[Condition] = []
        self.operations: list[Operation] = []
        self.package: tuple[CRule, ...] = ()
        self.can_hold = True

    @cached_property
    def patterns(self) -> list[Condition]:
        return [each for each in self.conditions if isinstance(each.operand, Pattern)]

    @cached_property
    def matched_names(self) -> list[str]:
        return [each.operand for each in self.conditions if isinstance(each.operand, str)]

    def failed(
        self, start: Category, following: Category, text: str, surface: str
    ) -> list[Condition]:
        """The conditions that do not hold for the word so far and the next morpheme."""
        return [
            each
            for each in self.conditions
            if not (each.admits(start, following) and each.admits_surfaces(text, surface))
        ]


class CRule:
    def __init__(self, name: str, source: Statement) -> None:
        self.name = name
        self.source = source
        self.ctype = ""
        self.clauses: list[CClause] = []

    @cached_property
    def cost(self) -> int:
        """The steps of the search's budget that trying it takes: more for a very long rule."""
        patterns = [each.operand for clause in self.clauses for each in clause.conditions]
        size = sum(each.size for each in patterns if isinstance(each, Pattern))
        operations = max((len(clause.operations) for clause in self.clauses), default=0)
        return 1 + (size + operations) // 10

    @property
    def makes_compounds(self) -> bool:
        """What it does when it follows another rule."""
        return self.ctype in ("START", "+")

    def joiner(self, parse: str) -> str:
        if self.ctype == "START":
            return "+" if parse else ""
        return self.ctype


class CRules(NamedTuple):
    rules: list[CRule]
    starts: tuple[CRule, ...]
    ends: tuple[CRule, ...]

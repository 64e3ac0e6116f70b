"""The c-rules as a finite automaton, built lazily as words need it.

A state is the category of the word so far and the package of rules that may go on. The input is the
category of the next morpheme. From `{[scat n]}` with the package `{plural}`, the input
`{[scat nsfx]}` leads by a clause of `plural` to `{[scat n]}` with an empty package. Surface
patterns cannot be decided from categories, so they stay on the transitions as guards.

A grammar has few distinct categories, so each test and operation on them is done once, and the
search is left with look-ups. Sets of clauses are bits of an integer.
"""

from functools import reduce
from operator import or_
from typing import NamedTuple

from clanmor.errors import Problem
from clanmor.mor.rules.categories import (
    EMPTY,
    Category,
    FeaturePair,
    MissingPairError,
    PairTest,
    agree,
    build,
    pairs_of,
)
from clanmor.mor.rules.crules import CClause, Condition, CRule, CRules

MAX_PAIRS = 200
_MEMO_LIMIT = 100_000


class Option(NamedTuple):
    """A clause that the categories satisfy. It holds if its patterns match too."""

    clause: CClause
    patterns: list[Condition]
    target: "State | None"
    """None if the clause needs a pair that is missing."""


class State:
    """The category of a word so far, and the rules that may go on from it."""

    __slots__ = ("category", "cost", "endings", "moves", "open_clauses", "package")

    def __init__(self, category: Category, package: tuple[CRule, ...], open_clauses: int) -> None:
        self.category = category
        self.package = package
        self.open_clauses = open_clauses
        self.cost = 1 + len(category) // 60
        self.moves: dict[Category, list[list[Option]]] = {}
        self.endings: list[Option] | None = None


class OvergrownError(Exception):
    """A clause made a category of more than MAX_PAIRS pairs."""

    def __init__(self, clause: CClause) -> None:
        self.clause = clause


class ClauseFilter(dict[Category, int]):
    """For any category, the clauses whose STARTCAT tests, or NEXTCAT tests, it passes."""

    def __init__(self, bits: dict[CClause, int], keyword: str) -> None:
        self._possible = sum(bit for clause, bit in bits.items() if clause.can_hold)
        users: dict[FeaturePair, list[int]] = {}
        for clause, bit in bits.items():
            for condition in clause.conditions:
                if condition.keyword == keyword and isinstance(condition.operand, PairTest):
                    pair, negated = condition.operand
                    users.setdefault(pair, [0, 0])[negated] |= bit
        self._tests = list(users)
        self._users = list(users.values())
        self._passed_by_pair: dict[FeaturePair, int] = {}
        self._clauses_by_passed: dict[int, int] = {}

    def __missing__(self, category: Category) -> int:
        passed = 0
        for pair in pairs_of(category):
            if pair not in self._passed_by_pair:
                self._passed_by_pair[pair] = sum(
                    1 << number
                    for number, test in enumerate(self._tests)
                    if test.name == pair.name and test.passes([pair])
                )
            passed |= self._passed_by_pair[pair]
        if passed not in self._clauses_by_passed:
            clauses = self._possible
            for number, users in enumerate(self._users):
                # A test that passes rules out the clauses that negate it, and the reverse.
                clauses &= ~users[passed >> number & 1]
            self._clauses_by_passed[passed] = clauses
        clauses = self[category] = self._clauses_by_passed[passed]
        return clauses


class Automaton:
    def __init__(self, crules: CRules, warnings: list[Problem]) -> None:
        self.crules = crules
        self._warnings = warnings
        self._warned: set[CClause] = set()
        clauses = [clause for rule in crules.rules for clause in rule.clauses]
        self.bits = {clause: 1 << number for number, clause in enumerate(clauses)}
        self._rule_bits = {r: sum(self.bits[c] for c in r.clauses) for r in crules.rules}
        self.cost_of_ending = sum(rule.cost for rule in crules.ends)
        self._forget()

    def _forget(self) -> None:
        self.taking = ClauseFilter(self.bits, "NEXTCAT")
        self._leaving = ClauseFilter(self.bits, "STARTCAT")
        self._states: dict[tuple[Category, tuple[CRule, ...]], State] = {}
        self._remembered = 0
        self._start = self._state(EMPTY, self.crules.starts)

    def start(self) -> State:
        if self._remembered > _MEMO_LIMIT:
            self._forget()
        return self._start

    def moves(self, state: State, following: Category) -> list[list[Option]]:
        """For each rule of the package that may take this category, its options in order."""
        moves = state.moves.get(following)
        if moves is None:
            moves = []
            if clauses := state.open_clauses & self.taking[following]:
                for rule in state.package:
                    if clauses & self._rule_bits[rule] and (
                        options := self._options(rule, clauses, state.category, following)
                    ):
                        moves.append(options)
            state.moves[following] = moves
            self._remembered += 1 + len(moves)
        return moves

    def endings(self, state: State) -> list[Option]:
        if state.endings is None:
            clauses = self._leaving[state.category]
            endings: list[Option] = []
            for rule in self.crules.ends:
                if clauses & self._rule_bits[rule] and (not endings or endings[-1].patterns):
                    endings += self._options(rule, clauses, state.category, None)
            state.endings = endings
        return state.endings

    def bits_of(self, package: tuple[CRule, ...]) -> int:
        return sum(map(self._rule_bits.__getitem__, package))

    def clauses_taking_any(self, categories: list[Category]) -> set[CClause]:
        clauses = reduce(or_, map(self.taking.__getitem__, categories), 0)
        return {clause for clause, bit in self.bits.items() if clauses & bit}

    def asks_for(self, category: Category) -> bool:
        """Whether a clause takes such morphemes for a pair that they have, not one they lack."""
        return bool(self.taking[category] & ~self.taking[EMPTY])

    def warn_of_missing_pair(self, clause: CClause, surface: str) -> None:
        if clause not in self._warned:
            self._warned.add(clause)
            self._warnings.append(
                clause.source.problem(
                    f'This clause of "{clause.rule.name}" copies a pair with NEXTCAT [name] '
                    f'that "{surface}" lacks, so that morpheme is given up.',
                    "Add the pair to its entry, or test for the pair.",
                )
            )

    def _options(
        self, rule: CRule, clauses: int, start: Category, following: Category | None
    ) -> list[Option]:
        options = []
        for clause in rule.clauses:
            if not clauses & self.bits[clause]:
                continue
            for name in clause.matched_names:
                if not agree(name, start, following or EMPTY):
                    break
            else:
                target = self._target(clause, start, following)
                options.append(Option(clause, clause.patterns, target))
                if not clause.patterns:
                    break
        return options

    def _target(self, clause: CClause, start: Category, following: Category | None) -> State | None:
        try:
            category = build(clause.operations, start, following)
        except MissingPairError:
            return None
        if category.count("[") > MAX_PAIRS:
            raise OvergrownError(clause)
        return self._state(category, () if following is None else clause.package)

    def _state(self, category: Category, package: tuple[CRule, ...]) -> State:
        state = self._states.get((category, package))
        if state is None:
            clauses = self.bits_of(package)
            state = State(category, package, clauses and clauses & self._leaving[category])
            self._states[category, package] = state
            self._remembered += state.cost
        return state


def first_holding(options: list[Option], start: str, following: str) -> Option | None:
    for option in options:
        for condition in option.patterns:
            if not condition.admits_surfaces(start, following):
                break
        else:
            return option
    return None

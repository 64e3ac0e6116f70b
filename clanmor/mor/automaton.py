"""The c-rules as an automaton that is built as words need it.

A grammar has few distinct categories, so each test and operation on them is done once and the
search is left with look-ups and the odd surface pattern.
"""

from typing import NamedTuple

from clanmor.errors import Problem
from clanmor.mor.categories import EMPTY, Category, MissingPairError, build
from clanmor.mor.crules import CClause, Condition, CRule, CRules
from clanmor.mor.patterns import Pattern

MAX_PAIRS = 200
_MEMO_LIMIT = 200_000


class Option(NamedTuple):
    """A clause that the categories satisfy. It holds if its patterns match too."""

    clause: CClause
    patterns: list[Condition]
    target: "State | None"
    """None if the clause needs a pair that is missing."""


class State:
    """The category of a word so far, and the rules that may go on from it."""

    __slots__ = ("category", "clauses", "endings", "moves", "package")

    def __init__(self, category: Category, package: tuple[CRule, ...]) -> None:
        self.category = category
        self.package = package
        self.clauses: list[list[CClause]] | None = None
        self.moves: dict[Category, list[list[Option]]] = {}
        self.endings: list[Option] | None = None


class OvergrownError(Exception):
    """A clause made a category of more than MAX_PAIRS pairs."""

    def __init__(self, clause: CClause) -> None:
        self.clause = clause


class Automaton:
    def __init__(self, crules: CRules, warnings: list[Problem]) -> None:
        self.crules = crules
        self._warnings = warnings
        self._warned: set[CClause] = set()
        self._states: dict[tuple[Category, tuple[CRule, ...]], State] = {}
        self._remembered = 0
        self._start = self._state(EMPTY, crules.starts)

    def start(self) -> State:
        if self._remembered > _MEMO_LIMIT:
            self._states, self._remembered = {}, 0
            self._start = self._state(EMPTY, self.crules.starts)
        return self._start

    def moves(self, state: State, following: Category) -> list[list[Option]]:
        """For each rule of the package that may take this category, its options in order."""
        moves = state.moves.get(following)
        if moves is None:
            if state.clauses is None:
                state.clauses = [_open_clauses(rule, state.category) for rule in state.package]
            options = (self._options(each, state.category, following) for each in state.clauses)
            moves = state.moves[following] = [each for each in options if each]
            self._remembered += 1 + len(moves)
        return moves

    def endings(self, state: State) -> list[Option]:
        if state.endings is None:
            clauses = [c for rule in self.crules.ends for c in _open_clauses(rule, state.category)]
            state.endings = self._options(clauses, state.category, None)
        return state.endings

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
        self, clauses: list[CClause], start: Category, following: Category | None
    ) -> list[Option]:
        options = []
        for clause in clauses:
            if following is None or all(
                each.is_on_start or each.admits(start, following) for each in clause.conditions
            ):
                patterns = [c for c in clause.conditions if isinstance(c.operand, Pattern)]
                options.append(Option(clause, patterns, self._target(clause, start, following)))
                if not patterns:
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
            state = self._states[category, package] = State(category, package)
            self._remembered += 1 + len(category) // 100
        return state


def _open_clauses(rule: CRule, start: Category) -> list[CClause]:
    """The clauses whose tests on the start category pass."""
    return [
        clause
        for clause in rule.clauses
        if clause.can_hold
        and all(each.admits(start, EMPTY) for each in clause.conditions if each.is_on_start)
    ]


def first_holding(options: list[Option], start: str, following: str) -> Option | None:
    for option in options:
        for condition in option.patterns:
            if not condition.admits_surfaces(start, following):
                break
        else:
            return option
    return None

"""For an unknown word, the clauses that came nearest to accepting it.

This is constraint relaxation. The word is searched again, but a clause may now take a morpheme in
spite of conditions that fail, at a penalty for each, and the cheapest way through the *whole* word
is found by dynamic programming. Its first penalised step is what to report. For `carrie` + `ing`,
the clause for `-s` fails on `NEXTCAT = [form s]` and the clause for `-ing` on `![allo ie]`: the
second is nearer. A clause after which the word could not be completed is not near at all.
"""

from collections.abc import Iterator
from functools import cache
from math import inf
from typing import NamedTuple

from clanmor.mor.analyzer import Analyzer
from clanmor.mor.automaton import MAX_PAIRS
from clanmor.mor.rules.categories import EMPTY, Category, MissingPairError, build
from clanmor.mor.rules.crules import CClause, Condition, CRule
from clanmor.mor.rules.trie import Allomorph
from clanmor.mor.search import TemporaryEntry, beginnings
from clanmor.mor.tools.trace import AcceptedPrefix, DeadEnd, Trial, tests_scat

# A clause for another suffix, or another part of speech, is a wider miss than one that fails on a
# feature of the stem. Morphemes cost too, or one-letter entries would nearly spell any word.
_PER_MORPHEME, _PER_CONDITION, _PER_NEXT, _PER_SCAT, _FOR_PRECEDENCE = 2, 2, 3, 4, 1
_MOST_TRIALS = 300_000
_MOST_CHARACTERS = 100


class _RelaxedStep(NamedTuple):
    surface: str
    allomorph: Allomorph | None
    """None for the end of the word."""
    trial: Trial
    penalty: int
    category: Category


def nearest_misses(analyzer: Analyzer, prefixes: list[AcceptedPrefix]) -> list[DeadEnd]:
    """The first faults of the cheapest ways on from these; none if the word cannot be spelt."""
    relaxed = cache(lambda token, temporary: _Relaxation(analyzer, token, temporary))
    ranked = []
    for prefix in prefixes:
        if len(prefix.token) > _MOST_CHARACTERS:
            continue
        search, at = relaxed(prefix.token, prefix.temporary), len(prefix.text)
        for step in search.steps(at, prefix.so_far.category, prefix.package):
            if step.penalty:
                cost = len(prefix.links) * _PER_MORPHEME + search.cost_through(at, step)
                rank = cost, -len(step.trial.clause.conditions), -at - len(step.surface)
                miss = DeadEnd(prefix.token, prefix, step.surface, step.allomorph, step.trial)
                ranked.append((rank, miss))
    ranked.sort(key=lambda each: each[0])
    return [miss for rank, miss in ranked if rank[0] == ranked[0][0][0] < inf]


def _penalty(failed: Condition) -> int:
    if tests_scat(failed):
        return _PER_SCAT
    return _PER_NEXT if failed.keyword.startswith("NEXT") else _PER_CONDITION


class _Relaxation:
    def __init__(self, analyzer: Analyzer, token: str, temporary: TemporaryEntry | None) -> None:
        self._analyzer, self._token, self._temporary = analyzer, token, temporary
        self._trials = 0
        self._cost_to_end = cache(self._cheapest)

    def cost_through(self, at: int, step: _RelaxedStep) -> float:
        if step.allomorph is None:
            return step.penalty
        rest = self._cost_to_end(at + len(step.surface), step.category, step.trial.clause.package)
        return step.penalty + _PER_MORPHEME + rest

    def _cheapest(self, at: int, category: Category, package: tuple[CRule, ...]) -> float:
        steps = self.steps(at, category, package)
        return min((self.cost_through(at, step) for step in steps), default=inf)

    def steps(
        self, at: int, category: Category, package: tuple[CRule, ...]
    ) -> Iterator[_RelaxedStep]:
        if at == len(self._token):
            endings = [clause for rule in self._analyzer.crules.ends for clause in rule.clauses]
            yield from self._by_clause(endings, at, category, "", None)
            return
        rest = self._token[at:]
        for surface, allomorphs in beginnings(self._analyzer.trie, rest, self._temporary):
            for allomorph in allomorphs:
                for rule in package:
                    yield from self._by_clause(rule.clauses, at, category, surface, allomorph)

    def _by_clause(
        self,
        clauses: list[CClause],
        at: int,
        start: Category,
        surface: str,
        taken: Allomorph | None,
    ) -> Iterator[_RelaxedStep]:
        """A step for each clause that is meant for the morpheme. The first that holds is free."""
        following = taken.category if taken else None
        first: CClause | None = None
        for clause in clauses if self._trials < _MOST_TRIALS else ():
            self._trials += 1
            failed = clause.failed(start, following or EMPTY, self._token[:at], surface)
            trial = Trial(clause, failed, preceded_by=None if failed else first)
            if not (clause.can_hold and trial.is_meant_for_it):
                continue
            penalty = sum(map(_penalty, failed))
            penalty += _FOR_PRECEDENCE if first else 0
            first = first or (None if failed else clause)
            try:
                category = build(clause.operations, start, following)
            except MissingPairError as error:
                trial = trial._replace(missing_pair=str(error))
                category, penalty = start, penalty + _PER_CONDITION
            if category.count("[") <= MAX_PAIRS:
                yield _RelaxedStep(surface, taken, trial, penalty, category)

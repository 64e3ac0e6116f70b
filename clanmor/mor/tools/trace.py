"""The search again, clause by clause, noting what is tried and what stands in the way.

It is the depth-first search of `search.py` without the automaton's short cuts, so that every
condition is seen to hold or fail. It feeds the shell's trace file and `:why`.
"""

from collections.abc import Iterator
from typing import NamedTuple

from clanmor.mor.analyzer import Analyzer
from clanmor.mor.automaton import MAX_PAIRS
from clanmor.mor.rules.categories import EMPTY, Category, MissingPairError, PairTest, build
from clanmor.mor.rules.crules import CClause, Condition, CRule
from clanmor.mor.rules.trie import Allomorph
from clanmor.mor.search import CHARACTERS_PER_STEP, Result, TemporaryEntry, beginnings, joined

_MAX_TRIALS = 30_000
_MOST_LOG_LINES = 200_000


class Attachment(NamedTuple):
    """A morpheme, and the clause that took it."""

    surface: str
    allomorph: Allomorph
    clause: CClause


class AcceptedPrefix(NamedTuple):
    """A beginning of the token that the rules accept."""

    links: tuple[Attachment, ...]
    text: str
    so_far: Result
    package: tuple[CRule, ...]
    token: str
    temporary: TemporaryEntry | None


def tests_scat(condition: Condition) -> bool:
    return isinstance(condition.operand, PairTest) and condition.operand.pair.name == "scat"


class Trial(NamedTuple):
    """A clause that did not take a morpheme, or did not end the word."""

    clause: CClause
    failed: list[Condition]
    missing_pair: str = ""
    preceded_by: CClause | None = None
    """If no condition failed: the earlier clause that holds too, and so is used instead."""

    @property
    def is_meant_for_it(self) -> bool:
        """Whether the clause asks for morphemes of this kind at all."""
        if any(tests_scat(each) and not each.is_on_start for each in self.failed):
            return False
        asked = [
            each
            for each in self.clause.conditions
            if not (each.is_on_start or isinstance(each.operand, str) or each.operand.negated)
        ]
        return not asked or any(each not in self.failed for each in asked)

    @property
    def distance(self) -> tuple[bool, int, int]:
        return not self.is_meant_for_it, len(self.failed), -len(self.clause.conditions)


class DeadEnd(NamedTuple):
    """Where a path ended without a result."""

    token: str
    progress: AcceptedPrefix
    surface: str
    allomorph: Allomorph | None
    """The morpheme that no rule took; None if there was none, or the word was complete."""
    nearest: Trial | None


def trace_log(analyzer: Analyzer, words: list[str]) -> str:
    """Every match, rule and condition that is tried on these words."""
    lines: list[str] = []
    for word in dict.fromkeys(words):
        if len(lines) < _MOST_LOG_LINES:
            trace = Trace(analyzer)
            analyzer.special_forms.look_up(word, trace.search)
            lines += [*trace.log, ""]
    return "\n".join(lines)


class Trace:
    """Pass `search` to `SpecialForms.look_up`, then read what happened."""

    def __init__(self, analyzer: Analyzer) -> None:
        self.log: list[str] = []
        self.paths: dict[Result, tuple[tuple[Attachment, ...], CClause]] = {}
        self.prefixes: list[AcceptedPrefix] = []
        self.stops: list[DeadEnd] = []
        self.is_cut_short = False
        self._analyzer = analyzer
        self._token = ""
        self._temporary: TemporaryEntry | None = None
        self._trials = 0

    def search(self, token: str, temporary: TemporaryEntry | None) -> list[Result]:
        results = self._analyzer.search(token, temporary)
        self._token, self._temporary = token, temporary
        self.log.append(f"word: {token}")
        if temporary:
            self.log.append(f"temporary entry: {temporary.surface} {temporary.category}")
        nothing, starts = Result(EMPTY, "", "", ""), self._analyzer.crules.starts
        start = AcceptedPrefix((), "", nothing, starts, token, temporary)
        pending = [iter([start])]
        while pending and self._trials <= _MAX_TRIALS:
            if progress := next(pending[-1], None):
                pending.append(self._extensions(progress))
            else:
                pending.pop()
        if self._trials > _MAX_TRIALS:
            self.is_cut_short = True
            self.log.append(f"The trace stops here, after {_MAX_TRIALS:,} trials.")
        return results

    def _extensions(self, progress: AcceptedPrefix) -> Iterator[AcceptedPrefix]:
        self.prefixes.append(progress)
        rest = self._token[len(progress.text) :]
        if not rest:
            self._end(progress)
            return
        self._trials += 1
        matches = beginnings(self._analyzer.trie, rest, self._temporary)
        if not matches or not progress.package:
            self._note(progress, f'nothing can take "{rest}"')
            self.stops.append(DeadEnd(self._token, progress, "", None, None))
            return
        for surface, allomorphs in matches:
            for allomorph in allomorphs:
                if self._trials > _MAX_TRIALS:
                    return
                self._note(progress, f"match: {surface} {allomorph.category} {allomorph.stem}")
                yield from self._join(progress, surface, allomorph)

    def _join(
        self, progress: AcceptedPrefix, surface: str, allomorph: Allomorph
    ) -> Iterator[AcceptedPrefix]:
        trials: list[Trial] = []
        is_taken = False
        for rule in progress.package:
            clause = self._first_clause(rule, progress, surface, allomorph.category, trials)
            if clause is None:
                continue
            category = self._build(clause, progress, allomorph.category, trials)
            if category is None:
                break
            is_taken = True
            _, parse, gloss, compound = progress.so_far
            so_far = Result(
                category,
                parse + rule.joiner(parse) + allomorph.stem,
                joined(gloss, allomorph.gloss),
                joined(compound, allomorph.compound),
            )
            self._note(progress, f"    category: {category}  parse: {so_far.parse}")
            self._trials += sum(map(len, so_far)) // CHARACTERS_PER_STEP
            links = (*progress.links, Attachment(surface, allomorph, clause))
            if category.count("[") <= MAX_PAIRS:
                text = progress.text + surface
                yield progress._replace(
                    links=links, text=text, so_far=so_far, package=clause.package
                )
        if not is_taken:
            self._stop(progress, surface, allomorph, trials)

    def _end(self, progress: AcceptedPrefix) -> None:
        trials: list[Trial] = []
        for rule in self._analyzer.crules.ends:
            if clause := self._first_clause(rule, progress, "", EMPTY, trials):
                category = self._build(clause, progress, None, trials)
                if category is None:
                    break
                self._note(progress, f"    result: {category}  parse: {progress.so_far.parse}")
                result = progress.so_far._replace(category=category)
                self.paths.setdefault(result, (progress.links, clause))
                return
        self._stop(progress, "", None, trials)

    def _first_clause(
        self,
        rule: CRule,
        progress: AcceptedPrefix,
        surface: str,
        category: Category,
        trials: list[Trial],
    ) -> CClause | None:
        for clause in rule.clauses:
            self._trials += rule.cost
            if not clause.can_hold:
                continue
            failed = clause.failed(progress.so_far.category, category, progress.text, surface)
            self._note(progress, f"  rule {rule.name}, line {clause.source.line}")
            for each in clause.conditions:
                self._note(progress, f"    {'failed' if each in failed else 'met'}: {each}")
            if not failed:
                return clause
            trials.append(Trial(clause, failed))
        return None

    def _build(
        self,
        clause: CClause,
        progress: AcceptedPrefix,
        following: Category | None,
        trials: list[Trial],
    ) -> Category | None:
        try:
            return build(clause.operations, progress.so_far.category, following)
        except MissingPairError as error:
            self._note(progress, f"    given up: no pair for {error}")
            trials[:] = [Trial(clause, [], str(error))]
            return None

    def _stop(
        self,
        progress: AcceptedPrefix,
        surface: str,
        allomorph: Allomorph | None,
        trials: list[Trial],
    ) -> None:
        nearest = min(trials, key=lambda trial: trial.distance, default=None)
        self.stops.append(DeadEnd(self._token, progress, surface, allomorph, nearest))

    def _note(self, progress: AcceptedPrefix, text: str) -> None:
        self.log.append("    " * min(1 + len(progress.links), 10) + text)

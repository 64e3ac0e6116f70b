"""Applying a-rules to the entries of the lexicon, which gives their allomorphs.

Each a-rule file is a decision list: its first clause that fits an entry makes the allomorphs.
`pony {[scat n]}` fits `LEXSURF = $X$Cy`, which binds X to `po` and C to `n`, so the template
`$X$Cie` gives `ponie`. The files' results are pooled. A rule named `2_...` is a list of its own,
and a rule's `POST:` passes its allomorphs through one more rule.

Thousands of entries share a category and a last letter, so the clauses that could fit are picked
once for each such pair, and only their patterns are tried on the entry.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from clanmor.errors import Problem
from clanmor.mor.rules.arules import AClause, Allo, ARule, read_arules
from clanmor.mor.rules.categories import Category, build
from clanmor.mor.rules.entry_slips import EntrySlips
from clanmor.mor.rules.lexicon import Entry, read_lexicon
from clanmor.mor.rules.origins import Origins
from clanmor.mor.rules.patterns import Bindings
from clanmor.mor.rules.refusal import ErrorLog
from clanmor.mor.rules.source import GrammarFiles, quoted
from clanmor.mor.rules.variables import Variables

Made = tuple[str, Category, str, AClause]
"""An allomorph's surface, category and stem, and the clause that made it."""


class _Candidate(NamedTuple):
    """A clause whose tests an entry's category passes, and each allomorph's category."""

    clause: AClause
    allos: list[tuple[Allo, Category]]


class _ClauseChooser:
    """Clauses of which the first that fits is taken, narrowed once per category and last letter."""

    def __init__(self, rules: Iterable[ARule], is_additional: bool = False) -> None:
        self.is_additional = is_additional
        self._clauses = [clause for rule in rules for clause in rule.clauses]
        self._by_category: dict[Category, list[_Candidate]] = {}

    def candidates(self, category: Category, last: str) -> list[_Candidate]:
        return [
            each
            for each in self._passed_by(category)
            if each.clause.pattern is None or each.clause.pattern.may_end_in(last)
        ]

    def tried(self, surface: str, category: Category) -> Iterator[AClause]:
        for clause, _ in self._passed_by(category):
            yield clause
            if clause.pattern is None or clause.pattern.matches(surface):
                return

    def _passed_by(self, category: Category) -> list[_Candidate]:
        if category not in self._by_category:
            self._by_category[category] = [
                _Candidate(clause, [(allo, _category(allo, category)) for allo in clause.allos])
                for clause in self._clauses
                if all(test.passes(category) for test in clause.tests or ())
            ]
        return self._by_category[category]


class AllomorphMaker:
    def __init__(self, files: list[list[ARule]]) -> None:
        self.rules = [rule for rules in files for rule in rules]
        self.used: set[ARule] = set()
        self._choices: list[_ClauseChooser] = []
        for rules in files:
            self._choices.append(
                _ClauseChooser(r for r in rules if not (r.is_additional or r.is_post))
            )
            self._choices += [
                _ClauseChooser([r], is_additional=True) for r in rules if r.is_additional
            ]
        self._post = {rule.post: _ClauseChooser([rule.post]) for rule in self.rules if rule.post}
        self._plans: dict[tuple[Category, str], list[tuple[bool, list[_Candidate]]]] = {}

    def make(self, entry: Entry) -> list[Made]:
        surface, category, stem = entry[:3]
        made: list[Made] = []
        for is_additional, candidates in self._plan(category, surface[-1:]):
            clause, taken = _first_yield(candidates, surface, stem)
            if clause and (is_additional or clause.pattern or not made):
                made += taken
                self.used.add(clause.rule)
                if clause.rule.post and not is_additional:
                    made += self._post_yield(self._post[clause.rule.post], taken)
        return made

    def clauses_tried(self, surface: str, category: Category) -> Iterator[AClause]:
        """Those whose pattern is tried on an entry by a reader that takes no short cuts."""
        for chooser in self._choices:
            yield from chooser.tried(surface, category)

    def post_clauses_tried(self, made: Made) -> Iterator[AClause]:
        surface, category, _, clause = made
        if clause.rule.post and not clause.rule.is_additional:
            yield from self._post[clause.rule.post].tried(surface, category)

    def _plan(self, category: Category, last: str) -> list[tuple[bool, list[_Candidate]]]:
        plan = self._plans.get((category, last))
        if plan is None:
            plan = self._plans[category, last] = [
                (choice.is_additional, candidates)
                for choice in self._choices
                if (candidates := choice.candidates(category, last))
            ]
        return plan

    def _post_yield(self, choice: _ClauseChooser, taken: list[Made]) -> Iterator[Made]:
        for surface, category, stem, _ in taken:
            clause, made = _first_yield(choice.candidates(category, surface[-1:]), surface, stem)
            if clause:
                self.used.add(clause.rule)
                yield from made


def _category(allo: Allo, category: Category) -> Category:
    return category if allo.operations is None else build(allo.operations, category)


def _first_yield(
    candidates: list[_Candidate], surface: str, stem: str
) -> tuple[AClause | None, list[Made]]:
    for clause, allos in candidates:
        bindings = clause.pattern.bind(surface) if clause.pattern else {}
        if bindings is not None:
            return clause, [
                (
                    allo.surface.fill(bindings) if allo.surface else surface,
                    category,
                    allo.stem.fill(_stem_bindings(clause, stem) or bindings) if allo.stem else stem,
                    clause,
                )
                for allo, category in allos
            ]
    return None, []


def _stem_bindings(clause: AClause, stem: str) -> Bindings | None:
    return clause.pattern.bind(stem) if clause.pattern else None


class Expansion:
    """A grammar's a-rules, and each entry of its lexicon with the allomorphs that they make."""

    def __init__(self, files: GrammarFiles, pinyin: bool = False) -> None:
        self.warnings: list[Problem] = []
        self.variables = Variables({}, {})
        self.errors = ErrorLog()
        rules = read_arules(files.arules, self.variables, self.warnings, self.errors)
        self.maker = AllomorphMaker(rules)
        self._files = files
        self._pinyin = pinyin

    def __iter__(self) -> Iterator[tuple[Entry, list[Made]]]:
        for entry in read_lexicon(self._files.lexicon, self.warnings, self._pinyin, self.errors):
            made = self.maker.make(entry)
            if not made and not entry.compound:
                self.warnings.append(
                    entry.source.problem(
                        f"The entry {quoted(entry.source.text)} yields no allomorph.",
                        "Add an a-rule that fits it, such as a rule named default.",
                    )
                )
            yield entry, made

    def allomorphs(
        self, origins: Origins, slips: EntrySlips
    ) -> Iterator[tuple[str, Category, str, str, str, str]]:
        """What the trie is built from."""
        for path, expanded in groupby(self, key=lambda pair: pair[0].source.path):
            numbers: dict[AClause, int] = {}
            for entry, made in expanded:
                slips.note(entry, [category for _, category, _, _ in made])
                for surface, category, stem, clause in made:
                    # No word has a hyphen (see `dashed`), or the mark of a byte that is not UTF-8.
                    if "-" in surface or "\ufffd" in surface:
                        continue
                    if clause not in numbers:
                        numbers[clause] = origins.add(path, clause.rule.name, clause.source)
                    origin = f"{numbers[clause]} {entry.source.line}"
                    yield surface, category, stem, entry.gloss, entry.compound, origin

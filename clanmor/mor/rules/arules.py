"""Reading a-rule files, whose rules make the allomorphs of each lexicon entry."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from clanmor.errors import Problem, did_you_mean
from clanmor.mor.rules.categories import Operation, PairTest
from clanmor.mor.rules.category_syntax import ARULE_VERBS, CategoryReader
from clanmor.mor.rules.patterns import Pattern
from clanmor.mor.rules.source import Statement, first_word, quoted, statements
from clanmor.mor.rules.variables import Template, Variables, name_after_keyword, right_side

_KEYWORDS = (
    "RULENAME:",
    "POST:",
    "LEX-ENTRY:",
    "LEXSURF",
    "LEXCAT",
    "ALLO:",
    "ALLOSURF",
    "ALLOCAT",
    "ALLOSTEM",
)


@dataclass(eq=False)
class Allo:
    """How to make one allomorph. What is None is copied from the entry."""

    source: Statement
    surface: Template | None = None
    operations: list[Operation] | None = None
    stem: Template | None = None


@dataclass(eq=False)
class AClause:
    rule: "ARule"
    source: Statement
    pattern: Pattern | None = None
    pattern_source: Statement | None = None
    tests: list[PairTest] | None = None
    allos: list[Allo] = field(default_factory=list)


@dataclass(eq=False)
class ARule:
    name: str
    source: Statement
    clauses: list[AClause] = field(default_factory=list)
    post_statement: Statement | None = None
    post: "ARule | None" = None

    @property
    def is_additional(self) -> bool:
        return self.name.startswith("2_")

    @property
    def is_post(self) -> bool:
        return self.name.lower().startswith("post_") or self.source.path.stem == "post"


def read_arules(
    paths: Iterable[Path], variables: Variables, warnings: list[Problem]
) -> list[list[ARule]]:
    """The rules of each file, the files in the order in which they are applied."""
    ordinary: list[list[ARule]] = []
    last_resorts: list[list[ARule]] = []
    for path in paths:
        rules = _FileReader(variables, warnings).read(path)
        has_default = any(rule.name.lower() == "default" for rule in rules)
        (last_resorts if has_default else ordinary).append(rules)
    files = ordinary + last_resorts[::-1]
    _link_post_rules([rule for rules in files for rule in rules])
    return files


def _link_post_rules(rules: list[ARule]) -> None:
    by_name = {rule.name.lower(): rule for rule in rules}
    for rule in rules:
        if rule.post_statement:
            name = name_after_keyword(rule.post_statement)
            rule.post = by_name.get(name.lower())
            if rule.post is None:
                raise rule.post_statement.error(
                    f"POST: names {quoted(name)}, but no rule has that name.",
                    did_you_mean(name.lower(), by_name) or "Add the rule, or remove this line.",
                )


class _FileReader:
    def __init__(self, variables: Variables, warnings: list[Problem]) -> None:
        self._variables = variables
        self._warnings = warnings
        self._rules: list[ARule] = []

    def read(self, path: Path) -> list[ARule]:
        for statement in statements(path):
            self._take(statement)
        for rule in self._rules:
            if not rule.clauses:
                raise rule.source.error(
                    f"The rule {quoted(rule.name)} has no clause.", "Add LEX-ENTRY: and ALLO:."
                )
            for clause in rule.clauses:
                clause.allos = [allo for allo in clause.allos if self._is_bound(allo, clause)]
        return self._rules

    def _take(self, statement: Statement) -> None:
        match first_word(statement.text)[0]:
            case "RULENAME:":
                self._rules.append(ARule(name_after_keyword(statement), statement))
            case "POST:":
                self._rule(statement).post_statement = statement
            case "LEX-ENTRY:":
                rule = self._rule(statement)
                rule.clauses.append(AClause(rule, statement))
            case "LEXSURF":
                pattern = self._variables.pattern(_word(statement), statement)
                clause = self._clause(statement)
                clause.pattern, clause.pattern_source = pattern, statement
            case "LEXCAT":
                self._take_tests(self._clause(statement), statement)
            case "ALLO:":
                self._clause(statement).allos.append(Allo(statement))
            case "ALLOSURF":
                allo, text = self._allo(statement), _word(statement)
                if text != "LEXSURF":
                    allo.surface = self._variables.template(text, statement)
            case "ALLOCAT":
                self._take_operations(self._allo(statement), statement)
            case "ALLOSTEM":
                template = self._variables.template(_word(statement), statement, hyphen="-")
                self._allo(statement).stem = template
            case _:
                self._variables.declare(statement, _KEYWORDS)

    def _take_tests(self, clause: AClause, statement: Statement) -> None:
        text = right_side(statement)
        if clause.tests is None:
            clause.tests = CategoryReader(statement, self._warnings).tests(text)
        else:
            self._warnings.append(
                statement.problem(
                    f"A second LEXCAT in one clause is ignored: {quoted(text)}.",
                    "Join the tests with commas on one line.",
                )
            )

    def _take_operations(self, allo: Allo, statement: Statement) -> None:
        text = right_side(statement)
        if allo.operations is not None:
            raise statement.error(
                f"This allomorph has a second ALLOCAT: {quoted(text)}.",
                "Join the two with a comma, or start another allomorph with ALLO:.",
            )
        allo.operations = CategoryReader(statement, self._warnings).operations(text, ARULE_VERBS)

    def _is_bound(self, allo: Allo, clause: AClause) -> bool:
        bound = clause.pattern.variables if clause.pattern else []
        needed = [name for each in (allo.surface, allo.stem) if each for name in each.variables]
        unbound = [name for name in needed if name not in bound]
        if unbound:
            self._warnings.append(
                allo.source.problem(
                    f"This allomorph is left out: it uses the variable {quoted(unbound[0])}, "
                    "which the clause's LEXSURF does not bind.",
                    "Use the same variables in both.",
                )
            )
        return not unbound

    def _rule(self, statement: Statement) -> ARule:
        if not self._rules:
            raise statement.lacks("RULENAME:")
        return self._rules[-1]

    def _clause(self, statement: Statement) -> AClause:
        if not self._rule(statement).clauses:
            raise statement.lacks("LEX-ENTRY:")
        return self._rules[-1].clauses[-1]

    def _allo(self, statement: Statement) -> Allo:
        if not self._clause(statement).allos:
            raise statement.lacks("ALLO:")
        return self._rules[-1].clauses[-1].allos[-1]


def _word(statement: Statement) -> str:
    return first_word(right_side(statement))[0]

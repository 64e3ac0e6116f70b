"""Reading a-rule files, whose rules make the allomorphs of each lexicon entry.

After an error the reader goes on, as if a missing RULENAME:, LEX-ENTRY: or ALLO: had been there,
so that each slip is reported once.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from clanmor.errors import GrammarError, Problem, did_you_mean
from clanmor.mor.rules.categories import Operation, PairTest
from clanmor.mor.rules.category_syntax import ARULE_VERBS, CategoryReader
from clanmor.mor.rules.keywords import NAME_BYTES, KeywordLine, Keywords
from clanmor.mor.rules.patterns import Pattern
from clanmor.mor.rules.refusal import ErrorLog
from clanmor.mor.rules.source import EN_DASH, Statement, first_word, quoted, statements
from clanmor.mor.rules.variables import Template, Variables, has_hyphen

_KEYWORDS = Keywords(
    by_beginning=("RULENAME", "POST"),
    exact=("LEX-ENTRY:", "LEXSURF", "LEXCAT", "ALLO:", "ALLOSURF", "ALLOCAT", "ALLOSTEM"),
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
    post_name: tuple[str, Statement] | None = None
    post: "ARule | None" = None

    @property
    def is_additional(self) -> bool:
        return self.name.startswith("2_")

    @property
    def is_post(self) -> bool:
        return self.name.lower().startswith("post_") or self.source.path.stem == "post"


def read_arules(
    paths: Iterable[Path], variables: Variables, warnings: list[Problem], errors: ErrorLog
) -> list[list[ARule]]:
    """The rules of each file, the files in the order in which they are applied."""
    ordinary: list[list[ARule]] = []
    last_resorts: list[list[ARule]] = []
    for path in paths:
        rules = _AruleReader(variables, warnings, errors).read(path)
        has_default = any(rule.name.lower() == "default" for rule in rules)
        (last_resorts if has_default else ordinary).append(rules)
    files = ordinary + last_resorts[::-1]
    _link_post_rules([rule for rules in files for rule in rules], errors)
    return files


def _link_post_rules(rules: list[ARule], errors: ErrorLog) -> None:
    by_name = {rule.name.lower(): rule for rule in rules}
    for rule in rules:
        if rule.post_name:
            name, statement = rule.post_name
            rule.post = by_name.get(name.lower())
            if rule.post is None:
                cause = f"POST: names {quoted(name)}, but no rule has that name."
                hint = did_you_mean(name.lower(), by_name)
                errors.add(statement.error(cause, hint or "Add the rule, or remove this line."))


class _AruleReader:
    """Reads one file."""

    def __init__(self, variables: Variables, warnings: list[Problem], errors: ErrorLog) -> None:
        self._variables = variables
        self._warnings = warnings
        self._errors = errors
        self._rules: list[ARule] = []

    def read(self, path: Path) -> list[ARule]:
        with self._errors.catching():
            for statement in statements(path, self._warnings):
                try:
                    self._take(self._line(statement))
                except GrammarError as error:
                    self._errors.add(error)
        for rule in self._rules:
            if rule.name and not rule.clauses:
                cause = f"The rule {quoted(rule.name)} has no clause."
                self._errors.add(rule.source.error(cause, "Add LEX-ENTRY: and ALLO:."))
            for clause in rule.clauses:
                clause.allos = [allo for allo in clause.allos if self._is_bound(allo, clause)]
        return self._rules

    def _line(self, statement: Statement) -> KeywordLine:
        line = _KEYWORDS.read(statement)
        if len(line.word.encode()) > NAME_BYTES:
            return _KEYWORDS.unglued(line, self._warnings)
        return line

    def _take(self, line: KeywordLine) -> None:
        statement = line.source
        if line.keyword in ("LEX-ENTRY:", "ALLO:") and line.rest:
            self._warn(
                statement, f"{quoted(line.rest)} is ignored.", "Put it on a line of its own."
            )
        match line.keyword:
            case "RULENAME":
                self._rules.append(ARule("", statement))
                self._rules[-1].name = line.name(self._warnings)
            case "POST":
                self._rule(statement).post_name = line.name(self._warnings), statement
            case "LEX-ENTRY:":
                rule = self._rule(statement)
                rule.clauses.append(AClause(rule, statement))
            case "LEXSURF":
                self._take_pattern(self._clause(statement), line)
            case "LEXCAT":
                self._take_tests(self._clause(statement), line)
            case "ALLO:":
                self._clause(statement).allos.append(Allo(statement))
            case "ALLOSURF":
                allo, text = self._allo(statement), self._surface(line)
                if text != "LEXSURF":
                    allo.surface = self._variables.template(text, statement)
            case "ALLOCAT":
                self._take_operations(self._allo(statement), line)
            case "ALLOSTEM":
                allo, text = self._allo(statement), first_word(line.right_side)[0]
                allo.stem = self._variables.template(text, statement)
            case _:
                hint = _KEYWORDS.hint(line.word) if len(line.word) > 1 else ""
                if "-" in self._variables.declare(line, hint, dashes=False):
                    self._warn_of_hyphen(statement)

    def _surface(self, line: KeywordLine) -> str:
        text = first_word(line.right_side)[0]
        if has_hyphen(text):
            self._warn_of_hyphen(line.source)
        return text

    def _warn_of_hyphen(self, statement: Statement) -> None:
        self._warn(
            statement,
            f"The hyphen in {quoted(statement.text)} never matches: "
            "those of words and entries are read as en dashes, but not those of a-rules.",
            f"Write an en dash ({EN_DASH}) here.",
        )

    def _take_pattern(self, clause: AClause, line: KeywordLine) -> None:
        if clause.pattern_source:
            cause = f"This LEXSURF replaces that of line {clause.pattern_source.line}."
            self._warn(line.source, cause, "Give each a clause of its own.")
        clause.pattern = self._variables.pattern(self._surface(line), line.source)
        clause.pattern_source = line.source

    def _take_tests(self, clause: AClause, line: KeywordLine) -> None:
        text = line.right_side
        if clause.tests is None:
            clause.tests = CategoryReader(line.source, self._warnings).tests(text)
        else:
            cause = f"A second LEXCAT in one clause is ignored: {quoted(text)}."
            self._warn(line.source, cause, "Join the tests with commas on one line.")

    def _take_operations(self, allo: Allo, line: KeywordLine) -> None:
        text = line.right_side
        if allo.operations is not None:
            raise line.source.error(
                f"This allomorph has a second ALLOCAT: {quoted(text)}.",
                "Join the two with a comma, or start another allomorph with ALLO:.",
            )
        allo.operations = CategoryReader(line.source, self._warnings).operations(text, ARULE_VERBS)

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
            self._errors.add(statement.lacks("RULENAME:"))
            self._rules.append(ARule("", statement))
        return self._rules[-1]

    def _clause(self, statement: Statement) -> AClause:
        rule = self._rule(statement)
        if not rule.clauses:
            self._errors.add(statement.lacks("LEX-ENTRY:"))
            rule.clauses.append(AClause(rule, statement))
        return rule.clauses[-1]

    def _allo(self, statement: Statement) -> Allo:
        clause = self._clause(statement)
        if clause.allos:
            return clause.allos[-1]
        if any(each.allos for rule in self._rules for each in rule.clauses):
            cause = (
                f"{quoted(statement.text)} is ignored, as its clause has no ALLO: yet. "
                "In CLAN it alters the clause before."
            )
            self._warn(statement, cause, "Add a line ALLO: above it.")
            return Allo(statement)
        self._errors.add(statement.lacks("ALLO:"))
        clause.allos.append(Allo(statement))
        return clause.allos[-1]

    def _warn(self, statement: Statement, cause: str, remedy: str) -> None:
        self._warnings.append(statement.problem(cause, remedy))

"""Reading `cr.cut`, whose rules join allomorphs into words."""

from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from clanmor.errors import Problem, did_you_mean
from clanmor.mor.rules.categories import Category, Operation, PairTest, agree
from clanmor.mor.rules.category_syntax import CRULE_VERBS, CategoryReader
from clanmor.mor.rules.patterns import Pattern
from clanmor.mor.rules.source import BLANKS, Statement, first_word, quoted, statements
from clanmor.mor.rules.variables import Variables, name_after_keyword, right_side

_CONDITIONS = ("STARTSURF", "NEXTSURF", "STARTCAT", "NEXTCAT", "MATCHCAT")
_KEYWORDS = ("RULENAME:", "CTYPE:", "if", "then", *_CONDITIONS, "RESULTCAT", "RULEPACKAGES")
_CTYPE_FORM = "Write CTYPE: and then START, END or one joiner, such as - # ~ $ & +"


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
        self.has_then = False
        self.can_hold = True

    @cached_property
    def patterns(self) -> list[Condition]:
        return [each for each in self.conditions if isinstance(each.operand, Pattern)]

    @cached_property
    def matched_names(self) -> list[str]:
        return [each.operand for each in self.conditions if isinstance(each.operand, str)]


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
        return 1 + (size + max(len(clause.operations) for clause in self.clauses)) // 10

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


def read_crules(path: Path, variables: Variables, warnings: list[Problem]) -> CRules:
    rules = _CruleReader(variables, warnings).read(path)
    starts, ends = (tuple(r for r in rules if r.ctype == ctype) for ctype in ("START", "END"))
    for ctype, found in (("START", starts), ("END", ends)):
        if not found:
            cause = f"No rule has CTYPE: {ctype}, so every word is unknown."
            warnings.append(Problem(cause, path, remedy="Add one."))
    return CRules(rules, starts, ends)


class _CruleReader:
    def __init__(self, variables: Variables, warnings: list[Problem]) -> None:
        self._variables = variables
        self._warnings = warnings
        self._rules: list[CRule] = []
        self._packages: list[tuple[CClause, str, Statement]] = []

    def read(self, path: Path) -> list[CRule]:
        for statement in statements(path):
            self._take(statement)
        self._close_rule()
        self._link_packages()
        return self._rules

    def _take(self, statement: Statement) -> None:
        keyword, rest = first_word(statement.text)
        if self._rules and not self._rules[-1].ctype and keyword != "CTYPE:":
            self._close_rule()
        if keyword in ("if", "then") and rest:
            self._warn(statement, f"{quoted(rest)} is ignored.", "Put it on a line of its own.")
        match keyword:
            case "RULENAME:":
                self._close_rule()
                self._rules.append(CRule(name_after_keyword(statement), statement))
            case "CTYPE:":
                self._take_ctype(self._rule(statement), statement)
            case "if":
                self._open_clause(self._rule(statement), statement)
            case "then":
                self._take_then(self._rule(statement), statement)
            case _ if keyword in _CONDITIONS:
                self._take_condition(keyword, statement)
            case "RESULTCAT":
                reader = CategoryReader(statement, self._warnings)
                clause = self._clause_after_then(statement)
                clause.operations += reader.operations(right_side(statement), CRULE_VERBS)
            case "RULEPACKAGE" | "RULEPACKAGES":
                self._take_package(self._clause_after_then(statement), statement)
            case _:
                self._take_declaration(statement)

    def _take_ctype(self, rule: CRule, statement: Statement) -> None:
        ctype = name_after_keyword(statement)
        if rule.ctype:
            raise statement.error(
                f"{quoted(statement.text)} does not directly follow a RULENAME:.",
                "Remove it, or start a new rule above it.",
            )
        if ctype not in ("START", "END") and not (len(ctype) == 1 and ctype.isascii()):
            raise statement.error(f"{quoted(ctype)} is not a CTYPE.", _CTYPE_FORM)
        rule.ctype = ctype

    def _open_clause(self, rule: CRule, statement: Statement) -> None:
        self._close_clause(rule)
        rule.clauses.append(CClause(rule, statement))

    def _take_then(self, rule: CRule, statement: Statement) -> None:
        if not rule.clauses:
            self._open_clause(rule, statement)
        elif rule.clauses[-1].has_then:
            raise statement.lacks("if")
        elif not rule.clauses[-1].conditions:
            rule.clauses[-1].can_hold = False
            self._warn(
                rule.clauses[-1].source,
                'This "if" has no condition, so its clause never holds.',
                'Add a condition, or begin the rule with "then".',
            )
        rule.clauses[-1].has_then = True

    def _take_condition(self, keyword: str, statement: Statement) -> None:
        rule = self._rule(statement)
        if not rule.clauses or rule.clauses[-1].has_then:
            raise statement.lacks("if")
        clause = rule.clauses[-1]
        reader = CategoryReader(statement, self._warnings)
        operands: list[PairTest | Pattern | str]
        if keyword == "MATCHCAT":
            operands = [reader.name(first_word(statement.text)[1] or statement.text)]
        elif keyword.endswith("CAT"):
            operands = list(reader.tests(right_side(statement)))
        else:
            operands = [self._pattern(statement)]
        clause.conditions += [Condition(keyword, operand, statement) for operand in operands]
        if rule.ctype == "END" and not keyword.startswith("START"):
            clause.can_hold = False
            self._warn(
                statement,
                f"{quoted(statement.text)} never holds: nothing comes next in an END rule.",
                "Test only STARTCAT and STARTSURF here.",
            )

    def _pattern(self, statement: Statement) -> Pattern:
        text = right_side(statement)
        if " " in text or "\t" in text:
            self._warn(
                statement,
                f"The pattern {quoted(text)} takes in the blanks in or after it, "
                "which no word can match.",
                "Remove them, and put any comment on a line of its own.",
            )
        return self._variables.pattern(text, statement)

    def _take_package(self, clause: CClause, statement: Statement) -> None:
        text = right_side(statement)
        if not text.startswith("{"):
            raise statement.error(
                f"The package {quoted(text)} does not begin with {{.",
                "Write {name, name}, or {} if nothing may follow.",
            )
        for item in text[1:].partition("}")[0].split(","):
            name, lost = first_word(item.strip(BLANKS))
            if lost:
                self._warn(statement, f"{quoted(lost)} is lost.", "Put a comma before each name.")
            if name:
                self._packages.append((clause, name, statement))

    def _take_declaration(self, statement: Statement) -> None:
        self._variables.declare(statement, _KEYWORDS)
        if self._rules and self._rules[-1].clauses:
            raise statement.error(
                f"{quoted(statement.text)} is read as a declaration, which cannot stand here.",
                did_you_mean(first_word(statement.text)[0].upper(), _KEYWORDS)
                or 'Move it above the rule\'s first "if".',
            )

    def _close_rule(self) -> None:
        for rule in self._rules[-1:]:
            if not rule.ctype:
                raise rule.source.error(
                    f"The rule {quoted(rule.name)} has no CTYPE: on its next line.", _CTYPE_FORM
                )
            if not rule.clauses:
                raise rule.source.error(
                    f"The rule {quoted(rule.name)} has no clause.", 'Add "if" and "then".'
                )
            self._close_clause(rule)

    @staticmethod
    def _close_clause(rule: CRule) -> None:
        if rule.clauses and not rule.clauses[-1].has_then:
            raise rule.clauses[-1].source.error(
                'This "if" has no "then".', 'Add "then" and a RESULTCAT after its conditions.'
            )

    def _link_packages(self) -> None:
        by_name = {rule.name: rule for rule in reversed(self._rules)}
        for clause, name, statement in self._packages:
            rule = by_name.get(name)
            if rule is None:
                self._warn(
                    statement,
                    f"RULEPACKAGE names {quoted(name)}, but no rule has that name.",
                    did_you_mean(name, by_name) or "Add the rule, or remove the name.",
                )
            elif rule.ctype == "END":
                self._warn(
                    statement,
                    f"RULEPACKAGE names the END rule {quoted(name)}, which is ignored there.",
                    "Remove the name: END rules are tried at the end of every word.",
                )
            elif rule not in clause.package:
                clause.package += (rule,)

    def _rule(self, statement: Statement) -> CRule:
        if not self._rules:
            raise statement.lacks("RULENAME:")
        return self._rules[-1]

    def _clause_after_then(self, statement: Statement) -> CClause:
        clauses = self._rule(statement).clauses
        if not clauses or not clauses[-1].has_then:
            raise statement.lacks("then")
        return clauses[-1]

    def _warn(self, statement: Statement, cause: str, remedy: str) -> None:
        self._warnings.append(statement.problem(cause, remedy))

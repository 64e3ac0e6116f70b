"""Reading `cr.cut`. After an error the reader goes on, so that each slip is reported once."""

from pathlib import Path

from clanmor.errors import GrammarError, Problem, did_you_mean
from clanmor.mor.rules.categories import PairTest
from clanmor.mor.rules.category_syntax import CRULE_VERBS, CategoryReader
from clanmor.mor.rules.crules import CClause, Condition, CRule, CRules
from clanmor.mor.rules.keywords import KeywordLine, Keywords, leading_word
from clanmor.mor.rules.patterns import Pattern
from clanmor.mor.rules.refusal import ErrorLog
from clanmor.mor.rules.source import BLANKS, Statement, quoted, statements
from clanmor.mor.rules.variables import Variables

_CONDITIONS = ("STARTSURF", "NEXTSURF", "STARTCAT", "NEXTCAT", "MATCHCAT")
_KEYWORDS = Keywords(
    by_beginning=("RULENAME", "CTYPE", "if", "then", "RULEPACKAGE"),
    exact=(*_CONDITIONS, "RESULTCAT"),
)
_CTYPE_FORM = "Write CTYPE: and then START, END or one joiner, such as - # ~ $ & +"


def read_crules(
    path: Path, variables: Variables, warnings: list[Problem], errors: ErrorLog
) -> CRules:
    rules = _CruleReader(variables, warnings, errors).read(path)
    starts, ends = (tuple(r for r in rules if r.ctype == ctype) for ctype in ("START", "END"))
    for ctype, found in (("START", starts), ("END", ends)):
        if not found:
            cause = f"No rule has CTYPE: {ctype}, so every word is unknown."
            warnings.append(Problem(cause, path, remedy="Add one."))
    return CRules(rules, starts, ends)


class _CruleReader:
    def __init__(self, variables: Variables, warnings: list[Problem], errors: ErrorLog) -> None:
        self._variables = variables
        self._warnings = warnings
        self._errors = errors
        self._rules: list[CRule] = []
        self._packages: dict[CClause, tuple[list[str], Statement]] = {}
        self._awaits_ctype = False
        self._clause: CClause | None = None
        """The one being read."""
        self._has_then = False

    def read(self, path: Path) -> list[CRule]:
        with self._errors.catching():
            for statement in statements(path, self._warnings):
                try:
                    self._take(_KEYWORDS.unglued(_KEYWORDS.read(statement), self._warnings))
                except GrammarError as error:
                    self._errors.add(error)
        self._close_rule()
        self._link_packages()
        return self._rules

    def _take(self, line: KeywordLine) -> None:
        keyword, _, rest, statement = line
        if keyword != "CTYPE":
            self._stop_awaiting_ctype()
        if keyword in ("if", "then") and rest.strip(BLANKS + ":"):
            self._warn(statement, f"{quoted(rest)} is ignored.", "Put it on a line of its own.")
        match keyword:
            case "RULENAME":
                self._close_rule()
                self._rules.append(CRule("", statement))
                self._awaits_ctype = True
                self._rules[-1].name = line.name(self._warnings)
            case "CTYPE":
                self._take_ctype(line)
            case "if":
                self._open_clause(statement)
            case "then":
                self._take_then(statement)
            case _ if keyword in _CONDITIONS:
                self._take_condition(line)
            case "RESULTCAT":
                self._take_operations(line)
            case "RULEPACKAGE":
                self._take_package(line)
            case _:
                self._take_declaration(line)

    def _take_ctype(self, line: KeywordLine) -> None:
        is_awaited = self._awaits_ctype or not self._rules
        rule = self._rule(line.source)
        self._awaits_ctype = False
        ctype = line.name(self._warnings)
        if not is_awaited:
            raise line.source.error(
                f"{quoted(line.source.text)} does not directly follow a RULENAME:.",
                "Remove it, or start a new rule above it.",
            )
        if ctype not in ("START", "END") and not (len(ctype) == 1 and ctype.isascii()):
            raise line.source.error(f"{quoted(ctype)} is not a CTYPE.", _CTYPE_FORM)
        rule.ctype = ctype

    def _stop_awaiting_ctype(self) -> None:
        if self._awaits_ctype:
            rule = self._rules[-1]
            cause = f"The rule {quoted(rule.name)} has no CTYPE: on its next line."
            self._errors.add(rule.source.error(cause, _CTYPE_FORM))
        self._awaits_ctype = False

    def _open_clause(self, statement: Statement) -> CClause:
        self._close_clause()
        rule = self._rule(statement)
        self._clause, self._has_then = CClause(rule, statement), False
        rule.clauses.append(self._clause)
        return self._clause

    def _take_then(self, statement: Statement) -> None:
        if self._clause is None:
            self._open_clause(statement)
        elif self._has_then:
            self._clause.operations.clear()
            self._warn(
                statement,
                'A second "then" opens no clause: it discards the RESULTCAT above it.',
                'Add an "if" with conditions, or remove one of the two.',
            )
        else:
            self._check_conditions(self._clause)
        self._has_then = True

    def _check_conditions(self, clause: CClause) -> None:
        if not clause.conditions:
            clause.can_hold = False
            self._warn(
                clause.source,
                'This "if" has no condition, so its clause never holds.',
                'Add a condition, or begin the rule with "then".',
            )

    def _take_condition(self, line: KeywordLine) -> None:
        keyword, _, _, statement = line
        clause = self._clause
        if clause is None or self._has_then:
            self._errors.add(statement.lacks("if"))
            clause = self._open_clause(statement)
        reader = CategoryReader(statement, self._warnings)
        operands: list[PairTest | Pattern | str]
        if keyword == "MATCHCAT":
            operands = [reader.name(line.rest or statement.text)]
        elif keyword.endswith("CAT"):
            operands = list(reader.tests(line.right_side))
        else:
            operands = [self._pattern(line.right_side, statement)]
        clause.conditions += [Condition(keyword, operand, statement) for operand in operands]
        if clause.rule.ctype == "END" and not keyword.startswith("START"):
            clause.can_hold = False
            self._warn(
                statement,
                f"{quoted(statement.text)} never holds: nothing comes next in an END rule.",
                "Test only STARTCAT and STARTSURF here.",
            )

    def _pattern(self, text: str, statement: Statement) -> Pattern:
        if " " in text or "\t" in text:
            self._warn(
                statement,
                f"The pattern {quoted(text)} takes in the blanks in or after it, "
                "which no word can match.",
                "Remove them, and put any comment on a line of its own.",
            )
        return self._variables.pattern(text, statement, dashes=True)

    def _take_operations(self, line: KeywordLine) -> None:
        clause = self._clause
        if clause is None or not self._has_then:
            self._errors.add(line.source.lacks("then"))
            clause = clause or self._open_clause(line.source)
            self._has_then = True
        reader = CategoryReader(line.source, self._warnings)
        clause.operations += reader.operations(line.right_side, CRULE_VERBS)

    def _take_package(self, line: KeywordLine) -> None:
        statement, text = line.source, line.right_side
        if self._clause is None:
            raise statement.lacks("then")
        if not text.startswith("{"):
            raise statement.error(
                f"The package {quoted(text)} does not begin with {{.",
                "Write {name, name}, or {} if nothing may follow.",
            )
        names = self._package_names(text, statement)
        if earlier := self._packages.get(self._clause):
            effect = "replaces" if names else "is empty, and so leaves in force"
            cause = f"This second RULEPACKAGES {effect} that of line {earlier[1].line}."
            self._warn(statement, cause, "List all the rules in one, or remove one.")
        if names:
            self._packages[self._clause] = names, statement

    def _package_names(self, text: str, statement: Statement) -> list[str]:
        """A name is read after the brace and after every comma, even beyond the closing brace."""
        names, is_closed = [], False
        for item in text[1:].split(","):
            item = item.lstrip(BLANKS)
            name, rest = ("", item) if item.startswith("}") else leading_word(item)
            if name and is_closed:
                cause = f"{quoted(name)} counts, though it stands after the closing brace."
                self._warn(statement, cause, "Move it inside, or remove it.")
            if lost := rest.strip(BLANKS + "}"):
                self._warn(statement, f"{quoted(lost)} is lost.", "Put a comma before each name.")
            names += [name] if name else []
            is_closed = is_closed or "}" in rest
        return names

    def _take_declaration(self, line: KeywordLine) -> None:
        hint = _KEYWORDS.hint(line.word) if len(line.word) > 1 else ""
        self._variables.declare(line, hint, dashes=True)
        if self._clause:
            raise line.source.error(
                f"{quoted(line.source.text)} is read as a declaration, which cannot stand here.",
                hint or 'Move it above the rule\'s first "if".',
            )

    def _close_rule(self) -> None:
        self._stop_awaiting_ctype()
        self._close_clause()
        for rule in self._rules[-1:]:
            if not rule.clauses:
                cause = f"The rule {quoted(rule.name)} has no clause, so it never applies."
                self._warn(rule.source, cause, 'Add "if" and "then", or remove it.')

    def _close_clause(self) -> None:
        if self._clause and not self._has_then:
            self._check_conditions(self._clause)
            if self._clause.conditions:
                self._warn(
                    self._clause.source,
                    'This "if" has no "then", so where it holds it gives an empty category.',
                    'Add "then" and a RESULTCAT after its conditions, or remove it.',
                )
        self._clause = None

    def _link_packages(self) -> None:
        by_name = {rule.name: rule for rule in reversed(self._rules)}
        for clause, (names, statement) in self._packages.items():
            for name in dict.fromkeys(names):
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
                else:
                    clause.package += (rule,)

    def _rule(self, statement: Statement) -> CRule:
        if not self._rules:
            self._errors.add(statement.lacks("RULENAME:"))
            self._rules.append(CRule("", statement))
        return self._rules[-1]

    def _warn(self, statement: Statement, cause: str, remedy: str) -> None:
        self._warnings.append(statement.problem(cause, remedy))

"""The c-rules as they were understood, in the layout of CLAN's `:c`."""

from collections.abc import Iterable, Iterator

from clanmor.mor.rules.categories import Operation, PairTest
from clanmor.mor.rules.crules import CClause, Condition, CRule, CRules
from clanmor.mor.rules.source import BLANKS


def crule_listing(crules: CRules) -> Iterator[str]:
    yield "*** print crules ***"
    for rule in crules.rules:
        yield f"rulename: {rule.name}"
        for number, clause in enumerate(rule.clauses, 1):
            yield f"  clause {number}"
            yield from _clause_lines(clause)
        yield ""
    yield from _package_lines("startrules list = ", crules.starts)
    yield from _package_lines("endrules list = ", crules.ends)


def _clause_lines(clause: CClause) -> Iterator[str]:
    for condition in clause.conditions:
        kind, operand = _described(condition)
        yield f"  condition type = {kind}"
        yield f"  condition operand 1 = {operand}"
    for operation in clause.operations:
        yield f"  operation type = {_kind(operation)}"
        yield f"  operand = {f'{{{operation.pair}}}' if operation.pair else ''}"
    yield from _package_lines("", clause.package)


def _described(condition: Condition) -> tuple[str, str]:
    keyword, operand, source = condition
    if isinstance(operand, str):
        return keyword, f"{{[{operand}]}}"
    if isinstance(operand, PairTest):
        return f"CHECK {'NOT ' * operand.negated}{keyword}", f"{{{operand.pair}}}"
    return f"CHECK {keyword}", source.text.removeprefix(keyword).lstrip(BLANKS + "=").rstrip(BLANKS)


def _kind(operation: Operation) -> str:
    return operation.verb if operation.verb in ("ADD", "DEL") else f"COPY {operation.verb}"


def _package_lines(heading: str, rules: Iterable[CRule]) -> Iterator[str]:
    yield f"{heading}rulepackages:"
    yield from (f"\t{rule.name}" for rule in rules)

"""What loads here but is too much for CLAN, for grammars that are shared with its users.

CLAN's matcher backtracks. For each piece of a pattern it pushes every place where the piece could
end on a stack of fixed size, and it never pops. `$A_$B` on `a_b` pushes three ends for `$A`, one
for `_` and one for `$B`; five such variables on `as_a_matter_of_fact` push more than the stack
holds. The pushes are counted here for each pattern and each entry that it is tried on.
"""

from collections.abc import Iterator
from functools import cache

from clanmor.errors import Problem
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.rules.allomorphs import Expansion
from clanmor.mor.rules.patterns import RUN, Pattern, ends_listed
from clanmor.mor.rules.source import Statement, quoted

_STACK = 149
_PIECES = 10
_ALLOMORPHS = 124
_ENTRY_BYTES = 1024

_PatternUse = tuple[Statement, Pattern, str]
"""A pattern's line, the pattern, and a surface that it is tried on."""


class _StackGauge:
    """Tells whether a pattern overflows the stack on a surface."""

    def __init__(self, pattern: Pattern) -> None:
        atoms = [atom for piece in pattern.pieces for choice in piece.choices for atom in choice]
        self._named = {character for atom in atoms for character in atom.characters}
        self._safe_length = _safe_length(pattern)
        self._pushes = cache(lambda shape: ends_listed(pattern, shape, _STACK))

    def overflows(self, surface: str) -> bool:
        if len(surface) <= self._safe_length:
            return False
        # Letters that the pattern does not name are all alike to it, so few shapes are counted.
        return self._pushes("".join(c if c in self._named else "\0" for c in surface)) > _STACK


def _safe_length(pattern: Pattern) -> int:
    """The longest text for which even a match at every turn stays within the stack."""
    for length in range(_STACK + 1):
        ways, pushes = 1, 0
        for choices, _ in pattern.pieces:
            is_free = any(RUN in choice for choice in choices)
            ways *= length + 1 if is_free else len(set(map(len, choices)))
            pushes += ways
        if pushes > _STACK:
            return length - 1
    return _STACK


def beyond_clans_limits(analyzer: Analyzer) -> list[Problem]:
    problems: list[Problem] = []
    gauge = cache(_StackGauge)
    reported: set[Statement] = set()
    for trials in (_arule_trials(analyzer, problems), _crule_trials(analyzer)):
        for source, pattern, surface in trials:
            if source in reported:
                continue
            if len(pattern.pieces) > _PIECES:
                cause = f"CLAN takes no pattern of more than {_PIECES} variables and texts."
            elif gauge(pattern).overflows(surface):
                cause = f"{quoted(source.text)} overflows CLAN's matcher on {quoted(surface)}."
            else:
                continue
            reported.add(source)
            remedy = "Use fewer variables like .*, or give that entry a simpler rule above."
            problems.append(source.problem(f"{cause} CLAN stops there.", remedy))
    return list(dict.fromkeys(problems))


def _arule_trials(analyzer: Analyzer, problems: list[Problem]) -> Iterator[_PatternUse]:
    """On the way, entries that are too large are added to `problems`."""
    expansion = Expansion(analyzer.files, analyzer.pinyin)
    maker = expansion.maker
    for entry, made in expansion:
        if len(made) > _ALLOMORPHS or len(entry.source.text.encode()) > _ENTRY_BYTES:
            cause = (
                f"{quoted(entry.surface)} is too large for CLAN, which allows an entry "
                f"{_ENTRY_BYTES:,} bytes and {_ALLOMORPHS} allomorphs."
            )
            problems.append(entry.source.problem(cause, "Split it into several entries."))
        tried = [(entry.surface, maker.clauses_tried(entry.surface, entry.category))]
        tried += [(each[0], maker.post_clauses_tried(each)) for each in made]
        for surface, clauses in tried:
            for clause in clauses:
                if clause.pattern and clause.pattern_source:
                    yield clause.pattern_source, clause.pattern, surface


def _crule_trials(analyzer: Analyzer) -> Iterator[_PatternUse]:
    """The lexicon's longest surfaces stand in for the words that will come."""
    longest = sorted(analyzer.trie.surfaces(), key=len)[-200:]
    for rule in analyzer.crules.rules:
        for clause in rule.clauses:
            for _, pattern, source in clause.conditions:
                if isinstance(pattern, Pattern):
                    yield from ((source, pattern, surface) for surface in longest)

"""The left-to-right search for all ways of building a token from allomorphs."""

from typing import NamedTuple

from clanmor.errors import GrammarError
from clanmor.mor.automaton import MAX_PAIRS, Automaton, OvergrownError, State, first_holding
from clanmor.mor.categories import Category
from clanmor.mor.crules import CClause
from clanmor.mor.source import quoted
from clanmor.mor.trie import Allomorph, Match, Trie

MAX_LENGTH = 500
MAX_READINGS = 1000
MAX_STEPS = 200_000


class Result(NamedTuple):
    """One way through the c-rules, before it is written as a reading."""

    category: Category
    parse: str
    gloss: str
    compound: str


class TemporaryEntry(NamedTuple):
    """A name or special form, which hides the lexicon's allomorphs of the same surface."""

    surface: str
    category: Category


def beginnings(trie: Trie, text: str, temporary: TemporaryEntry | None) -> list[Match]:
    """The morphemes that could come next, shortest first."""
    matches = trie.beginnings(text)
    if temporary and temporary.surface and text.startswith(temporary.surface):
        surface = temporary.surface
        matches = [match for match in matches if match[0] != surface]
        matches.append((surface, [Allomorph(temporary.category, surface)]))
        matches.sort(key=lambda match: len(match[0]))
    return matches


def joined(left: str, right: str) -> str:
    return f"{left}_{right}" if left and right else left or right


def search(
    token: str, temporary: TemporaryEntry | None, trie: Trie, automaton: Automaton
) -> list[Result]:
    """Every result, the last found first. Past the limits above it raises GrammarError."""
    if len(token) > MAX_LENGTH:
        raise GrammarError(
            f"The word {quoted(token)} has more than {MAX_LENGTH} characters.",
            remedy="Check for missing spaces.",
        )
    walk = _Walk(token, temporary, trie, automaton)
    try:
        walk.go_on(0, automaton.start(), "", "", "")
    except OvergrownError as error:
        raise _runaway(token, f"a category of more than {MAX_PAIRS} pairs", error.clause) from None
    return list(reversed(walk.results))


class _Walk:
    __slots__ = (
        "automaton",
        "dead_ends",
        "matches",
        "results",
        "steps",
        "temporary",
        "token",
        "trie",
        "visited",
    )

    def __init__(
        self, token: str, temporary: TemporaryEntry | None, trie: Trie, automaton: Automaton
    ) -> None:
        self.token = token
        self.temporary = temporary
        self.trie = trie
        self.automaton = automaton
        self.results: dict[Result, None] = {}
        self.matches: dict[int, list[Match]] = {}
        self.dead_ends: set[tuple[int, State]] = set()
        self.visited: set[tuple[int, State, str, str, str]] = set()
        self.steps = 0

    def go_on(self, position: int, state: State, parse: str, gloss: str, compound: str) -> bool:
        """Search on from here, and tell whether the end of the token can be reached."""
        if (position, state) in self.dead_ends:
            return False
        if (position, state, parse, gloss, compound) in self.visited:
            return True
        token = self.token
        matches = self.matches.get(position)
        if matches is None:
            matches = beginnings(self.trie, token[position:], self.temporary)
            self.matches[position] = matches
        is_alive = False
        for surface, allomorphs in matches:
            end = position + len(surface)
            self.steps += len(allomorphs)
            for category, stem, next_gloss, next_compound in allomorphs:
                moves = state.moves.get(category)
                if moves is None:
                    moves = self.automaton.moves(state, category)
                for options in moves:
                    clause, patterns, target = options[0]
                    self.steps += 1
                    if self.steps > MAX_STEPS:
                        raise _runaway(token, f"more than {MAX_STEPS:,} steps", clause)
                    if patterns:
                        self.steps += len(options) * (1 + position // 10)
                        option = first_holding(options, token[:position], surface)
                        if option is None:
                            continue
                        clause, _, target = option
                    if target is None:
                        self.automaton.warn_of_missing_pair(clause, surface)
                        break
                    if end < len(token) and not target.package:
                        continue
                    strings = (
                        parse + clause.rule.joiner(parse) + stem,
                        joined(gloss, next_gloss) if next_gloss else gloss,
                        joined(compound, next_compound) if next_compound else compound,
                    )
                    if end == len(token):
                        is_alive |= self._finish(clause, target, *strings)
                    else:
                        is_alive |= self.go_on(end, target, *strings)
        if is_alive:
            self.visited.add((position, state, parse, gloss, compound))
        else:
            self.dead_ends.add((position, state))
        return is_alive

    def _finish(self, clause: CClause, state: State, parse: str, gloss: str, compound: str) -> bool:
        option = first_holding(self.automaton.endings(state), self.token, "")
        if option is None or option.target is None:
            return False
        self.results[Result(option.target.category, parse, gloss, compound)] = None
        if len(self.results) > MAX_READINGS:
            raise _runaway(self.token, f"more than {MAX_READINGS:,} readings", clause)
        return True


def _runaway(token: str, excess: str, clause: CClause) -> GrammarError:
    return clause.source.error(
        f'The word {quoted(token)} leads to {excess}; the rule "{clause.rule.name}" was at work.',
        "Narrow the rules that can follow themselves, or remove very short entries that they take.",
    )

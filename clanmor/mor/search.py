"""The left-to-right search for all ways of building a token from allomorphs.

It is a depth-first search of the trie and the c-rules' automaton together. For `ponies` the trie
offers `pony`'s allomorph `ponie`, a START rule takes it, the trie offers `s`, a suffix rule takes
that, and an END rule accepts the result `pony-PL`.

Two things keep it quick. A position and state from which the end cannot be reached is remembered,
as in chart parsing, and not tried again. And there is one morpheme of lookahead: a step is taken
only if some clause of the new state could take a morpheme that the rest begins with.
"""

from functools import lru_cache
from typing import NamedTuple

from clanmor.errors import GrammarError
from clanmor.mor.automaton import MAX_PAIRS, Automaton, OvergrownError, State, first_holding
from clanmor.mor.rules.categories import Category
from clanmor.mor.rules.crules import CClause, CRule
from clanmor.mor.rules.source import quoted
from clanmor.mor.rules.trie import Allomorph, Match, Trie
from clanmor.storage.limits import WORD_CHARACTERS

MAX_READINGS = 1000
MAX_STEPS = 100_000
CHARACTERS_PER_STEP = 200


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


Ahead = tuple[int, list[Match]]
"""The morphemes that a text can begin with, after the set of clauses that take any of them."""


class Searcher:
    def __init__(self, trie: Trie, automaton: Automaton) -> None:
        self.automaton = automaton
        self.steps = 0
        """The work of all searches so far. It does not depend on what is remembered."""
        self._trie = trie
        # Words share their endings, so most look-ups after the first morpheme are repeats.
        self.ahead = lru_cache(maxsize=30_000)(self._look_ahead)

    def search(self, token: str, temporary: TemporaryEntry | None = None) -> list[Result]:
        """Every result, the last found first. Past the limits above it raises GrammarError."""
        if len(token) > WORD_CHARACTERS:
            raise GrammarError(
                f"The word {quoted(token)} has more than {WORD_CHARACTERS} characters.",
                remedy="Check for missing spaces.",
            )
        start = self.automaton.start()
        search = _TokenSearch(token, temporary, self)
        try:
            search.go_on(0, beginnings(self._trie, token, temporary), start, "", "", "")
        except OvergrownError as error:
            excess = f"a category of more than {MAX_PAIRS} pairs"
            raise _runaway(token, excess, error.clause.rule) from None
        finally:
            self.steps += search.steps
        return list(reversed(search.results))

    def _look_ahead(self, text: str, temporary: TemporaryEntry | None) -> Ahead:
        matches = beginnings(self._trie, text, temporary)
        clauses, taking = 0, self.automaton.taking
        for _, allomorphs in matches:
            for allomorph in allomorphs:
                clauses |= taking[allomorph.category]
        return clauses, matches


class _TokenSearch:
    """The search of one token. A place that has been searched from is not searched again."""

    def __init__(self, token: str, temporary: TemporaryEntry | None, searcher: Searcher) -> None:
        self.token = token
        self.temporary = temporary
        self.ahead = searcher.ahead
        self.automaton = searcher.automaton
        self.results: dict[Result, None] = {}
        self.dead_ends: set[tuple[int, State]] = set()
        self.visited: set[tuple[int, State, str, str, str]] = set()
        self.steps = 0

    def go_on(
        self, at: int, matches: list[Match], state: State, parse: str, gloss: str, compound: str
    ) -> bool:
        """Search on from here, and tell whether the end of the token can be reached."""
        if (at, state) in self.dead_ends:
            return False
        if (at, state, parse, gloss, compound) in self.visited:
            return True
        token, automaton = self.token, self.automaton
        is_alive = False
        for surface, allomorphs in matches:
            end = at + len(surface)
            rest = token[end:]
            takers, following = self.ahead(rest, self.temporary)
            if rest and not takers:
                continue
            self.steps += 1 + len(allomorphs) // 10
            for category, stem, next_gloss, next_compound, _ in allomorphs:
                if not state.open_clauses & automaton.taking[category]:
                    continue
                if (moves := state.moves.get(category)) is None:
                    moves = automaton.moves(state, category)
                self.steps += state.cost
                if self.steps > MAX_STEPS:
                    rule = moves[0][0].clause.rule if moves else state.package[0]
                    raise _runaway(token, f"more than {MAX_STEPS:,} steps", rule)
                for options in moves:
                    clause, patterns, target = options[0]
                    self.steps += clause.rule.cost
                    if patterns:
                        option = first_holding(options, token[:at], surface)
                        if option is None:
                            continue
                        clause, _, target = option
                    if target is None:
                        automaton.warn_of_missing_pair(clause, surface)
                        break
                    if rest and not target.open_clauses & takers:
                        continue
                    strings = (
                        parse + clause.rule.joiner(parse) + stem,
                        joined(gloss, next_gloss) if next_gloss else gloss,
                        joined(compound, next_compound) if next_compound else compound,
                    )
                    self.steps += sum(map(len, strings)) // CHARACTERS_PER_STEP
                    if rest:
                        is_alive |= self.go_on(end, following, target, *strings)
                    else:
                        is_alive |= self._finish(clause, target, *strings)
        if is_alive:
            self.visited.add((at, state, parse, gloss, compound))
        else:
            self.dead_ends.add((at, state))
        return is_alive

    def _finish(self, clause: CClause, state: State, parse: str, gloss: str, compound: str) -> bool:
        self.steps += self.automaton.cost_of_ending
        option = first_holding(self.automaton.endings(state), self.token, "")
        if option is None or option.target is None:
            return False
        self.results[Result(option.target.category, parse, gloss, compound)] = None
        if len(self.results) > MAX_READINGS:
            raise _runaway(self.token, f"more than {MAX_READINGS:,} readings", clause.rule)
        return True


def _runaway(token: str, excess: str, rule: CRule) -> GrammarError:
    return rule.source.error(
        f'The word {quoted(token)} leads to {excess}; the rule "{rule.name}" was at work.',
        "Narrow the rules that can follow themselves, or remove very short entries that they take.",
    )

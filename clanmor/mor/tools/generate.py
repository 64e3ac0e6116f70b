"""The forms that a grammar accepts for a stem, so that overgeneration can be seen.

This is generate and test. The c-rules' automaton is walked forwards: through prefixes, the stem,
then suffixes and clitics, trying every morpheme that a clause could take. From `pony` it builds
`pony`, `ponie`, `ponie`+`s` and so on. Each candidate is then analysed in the ordinary way and kept
only if that gives the same parse, so the list is exactly what the analyser accepts.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from clanmor.errors import GrammarError, UsageError
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.automaton import Option, OvergrownError, State, first_holding
from clanmor.mor.rules.categories import Category
from clanmor.mor.rules.crules import CClause
from clanmor.mor.rules.source import EN_DASH, dashed, quoted
from clanmor.mor.rules.trie import Trie

MAX_DEPTH = 8
_MAX_CANDIDATES = 30_000
_MAX_STEPS = 2_000_000
_LEMMA = re.compile(r"(?:[^|~]*\|)?(.?[^&~-]*)")

_Morphemes = dict[Category, dict[tuple[str, str], None]]
"""For each category, the surface and stem of its allomorphs, in order and once each."""


class Form(NamedTuple):
    word: str
    reading: str


class _Partial(NamedTuple):
    text: str
    parse: str
    state: State
    prefixes: int = 0
    suffixes: int = 0


class _Move(NamedTuple):
    """A clause that can take some morphemes, unless one of its rule's earlier options does."""

    clause: CClause
    options: list[Option]
    target: State
    morphemes: Collection[tuple[str, str]]


def generate(analyzer: Analyzer, stem: str, depth: int = 2) -> list[Form]:
    """Every word made of the stem and up to `depth` affixes or clitics; compounds are left out.

    Forms without prefixes come first, and among those the ones with fewest suffixes.
    """
    if not 0 <= depth <= MAX_DEPTH:
        raise UsageError(f"The depth must be from 0 to {MAX_DEPTH}, not {depth}.")
    partials = sorted(
        _FormBuilder(analyzer, stem, depth).candidates(),
        key=lambda each: (each.prefixes, each.suffixes, each.text),
    )
    return list(dict.fromkeys(_accepted(analyzer, partials, _too_many(stem, depth))))


def readings_by_word(forms: Iterable[Form]) -> dict[str, list[str]]:
    readings: dict[str, list[str]] = {}
    for word, reading in forms:
        readings.setdefault(word, []).append(reading)
    return readings


def deeper_form(analyzer: Analyzer, stem: str, depth: int) -> tuple[Form, int] | None:
    """A form that needs more than `depth` affixes, and the least depth that shows it.

    GrammarError if there are too many candidates to tell.
    """
    for deeper in range(depth + 1, MAX_DEPTH + 1):
        candidates = _FormBuilder(analyzer, stem, deeper).candidates()
        longest = (each for each in candidates if each.prefixes + each.suffixes == deeper)
        if form := next(_accepted(analyzer, longest, _too_many(stem, deeper)), None):
            return form, deeper
    return None


def _accepted(
    analyzer: Analyzer, candidates: Iterable[_Partial], too_many: GrammarError
) -> Iterator[Form]:
    last_step = analyzer.searcher.steps + _MAX_STEPS
    seen = set()
    for word, parse, *_ in candidates:
        if analyzer.searcher.steps > last_step:
            raise too_many
        if (word, parse) not in seen:
            seen.add((word, parse))
            results = [result for result in analyzer.search(word) if result.parse == parse]
            for reading in analyzer.writer.readings(word, results):
                yield Form(word.replace(EN_DASH, "-"), reading)


def lemma_of(stem: str) -> str:
    """`go` for `go&PAST`, and `be` for `aux|be&3S`."""
    return _LEMMA.findall(stem)[0] if stem else ""


@lru_cache(maxsize=1)
def _by_category(trie: Trie) -> _Morphemes:
    morphemes: _Morphemes = {}
    for surface, allomorphs in trie:
        for allomorph in allomorphs:
            morphemes.setdefault(allomorph.category, {})[surface, allomorph.stem] = None
    return morphemes


@lru_cache(maxsize=1)
def _allomorphs_of(trie: Trie, wanted: str) -> _Morphemes:
    """Those of this stem or, if it is none, of the stems that have it as a surface."""
    lexicon = _by_category(trie)
    everything = [(category, *each) for category, group in lexicon.items() for each in group]
    lemmas = {wanted, dashed(wanted)}
    if not any(stem in lemmas for _, _, stem in everything):
        lemmas |= {lemma_of(stem) for _, surface, stem in everything if surface in lemmas}
    found: _Morphemes = {}
    for category, surface, stem in everything:
        if stem in lemmas or (any(each in stem for each in lemmas) and lemma_of(stem) in lemmas):
            found.setdefault(category, {})[surface, stem] = None
    return found


class _FormBuilder:
    """Puts prefixes before the stem, then suffixes after it."""

    def __init__(self, analyzer: Analyzer, stem: str, depth: int) -> None:
        self._automaton = analyzer.automaton
        self._lexicon = _by_category(analyzer.trie)
        self._stems = _allomorphs_of(analyzer.trie, stem)
        self._stem = stem
        self._depth = depth
        self._steps = 0
        self._candidates = 0
        self._start = self._automaton.start()
        self._takes = cache(self._morphemes_for)
        self._opens_way = cache(self._could_open_way)
        self._leads_to_stem = cache(self._could_lead_to_stem)

    def candidates(self) -> Iterator[_Partial]:
        beginnings = [_Partial("", "", self._start)]
        try:
            for partial in beginnings:  # The list grows while it is read.
                yield from self._with_stem_and_suffixes(partial)
                spare = self._depth - partial.prefixes - 1
                if spare >= 0 and self._stems:
                    moves = self._moves(partial.state, of_stem=False, spare=spare)
                    useful = (move for move in moves if self._leads_to_stem(move.target, spare))
                    longer = partial._replace(prefixes=partial.prefixes + 1)
                    beginnings += self._join(longer, useful)
        except OvergrownError:
            raise _too_many(self._stem, self._depth) from None

    def _with_stem_and_suffixes(self, beginning: _Partial) -> Iterator[_Partial]:
        words = list(self._join(beginning, self._moves(beginning.state, of_stem=True)))
        for word in words:  # The list grows while it is read.
            yield word
            if word.prefixes + word.suffixes < self._depth:
                longer = word._replace(suffixes=word.suffixes + 1)
                words += self._join(longer, self._moves(word.state, of_stem=False))

    def _could_lead_to_stem(self, state: State, prefixes: int) -> bool:
        """Whether the stem could follow, after at most this many more prefixes."""
        if any(self._moves(state, of_stem=True)):
            return True
        moves = self._moves(state, of_stem=False, spare=prefixes - 1) if prefixes else ()
        return any(self._leads_to_stem(move.target, prefixes - 1) for move in moves)

    def _moves(self, state: State, of_stem: bool, spare: int | None = None) -> Iterator[_Move]:
        """The ways on from a state that make no compound and are no dead end.

        For a prefix, `spare` is how many more may come before the stem.
        """
        automaton = self._automaton
        for rule in state.package:
            if rule.makes_compounds and state is not self._start:
                continue
            for clause in rule.clauses:
                if not automaton.bits[clause] & state.open_clauses:
                    continue
                if spare is not None and not self._opens_way(clause, spare):
                    continue
                morphemes = self._takes(clause, of_stem)
                self._spend(1 + len(morphemes) * state.cost)
                for category, group in morphemes.items():
                    for options in automaton.moves(state, category):
                        for taker, _, target in options:
                            if taker is clause and target and self._is_alive(target):
                                yield _Move(clause, options, target, group)

    def _could_open_way(self, clause: CClause, spare: int) -> bool:
        """A quick first test for `_could_lead_to_stem`, by packages alone."""
        return any(
            self._takes(each, True) or (spare and self._opens_way(each, spare - 1))
            for rule in clause.package
            if not rule.makes_compounds
            for each in rule.clauses
        )

    def _is_alive(self, state: State) -> bool:
        return bool(state.open_clauses or self._automaton.endings(state))

    def _morphemes_for(self, clause: CClause, of_stem: bool) -> _Morphemes:
        """Those that meet the clause's conditions on what comes next."""
        bit, taking = self._automaton.bits[clause], self._automaton.taking
        source = self._stems if of_stem else self._lexicon
        taken = {category: group for category, group in source.items() if taking[category] & bit}
        for pattern in (each for each in clause.patterns if not each.is_on_start):
            for category, group in taken.items():
                taken[category] = {m: None for m in group if pattern.admits_surfaces("", m[0])}
        return {category: group for category, group in taken.items() if group}

    def _join(self, partial: _Partial, moves: Iterable[_Move]) -> Iterator[_Partial]:
        text, parse, *_ = partial
        for clause, options, target, morphemes in moves:
            for surface, stem in morphemes:
                self._spend(clause.rule.cost + len(text + surface + parse + stem) // 20)
                option = first_holding(options, text, surface)
                if option and option.clause is clause:
                    self._candidates += 1
                    longer = parse + clause.rule.joiner(parse) + stem
                    yield partial._replace(text=text + surface, parse=longer, state=target)

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _MAX_STEPS or self._candidates > _MAX_CANDIDATES:
            raise _too_many(self._stem, self._depth)


def _too_many(stem: str, depth: int) -> GrammarError:
    return GrammarError(
        f"The stem {quoted(stem)} has too many forms to list at depth {depth}.",
        remedy="Ask for a smaller depth.",
    )

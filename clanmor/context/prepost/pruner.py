"""PREPOST: context rules that prune MOR's readings before the tagger sees them.

As in Constraint Grammar, a rule selects one reading of a word by its neighbours. With
`mod|* v|*^* => $- v|*`, the tier `mod|can n|walk^v|walk` becomes `mod|can v|walk`.

Each rule passes once over the tier as the earlier ones left it, with a cursor on its elements.
Unlike POSTMORTEM's, the pass never backs up: a word that breaks a match cannot begin the next, so
`a b` misses `a a b`. Each distinct item is fitted to all elements once, which gives it a bit mask,
and `index.py` finds from the masks which rules could fire.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, reduce
from operator import or_
from os import PathLike
from typing import NamedTuple

from clanmor.context.index import CACHED_WORDS, TIER_START, RuleIndex
from clanmor.context.patterns import PatternSet, split_prefix
from clanmor.context.prepost.alternatives import Alternatives, patterns_of
from clanmor.context.prepost.rules import PrepostElement, PrepostRule, parse_prepost
from clanmor.context.rules import ElementKind, is_at_end
from clanmor.errors import Problem
from clanmor.mor.rules.source import rule_lines
from clanmor.stages import Items

# Reading an enum's attribute is slow, and the pass does it for every word.
_PLAIN, _NEGATIVE, _REPEAT = ElementKind.PLAIN, ElementKind.NEGATIVE, ElementKind.REPEAT
_BEGIN, _END = ElementKind.BEGIN, ElementKind.END


class _ElementBits(NamedTuple):
    kind: ElementKind
    bits: int
    blocker_bits: int
    element: PrepostElement


def load_prepost(path: str | PathLike[str]) -> "Prepost":
    warnings: list[Problem] = []
    return Prepost(parse_prepost(rule_lines(path, warnings), path, warnings), warnings)


class Prepost:
    """A list of rules, ready to run. Any selection from `.rules` makes another."""

    def __init__(self, rules: Iterable[PrepostRule], warnings: Sequence[Problem] = ()) -> None:
        self.rules = tuple(rules)
        self.warnings = warnings
        texts = [
            text
            for rule in self.rules
            for element in rule.elements
            for text in (element.text, element.blocker)
            if text
        ]
        self._index = RuleIndex((_runs(rule) for rule in self.rules), texts)
        bits = self._index.bits
        self._patterns = PatternSet(pattern for text in bits for pattern in patterns_of(text))
        self._alternatives = {text: Alternatives(text, self._patterns) for text in bits}
        self._element_tests = [
            [
                _ElementBits(e.kind, bits.get(e.text, 0), bits.get(e.blocker, 0), e)
                for e in rule.elements
            ]
            for rule in self.rules
        ]
        self._mask = lru_cache(CACHED_WORDS)(lambda item: self._fitting(self._readings(item)))
        self._fitting = lru_cache(CACHED_WORDS)(self._find_fitting)
        self._pruned = lru_cache(CACHED_WORDS)(self._prune)

    def apply(self, batch: Sequence[Items]) -> list[Items]:
        candidates, mask = self._index.candidates, self._mask
        return [
            self._run(items, pending) if (pending := candidates(map(mask, items))) else items
            for items in batch
        ]

    def _run(self, items: Items, pending: tuple[int, ...]) -> Items:
        masks = list(map(self._mask, items))
        while pending:
            number, pending = pending[0], pending[1:]
            firings = _pass(self._element_tests[number], items, masks)
            if firings and (changed := self._fire(firings, items)) != items:
                items = changed
                masks = list(map(self._mask, items))
                pending = self._index.candidates(masks)
                pending = pending[bisect_right(pending, number) :]
        return items

    def _fire(self, bound: list[tuple[int, PrepostElement]], items: Items) -> Items:
        changed = list(items)
        for place, element in bound:
            if element.replacement:
                changed[place] = element.replacement
            elif element.kept_alternative is not None and "^" in items[place]:
                changed[place] = self._pruned(items[place], element.text, element.kept_alternative)
        return tuple(changed)

    def _prune(self, item: str, element: str, alternative: int) -> str:
        kept = self._alternatives[element].kept(alternative, self._readings(item))
        return item if kept is None else item.split("^")[kept] or item

    def _readings(self, item: str) -> tuple[int, ...]:
        return tuple(self._patterns.matching(split_prefix(text)[1]) for text in item.split("^"))

    def _find_fitting(self, readings: tuple[int, ...]) -> int:
        matched = reduce(or_, readings)
        return sum(
            self._index.bits[text]
            for text, element in self._alternatives.items()
            if element.could_fit(matched) and element.assignment(readings) is not None
        )


def _runs(rule: PrepostRule) -> Iterator[list[str]]:
    run: list[str] = []
    for place, element in enumerate(rule.elements):
        if element.after_gap or element.kind is not _PLAIN:
            yield run
            run = [TIER_START] if place == 0 and element.kind is _BEGIN else []
        if element.kind is _PLAIN:
            run.append(element.text)
    yield run


def _pass(
    tests: list[_ElementBits], items: Items, masks: list[int]
) -> list[tuple[int, PrepostElement]]:
    """The words that a rule's firings bound to elements. As in CLAN, no word is tried twice."""
    fired: list[tuple[int, PrepostElement]] = []
    bound: list[tuple[int, PrepostElement]] = []
    cursor, count = 0, len(tests)
    for place, mask in enumerate(masks):
        if place == 0 and count > 1 and tests[0].kind is _BEGIN:
            cursor = 1
        kind, bits, blocker_bits, element = tests[cursor]
        takes = bool(mask & bits)  # The word is bound to the element, and the cursor moves on.
        stays = False  # The word falls in a repeat or a gap, and the cursor waits.
        if kind is _NEGATIVE:
            takes = not takes
        elif kind is _REPEAT:
            stays, takes = takes, False
            if not stays and cursor + 1 < count:
                # The repeat is over. As in CLAN, a negative after it takes any word.
                cursor += 1
                kind, bits, _, element = tests[cursor]
                takes = kind is _NEGATIVE or bool(mask & bits)
        elif not takes and element.after_gap and kind is not _BEGIN:
            stays = not mask & blocker_bits
            if not stays:  # The word blocks the gap, but may begin a new attempt.
                cursor, bound = 0, []
                _, bits, _, element = tests[0]
                takes = bool(mask & bits)
        if takes:
            bound.append((place, element))
            cursor += 1
        elif cursor and not stays:
            cursor, bound = 0, []
        if cursor < count and tests[cursor].kind is _END and is_at_end(items, place):
            cursor += 1
        if cursor == count:
            fired += bound
            cursor, bound = 0, []
    return fired

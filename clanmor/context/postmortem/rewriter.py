"""POSTMORTEM: context rules that rewrite the tagger's choices.

The rules form a cascade: each passes once over the tier as the earlier ones left it. With
`det:art|* v|* => $- n|*`, the tier `det:art|a v|walk .` becomes `det:art|a n|walk .`

Few of a grammar's rules concern any one tier. So each distinct word is matched against all patterns
once, which gives it a bit mask; `index.py` finds from the masks which rules could fire; `scan.py`
runs those; and after a rule has changed the tier, the later candidates are found afresh.
"""

from bisect import bisect_right
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import lru_cache
from itertools import chain
from os import PathLike
from typing import NamedTuple

from clanmor.chat.wrap import wrap_mor
from clanmor.context.index import CACHED_WORDS, TIER_START, RuleIndex
from clanmor.context.patterns import PatternSet, fill_template, split_prefix, split_unescaped
from clanmor.context.postmortem.rules import PostmortemElement, PostmortemRule, parse_postmortem
from clanmor.context.postmortem.scan import ElementTest, firings
from clanmor.context.postmortem.words import clitic_spans, interruptions, split_tier
from clanmor.context.rules import ANCHORS, ElementKind, positive_choices, vetoes
from clanmor.errors import Problem
from clanmor.mor.rules.source import rule_lines
from clanmor.stages import Items

Approver = Callable[[PostmortemRule, Items, Items], bool]
"""Told of each firing, with the items before and after it; says whether it stands."""


class _WordSpan(NamedTuple):
    text: str
    start: int
    end: int
    mask: int


_Edits = list[tuple[int, _WordSpan, str]]
"""For each word that a rule rewrites: its item's place, the word, and its new text."""


def load_postmortem(path: str | PathLike[str]) -> "Postmortem":
    warnings: list[Problem] = []
    return Postmortem(parse_postmortem(rule_lines(path, warnings), path, warnings), warnings)


class Postmortem:
    """A list of rules, ready to run. Any selection from `.rules` makes another."""

    def __init__(self, rules: Iterable[PostmortemRule], warnings: Sequence[Problem] = ()) -> None:
        self.rules = tuple(rules)
        self.warnings = warnings
        keys = [_key(element) for rule in self.rules for element in rule.elements if element.text]
        self._index = RuleIndex((_runs(rule) for rule in self.rules), keys)
        choices = {key: split_unescaped(key, ",") for key in self._index.bits}
        self._patterns = patterns = PatternSet(
            choice.removeprefix("!") for own in choices.values() for choice in own
        )
        self._tests = [
            (
                self._index.bits[key],
                patterns.bits(positive_choices(own)),
                patterns.bits(vetoes(own)),
            )
            for key, own in choices.items()
        ]
        self._element_tests = [
            [self._element_test(element) for element in rule.elements] for rule in self.rules
        ]
        self._accepting = lru_cache(CACHED_WORDS)(self._find_accepting)
        self._words = lru_cache(CACHED_WORDS)(self._find_words)
        self._masks = lru_cache(CACHED_WORDS)(self._find_masks)
        self._rewritten = lru_cache(CACHED_WORDS)(self._rewrite_word)

    def apply(self, batch: Sequence[Items]) -> list[Items]:
        """Rewrite tiers as they stand when the tagger has just wrapped them."""
        return [
            self._run(items, pending, _line_starts(items), None)
            if (pending := self._candidates(items))
            else items
            for items in batch
        ]

    def apply_to_text(self, text: str, approve: Approver | None = None) -> Items:
        """Rewrite a tier as it is laid out in a file. The number of items never changes."""
        items, set_apart = split_tier(text)
        return self._run(items, self._candidates(items), set_apart, approve)

    def _candidates(self, items: Items) -> tuple[int, ...]:
        return self._index.candidates(chain.from_iterable(map(self._masks, items)))

    def _run(
        self,
        items: Items,
        pending: tuple[int, ...],
        set_apart: Collection[int],
        approve: Approver | None,
    ) -> Items:
        while pending:
            number, pending = pending[0], pending[1:]
            changed = self._run_rule(number, items, set_apart, approve)
            if changed != items:
                items = changed
                pending = self._candidates(items)
                pending = pending[bisect_right(pending, number) :]
        return items

    def _run_rule(
        self, number: int, items: Items, set_apart: Collection[int], approve: Approver | None
    ) -> Items:
        rule = self.rules[number]
        words = [
            (place, word)
            for place, item in enumerate(items)
            for word in self._words(item, rule.whole_groups)
        ]
        texts, masks = [word.text for _, word in words], [word.mask for _, word in words]
        interrupted_at = _first_interrupted(items, words, set_apart)
        edits: _Edits = []
        for firing in firings(self._element_tests[number], texts, masks, interrupted_at):
            new = [
                (*words[at], self._rewritten(texts[at], rule.elements[element]))
                for at, element in firing
                if rule.elements[element].template
            ]
            if approve is None or approve(rule, _edited(items, edits), _edited(items, edits + new)):
                edits += new
        return _edited(items, edits) if edits else items

    def _rewrite_word(self, word: str, element: PostmortemElement) -> str:
        prefix, rest = split_prefix(word)
        filled = fill_template(element.template, self._patterns[element.choices[0]].captures(rest))
        return prefix + filled if filled else word

    def _element_test(self, element: PostmortemElement) -> ElementTest:
        bits = self._index.bits[_key(element)] if element.text else 0
        return ElementTest(element.kind, bits, "$b" in element.choices, "$e" in element.choices)

    def _find_words(self, item: str, whole_groups: bool) -> list[_WordSpan]:
        spans = clitic_spans(item)
        if whole_groups and spans:
            spans = [(spans[0][0], spans[-1][1])]
        return [
            _WordSpan(item[start:end], start, end, self._mask(item[start:end]))
            for start, end in spans
        ]

    def _find_masks(self, item: str) -> tuple[int, ...]:
        """The clitics' masks. The first answers for the group too, so one scan does for all."""
        masks = [word.mask for word in self._words(item, False)]
        if len(masks) > 1:
            masks[0] |= self._words(item, True)[0].mask
        return tuple(masks)

    def _mask(self, word: str) -> int:
        return self._accepting(self._patterns.matching(split_prefix(word)[1]))

    def _find_accepting(self, matched: int) -> int:
        return sum(
            bits
            for bits, wanted, vetoed in self._tests
            if matched & wanted and not matched & vetoed
        )


def _key(element: PostmortemElement) -> str:
    """The comma list that accepts the words which this element takes or, if negative, bars."""
    if element.kind is not ElementKind.NEGATIVE:
        return element.text
    return ",".join(choice.lstrip("!") for choice in element.choices if choice not in ANCHORS)


def _runs(rule: PostmortemRule) -> list[list[str]]:
    runs: list[list[str]] = [[]]
    for place, element in enumerate(rule.elements):
        if rule.whole_groups or element.kind is not ElementKind.PLAIN:
            runs.append([TIER_START] if place == 0 and element.kind is ElementKind.BEGIN else [])
        if element.kind is ElementKind.PLAIN:
            runs[-1].append(element.text)
    return runs


def _line_starts(items: Items) -> Collection[int]:
    """Layout matters only before an interruption, so other tiers need not be wrapped."""
    return split_tier(wrap_mor(items))[1] if interruptions(items) else ()


def _first_interrupted(
    items: Items, words: list[tuple[int, _WordSpan]], set_apart: Collection[int]
) -> int:
    """As in CLAN, a line break or an invisible word before `+...` hides the interruption."""
    if before := {place - 1 for place in interruptions(items) if place not in set_apart}:
        for number, (place, word) in enumerate(words):
            if place in before and word.end == len(items[place]):
                return number
    return len(words)


def _edited(items: Items, edits: _Edits) -> Items:
    changed = list(items)
    for place, word, text in reversed(edits):
        changed[place] = changed[place][: word.start] + text + changed[place][word.end :]
    return tuple(changed)

"""Turning drafts into UD items, with the features that only the tree can tell.

Each draft is matched against the [features] rules of ud.cut, whose conditions ask about its
clause. In `the dogs ran`, the draft `verb|run&irr&past` fits `*&irr*&past* =>
Fin-Ind-Past-SUBJECT-irr`, and the NSUBJ of its clause is plural, so SUBJECT becomes `P3`.

A whole batch is done at once. The rules take turns, and each settles those of the waiting nodes
for which it holds.
"""

import re
from collections.abc import Sequence
from functools import cached_property, partial
from itertools import chain

import numpy as np

from clanmor.arrays import Array, row_slices
from clanmor.bulk import Memo
from clanmor.chat.item import chunks_and_joiners
from clanmor.stages import Items, Tree, Words
from clanmor.ud.clauses import AGREEMENTS, NO_NODE, Clauses
from clanmor.ud.forest import Column, Forest
from clanmor.ud.rules import UdCondition, UdRule

_CLASS_AND_LEMMA = re.compile(r"[^|]*\|.[^-&]*")


class UdFeatures:
    def __init__(self, rules: list[UdRule]) -> None:
        self._rules = rules
        self._fitting = Memo(self._fitting_rules, 50_000).__getitem__

    def finish(
        self, lines: Sequence[Words], batch: Sequence[Items], trees: Sequence[Tree]
    ) -> list[Items]:
        forest = Forest(batch, trees)
        judge = _Judge(forest, lines)
        drafts = forest.chunks
        fits = np.frombuffer(b"".join(map(self._fitting, drafts.texts)), bool)
        fits = fits.reshape(len(drafts.texts), len(self._rules))
        texts = drafts.mapped(_plain, object)
        waiting = np.flatnonzero(fits.any(axis=1).take(drafts.numbers))
        kinds = drafts.numbers[waiting]
        is_waiting = np.ones(len(texts), bool)
        for number in np.flatnonzero(fits.any(axis=0)).tolist():
            rule = self._rules[number]
            nodes = waiting[fits[:, number].take(kinds)]
            nodes = nodes[is_waiting[nodes]]
            for condition in rule.conditions:
                nodes = nodes[judge.fits(condition, nodes) == condition.wanted]
            is_waiting[nodes] = False
            _write(texts, nodes, drafts, rule.results[0], judge.clauses)
        return _tiers(texts, forest)

    def _fitting_rules(self, draft: str) -> bytes:
        """For each rule, whether its pattern fits."""
        if not _stem(draft):
            return bytes(len(self._rules))
        return bytes([rule.pattern.match(draft) is not None for rule in self._rules])


class _Judge:
    def __init__(self, forest: Forest, lines: Sequence[Words]) -> None:
        self._forest, self._lines = forest, lines
        self.clauses = Clauses(forest)

    def fits(self, condition: UdCondition, nodes: Array) -> Array:
        """For each of these nodes, whether the condition's pattern fits."""
        forest, match = self._forest, condition.pattern.match
        if condition.kind == "with":
            found: Array = forest.has_child(forest.labels.mapped(match))
            return found.take(self.clauses.predicates[nodes])
        if condition.kind == "after":
            helpers = self.clauses.helpers_before(nodes)
            return np.where(helpers == NO_NODE, False, forest.chunks.at(helpers).mapped(match))
        return self._texts(condition.kind, nodes).mapped(match)

    def _texts(self, kind: str, nodes: Array) -> Column:
        forest = self._forest
        if kind == "is":
            return forest.labels.at(nodes)
        if kind == "clause":
            return forest.labels.at(self.clauses.predicates[nodes])
        if kind == "end":
            return forest.items.at(np.cumsum(forest.item_counts)[forest.owners[nodes]] - 1)
        return Column.of(self._words[nodes]) if kind == "word" else self.clauses.agreement(nodes)

    @cached_property
    def _words(self) -> Array:
        """A clitic has the whole word that it is part of."""
        words = np.fromiter(chain.from_iterable(self._lines), object)
        return words.repeat(self._forest.chunk_counts)


def _write(texts: Array, nodes: Array, drafts: Column, features: str, clauses: Clauses) -> None:
    if "SUBJECT" in features:
        agreements = clauses.agreement(nodes).numbers
        for number in set(agreements.tolist()):
            agreed = features.replace("SUBJECT", AGREEMENTS[number])
            _write(texts, nodes[agreements == number], drafts, agreed, clauses)
    elif len(nodes):
        suffix = "" if features == "none" else "-" + features
        texts[nodes] = drafts.at(nodes).mapped(lambda draft: _stem(draft) + suffix, object)


def _tiers(texts: Array, forest: Forest) -> list[Items]:
    """Join each word's chunks again, and cut the items into tiers."""
    firsts = np.cumsum(forest.chunk_counts) - forest.chunk_counts
    items = texts[firsts]
    for clitic in range(1, forest.chunk_counts.max(initial=0)):
        hosts = np.flatnonzero(forest.chunk_counts > clitic)
        joiners = forest.items.at(hosts).mapped(partial(_joiner_before, clitic), object)
        items[hosts] += joiners + texts[firsts[hosts] + clitic]
    return list(map(tuple(items.tolist()).__getitem__, row_slices(forest.item_counts)))


def _joiner_before(chunk: int, item: str) -> str:
    return chunks_and_joiners(item)[2 * chunk - 1]


def _class_and_lemma(draft: str) -> str:
    stem = _CLASS_AND_LEMMA.match(draft)
    return stem[0] if stem else ""


_stem = Memo(_class_and_lemma, 50_000).__getitem__


def _plain(draft: str) -> str:
    return draft.partition("&")[0] if "&" in draft and _stem(draft) else draft

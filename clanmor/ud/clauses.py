"""What the [features] rules of ud.cut may ask about a word's clause, for all nodes at once.

In `the dogs have run`, the predicate of both *have* and *run* is *run*. Its subject is *dogs*, so
the agreement is P3, and the helper before *run* is *have*.
"""

import re
from functools import cached_property, lru_cache

import numpy as np

from clanmor.arrays import Array
from clanmor.ud.forest import Column, Forest

AGREEMENTS = ["S1", "S2", "S3", "P1", "P2", "P3"]
NO_NODE = -1

_SUBJECTS = ("NSUBJ", "CSUBJ", "EXPL")
_HELPERS = ("AUX", "COP")
_PERSON = re.compile(r"-Prs.*-([SP][1-3])\b")
_PLURAL = re.compile(r"-(?:Plur|P1)\b")
_THIRD_SINGULAR, _FIRST_PLURAL = map(AGREEMENTS.index, ("S3", "P1"))


class Clauses:
    def __init__(self, forest: Forest) -> None:
        self._forest = forest
        self._is_helper = forest.labels.begins(*_HELPERS)
        self._is_conjunct = forest.labels.mapped("CONJ".__eq__) & ~forest.is_root

    @cached_property
    def predicates(self) -> Array:
        """The head of each node's clause. A bare conjunct shares that of the first conjunct."""
        forest = self._forest
        is_own = forest.chunks.begins("verb|") | (forest.chunks.begins("aux|") & ~self._is_helper)
        nodes = np.where(is_own, np.arange(len(is_own)), forest.heads)
        is_whole = forest.has_child(forest.labels.begins(*_SUBJECTS, *_HELPERS, "MARK"))
        return np.where((self._is_conjunct & ~is_whole)[nodes], forest.heads[nodes], nodes)

    def helpers_before(self, nodes: Array) -> Array:
        """The nearest earlier auxiliary or infinitive marker of each one's clause, or NO_NODE."""
        size, predicates = len(self._is_helper), self.predicates[nodes]
        nearest = self._helpers[np.searchsorted(self._helpers, predicates * size + nodes) - 1]
        return np.where(nearest // size == predicates, nearest % size, NO_NODE)

    @cached_property
    def _helpers(self) -> Array:
        """Each helper's head and place in one number, sorted, after one that is below them all."""
        forest = self._forest
        is_marker = forest.labels.mapped("MARK".__eq__) & forest.chunks.begins("part|")
        helpers = forest.children(self._is_helper | is_marker)
        return np.sort(np.append(forest.heads[helpers] * len(is_marker) + helpers, NO_NODE))

    def agreement(self, nodes: Array) -> Column:
        """The subject's number and person: third singular unless something shows otherwise."""
        forest, predicates = self._forest, self.predicates[nodes]
        subjects = self._subjects[predicates]
        has_subject = subjects != NO_NODE
        # In "dogs that bark", the verb agrees with the noun that the clause modifies.
        is_relative = forest.labels.at(predicates).mapped("ACL-RELCL".__eq__)
        is_relative &= ~forest.is_root[predicates] & forest.chunks.at(subjects).mapped(_may_relate)
        subjects = np.where(is_relative, forest.heads[predicates], subjects)
        own = forest.chunks.at(subjects).mapped(_agreement, np.intp)
        # Joined subjects are plural, in their lowest person: "you and I" is P1.
        person = self._lowest_joined_person[subjects]
        joined = _FIRST_PLURAL + np.minimum(own % _FIRST_PLURAL, person)
        found = np.where(person < _FIRST_PLURAL, joined, own)
        return Column(np.where(has_subject, found, _THIRD_SINGULAR), AGREEMENTS)

    @cached_property
    def _subjects(self) -> Array:
        """Each node's last subject, or NO_NODE. A conjunct with none takes that of its head."""
        forest = self._forest
        own = np.full(len(forest.heads), NO_NODE)
        subjects = forest.children(forest.labels.begins("NSUBJ"))
        np.maximum.at(own, forest.heads[subjects], subjects)
        return np.where((own == NO_NODE) & self._is_conjunct, own[forest.heads], own)

    @cached_property
    def _lowest_joined_person(self) -> Array:
        """Among each node's conjuncts, counted from 0. It is 3 if there are none."""
        forest, conjuncts = self._forest, np.flatnonzero(self._is_conjunct)
        persons = forest.chunks.at(conjuncts).mapped(_agreement, np.intp) % _FIRST_PLURAL
        lowest = np.full(len(forest.heads), _FIRST_PLURAL)
        np.minimum.at(lowest, forest.heads[conjuncts], persons)
        return lowest


def _may_relate(chunk: str) -> bool:
    return chunk.startswith("pron|") and not _PERSON.search(chunk)


@lru_cache(maxsize=20_000)
def _agreement(chunk: str) -> int:
    person = _PERSON.search(chunk)
    return AGREEMENTS.index(person[1] if person else "P3" if _PLURAL.search(chunk) else "S3")

"""Turning drafts into UD items, with the features that only the tree can tell.

Each draft is matched against the [features] rules of ud.cut, whose conditions ask about its
clause. In `the dogs ran`, the draft `verb|run&irr&past` fits `*&irr*&past* =>
Fin-Ind-Past-SUBJECT-irr`, and the NSUBJ of its clause is plural, so SUBJECT becomes `P3`.

Which rules can fit depends on the draft, its word and its own label, and is worked out once for
each such triple. That settles nearly all but the verbs, and only for the rest is the tree read.
"""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from clanmor.bulk import Memo
from clanmor.chat.item import chunks_and_joiners
from clanmor.stages import Items, Tree, Words
from clanmor.ud.rules import UdCondition, UdRule

_SUBJECTS = ("NSUBJ", "CSUBJ", "EXPL")
_HELPERS = ("AUX", "COP")
_PERSON = re.compile(r"-Prs.*-([SP][1-3])\b")
_PLURAL = re.compile(r"-(?:Plur|P1)\b")
_CLASS_AND_LEMMA = re.compile(r"[^|]*\|.[^-&]*")


class _ClauseTest(NamedTuple):
    """A condition that asks about more than the word itself."""

    kind: str
    fits: Callable[[str], bool]
    wanted: bool


class _SplitRule(NamedTuple):
    pattern: re.Pattern[str]
    own: list[UdCondition]
    """The conditions on the word and its label."""
    tests: list[_ClauseTest]
    result: str


class _Unsettled(NamedTuple):
    """A chunk that takes the features of the first rule that holds, or else stays plain."""

    plain: str
    stem: str
    rules: list[_SplitRule]


class UdFeatures:
    def __init__(self, rules: list[UdRule]) -> None:
        self._rules = list(map(_split_rule, rules))
        self._rules_for = lru_cache(maxsize=50_000)(self._matching_rules)
        self._plan = Memo(self._plan_chunk, 100_000).__getitem__

    def finish(self, words: Words, drafts: Items, tree: Tree) -> Items:
        if len(drafts) == len(tree.labels):
            return tuple(self._finish_chunks(words, drafts, drafts, tree))
        # A word with clitics is taken apart, and joined again afterwards.
        chunks, owners, split = list(drafts), list(words), []
        for place in reversed(range(len(drafts))):
            if "~" in drafts[place] or "$" in drafts[place]:
                pieces = chunks_and_joiners(drafts[place])
                chunks[place : place + 1] = parts = pieces[::2]
                owners[place : place + 1] = [words[place]] * len(parts)
                split.append((slice(place, place + len(parts)), pieces))
        items = self._finish_chunks(owners, chunks, drafts, tree)
        for span, pieces in reversed(split):
            pieces[::2] = items[span]
            items[span] = ["".join(pieces)]
        return tuple(items)

    def _finish_chunks(
        self, words: Sequence[str], chunks: Sequence[str], drafts: Items, tree: Tree
    ) -> list[str]:
        clauses = None
        finished: list[str] = []
        for plan in map(self._plan, zip(words, chunks, tree.labels, strict=True)):
            if not isinstance(plan, str):
                clauses = clauses or _Clauses(chunks, drafts[-1], tree)
                features = clauses.features(len(finished), plan.rules)
                plan = plan.plain if features is None else plan.stem + _suffix(features)
            finished.append(plan)
        return finished

    def _plan_chunk(self, triple: tuple[str, str, str]) -> str | _Unsettled:
        """The finished chunk, unless that depends on its clause."""
        word, draft, label = triple
        stem = _CLASS_AND_LEMMA.match(draft)
        if not stem:
            return draft
        known = {"word": word, "is": label}
        rules: list[_SplitRule] = []
        for rule in self._rules_for(draft):
            if rule.own and any(bool(c.pattern.match(known[c.kind])) != c.wanted for c in rule.own):
                continue
            if not (rules or rule.tests or "SUBJECT" in rule.result):
                return stem[0] + _suffix(rule.result)
            rules.append(rule)
        plain = draft.partition("&")[0]
        return _Unsettled(plain, stem[0], rules) if rules else plain

    def _matching_rules(self, draft: str) -> list[_SplitRule]:
        return [rule for rule in self._rules if rule.pattern.match(draft)]


def _split_rule(rule: UdRule) -> _SplitRule:
    own = [condition for condition in rule.conditions if condition.kind in ("word", "is")]
    tests = [_clause_test(condition) for condition in rule.conditions if condition not in own]
    return _SplitRule(rule.pattern, own, tests, rule.results[0])


def _clause_test(condition: UdCondition) -> _ClauseTest:
    kind, pattern, wanted = condition
    fits = Memo[str, bool](lambda text: bool(pattern.match(text)), 10_000)
    return _ClauseTest(kind, fits.__getitem__, wanted)


def _suffix(features: str) -> str:
    return "" if features == "none" else "-" + features


class _Clauses:
    """One utterance's tree, asked about the clause of a word. Nodes count from 0."""

    def __init__(self, chunks: Sequence[str], end: str, tree: Tree) -> None:
        self._chunks, self._end = chunks, end
        self._heads, self._labels = tree
        # The last list, at -1, takes the root.
        self._children: list[list[int]] = [[] for _ in range(len(chunks) + 1)]
        for node, head in enumerate(tree.heads):
            self._children[head - 1].append(node)

    def features(self, node: int, rules: list[_SplitRule]) -> str | None:
        predicate = self._predicate(node)
        for _, _, tests, result in rules:
            for kind, fits, wanted in tests:
                if self._holds(kind, fits, node, predicate) != wanted:
                    break
            else:
                if "SUBJECT" in result:
                    return result.replace("SUBJECT", self._agreement(predicate))
                return result
        return None

    def _holds(self, kind: str, fits: Callable[[str], bool], node: int, predicate: int) -> bool:
        if kind == "clause":
            return fits(self._labels[predicate])
        if kind == "with":
            return any(map(fits, map(self._labels.__getitem__, self._children[predicate])))
        if kind == "after":
            helper = self._helper_before(node, predicate)
            return helper is not None and fits(self._chunks[helper])
        return fits(self._end if kind == "end" else self._agreement(predicate))

    def _predicate(self, node: int) -> int:
        """The head of the word's clause. A bare conjunct shares that of the first conjunct."""
        labels, heads = self._labels, self._heads
        if heads[node] and not self._chunks[node].startswith("verb|"):
            is_helper = labels[node].startswith(_HELPERS)
            if is_helper or not self._chunks[node].startswith("aux|"):
                node = heads[node] - 1
        if labels[node] == "CONJ" and heads[node]:
            own = (labels[child] for child in self._children[node])
            if not any(label.startswith((*_SUBJECTS, *_HELPERS, "MARK")) for label in own):
                return heads[node] - 1
        return node

    def _helper_before(self, node: int, predicate: int) -> int | None:
        """The nearest earlier auxiliary or infinitive marker of the clause."""
        for child in reversed(self._children[predicate]):
            if child < node:
                label = self._labels[child]
                marker = label == "MARK" and self._chunks[child].startswith("part|")
                if marker or label.startswith(_HELPERS):
                    return child
        return None

    def _agreement(self, predicate: int) -> str:
        """The subject's number and person: third singular unless something shows otherwise."""
        subject = self._subject(predicate)
        if subject is None and self._labels[predicate] == "CONJ" and self._heads[predicate]:
            subject = self._subject(self._heads[predicate] - 1)
        if subject is None:
            return "S3"
        chunk = self._chunks[subject]
        # In "dogs that bark", the verb agrees with the noun that the clause modifies.
        is_relative = self._labels[predicate] == "ACL-RELCL" and self._heads[predicate]
        if is_relative and chunk.startswith("pron|") and not _PERSON.search(chunk):
            subject = self._heads[predicate] - 1
        conjuncts = [child for child in self._children[subject] if self._labels[child] == "CONJ"]
        if not conjuncts:
            return _number_and_person(self._chunks[subject])
        # Joined subjects are plural, in their lowest person: "you and I" is P1.
        return "P" + min(_number_and_person(self._chunks[n])[1] for n in (subject, *conjuncts))

    def _subject(self, predicate: int) -> int | None:
        for child in reversed(self._children[predicate]):
            if self._labels[child].startswith("NSUBJ"):
                return child
        return None


@lru_cache(maxsize=10_000)
def _number_and_person(chunk: str) -> str:
    person = _PERSON.search(chunk)
    return person[1] if person else "P3" if _PLURAL.search(chunk) else "S3"

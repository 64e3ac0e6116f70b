"""Turning drafts into UD items, with the features that only the tree can tell.

Each draft is matched against the [features] rules of ud.cut, whose conditions ask about its
clause. In `the dogs ran`, the draft `verb|run&irr&past` fits `*&irr*&past* =>
Fin-Ind-Past-SUBJECT-irr`, and the NSUBJ of its clause is plural, so SUBJECT becomes `P3`.

Which rules can fit depends on the draft alone, and is worked out once for each. Most drafts fit
none, so many utterances never have their tree looked at.
"""

import re
from functools import lru_cache

from clanmor.stages import Items, Tree, Words
from clanmor.ud.rules import UdCondition, UdRule

_SUBJECTS = ("NSUBJ", "CSUBJ", "EXPL")
_HELPERS = ("AUX", "COP")
_PERSON = re.compile(r"-Prs.*-([SP][1-3])\b")
_PLURAL = re.compile(r"-(?:Plur|P1)\b")
_CLASS_AND_LEMMA = re.compile(r"[^|]*\|.[^-&]*")


class UdFeatures:
    def __init__(self, rules: list[UdRule]) -> None:
        self._rules = rules
        self._plan = lru_cache(maxsize=100_000)(self._plan_item)

    def finish(self, words: Words, drafts: Items, tree: Tree) -> Items:
        clauses = None
        items = []
        node = 0
        for word, (settled, chunks) in zip(words, map(self._plan, drafts), strict=True):
            if settled:
                items.append(settled)
                node += len(chunks)
                continue
            clauses = clauses or _Clauses(drafts, tree)
            finished = []
            for plain, stem, rules in chunks:
                features = clauses.features(node, word, rules)
                finished.append(plain if features is None else stem + features)
                node += 1
            items.append("~".join(finished))
        return tuple(items)

    def _plan_item(self, item: str) -> tuple[str, list[tuple[str, str, list[UdRule]]]]:
        """The item itself if no rule fits it; and for each chunk, the rules that may."""
        chunks = []
        for draft in item.split("~") if "|" in item else [item]:
            stem = _CLASS_AND_LEMMA.match(draft)
            rules = [rule for rule in self._rules if stem and rule.pattern.match(draft)]
            chunks.append(
                (draft.partition("&")[0] if stem else draft, stem[0] if stem else "", rules)
            )
        settled = not any(rules for _, _, rules in chunks)
        return "~".join(plain for plain, _, _ in chunks) if settled else "", chunks


class _Clauses:
    """One utterance's tree, asked about the clause of a word. Nodes count from 0."""

    def __init__(self, drafts: Items, tree: Tree) -> None:
        self._drafts = drafts
        self._heads = tree.heads
        self._labels = tree.labels
        self._chunks: list[str] = []
        self._children: list[list[int]] = []

    def features(self, node: int, word: str, rules: list[UdRule]) -> str | None:
        for _, conditions, (result,), _ in rules:
            for condition in conditions:
                if self._holds(condition, node, word) != condition.wanted:
                    break
            else:
                if "SUBJECT" in result:
                    result = result.replace("SUBJECT", self._agreement(node))
                return "" if result == "none" else "-" + result
        return None

    def _holds(self, condition: UdCondition, node: int, word: str) -> bool:
        kind, match = condition.kind, condition.pattern.match
        if kind == "is":
            return bool(match(self._labels[node]))
        if kind == "word":
            return bool(match(word))
        if kind == "end":
            return bool(match(self._drafts[-1]))
        if kind == "subject":
            return bool(match(self._agreement(node)))
        predicate = self._predicate(node)
        if kind == "clause":
            return bool(match(self._labels[predicate]))
        if kind == "with":
            return any(match(self._labels[child]) for child in self._children[predicate])
        helper = self._helper_before(node, predicate)
        return helper is not None and bool(match(self._chunks[helper]))

    def _predicate(self, node: int) -> int:
        """The head of the word's clause. A bare conjunct shares that of the first conjunct."""
        if not self._children:
            self._index()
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
            label = self._labels[child]
            marker = label == "MARK" and self._chunks[child].startswith("part|")
            if child < node and (marker or label.startswith(_HELPERS)):
                return child
        return None

    def _agreement(self, node: int) -> str:
        """The subject's number and person: third singular unless something shows otherwise."""
        predicate = self._predicate(node)
        subject = self._subject(predicate)
        if subject is None and self._labels[predicate] == "CONJ" and self._heads[predicate]:
            subject = self._subject(self._heads[predicate] - 1)
        if subject is None:
            return "S3"
        chunk = self._chunks[subject]
        # In "dogs that bark", the verb agrees with the noun that the clause modifies.
        relative = chunk.startswith("pron|") and not _PERSON.search(chunk)
        if relative and self._labels[predicate] == "ACL-RELCL" and self._heads[predicate]:
            subject = self._heads[predicate] - 1
        conjuncts = [child for child in self._children[subject] if self._labels[child] == "CONJ"]
        found = (_PERSON.search(self._chunks[part]) for part in (subject, *conjuncts))
        persons = [person[1] for person in found if person]
        if conjuncts:  # joined subjects are plural, in their lowest person: "you and I" is P1
            return "P" + min((person[1] for person in persons), default="3")
        return persons[0] if persons else "P3" if _PLURAL.search(self._chunks[subject]) else "S3"

    def _subject(self, predicate: int) -> int | None:
        subjects = (c for c in self._children[predicate] if self._labels[c].startswith("NSUBJ"))
        return max(subjects, default=None)

    def _index(self) -> None:
        self._chunks = [
            c for item in self._drafts for c in (item.split("~") if "|" in item else [item])
        ]
        self._children = [[] for _ in self._heads]
        for node, head in enumerate(self._heads):
            if head:
                self._children[head - 1].append(node)

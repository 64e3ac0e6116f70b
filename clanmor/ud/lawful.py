"""Mending a tree that breaks UD's laws, whichever parser or person made it.

A parser chooses each label by itself, so it may give a verb two subjects. A lawful tree is never
touched. In any other, each breach gets a small change, until none is left:

    Kim  you  won          Kim NSUBJ, you NSUBJ  ->  Kim VOCATIVE, you NSUBJ

A word only ever moves up the tree, and a label only changes to one that fewer laws apply to, so
this ends. Word classes are trusted over labels, and nothing here knows any language.
A new law must be made known to `screening.py` too, which spares most trees this work.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

from clanmor.stages import Items, Tree
from clanmor.ud import laws
from clanmor.ud.arcs import punctuation_uncrossed, single_rooted
from clanmor.ud.laws import UdWord, relation_of, ud_words

# The usual relation of each class: under a nominal, and under any other word.
_USUAL_LABELS = {
    "ADJ": ("AMOD", "XCOMP"),
    "ADP": ("CASE", "MARK"),
    "ADV": ("ADVMOD", "ADVMOD"),
    "AUX": ("COP", "AUX"),
    "CCONJ": ("CC", "CC"),
    "DET": ("DET", "ADVMOD"),
    "INTJ": ("DISCOURSE", "DISCOURSE"),
    "NOUN": ("NMOD", "OBL"),
    "NUM": ("NUMMOD", "OBL"),
    "PART": ("CASE", "ADVMOD"),
    "PRON": ("NMOD", "OBL"),
    "PROPN": ("NMOD", "OBL"),
    "PUNCT": ("PUNCT", "PUNCT"),
    "SCONJ": ("MARK", "MARK"),
    "VERB": ("ACL", "ADVCL"),
}
_HEAD_LAST = {"CONJ": "PARATAXIS", "FIXED": "COMPOUND", "FLAT": "COMPOUND", "APPOS": "DISLOCATED"}
_OF_THE_CLAUSE = (*laws.SUBJECTS, "ADVCL", "DISCOURSE", "PARATAXIS", "PUNCT", "VOCATIVE")


def lawful_tree(items: Items, tree: Tree) -> Tree:
    """For UD items or drafts."""
    return mended(tuple(chain.from_iterable(map(ud_words, items))), tree)


@lru_cache(maxsize=10_000)
def mended(words: tuple[UdWord, ...], tree: Tree) -> Tree:
    mender = _Mender(words, single_rooted(tree, [word.upos == "PUNCT" for word in words]))
    mender.promote_verbs()
    while mender.mend_words() or mender.mend_clauses():
        pass
    heads, labels = mender.heads[1:], mender.labels[1:]
    marks = [node for node, name in enumerate(mender.relations) if name == "PUNCT"]
    # A last mark that hangs on the root crosses nothing, and most utterances have no other.
    if marks and (marks != [len(heads)] or mender.heads[heads[-1]]):
        heads = punctuation_uncrossed(heads, marks)
    return Tree(tuple(heads), tuple(labels))


class _Mender:
    """Nodes count from 1, as heads do. Each `mend` method says whether it changed anything."""

    def __init__(self, words: Sequence[UdWord], tree: Tree) -> None:
        self.words = [UdWord(""), *words]
        self.heads = [0, *tree.heads]
        self.labels = ["", *tree.labels]
        self.relations = ["", *map(relation_of, tree.labels)]
        self.nodes = range(1, len(self.heads))
        root = self.heads.index(0, 1)
        if self.relations[root] != "ROOT":
            self._relabel(root, "ROOT")

    def promote_verbs(self) -> None:
        """A full verb is no copula or auxiliary: in `he gets mad` it heads the clause."""
        for verb in self.nodes:
            if self.relations[verb] not in ("COP", "AUX") or self.words[verb].upos != "VERB":
                continue
            complement = self.heads[verb]
            if self._heads_fixed(verb) or self.words[complement].upos == "PUNCT":
                continue
            for node in self._children(complement):
                of_the_clause = self.relations[node] in _OF_THE_CLAUSE
                if node != verb and (of_the_clause or node < verb < complement):
                    self.heads[node] = verb
            self.heads[verb], self.heads[complement] = self.heads[complement], verb
            self._relabel(verb, self.labels[complement])
            self._relabel(complement, "XCOMP")

    def mend_words(self) -> bool:
        """The laws of a single arc."""
        changed = False
        words, heads, relations = self.words, self.heads, self.relations
        for node in self.nodes:
            if not (head := heads[node]):
                continue
            if not self._fits(node):
                self._relabel(node, self._usual_label(node))
            elif node < head and relations[node] in laws.HEAD_FIRST:
                self._relabel(node, _HEAD_LAST[relations[node]])
            elif relations[node] == "FIXED" and words[head].upos == "PROPN":
                self._relabel(node, "FLAT")
            elif not laws.may_govern(words[head], relations[head], words[node], relations[node]):
                heads[node] = heads[head]
            else:
                continue
            changed = True
        return changed

    def mend_clauses(self) -> bool:
        """The laws about a word's dependents taken together."""
        arguments: dict[tuple[int, bool], list[int]] = {}
        changed = False
        for node, name in enumerate(self.relations):
            is_subject = name in laws.SUBJECTS and not laws.is_outer_subject(self.labels[node])
            if is_subject or name == "OBJ":
                arguments.setdefault((self.heads[node], is_subject), []).append(node)
            elif name == "OBL" and self._is_noun_phrase(self.heads[node]):
                self._relabel(node, "NMOD")
                changed = True
        for (head, is_subject), rivals in arguments.items():
            if len(rivals) > 1:
                # The nearest keeps the label: for a subject before the head, for an object after.
                _, _, kept = min(((n < head) != is_subject, abs(n - head), n) for n in rivals)
                for node in rivals:
                    if node != kept:
                        self._relabel(node, self._surplus_label(node, kept, is_subject))
                changed = True
        return changed

    def _fits(self, node: int) -> bool:
        upos, name = self.words[node].upos, self.relations[node]
        if laws.may_bear(upos, name):
            return name != "ROOT"
        return name in laws.EXTERNAL_CLASSES and upos != "PUNCT" and self._heads_fixed(node)

    def _usual_label(self, node: int) -> str:
        upos, head = self.words[node].upos, self.heads[node]
        if upos == "PUNCT":
            return "PUNCT"
        if self.relations[node] == "GOESWITH":
            return "FLAT"
        if self.relations[node] == "ROOT":
            return "PARATAXIS"
        if not self.relations[node]:
            return "DEP"
        if upos == "ADP" and head < node:
            return "COMPOUND-PRT" if self.words[head].upos == "VERB" else "OBL"
        under_nominal, elsewhere = _USUAL_LABELS.get(upos, ("DEP", "DEP"))
        return under_nominal if self.words[head].upos in laws.NOMINALS else elsewhere

    def _surplus_label(self, node: int, kept: int, is_subject: bool) -> str:
        word, head = self.words[node], self.heads[node]
        if word[:2] == self.words[kept][:2]:
            return "REPARANDUM"
        if self.relations[node] == "CSUBJ":
            return "ADVCL"
        if word.upos == "PROPN":
            return "VOCATIVE"
        if is_subject and "PronType=Int" in word.features and self.words[head].upos == "VERB":
            return "OBJ"
        return "XCOMP" if head < kept < node and not is_subject else "DISLOCATED"

    def _is_noun_phrase(self, node: int) -> bool:
        """A nominal with a subject or copula is a predicate, and may have an OBL."""
        return (
            self.words[node].upos in laws.NOMINALS
            and self.relations[node] in laws.NOMINAL_RELATIONS
            and not any(self.relations[n] in ("COP", *laws.SUBJECTS) for n in self._children(node))
        )

    def _heads_fixed(self, node: int) -> bool:
        return any(self.relations[child] == "FIXED" for child in self._children(node))

    def _children(self, head: int) -> list[int]:
        return [node for node in self.nodes if self.heads[node] == head]

    def _relabel(self, node: int, label: str) -> None:
        self.labels[node], self.relations[node] = label, relation_of(label)

"""The chain for Universal Dependencies: the same tagger and parser, working on drafts.

words    the          dogs           ran
drafts   det|the-...  noun|dog-Plur  verb|run&irr&past     the tagger chooses one for each word
tree     2 DET        3 NSUBJ        0 ROOT                the parser sees only those drafts
items    det|the-...  noun|dog-Plur  verb|run-Fin-Ind-Past-P3-irr
"""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from clanmor.chat.item import alternatives, is_unknown
from clanmor.chat.tokens import SEPARATORS
from clanmor.mor.analyzer import Analyzer
from clanmor.stages import Items, Parser, Sentence, Tagged, Tagger, Tree, Words
from clanmor.ud.drafts import Drafts, bare
from clanmor.ud.lawful import lawful_tree
from clanmor.ud.rules import load_rules

if TYPE_CHECKING:
    from clanmor.ud.features import UdFeatures


class Scheme:
    def __init__(self, analyzer: Analyzer, mapping: Path) -> None:
        self._rules = load_rules(mapping)
        self.drafts = Drafts(analyzer, self._rules)

    @cached_property
    def _features(self) -> "UdFeatures":
        from clanmor.ud.features import UdFeatures  # It needs NumPy, which drafts do not.

        return UdFeatures(self._rules.features)

    def analyze(
        self, batch: Sequence[Sentence], tagger: Tagger, parser: Parser, separators: bool = False
    ) -> list[tuple[Items, Tree]]:
        """`separators` is for a tagger that has learnt from commas."""
        tagged = tagger.tag(batch if separators else list(map(without_separators, batch)))
        drafts = list(map(chosen_drafts, batch, tagged))
        lines = [sentence.words for sentence in batch]
        trees = self.mend(drafts, parser.parse(drafts, lines))
        return list(zip(self._features.finish(lines, drafts, trees), trees, strict=True))

    def mend(self, batch: Sequence[Items], trees: Sequence[Tree]) -> list[Tree]:
        """A parser's trees for some drafts, made lawful if the grammar asks for that."""
        from clanmor.ud.screening import suspects  # It needs NumPy, which drafts do not.

        mended = list(trees)
        for place in suspects(batch, trees) if self._rules.lawful else ():
            mended[place] = lawful_tree(batch[place], trees[place])
        return mended

    def finish(self, words: Words, drafts: Items, tree: Tree) -> Items:
        """The items, with the features that the tree settles."""
        return self._features.finish([words], [drafts], [tree])[0]

    def drafts_of(self, words: Words | None, items: Items) -> Items:
        """The drafts that existing UD items stand for, since the parser knows only drafts."""
        if words is None or len(words) != len(items):
            return tuple(map(bare, items))
        return tuple(
            next(iter(matching_drafts(self.drafts[word] or "", item, same_lemma=True)), bare(item))
            for word, item in zip(words, items, strict=True)
        )


def matching_drafts(offered: str, item: str, *, same_lemma: bool = False) -> list[str]:
    """The drafts with the item's classes and lemmas; failing that, with its classes."""
    drafts = [] if is_unknown(offered) else alternatives(offered)
    exact = [draft for draft in drafts if bare(draft).lower() == bare(item).lower()]
    return exact if exact or same_lemma else [d for d in drafts if _classes(d) == _classes(item)]


def without_separators(sentence: Sentence) -> Sentence:
    """Treebanks of speech have no commas, so the tagger could only be misled by them."""
    if SEPARATORS.isdisjoint(sentence.words):
        return sentence
    kept = [i for i, word in enumerate(sentence.words) if word not in SEPARATORS]
    return Sentence(tuple(sentence.words[i] for i in kept), tuple(sentence.items[i] for i in kept))


def chosen_drafts(sentence: Sentence, tagged: Tagged) -> Items:
    """The tagger's choices with its guesses, and the separators back in their places."""
    chosen = tagged.with_guesses()
    if len(chosen) == len(sentence.items):
        return chosen
    rest = iter(chosen)
    return tuple(
        _separator(item) if word in SEPARATORS else next(rest)
        for word, item in zip(*sentence, strict=True)
    )


def _separator(item: str) -> str:
    return "cm|cm" if is_unknown(item) else alternatives(item)[0]


def _classes(item: str) -> list[str]:
    return [chunk.partition("|")[0] for chunk in item.split("~")]

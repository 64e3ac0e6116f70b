"""The words of an utterance with their analyses, as the Python interface gives them."""

from collections.abc import Sequence
from dataclasses import dataclass

from clanmor.chat import mainline
from clanmor.chat.alignment import align_utterance
from clanmor.chat.gra import Relation, chunk_count, parse_relation, tree_of
from clanmor.chat.item import Item, Reading, chunks
from clanmor.chat.slips.reading import as_meant
from clanmor.chat.utterance import Utterance
from clanmor.stages import Tree


@dataclass(frozen=True)
class Word:
    """A word, separator or terminator, with its analysis."""

    text: str
    item: Item | None
    """None only in a transcript, if the utterance has no %mor that lines up."""
    relations: tuple[Relation, ...]
    """A (number, head, label) for the word and for each clitic; none if there is no tree."""

    @property
    def analysis(self) -> Reading | None:
        """The chosen reading; the first, if the tagger left several."""
        return self.item.readings[0] if self.item else None

    @property
    def head(self) -> int | None:
        """The number of the word or clitic that this word depends on, as on %gra."""
        return self._own_relation.head if self.relations else None

    @property
    def relation(self) -> str | None:
        return self._own_relation.label if self.relations else None

    @property
    def _own_relation(self) -> Relation:
        return self.relations[len(self.analysis.preclitics) if self.analysis else 0]


def tagged_words(texts: Sequence[str], items: Sequence[str], tree: Tree | None) -> tuple[Word, ...]:
    arcs = zip(tree.heads, tree.labels, strict=True) if tree else ()
    relations = [Relation(number, *arc) for number, arc in enumerate(arcs, 1)]
    words, start = [], 0
    for text, item in zip(texts, items, strict=False):
        end = start + len(chunks(item))
        words.append(Word(text, Item.parse(item), tuple(relations[start:end])))
        start = end
    return tuple(words)


def words_of(utterance: Utterance) -> tuple[Word, ...]:
    """From its %mor and %gra, as far as they fit the main line."""
    items = utterance.items("%mor") or ()
    pairs = align_utterance(utterance, items)
    if not pairs:
        return tuple(Word(text, None, ()) for text in mainline.words(as_meant(utterance.main)))
    arcs = utterance.items("%gra") or ()
    relations = list(filter(None, map(parse_relation, arcs)))
    fits = len(relations) == len(arcs) == chunk_count(items)
    texts = [pair.token.text for pair in pairs]
    return tagged_words(texts, items, tree_of(relations) if fits else None)

"""An utterance as linked tokens: classic %mor chunks that hang in a UD tree."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from clanmor.chat.item import chunks
from clanmor.stages import Items, Tree, Words

VERBS = ("v", "imp", "inf", "part", "cop", "aux")
PREPOSITIONS = ("prep", "prepart")
MARKS = ("cm", "beg", "end")
_PERSON = re.compile(r"-(1|2|3|13)([SP])&")


@dataclass(eq=False, slots=True)
class Link:
    """A word or clitic, and its place in the tree. The root has no head."""

    word: str
    """Empty for a clitic, which is written as part of the word before it."""
    chunk: str
    relation: str = ""
    head: "Link | None" = None
    upos: str = ""
    """Its UD class, where a treebank gave one."""

    @property
    def tag(self) -> str:
        return self.chunk.partition("|")[0].rpartition("#")[2]

    @property
    def stem(self) -> str:
        return re.split("[-&]", self.chunk.partition("|")[2])[0]

    @property
    def role(self) -> str:
        """The relation without its subtype."""
        return self.relation.partition(":")[0]

    @property
    def person(self) -> tuple[str, str] | None:
        """Of a finite verb: the persons that it can be, and its number."""
        found = _PERSON.search(self.chunk) if self.tag in VERBS else None
        return (found[1], found[2]) if found else None


@dataclass
class Parse:
    links: list[Link]
    terminator: str = "."

    @classmethod
    def of(cls, words: Words, items: Items, tree: Tree | None = None) -> "Parse":
        links = [
            Link("" if place else word, chunk)
            for word, item in zip(words[:-1], items, strict=False)
            for place, chunk in enumerate(chunks(item))
        ]
        for link, head, label in zip(links, *tree, strict=False) if tree else ():
            link.head = links[head - 1] if head else None
            link.relation = label.lower().replace("-", ":")
        return cls(links, words[-1])

    @property
    def root(self) -> Link:
        return next(link for link in self.links if link.role == "root")

    @property
    def words(self) -> Words:
        return (*(link.word for link in self.links if link.word), self.terminator)

    @property
    def items(self) -> Items:
        return (
            *("~".join(link.chunk for link in word) for word in self.by_word()),
            self.terminator,
        )

    @property
    def tree(self) -> Tree:
        number = {link: place for place, link in enumerate(self.links, 1)}
        heads = [number[link.head] if link.head else 0 for link in self.links]
        labels = [link.relation.upper().replace(":", "-") for link in self.links]
        root = next(place for place, label in enumerate(labels, 1) if label.endswith("ROOT"))
        return Tree((*heads, root), (*labels, "PUNCT"))

    def by_word(self) -> list[list[Link]]:
        words: list[list[Link]] = []
        for link in self.links:
            if link.word:
                words.append([])
            words[-1].append(link)
        return words

    def children(self, head: Link, *roles: str) -> list[Link]:
        return [x for x in self.links if x.head is head and (not roles or x.role in roles)]

    def phrase(self, head: Link) -> list[Link]:
        """A link with all that hangs below it, in order."""
        return [link for link in self.links if head in ancestry(link)]

    def precedes(self, first: Link, second: Link) -> bool:
        return self.links.index(first) < self.links.index(second)

    def part(self, kept: Sequence[Link]) -> "Parse":
        """A copy of these links. The one whose head is not among them becomes the root."""
        copies = {link: replace(link) for link in kept}
        for copy in copies.values():
            copy.head = copies.get(copy.head) if copy.head else None
            if not copy.head:
                copy.relation = "root"
        return Parse(list(copies.values()), self.terminator)

    def can_stand(self, kept: Iterable[Link]) -> bool:
        """Whether these links are whole words, and hang together."""
        chosen = set(kept)
        whole = all(len({link in chosen for link in word}) == 1 for word in self.by_word())
        return whole and sum(link.head not in chosen for link in chosen) == 1


def ancestry(link: Link | None) -> Iterator[Link]:
    while link:
        yield link
        link = link.head

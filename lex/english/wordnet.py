"""WordNet: the classes of a word, how often each is used, and which words are related."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from lex.english.entry import Word

_FILES = {"noun": "n", "verb": "v", "adj": "adj", "adv": "adv"}
_POINTER_CLASS = {"n": "n", "v": "v", "a": "adj", "s": "adj", "r": "adv"}
_SENSE_KEY_CLASS = {"1": "n", "2": "v", "3": "adj", "4": "adv", "5": "adj"}
_ANIMAL_AND_FOOD_FILES = ("05", "13")
_DERIVATIONS = ("+", "\\")


@dataclass
class WordNet:
    senses: Counter[Word] = field(default_factory=Counter)
    uses: Counter[Word] = field(default_factory=Counter)
    """Occurrences in WordNet's sense-tagged texts."""
    relatives: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    """Words linked by derivation."""
    definitions: defaultdict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    animals_and_foods: set[str] = field(default_factory=set)
    """Children know even the rarer ones."""

    def classes(self, spelling: str) -> list[str]:
        return [scat for scat in _FILES.values() if Word(spelling, scat) in self.senses]

    def explains(self, spelling: str, part: str) -> bool:
        """Whether a definition or a synonym of the word mentions the part."""
        stem = re.escape(part.removesuffix("e"))
        mention = re.compile(rf"\b{stem}" if len(part) > 4 else rf"\b({part}s?|{stem}.?(ed|ing))\b")
        texts = (text.replace(spelling, "") for text in self.definitions.get(spelling, ()))
        return any(map(mention.search, texts))


def read_wordnet(folder: Path) -> WordNet:
    wordnet = WordNet()
    members: dict[tuple[str, str], list[str]] = {}
    links: list[tuple[list[str], list[str]]] = []
    for name, scat in _FILES.items():
        for line in (folder / f"data.{name}").read_text(encoding="utf-8").splitlines():
            if line.startswith(" "):
                continue
            offset, words, pointers, gloss = _synset(line)
            members[scat, offset] = words
            if line.split(maxsplit=2)[1] in _ANIMAL_AND_FOOD_FILES:
                wordnet.animals_and_foods.update(words)
            for word in words:
                wordnet.senses[Word(word, scat)] += 1
                wordnet.definitions[word].append(" ".join([gloss, *words]).replace("_", " "))
            links += [(words, rest) for symbol, *rest in pointers if symbol in _DERIVATIONS]
    for words, (offset, letter, ends) in links:
        source = words[int(ends[:2], 16) - 1]
        target = members[_POINTER_CLASS[letter], offset][int(ends[2:], 16) - 1]
        wordnet.relatives[source].add(target)
        wordnet.relatives[target].add(source)
    for line in (folder / "cntlist.rev").read_text(encoding="utf-8").splitlines():
        key, _, count = line.split()
        lemma, _, sense = key.partition("%")
        wordnet.uses[Word(lemma, _SENSE_KEY_CLASS[sense[0]])] += int(count)
    return wordnet


def _synset(line: str) -> tuple[str, list[str], list[list[str]], str]:
    head, _, gloss = line.partition(" | ")
    fields = head.split()
    end = 4 + 2 * int(fields[3], 16)
    words = [word.partition("(")[0] for word in fields[4:end:2]]
    starts = range(end + 1, end + 1 + 4 * int(fields[end]), 4)
    return fields[0], words, [fields[i : i + 4] for i in starts], gloss.partition('"')[0]

"""Everything that the lexicon is derived from."""

import re
from dataclasses import dataclass

from lex.english.entry import Word
from lex.english.lists import Lists
from lex.english.scowl import Levels
from lex.english.transcripts import Attested
from lex.english.wordnet import WordNet

_AMERICAN = (("is(e|ation|er)$", r"iz\1"), ("yse$", "yze"), ("(?<=..)our", "or"), ("re$", "er"))


@dataclass
class Sources:
    levels: Levels
    wordnet: WordNet
    attested: Attested
    lists: Lists

    def american(self, spelling: str) -> str:
        """The spelling under which WordNet counts the word: `color` for `colour`."""
        own = set(self.wordnet.definitions.get(spelling, ()))
        for pattern, replacement in _AMERICAN:
            other = re.sub(pattern, replacement, spelling)
            theirs = self.wordnet.definitions.get(other, ())
            if other != spelling and theirs and (not own or own.intersection(theirs)):
                return other
        return spelling

    def uses(self, word: Word) -> int:
        """Occurrences in all tagged texts: enough to tell the commoner of two words."""
        seen = self.attested
        transcripts = seen.gold.finite[word] + seen.corpus.finite[word] + seen.children[word]
        return transcripts + self.wordnet.uses[word]

    def prominence(self, word: Word) -> tuple[float, int]:
        """Orders the classes of one spelling, by counts that people have checked."""
        word = Word(self.american(word.spelling), word.scat)
        # Most of a verb's uses in WordNet are forms that no other class shares.
        written = self.wordnet.uses[word] / (2 if word.scat == "v" else 1)
        spoken = self.attested.gold.finite[word] + self.attested.children[word]
        return written + spoken, self.wordnet.senses[word]

    def attests(self, word: Word, ending: str) -> bool:
        seen = self.attested
        return (word, ending) in seen.gold.endings or (word, ending) in seen.corpus.endings

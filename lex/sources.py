"""Everything that the lexicon is derived from."""

from dataclasses import dataclass

from lex.entry import Word
from lex.lists import Lists
from lex.scowl import Levels
from lex.transcripts import Attested
from lex.wordnet import WordNet


@dataclass
class Sources:
    levels: Levels
    wordnet: WordNet
    attested: Attested
    lists: Lists

    def uses(self, word: Word) -> int:
        """Occurrences in all tagged texts: enough to tell the commoner of two words."""
        seen = self.attested
        transcripts = seen.gold.finite[word] + seen.corpus.finite[word] + seen.children[word]
        return transcripts + self.wordnet.uses[word]

    def attests(self, word: Word, ending: str) -> bool:
        seen = self.attested
        return (word, ending) in seen.gold.endings or (word, ending) in seen.corpus.endings

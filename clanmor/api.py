"""The Python interface: a loaded grammar, and what it makes of words and utterances."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from clanmor.chat import mainline
from clanmor.chat.item import Reading
from clanmor.chat.selection import Selection
from clanmor.chat.transcript import Transcript
from clanmor.chat.words import Word, tagged_words
from clanmor.grammar.catalog import choose_grammar
from clanmor.grammar.folder import GrammarFolder
from clanmor.mor.tools.explain import Explanation, explain
from clanmor.mor.tools.generate import Form, generate
from clanmor.pipeline.annotator import Annotator
from clanmor.pipeline.chain import Chain, Options
from clanmor.pipeline.intake import Intake
from clanmor.storage.files import PathName


@dataclass(frozen=True)
class TaggedUtterance:
    words: tuple[Word, ...]

    @property
    def mor(self) -> str:
        return " ".join(str(word.item) for word in self.words)

    @property
    def gra(self) -> str:
        return " ".join(str(relation) for word in self.words for relation in word.relations)

    def __iter__(self) -> Iterator[Word]:
        return iter(self.words)

    def __len__(self) -> int:
        return len(self.words)

    def __str__(self) -> str:
        tiers = (("%mor", self.mor), ("%gra", self.gra))
        return "\n".join(f"{name}:\t{text}" for name, text in tiers if text)


class Grammar:
    """A grammar with its models. Make one with `clanmor.load`."""

    def __init__(self, chain: Chain) -> None:
        self._chain = chain
        self._annotator = Annotator(chain)

    def __repr__(self) -> str:
        return f"<Grammar {self.path}>"

    @property
    def path(self) -> Path:
        return self._chain.folder.path

    def analyze(self, word: str) -> list[Reading]:
        """Every reading of a word out of context; none if it is unknown."""
        return list(map(Reading.parse, self._chain.readings(word))) if word else []

    def tag(self, text: str) -> TaggedUtterance:
        """Analyse the text of one main line, such as "where's my ball ?"."""
        sentence = self._chain.lexicon.sentence(mainline.words(text))
        items, tree = self._chain.run_sentences([sentence])[0]
        return TaggedUtterance(tagged_words(sentence.words, items, tree))

    def annotate(
        self,
        transcript: Transcript,
        *,
        speakers: list[str] | None = None,
        precode: str | None = None,
    ) -> Transcript:
        """Add %mor and %gra to a transcript in memory, and return it.

        `speakers` limits the work as `+t` does; `precode="spa"` is `+s"[- spa]"`.
        """
        names = (speakers,) if isinstance(speakers, str) else tuple(speakers or ())
        annotator = self._annotator
        annotator.intake = Intake(Selection(names, languages=(precode,) if precode else ()))
        annotator.annotate([annotator.prepare(transcript)])
        return transcript

    def why(self, word: str) -> Explanation:
        """How MOR analysed a word, or which rule stopped it. Print the result."""
        return explain(self._chain.folder.analyzer, self._chain.lexicon.spelling(word))

    def generate(self, stem: str, depth: int = 2) -> list[Form]:
        """Each (word, reading) that the rules accept for a stem with up to `depth` affixes."""
        return generate(self._chain.folder.analyzer, stem, depth)


def load(grammar: PathName | None = None, *, classic: bool = False, ud: bool = False) -> Grammar:
    """Load a grammar folder, or an installed or bundled grammar by name (default: English).

    `classic` uses post.db and megrasp.mod even if there are native models. `ud` chooses the
    Universal Dependencies scheme.
    """
    chain = Chain(GrammarFolder(choose_grammar(grammar)), Options(classic=classic, ud=ud))
    chain.load()
    return Grammar(chain)

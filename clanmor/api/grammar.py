"""A loaded grammar, and what it makes of words and utterances."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from clanmor.chat import mainline
from clanmor.chat.item import Reading
from clanmor.chat.selection import Selection
from clanmor.chat.slips.reading import as_meant
from clanmor.chat.transcript import Transcript, read
from clanmor.chat.words import Word, tagged_words
from clanmor.grammar.catalog import choose_grammar
from clanmor.grammar.folder import GrammarFolder
from clanmor.mor.tools.explain import Explanation, explain
from clanmor.mor.tools.generate import Form, generate
from clanmor.pipeline import capitals
from clanmor.pipeline.annotator import Annotator
from clanmor.pipeline.chain import Chain, Options
from clanmor.pipeline.intake import Intake
from clanmor.pipeline.languages import Router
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
        self._absolute_path = chain.folder.path.absolute()

    def __reduce__(self) -> tuple[object, tuple[Path, Options]]:
        """By reference: another process loads the same folder."""
        return _reloaded, (self._absolute_path, self._chain.options)

    def __repr__(self) -> str:
        return f"<Grammar {self.path}>"

    @property
    def path(self) -> Path:
        return self._chain.folder.path

    def analyze(self, word: str) -> list[Reading]:
        """Every reading of a word out of context; none if it is unknown."""
        return list(map(Reading.parse, self._chain.readings(word))) if word else []

    def tag(self, text: str, *, fold_capitals: bool = False) -> TaggedUtterance:
        """Analyse the text of one main line, such as "where's my ball ?"."""
        line = text if self._chain.reads_literally else as_meant(text)
        lexicon, lines = self._chain.lexicon, [mainline.words(line)]
        if fold_capitals:
            common = capitals.capitalised_common_words(lines, Transcript(""), lexicon)
            lines = capitals.folded(lines, common)
        sentence = lexicon.sentence(lines[0])
        items, tree = self._chain.run_sentences([sentence])[0]
        return TaggedUtterance(tagged_words(sentence.words, items, tree))

    def annotate(
        self,
        transcript: Transcript | PathName,
        *,
        speakers: list[str] | None = None,
        precode: str | None = None,
        fold_capitals: bool = False,
        update: bool = False,
        all_languages: bool = False,
    ) -> Transcript:
        """Add %mor and %gra to a transcript in memory, and return it. A file is only read.

        `speakers` limits the work as `+t` does; `precode="spa"` is `+s"[- spa]"`. The others
        are the options of `clanmor tag` that have those names.
        """
        if not isinstance(transcript, Transcript):
            transcript = read(transcript)
        names = (speakers,) if isinstance(speakers, str) else tuple(speakers or ())
        selection = Selection(names, languages=(precode,) if precode else ())
        routes = Router(str(self._absolute_path), selection, all_languages).routes(transcript)
        prepared = []
        for path, utterances in routes.groups.items():
            is_own = path == self._absolute_path
            annotator = (self if is_own else _reloaded(path, self._chain.options))._annotator
            annotator.intake = Intake(selection, fold_capitals=fold_capitals, update=update)
            prepared.append((annotator, annotator.prepare(transcript, utterances)))
        for annotator, file in prepared:
            annotator.annotate([file])
        for language in routes.no_grammar:
            warnings.warn(f'No grammar is installed for "{language}".', stacklevel=2)
        return transcript

    def why(self, word: str) -> Explanation:
        """How MOR analysed a word, or which rule stopped it. Print the result."""
        return explain(self._chain.folder.analyzer, self._chain.lexicon.spelling(word))

    def generate(self, stem: str, depth: int = 2) -> list[Form]:
        """Each (word, reading) that the rules accept for a stem with up to `depth` affixes."""
        return generate(self._chain.folder.analyzer, stem, depth)


def load(
    grammar: PathName | None = None, *, classic: bool = False, ud: bool = False, best: bool = False
) -> Grammar:
    """Load a grammar folder, or an installed or bundled grammar by name (default: English).

    `classic` uses post.db and megrasp.mod even if there are native models. `ud` chooses the
    Universal Dependencies scheme. `best` makes fewer errors, more slowly.
    """
    return _loaded(choose_grammar(grammar), Options(classic=classic, ud=ud, best=best))


def _loaded(path: Path, options: Options) -> Grammar:
    chain = Chain(GrammarFolder(path), options)
    chain.load()
    return Grammar(chain)


@lru_cache(maxsize=4)
def _reloaded(path: Path, options: Options) -> Grammar:
    """A pool sends the grammar again with every task."""
    return _loaded(path, options)

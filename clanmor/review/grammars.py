"""What the review asks of a grammar: a word's readings, their probabilities, and a tree."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from clanmor.chat.alignment import is_word
from clanmor.chat.item import alternatives, chunks, is_unknown
from clanmor.chat.tokens import ON_MOR, SEPARATORS, chunk_tokens
from clanmor.errors import ClanmorError, GrammarError
from clanmor.grammar.catalog import choose_grammar, known_grammars
from clanmor.grammar.folder import PARSER_FILES, TAGGER_FILES, UD_MAPPING, GrammarFolder, is_native
from clanmor.pipeline.chain import Chain, Options
from clanmor.review.questions import Choice, Question, ReviewedFile, readings
from clanmor.stages import Items, Sentence, Tree, Words
from clanmor.ud.drafts import bare

if TYPE_CHECKING:
    from clanmor.tagger.native.tagger import NativeTagger

_FAIR_GUESS = 0.01
_SAMPLE = 50

RankedReadings = dict[str, float]
"""Each reading's probability, the likeliest first. In UD the readings are drafts."""


class ReviewGrammars:
    """The grammar of each utterance, loaded when first needed. A review can do without any."""

    def __init__(self, name: str | None = None, options: Options | None = None) -> None:
        self._name = name
        self._options = options or Options()
        self._found: dict[tuple[str | None, bool, bool], ReviewGrammar | ClanmorError] = {}

    def of(self, question: Question) -> "ReviewGrammar | None":
        found = self._find(question)
        return found if isinstance(found, ReviewGrammar) else None

    def require(self, question: Question) -> "ReviewGrammar":
        found = self._find(question)
        if isinstance(found, ClanmorError):
            raise found
        return found

    @property
    def errors(self) -> list[ClanmorError]:
        """Why those that were wanted could not be loaded."""
        return [found for found in self._found.values() if isinstance(found, ClanmorError)]

    def settle_scheme(self, file: ReviewedFile) -> None:
        """A classic grammar may call its nouns `noun`. Then it gives the file's items itself."""
        if not file.ud_utterances:
            return
        try:
            path = choose_grammar(self._name, file.main_language)
            folder = GrammarFolder(path, working_folder=Path())
            if folder.file(UD_MAPPING):
                return
            offered = [
                set(alternatives(item)) <= set(alternatives(folder.lexicon[word] or ""))
                for number in sorted(file.ud_utterances)[:_SAMPLE]
                for word, item in zip(file.words(number) or (), file.items(number), strict=False)
                if is_word(item)
            ]
        except ClanmorError:
            return
        if 2 * sum(offered) > len(offered):
            file.ud_utterances = frozenset()

    def reload(self) -> None:
        self._found.clear()

    def _find(self, question: Question) -> "ReviewGrammar | ClanmorError":
        language = question.file.language(question.number)
        key = (language, language == question.file.main_language, question.is_ud)
        if key not in self._found:
            try:
                self._found[key] = self._load(*key)
            except ClanmorError as error:
                self._found[key] = error
        return self._found[key]

    def _load(self, language: str | None, is_main: bool, is_ud: bool) -> "ReviewGrammar":
        # A grammar named by the user is that of the file's first language.
        path = (
            choose_grammar(self._name, language)
            if is_main
            else known_grammars().get(language or "")
        )
        if path is None:
            raise GrammarError(f'no grammar is installed for the language "{language}".')
        options = replace(self._options, ud=True, classic=False) if is_ud else self._options
        chain = Chain(GrammarFolder(path, working_folder=Path()), options)
        chain.load()
        return ReviewGrammar(chain)


class ReviewGrammar:
    """One grammar in one scheme."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self.is_ud = chain.options.ud

    @cached_property
    def ranker(self) -> "NativeTagger | None":
        """A tagger that gives probabilities, which POST does not."""
        tagger = self.chain.tagger
        if self.chain.options.classic and self.chain.folder.file(TAGGER_FILES[0]):
            tagger = self.chain.folder.tagger()
        return tagger if hasattr(tagger, "probabilities") else None  # type: ignore[return-value]

    def readings(self, word: str) -> list[str]:
        item = self.chain.lexicon[word] if _is_tagged(word) else None
        return alternatives(item) if item and not is_unknown(item) else []

    def lacks(self, word: str) -> bool:
        return _is_tagged(word) and is_unknown(self.chain.lexicon[word] or "")

    def rankings(self, batch: Sequence[Words]) -> list[dict[int, RankedReadings]]:
        """For each utterance, by position. An unknown word has the tagger's guesses."""
        if self.ranker is None:
            return [{} for _ in batch]
        lexicon = self.chain.lexicon
        passed_over = SEPARATORS if self.is_ud and not self.chain.options.best else ()
        places = [
            [
                i
                for i, w in enumerate(words)
                if _is_tagged(w) and w not in passed_over and lexicon[w]
            ]
            for words in batch
        ]
        sentences = [
            lexicon.sentence(tuple(words[i] for i in kept))
            for words, kept in zip(batch, places, strict=True)
        ]
        if not self.is_ud and (prepost := self.chain.folder.prepost):
            pruned = prepost.apply([sentence.items for sentence in sentences])
            sentences = list(map(Sentence, (sentence.words for sentence in sentences), pruned))
        found = zip(places, self.ranker.probabilities(sentences), strict=True)
        return [dict(zip(kept, map(dict, ranked), strict=True)) for kept, ranked in found]

    def choices(self, words: Words, items: Items, position: int) -> list[Choice]:
        """The likeliest first. Readings that context rules made or removed have no probability."""
        item = items[position]
        ranking = self.rankings([words])[0].get(position, {})
        if self.lacks(words[position]):
            ranking = {guess: chance for guess, chance in ranking.items() if chance >= _FAIR_GUESS}
        offered = readings(item) or [*ranking, *self.readings(words[position])]
        found: dict[str, float | None] = {}
        for reading in dict.fromkeys(offered):
            found.setdefault(self.item_for(reading, words, items, position), ranking.get(reading))
        if not readings(item):
            found.setdefault(item, None)
        return sorted(map(Choice._make, found.items()), key=lambda c: -(c.probability or 0))

    def item_for(self, reading: str, words: Words, items: Items, position: int) -> str:
        """A reading as the tier has it: a UD draft gets the features that its tree gives it."""
        if not self.is_ud or reading in alternatives(items[position]):
            return reading
        if self.stands_for(reading, items[position]):
            return items[position]
        drafts = list(self.parser_input(words, items))
        drafts[position] = reading
        [tree] = self.chain.parse([tuple(drafts)], [words])
        return self.chain.folder.ud_scheme.finish(words, tuple(drafts), tree)[position]

    def stands_for(self, reading: str, item: str) -> bool:
        return bare(reading).lower() == bare(item).lower() if self.is_ud else reading == item

    def likeliest(self, words: Words | None, items: Items, *, same_size: bool = False) -> Items:
        """The tier with one reading for each word that is still ambiguous.

        With `same_size`, each has as many clitics as its first reading, by which %gra is counted.
        """
        if not any(map(readings, items)):
            return items
        ranked = self.rankings([words])[0] if words else {}
        settled = list(items)
        for position, item in enumerate(items):
            size = len(chunks(item))
            if found := [r for r in readings(item) if not same_size or len(chunks(r)) == size]:
                settled[position] = max(found, key=lambda r: ranked.get(position, {}).get(r, 0))
        return tuple(settled)

    def parse(self, words: Words | None, items: Items) -> Tree:
        return self.chain.parse([self.parser_input(words, items)], [words])[0]

    def parser_input(self, words: Words | None, items: Items) -> Items:
        """As in tagging, the native parser sees the likely class of an unknown word."""
        model = self.chain.folder.model_file(PARSER_FILES, self.chain.options.classic)
        if words and is_native(model) and any(map(is_unknown, items)):
            ranked = self.rankings([words])[0]
            items = tuple(
                next(iter(ranked.get(position, ())), item) if is_unknown(item) else item
                for position, item in enumerate(items)
            )
        return self.chain.parser_input(words, items)

    def with_features(self, words: Words, items: Items, tree: Tree) -> Items:
        """UD items as tagging would write them, given their classes, their lemmas and a tree."""
        return self.chain.folder.ud_scheme.finish(words, self.parser_input(words, items), tree)


def _is_tagged(word: str) -> bool:
    """Older tiers also have items for 0-words, xxx and quotes, which the tagger never sees."""
    return any(token.kind in ON_MOR for token in chunk_tokens(word))

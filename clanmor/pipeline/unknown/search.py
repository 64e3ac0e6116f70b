"""Looking for unknown words without tagging, as `mor +xl`, `+xb` and `+xc` do."""

from collections import Counter
from functools import cache
from pathlib import Path

from clanmor.chat.item import is_unknown
from clanmor.chat.mainline import tokens
from clanmor.chat.tokens import ON_MOR, SEPARATORS, is_terminator
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance
from clanmor.errors import Problem
from clanmor.grammar.folder import GrammarFolder
from clanmor.mor.lookup import Lookup
from clanmor.pipeline import capitals
from clanmor.pipeline.batch import Settings
from clanmor.pipeline.chain import reads_literally
from clanmor.pipeline.intake import read_selected
from clanmor.pipeline.unknown.tally import UnknownWords, added_word_warnings

_MOST_WARNINGS = 30


class UnknownWordSearch:
    """`by_line` notes each occurrence's place, where the default is each way it was typed."""

    def __init__(self, settings: Settings, *, by_line: bool, proper_nouns: bool) -> None:
        self.settings = settings
        self.by_line = by_line
        self.proper_nouns = proper_nouns
        self._folder = cache(settings.folder)
        self._lexicons: dict[Path, Lookup] = {}
        self._router = settings.router()
        self.passed_over: Counter[str] = Counter()
        self.no_grammar: Counter[str] = Counter()
        self.unknown = UnknownWords(self._folder)
        self.words = 0
        self.warnings: list[Problem] = []
        """About grammars and main lines, for the caller to say and clear."""

    def add(self, transcript: Transcript) -> None:
        groups, passed_over, no_grammar = self._router.routes(transcript)
        self.passed_over += passed_over
        self.no_grammar += no_grammar
        for grammar, utterances in groups.items():
            self._look_up(transcript, utterances, grammar)

    def grammars(self) -> list[GrammarFolder]:
        return list(map(self._folder, self._lexicons))

    def _look_up(self, transcript: Transcript, selected: list[Utterance], grammar: Path) -> None:
        intake = self.settings.intake
        if grammar not in self._lexicons:
            self._lexicons[grammar] = self._load_lexicon(grammar)
        lexicon = self._lexicons[grammar]
        literal = reads_literally(self._folder(grammar), self.settings.options)
        utterances, texts, lines, slips = read_selected(transcript, selected, intake.tier, literal)
        self.warnings += slips
        if intake.fold_capitals:
            lower_case = capitals.capitalised_common_words(lines, transcript, lexicon)
            lines = capitals.folded(lines, lower_case)
        for utterance, text, words in zip(utterances, texts, lines, strict=True):
            self.unknown.vocabulary.update(words)
            self.words += sum(not (word in SEPARATORS or is_terminator(word)) for word in words)
            if not any(is_unknown(lexicon[word] or "") for word in words):
                continue
            for word, typed in zip(words, _as_typed(text), strict=True):
                if not is_unknown(lexicon[word] or ""):
                    continue
                if self.by_line:
                    place = f'File "{transcript.path}": line {utterance.line}'
                    self.unknown.add(lexicon.spelling(word), grammar, place)
                else:
                    self.unknown.add_spelling(lexicon.spelling(word), grammar, typed)

    def _load_lexicon(self, grammar: Path) -> Lookup:
        folder = self._folder(grammar)
        self.warnings += added_word_warnings(folder) + folder.analyzer.warnings[:_MOST_WARNINGS]
        return Lookup(folder.analyzer, proper_nouns=self.proper_nouns)


def _as_typed(text: str) -> list[str]:
    return [token.spelling for token in tokens(text) if token.kind in ON_MOR and not token.retraced]

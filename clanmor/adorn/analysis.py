"""Giving each word of a document its %mor item, by running the chain on its sentences."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from operator import attrgetter
from typing import NamedTuple

from clanmor.adorn.conventions import Conventions
from clanmor.adorn.passages import Passage, Setting
from clanmor.adorn.sentences import split_sentences
from clanmor.adorn.spelling import Speller
from clanmor.adorn.words import TextToken, is_address, split_words
from clanmor.chat.item import alternatives, is_unknown
from clanmor.chat.notation import parse_chunk
from clanmor.pipeline.chain import Chain
from clanmor.stages import Words
from clanmor.storage import limits

_LONGEST_SENTENCE = 200
_BATCH_WORDS = 10_000
# CHAT has one mark for a pause inside an utterance.
_LIKE_A_COMMA = (",", ";", ":", "--", "—", "–", "?", "!", "(", ")", "...")
_SECOND_LANGUAGE = "@s"
_SHORT_WORD = 4


class _MainLine(NamedTuple):
    """A sentence as CHAT would have it, and the token of each word that is not punctuation."""

    words: Words
    tokens: list[TextToken | None]


class TextAnalyser:
    """For one document. `is_own` tells whether a language is the grammar's."""

    def __init__(
        self, chain: Chain, conventions: Conventions, is_own: Callable[[str], bool]
    ) -> None:
        self._chain, self._is_own = chain, is_own
        self._speller = Speller(chain.lexicon, conventions)
        self._word = cache(self._word_for)
        self._has_foreign = False

    def analyse(self, passages: Sequence[Passage]) -> list[list[TextToken]]:
        """The tokens of each passage."""
        languages = {each.setting.language for passage in passages for each in passage.stretches}
        self._has_foreign = not all(map(self._is_own, languages))
        tokens = [split_words(passage, self._speller) for passage in passages]
        sentences = [
            (sentence, passage)
            for own, passage in zip(tokens, passages, strict=True)
            for sentence in split_sentences(own, passage, self._speller)
        ]
        for sentence, passage in sentences:
            self._explain_capitals(sentence, passage)
        self._speller.observe(
            token.form
            for own in tokens
            for token in own
            if token.case_is_own or token.form.islower()
        )
        lines = [line for pair in sentences for line in self._main_lines(*pair)]
        # The models are quickest on sentences of one length.
        for batch in _batches(sorted(lines, key=lambda line: len(line.words))):
            self._tag(batch)
        return tokens

    def _explain_capitals(self, sentence: Sequence[TextToken], passage: Passage) -> None:
        """A heading or a shout has capitals on any word; a name or a title keeps them all."""
        words = [token for token in sentence if token.is_word]
        has_small_words = any(w.form.islower() and len(w.form) > _SHORT_WORD for w in words)
        is_shouted = len(words) > 1 and all(word.form.isupper() for word in words)
        conventions = self._speller.conventions
        for place, word in enumerate(words):
            if word.form.islower():
                continue
            style = _setting(passage, word).style
            if style == "name" or (place and words[place - 1].form.lower() in conventions.titles):
                word.case_is_own = word.form.lower() not in conventions.openers
            elif is_shouted or (style == "title" and not has_small_words):
                word.case_is_own = False

    def _main_lines(self, sentence: Sequence[TextToken], passage: Passage) -> Iterator[_MainLine]:
        marks = "".join(token.form for token in sentence[-3:] if not token.is_word)
        terminator = "?" if "?" in marks else "!" if "!" in marks else "."
        for start in range(0, len(sentence), _LONGEST_SENTENCE):
            words: list[str] = []
            tokens: list[TextToken | None] = []
            has_pause = False
            for token in sentence[start : start + _LONGEST_SENTENCE]:
                if not token.is_word:
                    has_pause |= token.form in _LIKE_A_COMMA
                    continue
                is_own = not self._has_foreign or self._is_own(_setting(passage, token).language)
                if not (word := self._word(token.form, token.case_is_own, is_own)):
                    token.item, token.is_unknown = _unknown_item(token.form), True
                    continue
                if has_pause and words and self._chain.lexicon[","]:
                    words.append(",")
                    tokens.append(None)
                words.append(word)
                tokens.append(token)
                has_pause = False
            if words:
                yield _MainLine((*words, terminator), tokens)

    def _word_for(self, form: str, case_is_own: bool, is_own: bool) -> str | None:
        """None if it is too long to look up, or the grammar gives it no item."""
        if len(form) > limits.WORD_CHARACTERS or is_address(form):
            return None
        word = self._speller.word(form, case_is_own) if is_own else form + _SECOND_LANGUAGE
        return word if word and self._chain.lexicon[word] else None

    def _tag(self, lines: Sequence[_MainLine]) -> None:
        sentences = [self._chain.lexicon.sentence(line.words) for line in lines]
        analyses = self._chain.run_sentences(sentences)
        for (words, tokens), sentence, analysis in zip(lines, sentences, analyses, strict=True):
            found = zip(tokens, words, sentence.items, analysis.items, strict=False)
            for token, word, readings, item in found:
                if token:
                    # A UD item has a likely class in place of the `?`.
                    token.item, token.is_unknown = item, is_unknown(readings)
                    if not token.form.isalpha() and word == self._speller.number(token.form):
                        token.item = self._numeral(token.form, word, item)

    def _numeral(self, form: str, word: str, item: str) -> str:
        """`adj|third` stood in for `21st`, and becomes `adj|21st`; `1990s` loses its ending."""
        reading = alternatives(item)[0]
        stem = parse_chunk(reading, self._chain.options.ud).stem
        lemma = form.removesuffix(word.removeprefix(stem)).rstrip("'").replace("-", "–")
        return reading.replace(f"|{stem}", f"|{lemma}", 1)


def _unknown_item(form: str) -> str:
    """Every piece of a word repeats its item, so that of an endless one is cut short."""
    return f"?|{form}" if len(form) <= limits.WORD_CHARACTERS else f"?|{form[:30]}…"


def _setting(passage: Passage, token: TextToken) -> Setting:
    place = bisect_right(passage.stretches, token.start, key=attrgetter("start"))
    return passage.stretches[max(0, place - 1)].setting


def _batches(lines: Iterable[_MainLine]) -> Iterator[list[_MainLine]]:
    """A book's sentences are long and seldom recur, so it is words that fill the memory."""
    batch: list[_MainLine] = []
    size = 0
    for line in lines:
        batch.append(line)
        size += len(line.words)
        if size >= _BATCH_WORDS:
            yield batch
            batch, size = [], 0
    yield batch

"""Where sentences end, and which capitals are there only because of their place.

A sentence ends at `.`, `?` or `!`, with the quotation marks and brackets that close after it,
unless what follows shows that it goes on: `"Run!" she said.` and `"Run!" Peter said.` are each one
sentence. An abbreviation ends one only before a word that often opens one.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from clanmor.adorn.passages import Passage
from clanmor.adorn.spelling import Speller
from clanmor.adorn.words import TextToken

TERMINATORS = ".?!。؟।"
_QUOTES = "\"'“”„«»‹›"
_CLOSERS = "”’»›)]}」』"
_BEFORE_A_CAPITAL = f"{TERMINATORS}{_QUOTES}:([¿¡"
_LONGEST_NAME = 4


def split_sentences(
    tokens: Sequence[TextToken], passage: Passage, speller: Speller
) -> Iterator[Sequence[TextToken]]:
    """Also sets `ends_sentence` and `case_is_own`."""
    splitter = _SentenceSplitter(tokens, passage, speller)
    ends = [] if passage.is_sentence else splitter.ends()
    for start, end in pairwise([0, *ends, len(tokens)]):
        sentence = tokens[start:end]
        if any(token.is_word for token in sentence):
            sentence[-1].ends_sentence = True
            splitter.explain_capitals(sentence)
        yield sentence


class _SentenceSplitter:
    def __init__(self, tokens: Sequence[TextToken], passage: Passage, speller: Speller) -> None:
        self._tokens, self._passage, self._speller = tokens, passage, speller
        self._conventions = speller.conventions
        self._speakers: set[int] = set()

    def ends(self) -> list[int]:
        """The place of the first token of every sentence but the first."""
        tokens, found = self._tokens, []
        words = [place for place, token in enumerate(tokens) if token.is_word]
        for word, following in pairwise(words):
            stops = [n for n in range(word, following) if tokens[n].form[-1:] in TERMINATORS]
            if stops and self._ends_here(word, stops[-1], following):
                found.append(self._past_closers(stops[-1], following))
        return found

    def _ends_here(self, word: int, stop: int, following: int) -> bool:
        tokens, conventions = self._tokens, self._conventions
        mark, after = tokens[stop], tokens[following]
        end = self._past_closers(stop, following)
        if tokens[end].form in (",", ";", ":"):
            return False
        is_lower = after.form.lstrip("'")[:1].islower()
        if mark.is_word:
            opens = after.form.lower().partition("'")[0] in conventions.openers or end < following
            return opens and not is_lower and mark.form.lower() not in conventions.titles
        is_quoted = end > stop + 1 or _any_between(self._passage.closings, mark.end, after.start)
        if is_lower:
            # Early readers have no capitals. But after an unknown word, a stop may shorten it.
            is_plain_stop = mark.form == "." and not is_quoted and mark.end < after.start
            return is_plain_stop and self._speller.knows(tokens[word].form)
        if is_quoted and mark.form != "." and end == following and self._is_speaker(following):
            self._speakers.add(after.start)
            return False
        return True

    def _past_closers(self, stop: int, following: int) -> int:
        tokens, text = self._tokens, self._passage.text
        for place in range(stop + 1, following):
            token = tokens[place]
            is_attached = not any(map(str.isspace, text[tokens[place - 1].end : token.start]))
            closes = token.form in _QUOTES and is_attached and token.end < tokens[following].start
            if not (closes or text[token.start] in _CLOSERS):
                return place
        return following

    def _is_speaker(self, place: int) -> bool:
        """Whether a name and a verb of speech come next: `Peter said`."""
        first = self._tokens[place].form
        if first.lower() in self._conventions.openers and not self._speller.listed(first):
            return False
        name = self._tokens[place : place + _LONGEST_NAME + 1]
        after_name = (token.form for token in name if not token.form[:1].isupper())
        return next(after_name, "") in self._conventions.speech

    def explain_capitals(self, sentence: Sequence[TextToken]) -> None:
        next(token for token in sentence if token.is_word).case_is_own = False
        for before, token in pairwise(sentence):
            if token.form.islower() or token.start in self._speakers or not token.is_word:
                continue
            follows_mark = not before.is_word and before.form[:1] in _BEFORE_A_CAPITAL
            is_closing = before.form in _QUOTES and before.end < token.start
            opens = _any_between(self._passage.openings, before.end, token.start)
            is_titled = before.form.lower() in self._conventions.titles
            if (follows_mark and not is_closing) or (opens and not is_titled):
                token.case_is_own = False


def _any_between(places: Sequence[int], start: int, end: int) -> bool:
    """`places` are in order. Both ends count."""
    first = bisect_left(places, start)
    return first < len(places) and places[first] <= end

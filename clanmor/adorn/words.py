"""Cutting a passage into words and punctuation.

One pattern finds runs of letters, with the hyphens and apostrophes inside them. What it cannot
know is then asked of the grammar: whether a word takes the full stop after it (`Mr.`) or the
apostrophe beside it (`'tis`, `dogs'`), and whether `the<lb/>fox` is one word or two.
"""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import regex

from clanmor.adorn.passages import MAY_BREAK, NO_BREAK, Passage
from clanmor.adorn.spelling import Speller

_LETTERS = r"[\p{L}\p{N}][\p{L}\p{N}\p{M}]*+"
_UNSEEN = rf"\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff{MAY_BREAK}"
_JOINT = (
    rf"[-\xad‐]?[\s{MAY_BREAK}]*+{NO_BREAK}[\s{MAY_BREAK}{NO_BREAK}]*+"
    rf"|[-\xad‐]\s*+{MAY_BREAK}[\s{MAY_BREAK}]*+(?=\p{{Ll}})"  # a hyphen at a line's end
    rf"|[{_UNSEEN}]*+['’\-‐‑_][{_UNSEEN}]*+|[{_UNSEEN}]++|(?<=\d)[.,:/](?=\d)"
)
_ADDRESS = r"(?:https?://|www\.|[\w.+-]{1,64}@(?=[\w-]{1,64}\.\w))[\w\-./?=&%#~+:]*[\w/]"
_TOKEN = regex.compile(
    # Most words are plain letters before a space or comma, and need no second look.
    r"(?P<plain>(?<!['‘’])[A-Za-z]++(?=,| [\p{L}\p{N}]))"
    rf"|(?P<address>(?=[A-Za-z0-9]){_ADDRESS})|(?P<word>{_LETTERS}(?:(?:{_JOINT})(?:{_LETTERS}|\p{{M}}++))*+)"
    rf"|\.(?: \.){{2,}}|\.++|[?!]++|-++|(?![\s{_UNSEEN}{NO_BREAK}])\X"
)
_WITH_STOPS = regex.compile(r"\p{L}{1,12}\.(?:\p{L}{1,2}\.){0,12}")
_INITIALS = regex.compile(r"(?:\p{L}\.){2,}|\p{Lu}\.(?=[\s\x01]*+\p{Lu})")
_NUMBER_NEXT = regex.compile(r"\s*+(?:\d|[IVXLC]{2,}\b|[ivx]{2,}\b)")
_NOT_SPELLING = regex.compile(rf"[\s{_UNSEEN}{NO_BREAK}]")
_PLAIN = str.maketrans("’‘ʼ‐‑", "'''--")
_SINGLE_QUOTE = regex.compile(r"(?<![\p{L}\p{N}])['‘’]|['‘’](?![\p{L}\p{N}])")


@dataclass(slots=True)
class TextToken:
    start: int
    end: int
    form: str
    """With plain apostrophes and hyphens, and nothing invisible."""
    is_word: bool
    case_is_own: bool = True
    """False where the place calls for a capital."""
    ends_sentence: bool = False
    item: str = ""
    is_unknown: bool = False


def split_words(passage: Passage, speller: Speller) -> list[TextToken]:
    return _WordSplitter(passage, speller).split()


def is_address(form: str) -> bool:
    """Of a web page or a mailbox."""
    return "@" in form or "://" in form or form.startswith("www.")


@lru_cache(maxsize=50_000)
def _form(written: str) -> str:
    """NFKC also undoes ligatures and the long s."""
    return unicodedata.normalize("NFKC", _NOT_SPELLING.sub("", written).translate(_PLAIN))


class _WordSplitter:
    def __init__(self, passage: Passage, speller: Speller) -> None:
        self._text, self._speller = passage.text, speller
        self._conventions = speller.conventions
        self._abbreviation_ends = set(passage.abbreviation_ends)
        self._tokens: list[TextToken] = []
        self._in_quotes = False

    def split(self) -> list[TextToken]:
        position: int | None = 0
        while position is not None:
            position = self._split_from(position)
        return self._tokens

    def _split_from(self, position: int) -> int | None:
        """Stops after a word that takes more than the pattern gave it, and returns its end."""
        for match in _TOKEN.finditer(self._text, position):
            start, end = match.span()
            if (kind := match.lastgroup) == "plain":
                self._tokens.append(TextToken(start, end, match[0], True))
            elif kind != "word":
                if match[0] in "'‘’":
                    self._in_quotes = _opens_quotation(self._text, start)
                self._add(start, end, bool(kind) or match[0] in self._conventions.spellings)
            elif (position := self._add_word(start, end)) > end:
                return position
        return None

    def _add(self, start: int, end: int, is_word: bool = True) -> None:
        self._tokens.append(TextToken(start, end, _form(self._text[start:end]), is_word))

    def _add_word(self, start: int, end: int) -> int:
        """Returns where it ends, with any stop or apostrophe that is its own."""
        text = self._text
        if not text[start:end].isalnum():
            *others, (start, end) = self._separate_words(start, end)
            for span in others:
                self._add(*span, is_word=_form(text[slice(*span)]) != "-")
        if start and text[start - 1] in "'‘’":
            start, end = self._with_elision(start, end)
        if text.startswith(".", end) and not text.startswith("..", end):
            end = self._with_stops(start, end)
        elif text.startswith(("'", "’"), end):
            end += self._takes_apostrophe(start, end)
        self._add(start, end)
        return end

    def _separate_words(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        """What is no word as a whole, but is made of words, is cut at its tags or hyphens."""
        written, knows = self._text[start:end], self._speller.knows
        cuts = list(regex.finditer(rf"(?<=\w)(?:{MAY_BREAK}+|[-‐‑])(?=\w)", written))
        starts, ends = [0, *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), None]
        forms = [_form(written[a:b]) for a, b in zip(starts, ends, strict=True)]
        is_name = written[0].isupper() and MAY_BREAK not in written
        apart = cuts and not is_name and not knows(_form(written))
        if apart and all(knows(form) or self._stands_alone(form, forms) for form in forms):
            offset = start
            for cut in cuts:
                yield start, offset + cut.start()
                if cut[0][0] != MAY_BREAK:
                    yield offset + cut.start(), offset + cut.end()
                start = offset + cut.end()
        yield start, end

    def _stands_alone(self, form: str, forms: list[str]) -> bool:
        """A number beside a word, or a name before another capital."""
        if form.isdigit():
            return not all(map(str.isdigit, forms))
        return form[:1].isupper() and (forms[-1][:1].isupper() or len(forms) > 2)

    def _with_elision(self, start: int, end: int) -> tuple[int, int]:
        last = self._tokens[-1] if self._tokens else None
        if last and not last.is_word and last.start == start - 1:
            for stop in (end + 1, end):
                written = self._text[start - 1 : stop]
                if written == written.rstrip() and self._is_spelling(written):
                    self._tokens.pop()
                    self._in_quotes = self._was_in_quotes()
                    return start - 1, min(stop, len(self._text))
        return start, end

    def _was_in_quotes(self) -> bool:
        marks = (token for token in self._tokens[:-300:-1] if token.form == "'")
        return any(_opens_quotation(self._text, mark.start) for mark in [*marks][:1])

    def _is_spelling(self, written: str) -> bool:
        return _form(written).lower() in self._conventions.spellings

    def _with_stops(self, start: int, end: int) -> int:
        text, conventions = self._text, self._conventions
        longest = _WITH_STOPS.match(text, start)
        for stop in (longest.end() if longest else end + 1, end + 1):
            written = _form(text[start:stop])
            form = written.lower()
            is_title = form in conventions.titles and written[0].isupper()
            if is_title or form in conventions.abbreviations or stop in self._abbreviation_ends:
                return max(stop, end + 1)
            if form in conventions.numbering and _NUMBER_NEXT.match(text, stop):
                return stop
        initials = _INITIALS.match(text, start)
        # `I` is a word, so in `So did I. Then...` the stop is not its own.
        if initials and (initials.end() > end + 1 or not self._speller.listed(text[start])):
            return initials.end()
        return end

    def _takes_apostrophe(self, start: int, end: int) -> bool:
        written = self._text[start : end + 1]
        if not (self._is_spelling(written) or self._speller.keeps_apostrophe(_form(written))):
            return False
        if not self._in_quotes:
            return True
        # In 'the dogs' bowls', a later mark closes the quotation, so this one need not.
        later = _SINGLE_QUOTE.search(self._text, end + 1)
        return later is not None and not _opens_quotation(self._text, later.start())


def _opens_quotation(text: str, place: int) -> bool:
    before, after = text[place - 1 : place], text[place + 1 : place + 2]
    if text[place] != "'":
        return text[place] == "‘"
    return bool(after.strip()) and (not before.strip() or (after.isalnum() and before != "."))

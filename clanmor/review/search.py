"""Finding the words to visit: by word, class or line, unknown ones, and those in one context."""

from collections.abc import Iterator, Sequence
from functools import cache

from clanmor.chat.alignment import is_word
from clanmor.chat.item import alternatives, chunks, is_unknown
from clanmor.chat.notation import parse_chunk
from clanmor.chat.wildcards import star_pattern
from clanmor.errors import UsageError, did_you_mean
from clanmor.review.grammars import ReviewGrammars
from clanmor.review.questions import Question, ReviewedFile, words_of


def matching_words(files: Sequence[ReviewedFile], word: str, word_class: str) -> list[Question]:
    """`word` is a whole word or stem, in any case, and `pro` takes in `pro:sub`. Empty is any."""
    is_wanted = star_pattern(word.casefold() or "*").match
    is_class = star_pattern(*(f"{word_class.casefold() or '*'}{end}" for end in ("", ":*"))).match

    @cache
    def fits(said: str, item: str, is_ud: bool) -> bool:
        parts = (parse_chunk(part, is_ud) for r in alternatives(item) for part in chunks(r))
        forms = (said, said.partition("@")[0])
        return any(
            is_class((part.category or "").casefold())
            and any(is_wanted(form.casefold()) for form in (*forms, part.stem))
            for part in parts
        )

    return [question for question, *word in _all_words(files) if fits(*word, question.is_ud)]


def unknown_words(files: Sequence[ReviewedFile], grammars: ReviewGrammars) -> list[Question]:
    """UD tiers hide an unknown word behind a guess, so there the grammar is asked."""

    def is_guess(question: Question, word: str) -> bool:
        grammar = grammars.of(question) if question.is_ud and word else None
        return grammar is not None and grammar.lacks(word) and not question.is_recorded

    found = _all_words(files)
    return [each for each, word, item in found if is_unknown(item) or is_guess(each, word)]


def words_at_line(files: Sequence[ReviewedFile], file: ReviewedFile, place: str) -> list[Question]:
    """The words of the utterance at `41` of `file`, or at `eve02.cha:41`, or of the next one."""
    name, _, digits = place.rpartition(":")
    if not is_line(place):
        raise UsageError(f'"{place}" is no line.', remedy="Give a number, or FILE:NUMBER.")
    if name:
        named = {n: f for f in reversed(files) for n in (str(f.path), f.path.name, f.path.stem)}
        if name not in named:
            raise UsageError(f"{name} is not under review.", remedy=did_you_mean(name, named))
        file = named[name]
    utterances = file.transcript.utterances
    start = max((n for n, u in enumerate(utterances) if u.line <= int(digits)), default=0)
    found = (words_of(file, number) for number in range(start, len(utterances)))
    words = next(filter(None, found), None)
    if words is None or int(digits) > utterances[-1].line + len(utterances[-1].raw.splitlines()):
        raise UsageError(f"{file.path} has no {file.tier} at or after line {digits}.")
    return words


def is_line(text: str) -> bool:
    digits = text.rpartition(":")[2]
    return digits.isdecimal() and len(digits) < 10


def in_same_context(files: Sequence[ReviewedFile], model: Question) -> list[Question]:
    """The same word between the same two neighbours, where nobody has made a choice yet."""
    wanted = context(model)
    if not wanted:
        return []
    return [
        question
        for file in files
        for number in file.utterances_with(model.word)
        for question in words_of(file, number)
        if question != model
        and context(question) == wanted
        and question.is_ud == model.is_ud
        and question.file.language(question.number) == model.file.language(model.number)
        and not question.is_recorded
    ]


def context(question: Question) -> tuple[str, ...]:
    """The word with its neighbours, where the utterance's start and end are empty words."""
    words = question.words
    return ("", *words, "")[question.position : question.position + 3] if words else ()


def _all_words(files: Sequence[ReviewedFile]) -> Iterator[tuple[Question, str, str]]:
    """With each its word, if the tier lines up, and its item."""
    for file in files:
        for number in range(len(file.transcript.utterances)):
            words = file.words(number)
            for position, item in enumerate(file.items(number)):
                if is_word(item):
                    yield Question(file, number, position), words[position] if words else "", item

"""Which word of the main line each item of a %mor tier belongs to, in any notation.

This is the one alignment that every command uses. It walks the tokens once, and gives each the
next item if that is of its kind: a word's, a separator's or a terminator. Tokens that only some
notations tag may go without. So `he 0is big .` lines up with `pro|he adj|big .`, where `0is`
passes over `adj|big`, and also with `pro|he 0cop|be adj|big .`; but never with
`pro|he 0cop|be .`, though the counts agree. Stems are not compared, as `went` is `go&PAST`.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from clanmor.chat import mainline
from clanmor.chat.slips.reading import as_meant
from clanmor.chat.tokens import ON_MOR, SEPARATORS, Kind, Token, is_terminator
from clanmor.chat.utterance import Utterance
from clanmor.errors import TranscriptError

_SEPARATOR_ITEMS = ("cm|", "beg|", "end|")
# Quotation marks took items until about 2014. Today they are not even tokens.
_QUOTES = {"bq": "“", "eq": "”", "bq2": "‘", "eq2": "’"}
_UNTRANSCRIBED = ("xxx", "yyy", "www", "xx", "yy")
MARK_CATEGORIES = frozenset({"cm", "beg", "end", "punct", *_QUOTES})
"""Categories whose items are punctuation, not words."""


class Pair(NamedTuple):
    token: Token
    item: str


class Alignment(NamedTuple):
    pairs: list[Pair] | None
    """None if the words do not line up. A wrong or missing terminator leaves them their items."""
    said_end: str | None
    """The terminator of the main line."""
    item_end: str | None

    @property
    def is_sound(self) -> bool:
        return self.pairs is not None and self.said_end == self.item_end


def align(
    tokens: Sequence[Token], items: Sequence[str], *, commas: bool = True
) -> list[Pair] | None:
    """Each item with its token, or None if they do not line up.

    0-words, `xxx` and quotation marks may have items, as in older corpora, and need none.
    The oldest tiers have no items for commas either: pass `commas=False`.
    """
    pairs: list[Pair] = []
    has_quotes = any(item.startswith(("bq", "eq")) for item in items)
    for token in tokens:
        if token.retraced:
            continue
        if has_quotes:
            _take_quotes(pairs, items)
        item = items[len(pairs)] if len(pairs) < len(items) else ""
        if item and _suits(token, item, commas):
            pairs.append(Pair(token, item))
        elif _needs_item(token, commas):
            return None
    _take_quotes(pairs, items)
    return pairs if len(pairs) == len(items) else None


def align_tier(tokens: Sequence[Token], items: Sequence[str], *, commas: bool = True) -> Alignment:
    """As `align`, judging the words and the terminator apart."""
    kept = [token for token in tokens if not token.retraced]
    end = next((i for i in reversed(range(len(kept))) if kept[i].kind is not Kind.NONWORD), None)
    if end is not None and kept[end].kind is not Kind.TERMINATOR:
        end = None
    said_end = None if end is None else kept[end].text
    item_end = items[-1] if items and is_terminator(items[-1]) else None
    if said_end == item_end:
        return Alignment(align(kept, items, commas=commas), said_end, item_end)
    pairs = align(kept[:end], items[: -1 if item_end else None], commas=commas)
    if pairs is not None and item_end:
        mark = said_end or item_end
        pairs.append(Pair(Token(mark, Kind.TERMINATOR, mark), item_end))
    return Alignment(pairs, said_end, item_end)


def align_utterance(utterance: Utterance, items: Sequence[str]) -> list[Pair] | None:
    """As `align`, in whichever notation fits. Every tier that `check` passes lines up here."""
    # A tier of codes, such as %spa, may have as many items as there are words by chance.
    if not any("|" in item or is_terminator(item) or item in SEPARATORS for item in items):
        return None
    try:
        said = mainline.tokens(line_as_tagged(utterance.main, items))
    except TranscriptError:
        return None
    return _in_any_notation(said, items)


def line_as_tagged(main: str, items: Sequence[str] | None) -> str:
    """The main line as it was meant, unless only its literal reading fits the tier.

    Classic models, CLAN and our first release all read `Mr. Fox` as three tokens.
    """
    meant = as_meant(main)
    if meant == main or not items or not (literal := _fit(main, items)):
        return meant
    mended = _fit(meant, items)
    return meant if mended and _fitness(mended) >= _fitness(literal) else main


def as_counted(main: str, items: Sequence[str]) -> tuple[str, Sequence[str]]:
    """The line as it was meant, and the items less those of what is no word: `?|1200_2400`."""
    meant = as_meant(main)
    if line_as_tagged(main, items) == meant or not (pairs := _fit(main, items)):
        return meant, items
    from difflib import SequenceMatcher

    said = [_letters(word) for word in mainline.words(meant)]
    matcher = SequenceMatcher(None, [_letters(token.text) for token, _ in pairs], said, False)
    kept: list[str] = []
    for change, start, end, first, last in matcher.get_opcodes():
        # Where words were cut differently, as in `it—no`, the items that there are must do.
        if change == "equal" or any(said[first:last]):
            kept += items[start:end]
    return meant, kept


def _fitness(pairs: Sequence[Pair]) -> int:
    """Both readings fit if one drops a word and adds another; then the stems must decide."""
    return sum(_likeness(token.text, item) for token, item in pairs)


def _letters(word: str) -> str:
    return "".join(filter(str.isalnum, word))


def _fit(main: str, items: Sequence[str]) -> list[Pair] | None:
    try:
        return _in_any_notation(mainline.tokens(main), items)
    except TranscriptError:
        return None


def _in_any_notation(said: Sequence[Token], items: Sequence[str]) -> list[Pair] | None:
    found = align_tier(said, items)
    if not found.is_sound and not any(map(is_separator, items)):
        found = align_tier(said, items, commas=False)
    return found.pairs if found.is_sound else None


def alignable(tokens: Sequence[Token], items: Sequence[str], *, commas: bool = True) -> list[str]:
    """The tokens that a tier like this one should have items for."""
    wanted = [token for token in tokens if not token.retraced]
    kinds = {Kind.OMITTED: any(map(is_omitted, items))}
    kinds[Kind.UNTRANSCRIBED] = any(item.startswith("unk|") for item in items)
    return [token.text for token in wanted if _needs_item(token, commas) or kinds.get(token.kind)]


def parting(words: Sequence[str], items: Sequence[str]) -> int:
    """Where two rows most likely part: the place for a gap that leaves most pairs alike.

    Before the gap the rows are paired from the left, and after it from the right. Running sums
    of the likeness from each end score every place in one pass.
    """
    from_left = list(map(_likeness, words, items))
    if len(words) == len(items):
        return from_left.index(min(from_left)) if from_left else 0
    from_right = map(_likeness, reversed(words), reversed(items))
    before = accumulate(from_left, initial=0)
    after = reversed(list(accumulate(from_right, initial=0)))
    scores = [left + right for left, right in zip(before, after, strict=True)]
    return max(range(len(scores)), key=lambda place: (scores[place], place))


def is_omitted(item: str) -> bool:
    """Whether the item stands for a word that was not said: `0det|the`, `*0aux|be`."""
    return item.startswith(("0", "*0"))


def is_legacy(item: str) -> bool:
    """Whether the item may stand for something that takes none today."""
    return is_omitted(item) or item.partition("|")[0] in _QUOTES or _stem(item) in _UNTRANSCRIBED


def is_separator(item: str) -> bool:
    return item.startswith(_SEPARATOR_ITEMS) or item in SEPARATORS


def _needs_item(token: Token, commas: bool) -> bool:
    if token.kind is Kind.SEPARATOR:
        return commas or token.text != ","
    # A grammar may delete an excluded word, or tag it.
    return token.kind in ON_MOR and not token.text.endswith("@x")


def _suits(token: Token, item: str, commas: bool) -> bool:
    if token.kind is Kind.WORD and not token.text.endswith("@x"):
        return not (is_separator(item) or is_terminator(item) or _is_extra(item))
    if token.kind is Kind.TERMINATOR:
        return is_terminator(item)
    if token.kind is Kind.SEPARATOR:
        # Some grammars have tags of their own for these marks, so any tag will do.
        is_any_tag = not (is_terminator(item) or _is_extra(item))
        return is_separator(item) or (_needs_item(token, commas) and is_any_tag)
    if token.kind is Kind.OMITTED:
        return is_omitted(item)
    if token.kind is Kind.NONWORD:
        return False
    return item.startswith("unk|") or _stem(item) == token.text.partition("@")[0].lower()


def _is_extra(item: str) -> bool:
    """An item for a 0-word or xxx is never that of a spoken word, though the counts may agree."""
    return is_omitted(item) or (item.startswith("unk|") and item[4:] in _UNTRANSCRIBED)


def _take_quotes(pairs: list[Pair], items: Sequence[str]) -> None:
    while len(pairs) < len(items) and items[len(pairs)].startswith(("bq", "eq")):
        item = items[len(pairs)]
        mark = _QUOTES.get(item.partition("|")[0])
        if mark is None:
            return
        pairs.append(Pair(Token(mark, Kind.SEPARATOR, mark), item))


def _stem(item: str) -> str:
    return item.partition("|")[2].partition("@")[0].lower()


def _likeness(word: str, item: str) -> int:
    """From -2 for punctuation against a word to 3 for a stem that begins as the word does."""
    word_is_mark = word in SEPARATORS or is_terminator(word)
    if word_is_mark or is_separator(item) or is_terminator(item):
        alike = (word in SEPARATORS) == is_separator(item)
        return 3 if alike and is_terminator(word) == is_terminator(item) else -2
    stems = item.lower().split("|")[1:]
    return max(
        (n for n in (1, 2, 3) for stem in stems if stem.startswith(word.lower()[:n])), default=0
    )


def is_word(item: str) -> bool:
    """Whether the item is that of a word, and not of punctuation."""
    category, bar, _ = item.partition("|")
    return bool(bar) and category not in MARK_CATEGORIES

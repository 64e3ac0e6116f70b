"""Sentences typed with a capital first letter, which CHAT reads as the mark of a name.

A word is taken for a name if the file has it capitalised where no sentence begins. One begins at
the start of a line, and after a stop or an opening quotation mark. So in `It fell. The cat saw
Bill.` the capital of `Bill` is a sign of a name, and that of `The` is not.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from clanmor.chat.tokens import is_terminator
from clanmor.chat.transcript import Transcript
from clanmor.stages import Words

if TYPE_CHECKING:
    from clanmor.mor.lookup import Lookup

# Below this share, the capitals are more likely those of Mommy and Daddy.
_TELLING_SHARE = 0.3
# Marks that may open a sentence, but are not among a line's words.
_AFTER_OPENING = re.compile(
    r"""\w[,:;]? *(?:(?: |(?<=[,:]))[“"‘'«„‹]|[¿¡] ?|(?:…|—|--|\.\.+|: ) *)(\w+(?:['’]\w+)?)"""
)


def capitalised_common_words(
    lines: Sequence[Words], transcript: Transcript, lexicon: "Lookup"
) -> dict[str, str]:
    """Words that begin sentences and are known only in lower case, and that form."""
    inside, first = Counter[str](), set[str]()
    for words in lines:
        if _is_shouted(words):
            first.update(words)
            continue
        for before, word in pairwise((".", *words)):
            if word[0].isupper():
                first.add(word)
                inside[word] += not is_terminator(before)
    for utterance in transcript.utterances:
        inside.subtract(_AFTER_OPENING.findall(utterance.main))
    names = {*(+inside), *(person.name for person in transcript.participants.values())}
    names.update([_without_clitic(word) for word in names])
    found = {}
    for word in first:
        if _without_clitic(word) in names or lexicon.is_listed(lexicon.spelling(word)):
            continue
        lower = word.lower() if word.isupper() else word[0].lower() + word[1:]
        # A title that the grammar also knows in lower case, such as mr, is a name either way.
        if lexicon.is_listed(lexicon.spelling(lower)) and not _is_name(lexicon[lower]):
            found[word] = lower
    return found


def _is_name(item: str | None) -> bool:
    return item is not None and item.startswith("n:prop|") and "^" not in item


def _is_shouted(words: Words) -> bool:
    """Whether the line is all in capitals, as some speech recognisers write."""
    return len(words) > 2 and words[1].isupper() and "".join(words).isupper()


def _without_clitic(word: str) -> str:
    return word.replace("’", "'").partition("'")[0]


def folded(lines: Sequence[Words], lower_case: dict[str, str]) -> list[Words]:
    """Wherever one of these words stands, it begins a sentence."""
    return [tuple(map(lower_case.get, words, words)) for words in lines]


def has_sentence_capitals(
    lines: Sequence[Words], transcript: Transcript, lexicon: "Lookup"
) -> bool:
    first_words = [words[0] for words in lines if len(words) > 1]
    enough = max(2, _TELLING_SHARE * len(first_words))
    if sum(word[0].isupper() for word in first_words) < enough:
        return False
    common = capitalised_common_words(lines, transcript, lexicon)
    return sum(word in common for word in first_words) >= enough

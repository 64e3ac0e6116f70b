"""Utterances typed with a capital first letter, which CHAT reads as the mark of a name."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from clanmor.chat.transcript import Transcript
from clanmor.stages import Words

if TYPE_CHECKING:
    from clanmor.mor.lookup import Lookup

# Below this share, the capitals are more likely those of Mommy and Daddy.
_TELLING_SHARE = 0.3


def capitalised_common_words(
    lines: Sequence[Words], transcript: Transcript, lexicon: "Lookup"
) -> dict[str, str]:
    """First words known only in lower case, and that form. Names in this file are left out."""
    names = {word for words in lines for word in words[1:] if word[0].isupper()}
    names.update(person.name for person in transcript.participants.values())
    names.update([word.partition("'")[0] for word in names])
    found = {}
    for word in {words[0] for words in lines if words and words[0][0].isupper()}:
        lower = word[0].lower() + word[1:]
        if word.replace("’", "'").partition("'")[0] in names or lexicon.is_listed(
            lexicon.spelling(word)
        ):
            continue
        if lexicon.is_listed(lexicon.spelling(lower)):
            found[word] = lower
    return found


def folded(lines: Sequence[Words], lower_case: dict[str, str]) -> list[Words]:
    return [
        (lower_case[words[0]], *words[1:]) if words and words[0] in lower_case else words
        for words in lines
    ]


def has_sentence_capitals(
    lines: Sequence[Words], transcript: Transcript, lexicon: "Lookup"
) -> bool:
    first_words = [words[0] for words in lines if len(words) > 1]
    enough = max(2, _TELLING_SHARE * len(first_words))
    if sum(word[0].isupper() for word in first_words) < enough:
        return False
    common = capitalised_common_words(lines, transcript, lexicon)
    return sum(word in common for word in first_words) >= enough

"""Telling, as far as it shows, that a main line has changed since it was tagged."""

import re

from clanmor.chat import mainline
from clanmor.chat.alignment import align_utterance
from clanmor.chat.item import is_unknown
from clanmor.errors import TranscriptError
from clanmor.measures.morphemes import STEM_HYPHEN
from clanmor.measures.turns import Turn

# Retraced groups, codes, fillers, pauses, bullets, linkers and gaps.
_NO_ITEM = re.compile(
    r'<[^<>]*> \[/+[-?]?\]|\[[^\[\]]*\]|&[^\s>]*|\(\.+\)|\x15[^\x15]*\x15|\+[<"^,+] |xxx|yyy'
)


def fits(turn: Turn) -> bool:
    main, items = turn.utterance.main, turn.items
    if "?|" not in turn.mor and _rough_length(main) == len(items):
        return True
    try:
        words = mainline.words(main)
    except TranscriptError:
        return False
    if len(words) != len(items):
        return align_utterance(turn.utterance, items) is not None
    # A misspelling that was corrected on the main line alone.
    return all(
        item[2:].replace(STEM_HYPHEN, "-").lower().partition("@")[0] in word.lower()
        for word, item in zip(words, items, strict=True)
        if is_unknown(item)
    )


def _rough_length(main: str) -> int:
    """Right for over 99% of lines, in a fifth of the time that `mainline.words` takes."""
    retraced_words = main.count(" [/") - main.count("> [/") if "[" in main else 0
    return len(_NO_ITEM.sub("", main).split()) - retraced_words

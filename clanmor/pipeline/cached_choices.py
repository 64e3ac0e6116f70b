"""The choices that version 1.0.0's `review --uncertain` kept in the cache folder, not on %xpick.

That record has a file for each transcript, named by a hash of its path. Each line is a hash of a
main line, its number, an item's place and the item. So a choice can be found only while that item
is still in the transcript: take them over before anything replaces %mor.
"""

import os
from contextlib import suppress
from pathlib import Path

from clanmor.chat.choices import ChoiceRecord, word_places
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance
from clanmor.storage.cache import cache_folder, key_for

_FOLDER = "reviewed"
_TIERS = ("%mor", "%trn", "%xmor", "%xtrn")


def take_over(transcript: Transcript, path: Path) -> int:
    """Put any such choices on %xpick, in memory, and count them. Save, and then `discard`."""
    if not os.path.isdir(cache_folder() / _FOLDER):
        return 0
    try:
        keys = set(_record_path(path).read_text(encoding="ascii", errors="ignore").split())
    except OSError:
        return 0
    return sum(
        _take(utterance, number, tier, keys)
        for number, utterance in enumerate(transcript.utterances)
        for tier in _TIERS
    )


def discard(path: Path) -> None:
    with suppress(OSError):
        _record_path(path).unlink()


def _take(utterance: Utterance, number: int, tier: str, keys: set[str]) -> int:
    items = utterance.items(tier) or ()
    main = utterance.main.encode()
    hashes = (key_for([main, f"{number} {n} {item}".encode()]) for n, item in enumerate(items))
    found = [position for position, key in enumerate(hashes) if key in keys]
    places = word_places(utterance, items) if found else None
    if places is None:
        return 0
    record = ChoiceRecord(utterance)
    known = record.items(tier)
    new = {w: items[n] for n in found if (w := places[n]) is not None and w not in known}
    for word, item in new.items():
        record.choose(word, item, tier)
    record.write()
    return len(new)


def _record_path(transcript: Path) -> Path:
    name = key_for([os.fsencode(os.path.realpath(transcript))])
    return cache_folder() / _FOLDER / f"{name}.txt"

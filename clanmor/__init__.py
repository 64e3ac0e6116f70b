"""Morphology (%mor) and grammatical relations (%gra) for CHAT transcripts.

`__all__` is the whole public interface; the submodules may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from clanmor.errors import ClanmorError
from clanmor.version import VERSION as __version__

if TYPE_CHECKING:
    from clanmor.api import Grammar, TaggedUtterance, load
    from clanmor.chat.item import Chunk, Item, Reading
    from clanmor.chat.transcript import Transcript, read
    from clanmor.chat.words import Word

__all__ = [
    "Chunk",
    "ClanmorError",
    "Grammar",
    "Item",
    "Reading",
    "TaggedUtterance",
    "Transcript",
    "Word",
    "__version__",
    "load",
    "read",
]

# Imported on first use, because every command begins by importing this package.
_HOMES = {
    **dict.fromkeys(("Grammar", "TaggedUtterance", "load"), "clanmor.api"),
    **dict.fromkeys(("Chunk", "Item", "Reading"), "clanmor.chat.item"),
    **dict.fromkeys(("Transcript", "read"), "clanmor.chat.transcript"),
    "Word": "clanmor.chat.words",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'clanmor' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__

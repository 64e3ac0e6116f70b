"""Morphology (%mor) and grammatical relations (%gra) for CHAT transcripts.

`__all__` is the whole public interface; the submodules may change in any release.
"""

from clanmor.version import VERSION as __version__

# Every command begins by importing this package, before it can handle Ctrl-C. So nothing else is
# imported until it is used: not even `typing`.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from clanmor.api.grammar import Grammar, TaggedUtterance, load
    from clanmor.api.tables import measure, words
    from clanmor.chat.item import Chunk, Item, Reading
    from clanmor.chat.transcript import Transcript, read
    from clanmor.chat.words import Word
    from clanmor.errors import ClanmorError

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
    "measure",
    "read",
    "words",
]

_HOMES = {
    **dict.fromkeys(("Grammar", "TaggedUtterance", "load"), "clanmor.api.grammar"),
    **dict.fromkeys(("measure", "words"), "clanmor.api.tables"),
    **dict.fromkeys(("Chunk", "Item", "Reading"), "clanmor.chat.item"),
    **dict.fromkeys(("Transcript", "read"), "clanmor.chat.transcript"),
    "Word": "clanmor.chat.words",
    "ClanmorError": "clanmor.errors",
}


def __getattr__(name: str) -> object:
    from importlib import import_module

    if name not in _HOMES:
        raise AttributeError(f"module 'clanmor' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__

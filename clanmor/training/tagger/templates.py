"""The features of each pass of the native tagger. A model carries its own copy of these."""

from collections.abc import Sequence
from typing import NamedTuple

from clanmor.tagger.native.features import FeatureTemplate

COUNTED = ("> tag", "> lexeme", "> reading")
"""Features whose plain frequency in the gold is evidence too. Every pass must have them."""

OWN = """
> tag major build lexeme reading
tags > tag
classes > rank
end2 shape > pos
end3 > pos
domain word > reading
domain classes > pos
"""

WINDOW = """
> core
end1 shape > pos
word@-1 > tag
word@+1 > major final
word@-2 > pos
word@+2 > pos
word word@-1 > tag
word word@+1 > tag
word classes@-1 > tag
word classes@+1 > tag
tags@-1 > tag major
tags@+1 > major
classes@-1 > major head
classes@+1 > major final core
classes@-2 > pos
classes@+2 > pos
classes word@-1 > pos
classes classes@-1 > pos
classes classes@+1 > pos
classes@-1 classes@+1 > pos
classes@-1 classes@-2 > pos
classes@+1 classes@+2 > pos
end2@-1 > pos
end2@+1 > pos
"""
"""What can be seen before any reading is chosen."""

CONTEXT = """
word@-1 > major
word@+1 > major
word@-2 > pos
word word@-1 > tag
word word@+1 > tag
word@+last > reading
end1@-1 > tag
start@+1 > pos
classes@+1 > pos reading
tag@-1 > tag
tail@-1 > major reading lexeme
head@+1 > final reading core lexeme
major@-1 > major reading
major@+1 > major
major@-2 > reading
pos@-2 > pos
pos@+2 > pos
affixes@-1 > affixes
affixes@+1 > affixes
tail@-1 pos@-2 > tag
head@+1 pos@+2 > final
tail@-1 head@+1 > major
word@-1 head@+1 > pos
major@-1 major@-2 major@-3 > pos
major@-1 major@+1 major@+2 > pos
major@-2 major@-1 major@+1 > pos
classes tail@-1 > tag
classes head@+1 > tag
classes major@-1 major@+1 > pos
classes major@+1 major@+2 > pos
word@-word > tag
word@+word > pos
core@-word > tag
lexeme@+word > final
tag@-word > tag inflected
tag@+word > major final core
tag@-word tag@+word > tag
tag@+word major@+word@+word > pos reading
tag@-word major@-word@-word > reading
tag@-verb > inflected
lexeme@-verb > reading
tag@+verb > tag major
tag@+verb distance@+verb > final core
tail@-1 major@-verb > tag
major@-verb major@+verb > pos reading
major@+verb major@+verb@+verb > reading
tag@-verb@-verb tag@-verb > tag
distance@+nominal distance@+verb > pos
tag@+nominal@+word > pos reading
"""
"""What the neighbours' chosen readings add."""


class Plan(NamedTuple):
    templates: str
    most_bits: int
    """The table has at most 2 to this power of weights."""
    settled: float = 0
    """The lead, in log-odds, with which a word skips the later passes."""


class Schedule(NamedTuple):
    passes: Sequence[Plan]
    margins: Sequence[float]
    """The gold is learnt once with each, and the results averaged."""


_FIRST = Plan(OWN + WINDOW, 21, settled=3.5)
_LARGE = Schedule((_FIRST, Plan(OWN + CONTEXT, 22)), (1,))
_SMALL = Schedule(
    (_FIRST, Plan(OWN + CONTEXT, 21, settled=2.5), Plan(OWN + CONTEXT, 21)), (1, 2, 3)
)


def schedule_for(words: int) -> Schedule:
    """A small set is quick to learn, so it is worth wringing the last few errors out of it."""
    return _SMALL if words < 100_000 else _LARGE


_LEXICAL = {"reading", "lexeme", "core", "rank"}


def context_only(templates: Sequence[FeatureTemplate]) -> list[FeatureTemplate]:
    """The features that say which tag suits a place, whatever word stands there."""
    return [
        template._replace(crossed=crossed)
        for template in templates
        if template.context and all("@" in part for part, _ in template.context)
        if (crossed := tuple(trait for trait in template.crossed if trait not in _LEXICAL))
    ]

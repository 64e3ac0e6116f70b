"""The features of each pass of the native tagger. A model carries its own copy of these."""

from collections.abc import Sequence
from typing import NamedTuple

from clanmor.post.native_features import Template

COUNTED = ("> tag", "> lexeme", "> reading")
"""Features whose plain frequency in the gold is evidence too. Every pass must have them."""

OWN = """
> tag pos major build reading lexeme core final
word > reading pos
tags > tag
classes > pos rank
end1 shape > pos
end2 shape > pos
end3 > pos
start > pos
domain word > reading
domain classes > pos
"""

WINDOW = """
word@-1 > tag major
word@+1 > tag major
word@-2 > pos
word@+2 > pos
tags@-1 > tag major
tags@+1 > tag major
classes@-2 > pos
classes@+2 > pos
word word@-1 > tag
word word@+1 > tag
word classes@-1 > tag
word classes@+1 > tag
classes word@-1 > pos
classes word@+1 > pos
word@-1 word@-2 > pos
word@+1 word@+2 > pos
word@-1 word@+1 > pos
classes@-1 classes@+1 > pos
classes@-1 classes@-2 > pos
classes@+1 classes@+2 > pos
word@+last > pos
"""

CONTEXT = """
tag@-1 > tag major
tag@+1 > tag major
tail@-1 > pos major reading
head@+1 > pos major reading
lexeme@-1 > pos
lexeme@+1 > pos
pos@-2 > pos
pos@+2 > pos
tail@-1 pos@-2 > tag major
head@+1 pos@+2 > tag major
tail@-1 head@+1 > tag major reading
major@-1 major@-2 > pos reading
major@+1 major@+2 > pos reading
major@-1 major@-2 major@-3 > pos
major@+1 major@+2 major@+3 > pos
major@-1 major@+1 major@+2 > pos
major@-2 major@-1 major@+1 > pos
word@-1 head@+1 > pos
word@+1 tail@-1 > pos
classes tail@-1 > tag
classes head@+1 > tag
affixes@-1 > affixes
affixes@+1 > affixes
tag@-word > tag
tag@+word > tag major
word@-word > tag
word@+word > pos
tag@-verb > tag
lexeme@-verb > tag reading
tag@+verb > tag major
tag@+verb distance@+verb > pos reading
tag@-verb distance@-verb > pos
major@-verb major@+verb > pos reading
tail@-1 major@-verb > tag
head@+1 major@+verb > pos
distance@+nominal distance@+verb > pos
pos@-first word@+last > pos
head@+1 > final core
tag@+1 > final
tag@+word > final core
word@+1 > final
lexeme@+word > final
head@+1 pos@+2 > final
tag@+verb distance@+verb > final core
tail@-1 > head core
word@-1 > head
tag@-word > inflected
tag@-verb > inflected
"""


class Plan(NamedTuple):
    templates: str
    most_bits: int
    """The table has at most 2 to this power of weights."""
    settled: float = 0
    """The lead, in log-odds, with which a word skips the later passes."""


PASSES = (Plan(OWN + WINDOW, 21, settled=6), Plan(OWN + CONTEXT, 22))

_LEXICAL = {"reading", "lexeme", "core", "rank"}


def context_only(templates: Sequence[Template]) -> list[Template]:
    """The features that say which tag suits a place, whatever word stands there."""
    return [
        template._replace(crossed=crossed)
        for template in templates
        if template.context and all("@" in part for part, _ in template.context)
        if (crossed := tuple(trait for trait in template.crossed if trait not in _LEXICAL))
    ]

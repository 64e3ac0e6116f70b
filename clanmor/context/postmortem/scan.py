"""One POSTMORTEM rule's left-to-right pass over the words of a tier."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from clanmor.context.rules import ElementKind, is_at_end

# Reading an enum's attribute is slow, and the pass does it for every word.
_PLAIN, _NEGATIVE, _REPEAT, _OPTIONAL = (
    ElementKind.PLAIN,
    ElementKind.NEGATIVE,
    ElementKind.REPEAT,
    ElementKind.OPTIONAL,
)
_BEGIN, _END = ElementKind.BEGIN, ElementKind.END


class ElementTest(NamedTuple):
    """An element, ready to be tested against a word's mask."""

    kind: ElementKind
    bits: int
    bars_first: bool = False
    bars_last: bool = False
    """Whether a negative has `$b`, or `$e`, among its choices."""


Firing = list[tuple[int, int]]
"""The place of each word tied to a plain element, and the number of that element."""


def firings(
    steps: Sequence[ElementTest], words: Sequence[str], masks: Sequence[int], interrupted_at: int
) -> Iterator[Firing]:
    """`interrupted_at` is the place of the first word directly before `+...` or its like."""
    final = len(steps) - 1
    place = cursor = start = resume = furthest = 0
    ties: Firing = []
    # Remembering where attempts came to nothing keeps backing up over a long repeat linear.
    trail: list[tuple[int, int]] = []
    dead_ends: set[tuple[int, int]] = set()

    def is_last() -> bool:
        return furthest < interrupted_at and is_at_end(words, place)

    while place < len(masks):
        mask = masks[place]
        if place > furthest:
            furthest = place
            if place == interrupted_at:
                dead_ends.clear()
        step = steps[cursor]
        if step.kind is _NEGATIVE and (mask & step.bits or (step.bars_first and place == 0)):
            cursor, place = 0, place + 1
            continue
        if step.kind is _BEGIN and place:
            cursor = 0
        if cursor == 0:
            if step.kind is _PLAIN and not mask & step.bits:
                place += 1
                continue
            start, resume, ties, trail = place, place + 1, [], []
            if steps[0].kind is _BEGIN and place == 0 and final:
                cursor = 1
            step = steps[cursor]
        while cursor < final and step.kind in (_REPEAT, _OPTIONAL) and not mask & step.bits:
            cursor += 1
            step = steps[cursor]
        passes = bool(mask & step.bits)
        if step.kind is _NEGATIVE:
            passes = not (
                passes or (step.bars_first and place == 0) or (step.bars_last and is_last())
            )
        elif passes and step.kind is _REPEAT:
            passes = (cursor, place) not in dead_ends
            trail.append((cursor, place))
        if not passes:
            dead_ends.update(trail)
            cursor, place = 0, (start if cursor else place) + 1
            continue
        if step.kind is _PLAIN:
            ties.append((place, cursor))
            resume = place + 1
        if step.kind is not _REPEAT:
            cursor += 1
        if cursor <= final and steps[cursor].kind is _END and is_last():
            cursor, resume = cursor + 1, place + 1
        place += 1
        if cursor > final:
            yield ties
            cursor, place = 0, resume

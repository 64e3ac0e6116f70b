"""One POSTMORTEM rule's left-to-right pass over the words of a tier.

This is naive string matching with words for characters. A cursor moves through the rule's elements
while the words pass them; at a mismatch the pass backs up to the word after the one where the
attempt began. Repeats and optionals are possessive: they never give a word back.

    rule    det|*    (adj|*)   v|*
    tier    det|a    det|the   adj|big   v|walk

The attempt from `det|a` fails at `det|the`, which is neither adjective nor verb. The next begins at
`det|the`, stays on the repeat for `adj|big`, tests over it for `v|walk`, and fires with words 1 and
3 bound to elements 0 and 2. The pass resumes after the last word that was bound.

No pattern is matched here. Each word comes with a bit mask of the elements that accept it (see
`index.py`), so a test is one `&`. The departures from the textbook are CLAN's, which rule files
rely on; docs/context-rules.md lists them.
"""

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
"""The place of each word bound to a plain element, and the number of that element."""


def firings(
    tests: Sequence[ElementTest], words: Sequence[str], masks: Sequence[int], interrupted_at: int
) -> Iterator[Firing]:
    """`interrupted_at` is the place of the first word directly before `+...` or its like."""
    final = len(tests) - 1
    place = cursor = 0  # The word, and the element that it is tested against.
    start = resume = 0  # Where this attempt began, and where to go on if it fires.
    furthest = 0
    bound: Firing = []
    # The (cursor, place) of repeats. Remembering those that failed keeps backing up linear.
    repeats_tried: list[tuple[int, int]] = []
    repeats_failed: set[tuple[int, int]] = set()

    def is_last() -> bool:
        return furthest < interrupted_at and is_at_end(words, place)

    while place < len(masks):
        mask = masks[place]
        if place > furthest:
            furthest = place
            if place == interrupted_at:
                repeats_failed.clear()  # What `$e` means changes here, and with it what fails.
        test = tests[cursor]

        # A negative that bars the word ends the attempt, and CLAN does not back up.
        if test.kind is _NEGATIVE and (mask & test.bits or (test.bars_first and place == 0)):
            cursor, place = 0, place + 1
            continue

        # Begin an attempt, passing `$b` if this is the first word.
        if test.kind is _BEGIN and place:
            cursor = 0
        if cursor == 0:
            if test.kind is _PLAIN and not mask & test.bits:
                place += 1
                continue
            start, resume, bound, repeats_tried = place, place + 1, [], []
            if tests[0].kind is _BEGIN and place == 0 and final:
                cursor = 1
            test = tests[cursor]

        # Step over the repeats and optionals that do not accept the word, then test it.
        while cursor < final and test.kind in (_REPEAT, _OPTIONAL) and not mask & test.bits:
            cursor += 1
            test = tests[cursor]
        passes = bool(mask & test.bits)
        if test.kind is _NEGATIVE:
            passes = not (
                passes or (test.bars_first and place == 0) or (test.bars_last and is_last())
            )
        elif passes and test.kind is _REPEAT:
            passes = (cursor, place) not in repeats_failed
            repeats_tried.append((cursor, place))
        if not passes:
            repeats_failed.update(repeats_tried)
            cursor, place = 0, (start if cursor else place) + 1
            continue

        # Take the word, and `$e` with it if it is the last. Past the final element, fire.
        if test.kind is _PLAIN:
            bound.append((place, cursor))
            resume = place + 1
        if test.kind is not _REPEAT:
            cursor += 1
        if cursor <= final and tests[cursor].kind is _END and is_last():
            cursor, resume = cursor + 1, place + 1
        place += 1
        if cursor > final:
            yield bound
            cursor, place = 0, resume

"""Read the rules of `prepost.cut`."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from os import PathLike
from typing import NamedTuple

from clanmor.context.patterns import split_unescaped
from clanmor.context.rules import (
    ANCHORS,
    BINDING,
    BLANKS,
    KEEP,
    ContextRule,
    ElementKind,
    RuleSource,
    is_negative,
    parse_each,
)
from clanmor.errors import Problem, did_you_mean

MAX_ALTERNATIVES = 10
_GAP = "*^*"


class PrepostElement(NamedTuple):
    """A left element, and what a firing does to the word that it took."""

    kind: ElementKind
    text: str = ""
    """Its `^` alternatives, without brackets or `!`. An anchor has none."""
    after_gap: bool = False
    blocker: str = ""
    kept_alternative: int | None = None
    replacement: str = ""


@dataclass(frozen=True)
class PrepostRule(ContextRule):
    elements: tuple[PrepostElement, ...]


def parse_prepost(
    lines: Iterable[tuple[int, str]],
    path: str | PathLike[str],
    warnings: list[Problem] | None = None,
) -> list[PrepostRule]:
    sources = (RuleSource(path, number, number, line.strip(BLANKS)) for number, line in lines)
    return parse_each(sources, _rule, warnings)


def _rule(source: RuleSource) -> PrepostRule:
    left, right = source.sides("==?>|--?>")
    elements = list(_left_elements(left, source))
    if not elements:
        raise source.error("This rule has nothing to match:", "Put a pattern before the arrow.")
    if elements[0].kind is ElementKind.REPEAT:
        raise source.error(
            "A rule cannot start with a repeat:", "Remove the (...), or put a plain element first."
        )
    places = [place for place, element in enumerate(elements) if element.kind in BINDING]
    right = [text for text in right if not (text == _GAP or text[0] == "(" or is_negative(text))]
    for place, partner in zip(places, source.partners(len(places), right), strict=True):
        elements[place] = _bind(elements[place], partner, source)
    return PrepostRule(source.line, source.last_line, source.text, tuple(elements))


def _left_elements(texts: list[str], source: RuleSource) -> Iterator[PrepostElement]:
    after_gap, blocker, previous = False, "", ""
    for text in texts:
        if text == _GAP:
            after_gap = True
        elif previous == _GAP and is_negative(text):
            blocker = blocker or _element(text, source).text
        else:
            yield _element(text, source)._replace(after_gap=after_gap, blocker=blocker)
            after_gap, blocker = False, ""
        previous = text


def _element(text: str, source: RuleSource) -> PrepostElement:
    if text in ANCHORS:
        return PrepostElement(ANCHORS[text])
    if text == "!":
        raise source.error(
            'A "!" needs a pattern directly after it:', r'To match the terminator, write "\!".'
        )
    if len(split_unescaped(text, "^")) > MAX_ALTERNATIVES:
        raise source.error(
            f'"{text}" has more than {MAX_ALTERNATIVES} alternatives:',
            'List fewer, and end them with "^*" to allow for the other readings.',
        )
    if text[0] == "(":
        return PrepostElement(ElementKind.REPEAT, source.inside(text, ")"))
    return (
        PrepostElement(ElementKind.NEGATIVE, text[1:])
        if text[0] == "!"
        else PrepostElement(ElementKind.PLAIN, text)
    )


def _bind(element: PrepostElement, partner: str | None, source: RuleSource) -> PrepostElement:
    if partner == KEEP:
        return element
    if element.kind is not ElementKind.PLAIN:
        if partner is None or ANCHORS.get(partner) is element.kind:
            return element
        raise source.error(
            f'"{partner}" stands opposite $b or $e, which is not a word:',
            "Write the same $b or $e at that place on the right.",
        )
    if partner is None:
        return element._replace(kept_alternative=0)
    if partner.startswith(KEEP):
        return element._replace(replacement=partner.removeprefix(KEEP))
    return element._replace(kept_alternative=_named_alternative(element, partner, source))


def _named_alternative(element: PrepostElement, partner: str, source: RuleSource) -> int:
    alternatives = split_unescaped(element.text, "^")
    if partner in alternatives:
        return alternatives.index(partner)
    folded = [alternative.lower() for alternative in alternatives]
    if partner.lower() in folded:
        return folded.index(partner.lower())
    raise source.error(
        f'"{partner}" on the right is none of the alternatives of "{element.text}" on the left:',
        f'Repeat one of them, or keep the word with "$-". {did_you_mean(partner, alternatives)}',
    )

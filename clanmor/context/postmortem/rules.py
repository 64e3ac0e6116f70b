"""Read the rules of `postmortem.cut`."""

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
    positive_choices,
)
from clanmor.errors import Problem


class PostmortemElement(NamedTuple):
    """A left element, and what a firing writes for the word bound to it."""

    kind: ElementKind
    text: str = ""
    """Its comma list, without brackets or the `!` of a negative. An anchor has none."""
    template: str = ""

    @property
    def choices(self) -> list[str]:
        return split_unescaped(self.text, ",")


@dataclass(frozen=True)
class PostmortemRule(ContextRule):
    elements: tuple[PostmortemElement, ...]
    whole_groups: bool
    """Whether a clitic group is one word to this rule."""
    traced: bool


def parse_postmortem(
    lines: Iterable[tuple[int, str]],
    path: str | PathLike[str],
    warnings: list[Problem] | None = None,
) -> list[PostmortemRule]:
    return parse_each(_joined(lines, path), _rule, warnings)


def _joined(lines: Iterable[tuple[int, str]], path: str | PathLike[str]) -> Iterator[RuleSource]:
    """Join continued lines. As in CLAN, a comment can be continued too."""
    parts: list[str] = []
    number = 0
    for number, line in lines:
        text = line.strip(BLANKS)
        parts.append(text.removesuffix("\\").rstrip(BLANKS))
        if not text.endswith("\\"):
            yield RuleSource(path, number - len(parts) + 1, number, " ".join(parts).strip(BLANKS))
            parts = []
    if parts:
        yield RuleSource(path, number - len(parts) + 1, number, " ".join(parts).strip(BLANKS))


def _rule(source: RuleSource) -> PostmortemRule:
    left, right = source.sides("==?>")
    traced = source.text.startswith("^")
    if traced:
        left = [text for text in (left[0][1:], *left[1:]) if text]
    whole_groups = any("~" in text for text in left)
    elements = [_element(text, source) for text in (left[1:] if left[:1] == ["~"] else left)]
    first = next(
        (element.kind for element in elements if element.kind is not ElementKind.NEGATIVE), None
    )
    if first not in BINDING:
        raise source.error(
            "A rule needs a plain element or $b before any (...) or [...]:"
            if first
            else "This rule has no plain element to match:",
            "Start it with a pattern that a word must match.",
        )
    places = [place for place, element in enumerate(elements) if element.kind in BINDING]
    partners = source.partners(len(places), _plain_right(right, source))
    for place, partner in zip(places, partners, strict=True):
        elements[place] = _bind(elements[place], partner, source)
    return PostmortemRule(
        source.line, source.last_line, source.text, tuple(elements), whole_groups, traced
    )


def _element(text: str, source: RuleSource) -> PostmortemElement:
    if text in ANCHORS:
        return PostmortemElement(ANCHORS[text])
    if text.startswith(("!(", "![")):
        raise source.error(
            f'"{text}" negates a bracketed element:',
            'Put the "!" on choices inside the brackets, as in "(*,!n|*)", or drop the brackets.',
        )
    if text[0] == "(":
        return PostmortemElement(ElementKind.REPEAT, source.inside(text, ")"))
    if text[0] == "[":
        return PostmortemElement(ElementKind.OPTIONAL, source.inside(text, "]"))
    return (
        PostmortemElement(ElementKind.NEGATIVE, text[1:])
        if is_negative(text)
        else PostmortemElement(ElementKind.PLAIN, text)
    )


def _plain_right(right: list[str], source: RuleSource) -> list[str]:
    for text in right:
        if len(split_unescaped(text, ",")) > 1:
            raise source.error(
                f'"{text}" on the right side has a comma:',
                'Write a single replacement, or "$-" to keep the word; "()", "[]" and "!-" '
                "stand opposite the other kinds of element.",
            )
    return [text for text in right if text[0] not in "([" and not is_negative(text)]


def _bind(element: PostmortemElement, partner: str | None, source: RuleSource) -> PostmortemElement:
    if partner is None:
        return element
    if (element.kind is ElementKind.PLAIN) == (partner in ANCHORS):
        raise source.error(
            f'"{partner}" on the right stands opposite "{element.text or "$b or $e"}" on the left:',
            "Write $b and $e at the same places on both sides.",
        )
    if partner == KEEP or partner in ANCHORS:
        return element
    if positive_choices(element.choices[1:]):
        raise source.error(
            f'"{partner}" would rewrite "{element.text}", which is a list of choices:',
            'Write "$-" there, or make one rule for each choice.',
        )
    return element._replace(template=partner)

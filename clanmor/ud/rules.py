"""Reading ud.cut, a grammar's mapping from its own tags to Universal Dependencies."""

import re
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.wildcards import star_pattern
from clanmor.errors import GrammarError, did_you_mean
from clanmor.mor.rules.refusal import ErrorLog
from clanmor.storage.sections import section_lines

CLASSES = [
    "adj",
    "adp",
    "adv",
    "aux",
    "cconj",
    "det",
    "intj",
    "noun",
    "num",
    "part",
    "pron",
    "propn",
    "sconj",
    "sym",
    "verb",
    "x",
]
"""Besides these, a rule may write the marks `cm`, `beg` and `end`."""

_SECTIONS = ("readings", "features", "inflections", "endings", "trees")
_CONDITIONS = {
    "readings": ("word",),
    "features": ("word", "is", "clause", "with", "after", "subject", "end"),
}
_ITEM = re.compile(r"([a-z]+)\|[^-&|^$#~]+(?:[-&][^-&|^$#~]+)*")
_FEATURES = re.compile(r"none|(?:SUBJECT|[\w,=]+)(?:-(?:SUBJECT|[\w,=]+))*")


class UdCondition(NamedTuple):
    kind: str
    pattern: re.Pattern[str]
    wanted: bool


class UdRule(NamedTuple):
    pattern: re.Pattern[str]
    conditions: tuple[UdCondition, ...]
    results: tuple[str, ...]
    classes: re.Pattern[str]
    """The part of the pattern before the bar, which rules most words out."""


class Rules(NamedTuple):
    inflections: frozenset[str]
    endings: tuple[str, ...]
    """What a lemma may lose before an inflection, such as the `y` of `authority`."""
    readings: list[UdRule]
    features: list[UdRule]
    lawful: bool
    """Whether trees are mended. A grammar must ask, so that stored ones keep their tiers."""


def load_rules(path: Path) -> Rules:
    lists: dict[str, list[str]] = {"inflections": [], "endings": [], "trees": []}
    found: dict[str, list[UdRule]] = {"readings": [], "features": []}
    errors = ErrorLog()
    for number, section, line in section_lines(path, _SECTIONS):
        try:
            if section == "trees" and line != "lawful":
                raise GrammarError(f'[trees] cannot have "{line}".', remedy="Write: lawful")
            if section in lists:
                lists[section] += line.split()
            else:
                found[section].append(_rule(line, section))
        except GrammarError as error:
            errors.add(error.at(path, number))
    errors.raise_if_any()
    if not found["readings"]:
        remedy = 'Add a [readings] section with rules such as "n|* => noun|*".'
        raise GrammarError(
            "this file is damaged or unfinished: it maps no tags.", path, remedy=remedy
        )
    inflections, endings = frozenset(lists["inflections"]), tuple(lists["endings"])
    return Rules(inflections, endings, found["readings"], found["features"], bool(lists["trees"]))


def _rule(line: str, section: str) -> UdRule:
    left, _, right = line.partition("=>")
    if not left.split() or not right.split():
        remedy = "Write a pattern, any conditions, =>, and the result."
        raise GrammarError(f'"{line}" is not a rule.', remedy=remedy)
    pattern, *conditions = left.split()
    results = tuple(right.split())
    if section == "readings":
        for chunk in "~".join(results).split("~"):
            _check_item(chunk)
    elif len(results) > 1 or not _FEATURES.fullmatch(results[0]):
        remedy = "Join them with hyphens, as in Fin-Ind-Pres-SUBJECT, or write none."
        raise GrammarError(f'"{right.strip()}" is not a list of features.', remedy=remedy)
    tests = tuple(_condition(text, section) for text in conditions)
    classes = (choice.partition("|")[0] if "|" in choice else "*" for choice in pattern.split(","))
    return UdRule(_wildcards(pattern), tests, results, star_pattern(*classes))


def _check_item(text: str) -> None:
    match = _ITEM.fullmatch(text)
    if not match:
        remedy = "Write class|lemma-Feature, with * for the stem or @ for the word."
        raise GrammarError(f'"{text}" is not a UD item.', remedy=remedy)
    if match[1] not in (*CLASSES, "cm", "beg", "end"):
        remedy = did_you_mean(match[1], CLASSES) or f"The classes are: {' '.join(CLASSES)}."
        raise GrammarError(f'"{match[1]}" is not a UD word class.', remedy=remedy)


def _condition(text: str, section: str) -> UdCondition:
    kind, _, value = text.removeprefix("!").partition("=")
    if kind not in _CONDITIONS[section] or not value:
        known = " ".join(f"{name}=" for name in _CONDITIONS[section])
        cause = f'"{text}" is not a condition for [{section}].'
        raise GrammarError(cause, remedy=f"Use one of: {known}")
    return UdCondition(kind, _wildcards(value), not text.startswith("!"))


def _wildcards(text: str) -> re.Pattern[str]:
    return star_pattern(*text.split(","))

"""Brill rules: corrections of the form "this tag becomes that one in this context".

This is the applying half of Brill's transformation-based tagging. `----- v n PREVTAG det` turns the
`v` of any word into `n` after a `det`, if `n` is among that word's tags. A template such as
`PREVTAG` names the neighbours, by offset, whose tags or words its arguments must equal.
"""

from collections.abc import Container, Mapping, Sequence
from typing import NamedTuple

from clanmor.errors import did_you_mean
from clanmor.tagger.post.tagset import EDGE_WORD, PCT_TAG

ANY_WORD = "-----"


class Probe(NamedTuple):
    """What one argument of a template is compared with: any of these neighbours will do."""

    of_words: bool
    offsets: tuple[int, ...]

    def values(self, words: Sequence[str], tags: Sequence[str], position: int) -> list[str]:
        row, edge = (words, EDGE_WORD) if self.of_words else (tags, PCT_TAG)
        places = [position + offset for offset in self.offsets]
        return [row[place] if 0 <= place < len(row) else edge for place in places]


def _tag(*offsets: int) -> Probe:
    return Probe(False, offsets)


def _word(*offsets: int) -> Probe:
    return Probe(True, offsets)


TEMPLATES: dict[str, tuple[Probe, ...]] = {
    **{
        f"{side}{reach}{kind}": (probe(*(sign * step for step in steps)),)
        for kind, probe in (("TAG", _tag), ("WD", _word))
        for reach, steps in (("", [1]), ("2", [2]), ("1OR2", [1, 2]), ("1OR2OR3", [1, 2, 3]))
        for side, sign in (("PREV", -1), ("NEXT", 1))
    },
    "CURWD": (_word(0),),
    "SURROUNDTAG": (_tag(-1), _tag(1)),
    "PREVBIGRAM": (_tag(-2), _tag(-1)),
    "NEXTBIGRAM": (_tag(1), _tag(2)),
    "WDPREVTAG": (_tag(-1), _word(0)),
    "WDNEXTTAG": (_word(0), _tag(1)),
    "WDAND2TAGBFR": (_tag(-2), _word(0)),
    "WDAND2TAGAFT": (_word(0), _tag(2)),
    "LBIGRAM": (_word(-1), _word(0)),
    "RBIGRAM": (_word(0), _word(1)),
    "WDAND2BFR": (_word(-2), _word(0)),
    "WDAND2AFT": (_word(0), _word(2)),
    "WDANDTAG": (_word(0), _tag(0)),
}


class RuleFormatError(Exception):
    """A rule is not written as WORD OLD NEW TEMPLATE ARGUMENT [ARGUMENT]."""


class BrillRule(NamedTuple):
    word: str
    old: str
    new: str
    template: str
    arguments: tuple[str, ...]

    def __str__(self) -> str:
        return " ".join((self.word, self.old, self.new, self.template, *self.arguments))

    def fits(self, words: Sequence[str], tags: Sequence[str], position: int) -> bool:
        if tags[position] != self.old or self.word not in (ANY_WORD, words[position]):
            return False
        probes = zip(TEMPLATES[self.template], self.arguments, strict=True)
        return all(wanted in probe.values(words, tags, position) for probe, wanted in probes)


def parse_rule(fields: Sequence[str], trailing: int = 0) -> BrillRule:
    """`trailing` fields follow the rule. The counts in messages are those of an action's line."""
    if len(fields) < 5:
        raise RuleFormatError("should have at least 5 elements.")
    word, old, new, template, *rest = fields
    if template.upper() not in TEMPLATES:
        nearest = did_you_mean(template.upper(), TEMPLATES)
        raise RuleFormatError(f"{template} is not a correct rule name. {nearest}".rstrip())
    wanted = len(TEMPLATES[template.upper()])
    if len(rest) != wanted + trailing:
        raise RuleFormatError(f"should have exactly {5 + wanted + trailing} elements.")
    return BrillRule(word, old, new, template.upper(), tuple(rest[:wanted]))


Allowed = Sequence[Container[str] | None]
"""The tags that each word may take. An unknown word, None, may take any."""


class Corrector:
    """Applies a database's rules to the tags of an utterance, in place."""

    def __init__(self, rules: Mapping[int, BrillRule]) -> None:
        self._by_number = [rules[number] for number in sorted(rules)]
        self._index: dict[tuple[str, str], list[tuple[int, BrillRule]]] = {}
        for number, rule in rules.items():
            self._index.setdefault((rule.word, rule.old), []).append((number, rule))

    def sweep(self, words: Sequence[str], tags: list[str], allowed: Allowed) -> None:
        """Word by word, until no rule fires. Numbers only rise at a word, so this ends."""
        last_fired = [0] * len(tags)
        fired = True
        while fired:
            fired = False
            for position, (word, choices) in enumerate(zip(words, allowed, strict=True)):
                for number, rule in self._rules_for(word, tags[position]):
                    if (
                        number > last_fired[position]
                        and (choices is None or rule.new in choices)
                        and rule.fits(words, tags, position)
                    ):
                        tags[position], last_fired[position], fired = rule.new, number, True
                        break

    def rule_by_rule(self, words: Sequence[str], tags: list[str], allowed: Allowed) -> None:
        """Each rule once, in the order of their numbers, over the whole utterance."""
        for rule in self._by_number:
            if rule.old in tags:
                apply_rule(rule, words, tags, allowed)

    def _rules_for(self, word: str, tag: str) -> list[tuple[int, BrillRule]]:
        return self._index.get((word, tag), []) + self._index.get((ANY_WORD, tag), [])


def apply_rule(rule: BrillRule, words: Sequence[str], tags: list[str], allowed: Allowed) -> None:
    for position, choices in enumerate(allowed):
        if (choices is None or rule.new in choices) and rule.fits(words, tags, position):
            tags[position] = rule.new

"""Words whose clitics CLAN's POST garbles: those in which every stem and affix is a feature.

`hafta` is `mod|have~inf|to`, and so is garbled by a database with the features `have` and `to`.
Such words are found by analysing the few morphemes that consist of features, alone and in pairs.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from clanmor.errors import GrammarError
from clanmor.mor.analyzer import Analyzer
from clanmor.tagger.post.tagset import TagFeatures, parse_reading

_CLITIC_JOINERS = ("~", "$")


def names_in_group(reading: str) -> list[str]:
    """The stems and affixes of a clitic group; none for a reading without clitics."""
    parts = [parse_reading(part) for part in re.split("[~$]", reading.partition("=")[0])]
    return [name for part in parts for name in (part.stem or "", *part.affixes)] * (len(parts) > 1)


def garbled_words(analyzer: Analyzer, features: Iterable[str]) -> dict[str, str]:
    """Each such word of one or two morphemes, with its reading."""
    known = TagFeatures(features)
    found: dict[str, str] = {}
    for word in _candidates(analyzer, known):
        with suppress(GrammarError):
            for reading in analyzer.readings(word, proper_nouns=False):
                if (names := names_in_group(reading)) and all(map(known.has, names)):
                    found.setdefault(word, reading)
    return found


def _candidates(analyzer: Analyzer, features: TagFeatures) -> Iterator[str]:
    """The morphemes that are made of features alone, by themselves and before a clitic."""
    automaton = analyzer.automaton
    joining = automaton.bits_of(
        tuple(rule for rule in analyzer.crules.rules if rule.ctype in _CLITIC_JOINERS)
    )
    hosts: dict[str, None] = {}
    clitics: dict[str, None] = {}
    for surface, allomorphs in analyzer.trie:
        for allomorph in allomorphs:
            names = re.split("[-&~$]", re.sub(r"[^~$|]*\|", "", allomorph.stem))
            if all(map(features.has, names)):
                hosts[surface] = None
                if automaton.taking[allomorph.category] & joining:
                    clitics[surface] = None
    yield from hosts
    yield from (host + clitic for host in hosts for clitic in clitics)

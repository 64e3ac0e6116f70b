"""Verbs: which vowel changes under stress, and the stems of the irregular ones."""

import re
from collections.abc import Collection, Iterator
from functools import cache
from typing import NamedTuple

from lex.spanish.entry import LexiconLine, table_rows
from lex.spanish.rla import Headword, Rla

PREFIXES = ("des", "re")
_CHANGES = (
    *(("e", "ie", "ie"), ("i", "ie", "ie"), ("o", "ue", "ue"), ("o", "üe", "ue")),
    *(("e", "i", "i"), ("i", "í", "í"), ("u", "ú", "ú")),
)
PLAIN = str.maketrans("áéíóú", "aeiou")
# The forms that each kind of stem is for.
_SERVES = {
    "go": "1S&PRES|SUB&PRES|(3S|1P|3P)&IMP",
    "past": "(?<!&PRES)&PRET|SUB&PAS",
    "future": "FUT|COND",
}


class _Pattern(NamedTuple):
    infinitive: str
    change: str
    stems: list[list[str]]
    beginnings: list[str]


def is_infinitive(spelling: str) -> bool:
    return len(spelling) > 3 and spelling.endswith(("ar", "er", "ir", "ír"))


def vowel_change(verb: Headword, rla: Rla) -> str:
    """Read from the forms that the verb's flags spell: `piensa` shows that `pensar` has ie."""
    forms = rla.suffixed(verb.spelling, "".join(flag for flag in "IX" if flag in verb.flags))
    root, ending = verb.spelling[:-2], "a" if verb.spelling.endswith("ar") else "e"
    for vowel, stressed, change in _CHANGES if forms else ():
        before, found, after = root.rpartition(vowel)
        if found and before + stressed + after + ending in forms:
            return change
    return ""


def verb_lines(changes: dict[str, str], known: Collection[str]) -> Iterator[LexiconLine]:
    """An entry for each infinitive, and for each of its irregular stems."""
    for infinitive in {*changes, *(p.infinitive for p in _patterns() if "*" not in p.beginnings)}:
        families = _families(infinitive)
        change = families[0][1].change if families else changes[infinitive]
        pairs = [("change", change)] if change else []
        pairs += (("block", prefix) for prefix in PREFIXES if prefix + infinitive in known)
        yield LexiconLine(infinitive, "v", tuple(pairs))
        for beginning, pattern in families:
            for kind, *stem in pattern.stems:
                yield from _stem_lines(infinitive[:-1], beginning, kind, *stem)


def is_regularised(word: str, lemma: str, inflection: str, change: str) -> bool:
    """Whether this is a regular form where the standard language has another: `sabo`, `pedo`."""
    if change and inflection == "-1S&PRES" and word == lemma[:-1] + "o":
        return True
    plain = word.translate(PLAIN)
    for kind, forms in _SERVES.items():
        stems = tuple(
            beginning + stem[1]
            for beginning, pattern in _families(lemma + "r")
            for stem in pattern.stems
            if stem[0] == kind
        )
        if stems and re.search(forms, inflection):
            return plain.startswith(lemma[:-1].translate(PLAIN)) and not plain.startswith(stems)
    return False


def _stem_lines(
    lemma: str, beginning: str, kind: str, stem: str, detail: str = "ir"
) -> Iterator[LexiconLine]:
    if kind == "participle":
        yield LexiconLine(beginning + stem, "part", (("stem", kind),), f"{lemma}-PPART")
    elif kind == "command":
        # pon, ponlo, póntelo; but propón, proponlo. `detail` is the form with an accent.
        plain = (("clitics", "1"), ("refuses", "os"), *[("bound", "+")] * bool(beginning))
        accented = (("clitics", "OR 1 2"), *[("bound", "+")] * (not beginning))
        yield LexiconLine(beginning + stem, "imp", plain, f"{lemma}-2S&IMP")
        yield LexiconLine(beginning + detail, "imp", accented, f"{lemma}-2S&IMP")
    else:
        yield LexiconLine(beginning + stem, "v", (("stem", kind), ("conj", detail)), lemma)


@cache
def _families(infinitive: str) -> list[tuple[str, _Pattern]]:
    """The patterns that a verb follows, each with what the verb has before it: man-tener."""
    return [
        (beginning, pattern)
        for pattern in _patterns()
        if infinitive.endswith(pattern.infinitive)
        if (beginning := infinitive.removesuffix(pattern.infinitive)) in ("", *pattern.beginnings)
        or "*" in pattern.beginnings
    ]


@cache
def _patterns() -> list[_Pattern]:
    patterns = []
    for infinitive, change, *rest in table_rows("irregular-verbs.txt"):
        end = rest.index("+") if "+" in rest else len(rest)
        stems = [stem.split(":") for stem in rest[:end]]
        patterns.append(_Pattern(infinitive, change.strip("="), stems, rest[end + 1 :]))
    return patterns

"""Every open-class entry that RLA-ES suggests, before use decides which stay."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from lex.spanish.cues import Cues
from lex.spanish.entry import LexiconLine
from lex.spanish.rla import Headword, Rla
from lex.spanish.verbs import PLAIN, is_infinitive, verb_lines, vowel_change

# A word of ours in one of these classes may still be a noun or an adjective: vino, sed.
_SHARED = ("v", "imp", "part")
_GENDERS = ("m", "f", "both")
_ENOUGH_CUES = 3
_MINORITY = 0.2
_TWO_GENDERS = re.compile(r".*(o|or|[oe]l|uz|[áéíóú][ns])")


def candidates(rla: Rla, own: Collection[tuple[str, str]], cues: Cues) -> list[LexiconLine]:
    """`own` has the surface and class of our own words, which take the place of RLA's."""
    words = _by_kind(rla.words())
    ours = {surface for surface, scat in own if scat == "v"}
    changes = {
        spelling: max(vowel_change(verb, rla) for verb in found)
        for spelling, found in words["v"].items()
        if is_infinitive(spelling)
    }
    verbs = [e for e in verb_lines(changes, {*changes, *ours}) if e.stem or e.surface not in ours]
    taken = {surface for surface, scat in own if scat not in _SHARED}
    nominals = _sorted_by_use(list(_nouns(words, cues)), list(_adjectives(words["adj"])), cues)
    # RLA lists some plurals for senses of their own: gatos, pelos.
    nouns = {line.surface for line in nominals if line.scat == "n"}
    nouns |= {surface for surface, scat in own if scat == "n"}
    taken |= {plural for noun in nouns if len(noun) > 2 for plural in _numbers(noun) - {noun}}
    return sorted({*verbs, *(line for line in nominals if line.surface not in taken)})


def adverbs(rla: Rla, adjectives: Collection[str]) -> list[LexiconLine]:
    """Those in -mente that no adjective gives. RLA's others are rare senses of other words."""
    derivable = {*adjectives, *map(feminine, adjectives)}
    spellings = {word.spelling for word in rla.words() if word.kind == "adv"}
    return [
        LexiconLine(spelling, "adv")
        for spelling in sorted(spellings)
        if spelling.endswith("mente") and spelling.removesuffix("mente") not in derivable
    ]


def feminine(masculine: str) -> str:
    if masculine.endswith("o"):
        return masculine[:-1] + "a"
    return masculine[:-2] + masculine[-2:].translate(PLAIN) + "a"


ByKind = dict[str, dict[str, list[Headword]]]


def _by_kind(words: Iterable[Headword]) -> ByKind:
    """A regional sense counts only for a spelling that has no general one in its class."""
    found = list(words)
    general = {
        (w.spelling, w.kind in ("v", "adj", "adv") and w.kind) for w in found if not w.regional
    }
    kinds: ByKind = defaultdict(dict)
    for word in found:
        sense = (word.spelling, word.kind in ("v", "adj", "adv") and word.kind)
        if not (word.regional and sense in general):
            kinds[word.kind].setdefault(word.spelling, []).append(word)
    return kinds


def _has_two_genders(found: list[Headword]) -> bool:
    return any("G" in word.flags and _TWO_GENDERS.fullmatch(word.spelling) for word in found)


def _nouns(words: ByKind, cues: Cues) -> Iterator[LexiconLine]:
    """A feminine that is a word in its own right (cartera) is not an inflection (of cartero)."""
    genders: dict[str, set[str]] = defaultdict(set)
    for kind in ("m", "f"):
        for spelling in words[kind]:
            genders[spelling].add(kind)
    for spelling, found in (*words["either"].items(), *words["both"].items()):
        if _has_two_genders(found):
            other = feminine(spelling)
            if _uses(other, cues) > 1 and not _uses(spelling, cues):  # lavadora, but no lavador
                genders[other].add("f")
            genders[spelling].add("m" if "f" in genders.get(other, ()) else "both")
        elif not genders[spelling] or spelling.endswith(("ista", "nte")):
            genders[spelling] |= {"m", "f"}
    for spelling, listed in genders.items():
        for gender in {"both"} if "both" in listed else _genders_in_use(spelling, listed, cues):
            yield LexiconLine(spelling, "n", (("gen", gender),))


def _uses(noun: str, cues: Cues) -> int:
    return sum(cues.noun[word] for word in _numbers(noun))


def _genders_in_use(spelling: str, listed: set[str], cues: Cues) -> set[str]:
    """Of two genders, those that determiners bear out: la pelota, though el pelota exists."""
    seen = {g: sum(cues.gender[word, g] for word in _numbers(spelling)) for g in ("m", "f")}
    total = sum(seen.values())
    if total < _ENOUGH_CUES or (len(listed) == 1 and max(seen[g] for g in listed)):
        return listed
    return {gender for gender, count in seen.items() if count >= _MINORITY * total}


def _sorted_by_use(
    nouns: list[LexiconLine], adjectives: list[LexiconLine], cues: Cues
) -> set[LexiconLine]:
    """RLA has `perro` in both classes, and `dinosaurio` only as an adjective."""
    lines = {*nouns, *adjectives}
    named = defaultdict(list)
    for noun in nouns:
        named[noun.surface].append(noun)
    for adjective in adjectives:
        forms = {adjective.surface: "m"}
        if adjective.value("gen"):
            forms[feminine(adjective.surface)] = "f"
        uses = {form: _uses(form, cues) for form in forms}
        as_adjective = sum(cues.adjective[word] for form in forms for word in _numbers(form))
        if as_adjective + sum(uses.values()) < _ENOUGH_CUES:
            continue
        is_inflected = any(noun.value("gen") == "both" for noun in named[adjective.surface])
        for form, gender in forms.items():
            own = sum(cues.adjective[word] for word in _numbers(form))
            if uses[form] < min(own, 3 * _ENOUGH_CUES) and (
                gender == "m" or own > 3 * _ENOUGH_CUES
            ):
                lines.difference_update(named[form])
            elif uses[form] > max(2 * own, 1) and not named[form] and not is_inflected:
                genders = _genders_in_use(form, {gender}, cues)
                lines.update(LexiconLine(form, "n", (("gen", g),)) for g in genders)
        has_noun = any(
            LexiconLine(adjective.surface, "n", (("gen", g),)) in lines for g in _GENDERS
        )
        if has_noun and as_adjective < min(_MINORITY * sum(uses.values()), 2 * _ENOUGH_CUES):
            lines.discard(adjective)
            if len(forms) > 1 and not is_inflected:  # jugadora must stay a word
                lines.add(LexiconLine(feminine(adjective.surface), "n", (("gen", "f"),)))
        elif not has_noun and uses[adjective.surface] == 0 == cues.adjective[adjective.surface]:
            has_feminine = any(LexiconLine(f, "n", (("gen", "f"),)) in lines for f in forms)
            if has_feminine and as_adjective < _MINORITY * sum(uses.values()):  # gafo, for gafas
                lines.discard(adjective)
    return lines


def _numbers(singular: str) -> set[str]:
    stem = singular[:-2] + singular[-2:].translate(PLAIN).replace("z", "c")
    plurals = [singular + "s"] if singular[-1] in "aeiouáéó" else [stem + "es", singular + "es"]
    return {singular, *plurals}


def _adjectives(adjectives: dict[str, list[Headword]]) -> Iterator[LexiconLine]:
    for spelling, found in adjectives.items():
        if _has_two_genders(found) or spelling.endswith("o"):
            yield LexiconLine(spelling, "adj", (("gen", "both"),))
        elif not (spelling.endswith("a") and spelling[:-1] + "o" in adjectives):
            yield LexiconLine(spelling, "adj")

"""Keeps the productive affixes of cr.cut from spelling other words, or common misspellings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from lex.english.entry import Entry, Word
from lex.english.sources import Sources
from lex.english.spelling import attach
from lex.english.vocabulary import GENERAL


class Rule(NamedTuple):
    """A derivational suffix of cr.cut."""

    block: str
    ending: str
    label: str
    result: str
    deriv: str
    confused_with: tuple[str, ...] = ()
    """If one of these endings makes a word, this one makes its misspelling: actor, acter."""


_SUFFIXES = {
    "n": (
        Rule("ie", "ie", "DIM", "n", "", ("y", "ey")),
        Rule("y", "y", "Y", "adj", "dn", ("ey", "ly", "ry")),
        Rule("quality", "ish", "ISH", "adj", "dn"),
        Rule("quality", "ful", "FULL", "adj", "dn"),
        Rule("quality", "less", "LESS", "adj", "dn"),
        Rule("quality", "like", "LIKE", "adj", "dn"),
    ),
    "v": (
        Rule("er", "er", "AGT", "n", "dv", ("or", "ar")),
        Rule("able", "able", "ABLE", "adj", "dv", ("ible", "eable")),
        Rule("y", "y", "Y", "adj", "dv", ("ey", "ly", "ry")),
    ),
    "adj": (
        Rule("ly", "ly", "LY", "adv", "dadj", ("ally",)),
        Rule("ness", "ness", "NESS", "n", "dadj"),
        Rule("ish", "ish", "ISH", "adj", ""),
        Rule("ie", "ie", "DIM", "n", "dadj", ("y", "ey")),
    ),
}
_NOMINAL = ("anti", "mega", "micro", "mini", "multi", "non", "semi", "sub", "super", "ultra")
_VERBAL = ("un", "re", "mis", "out", "under", "over", "pre")
_PREFIXES = {
    "v": _VERBAL,
    "part": _VERBAL,
    "adj": ("un", "over", "pre", *_NOMINAL),
    "n": ("grand", "step", *_NOMINAL),
}
_INFLECTIONS = {"n": ("s",), "v": ("s", "ed", "ing"), "adj": ("er", "est")}
# Entries with these suffixes take no part in other words, so a rule can replace them.
_LEFT_TO_RULES = ("LY", "NESS")


class Blocker:
    def __init__(self, entries: list[Entry], sources: Sources) -> None:
        self._sources = sources
        self._entries = entries
        self._analyses = {_unmarked(entry) for entry in entries}
        self._listed: dict[str, list[Entry]] = defaultdict(list)
        self._inflected: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            self._listed[entry.spelling].append(entry)
            for form in self._proper_forms(entry):
                self._inflected[form].append(entry)
        self._fixed = {*sources.lists.reserved, *sources.lists.sounds}
        self._analysed = {*self._listed, *self._inflected, *self._fixed}
        self._known = self._analysed | sources.levels.up_to(GENERAL)
        self._known |= {word.spelling for word in sources.lists.exclusions if word.scat == "*"}

    def entries(self) -> list[Entry]:
        """Each entry with its blocks, less those that a rule makes just as well."""
        marked, made = [], set()
        for entry in self._entries:
            blocks = sorted(set(self._blocks(entry)))
            value = ("OR " if len(blocks) > 1 else "") + " ".join(blocks)
            marked.append(entry.marked("block", value))
            for rule in () if entry.inflected else _SUFFIXES.get(entry.scat, ()):
                if rule.label in _LEFT_TO_RULES and rule.block not in blocks:
                    made |= {_derived(entry, rule, form) for form in attach(entry, rule.ending)}
        return [entry for entry in marked if _unmarked(entry) not in made]

    def _proper_forms(self, entry: Entry) -> Iterator[str]:
        """Regular inflections as adults use them."""
        for ending in () if entry.inflected else _INFLECTIONS.get(entry.scat, ()):
            doubtful = entry.scat == "adj" or (ending == "ed" and self._is_irregular(entry))
            forms = attach(entry, ending)
            if not doubtful or all(form in self._sources.levels for form in forms):
                yield from forms

    def _is_irregular(self, entry: Entry) -> bool:
        return entry.spelling in self._sources.lists.verbs

    def _blocks(self, entry: Entry) -> Iterator[str]:
        for name in ("s", "ed", "ing", "degree", "er", "y", "ly", "un", "re", "compound"):
            if Word(entry.spelling, f"-{name}") in self._sources.lists.exclusions:
                yield name
        yield from self._prefix_blocks(entry)
        if entry.inflected:
            for ending in {"v": ("ed", "en"), "n": ("s",)}.get(entry.scat, ()):
                if not self._takes_second(entry, ending):
                    yield ending
            return
        yield from self._inflection_blocks(entry)
        if entry.mark("bound") and not self._has_zero_form(entry):
            yield from ("s", "er", "able", "y", "un", "re", "prefix")
        for rule in _SUFFIXES.get(entry.scat, ()):
            if self._misleads(entry, rule):
                yield rule.block
        if self._yields_in_compounds(entry):
            yield "compound"

    def _takes_second(self, entry: Entry, ending: str) -> bool:
        """Whether an irregular form may be inflected again, as in `feets` and `broked`."""
        plain_ed = ending == "ed" and entry.stem.endswith("ZERO")
        doubled = entry.spelling + entry.spelling[-1] + ending
        return not plain_ed and not self._any_known([*attach(entry, ending), doubled])

    def _has_zero_form(self, entry: Entry) -> bool:
        return any(e.stem == f"{entry.stem}&ZERO" for e in self._listed[entry.spelling])

    def _any_known(self, forms: Iterable[str]) -> bool:
        return not self._known.isdisjoint(forms)

    def _inflection_blocks(self, entry: Entry) -> Iterator[str]:
        if entry.scat == "adj":
            if not self._analysed.isdisjoint(attach(entry, "s")):
                yield "s"
            if not self._is_gradable(entry):
                yield "degree"
        elif entry.scat in ("n", "v"):
            for ending in ("s", "ed", "ing"):
                if any(self._is_taken(entry, ending, form) for form in attach(entry, ending)):
                    yield ending

    def _is_gradable(self, entry: Entry) -> bool:
        """Any adjective is, unless just one of its forms is a word: former, but no `formest`."""
        if any(self._sources.attests(entry.word, ending) for ending in ("er", "est")):
            return True
        forms = attach(entry, "er") + attach(entry, "est")
        return self._analysed.isdisjoint(forms) or all(
            form in self._sources.levels for form in forms
        )

    def _is_taken(self, entry: Entry, ending: str, form: str) -> bool:
        """Whether this inflected form is, in fact, always some other word."""
        listed = self._listed.get(form, [])
        rivals = [e for e in self._inflected.get(form, []) if e.spelling != entry.spelling]
        if ending == "ed" and entry.scat == "v":
            # Children regularise every irregular verb, whatever else that spells: singed, putted.
            if self._is_irregular(entry):
                return False
            rivals = [e for e in rivals if not self._is_irregular(e)]
        stems = self._sources.lists.reserved.get(form, set())
        foreign = form in self._fixed and not any(s.startswith(f"{entry.stem}-") for s in stems)
        if entry.scat == "n" and ending != "s":
            verbs = self._homographs(entry, "v")
            return bool(foreign or listed or rivals) or any(e.stem != entry.stem for e in verbs)
        if any(e.scat == "n:pt" for e in listed):
            return (entry.word, ending) not in self._sources.attested.gold.endings
        if self._sources.attests(entry.word, ending):
            return any(e.inflected and e.scat == entry.scat for e in listed) and ending == "s"
        if ending == "s":
            taken = any(not e.inflected or e.scat == entry.scat for e in listed)
        else:
            taken = any(e.scat in ("v", "part") for e in listed)
        rank = self._rank(entry)
        return (
            foreign or taken or any(e.scat == entry.scat and self._rank(e) < rank for e in rivals)
        )

    def _rank(self, entry: Entry) -> tuple[int, int, str]:
        """The commonest word sorts first."""
        uses = self._sources.uses(entry.word)
        return -uses, self._sources.levels[entry.spelling], entry.spelling

    def _misleads(self, entry: Entry, rule: Rule) -> bool:
        if entry.scat == "n" and entry.deriv:
            return False
        forms = attach(entry, rule.ending)
        if any(_derived(entry, rule, form) in self._analyses for form in forms):
            # The rule would only repeat the entry, but out of order among its homographs.
            return any(len(self._listed[form]) > 1 for form in forms)
        if entry.scat != "n" and rule.block in ("y", "ie") and self._homographs(entry, "n"):
            return True
        stems = [form.removesuffix(rule.ending) for form in forms]
        # These catch `sory`, `angery` and `truely`.
        stems += [stem + stem[-1] for stem in stems if rule.ending == "y"]
        stems += [stem[:-2] + "r" for stem in stems if rule.ending == "y" and stem.endswith("er")]
        stems += [stem[:-1] for stem in stems if rule.ending == "ly" and stem.endswith("e")]
        stems += [stem[:-2] for stem in stems if rule.ending == "ly" and stem.endswith("le")]
        endings = (rule.ending, *rule.confused_with)
        if rule.result == "n":
            endings += (rule.ending + "s",)
        return self._any_known(stem + ending for stem in stems for ending in endings)

    def _prefix_blocks(self, entry: Entry) -> Iterator[str]:
        forms = [entry.spelling, *self._proper_forms(entry)]
        forms += attach(entry, "er") if entry.scat == "v" else []
        for prefix in _PREFIXES.get(entry.scat, ()):
            if self._any_known(prefix + form for form in forms):
                made = replace(entry, surface=prefix + entry.surface, stem=f"{prefix}#{entry.stem}")
                if _unmarked(made) not in self._analyses:
                    yield prefix if prefix in ("un", "re") else "prefix"

    def _homographs(self, entry: Entry, scat: str) -> list[Entry]:
        return [e for e in self._listed[entry.spelling] if e.scat == scat and not e.inflected]

    def _yields_in_compounds(self, entry: Entry) -> bool:
        """Of a spelling's classes one begins new compounds, so that each has one reading."""
        if entry.spelling in self._sources.lists.sounds:
            return True
        if entry.scat == "v":
            return entry.spelling in self._fixed or bool(
                self._homographs(entry, "n") or self._homographs(entry, "adj")
            )
        other = {"n": "adj", "adj": "n"}.get(entry.scat, "")
        own = self._rank(entry), entry.scat
        return any((self._rank(e), e.scat) < own for e in self._homographs(entry, other))


def _unmarked(entry: Entry) -> Entry:
    return Entry(entry.spelling, entry.scat, entry.stem, entry.deriv, entry.comp)


def _derived(entry: Entry, rule: Rule, form: str) -> Entry:
    deriv = rule.deriv or entry.deriv
    return Entry(form, rule.result, f"{entry.stem}-{rule.label}", deriv, entry.comp)

"""Adds irregular forms, also to the prefixed words and compounds that end in an irregular one."""

import re
from collections.abc import Container, Iterator
from dataclasses import replace

from lex.english.entry import Entry
from lex.english.lists import Lists
from lex.english.spelling import attach

# These end many words that are not taken apart: `fisherman`, `werewolf`.
_PLURAL_ENDINGS = ("man", "person", "child", "foot", "tooth", "wife", "life", "knife", "wolf")


def with_irregular_forms(entry: Entry, lists: Lists, words: Container[str]) -> Iterator[Entry]:
    if entry.scat == "v":
        yield from _verb_forms(entry, lists, words)
        return
    yield entry
    if entry.scat == "n":
        yield from _plurals(entry, lists, words)


def last_part(entry: Entry) -> str:
    """The last part of a compound, or a word without its prefix."""
    return re.split("[#+_]", entry.stem if "#" in entry.stem else entry.surface)[-1]


def _verb_forms(entry: Entry, lists: Lists, words: Container[str]) -> Iterator[Entry]:
    base = entry.spelling if entry.spelling in lists.verbs else last_part(entry)
    if base not in lists.verbs:
        base = next((b for b in lists.verbs if _inflects_like(entry, b, lists, words)), "")
    pasts, participles = lists.verbs.get(base, ([], []))
    # The bare form of `put` is always put&ZERO, so its plain entry only carries endings.
    yield entry.marked("bound", "+") if base in pasts[:1] else entry
    for form in pasts:
        label = "ZERO" if form == base else "PAST"
        if form != base or base == pasts[0]:
            yield _form(entry, base, form, "v", f"&{label}")
    for form in participles:
        yield _form(entry, base, form, "part", "&PASTP")
        # A child's `brokened`. The c-rules add an ending only to a past: `broked`.
        if entry.spelling == base and form.endswith(("n", "ne")) and form not in (base, *pasts):
            for twice in attach(Entry.plain(form, "v"), "ed"):
                if twice not in words:
                    yield _form(entry, base, twice, "part", "&PASTP-PASTP")


def _inflects_like(entry: Entry, base: str, lists: Lists, words: Container[str]) -> bool:
    """Whether a word list shows that `retell` goes like `tell`, with `retold` and no `retelled`."""
    front = entry.spelling.removesuffix(base)
    if front == entry.spelling or len(front) < 2:
        return False
    pasts, participles = lists.verbs[base]
    regular = (entry.spelling + ending for ending in ("d", "ed", entry.spelling[-1] + "ed"))
    return all(front + form in words for form in pasts[:1] + participles[:1]) and not any(
        form in words for form in regular
    )


def _plurals(entry: Entry, lists: Lists, words: Container[str]) -> Iterator[Entry]:
    base = entry.spelling if entry.spelling in lists.plurals else last_part(entry)
    if base not in lists.plurals:
        for ending in _PLURAL_ENDINGS:
            front = entry.spelling.removesuffix(ending)
            if front != entry.spelling and front + lists.plurals[ending] in words:
                base = ending
    if plural := lists.plurals.get(base):
        yield _form(entry, base, plural, "n", "-PL" if plural.endswith("ves") else "&PL")
    elif base.endswith("sis") and base[:-2] + "es" in words:
        yield _form(entry, "is", "es", "n", "&PL")
    elif entry.spelling.endswith("o") and {"s", "es"} == _plural_endings(entry.spelling, words):
        yield _form(entry, "o", "oes", "n", "-PL")


def _plural_endings(spelling: str, words: Container[str]) -> set[str]:
    if spelling + "e" in words:
        return set()
    return {ending for ending in ("s", "es") if spelling + ending in words}


def _form(entry: Entry, base: str, form: str, scat: str, label: str) -> Entry:
    surface = entry.surface.removesuffix(base) + form
    return replace(entry, surface=surface, scat=scat, stem=entry.stem + label)

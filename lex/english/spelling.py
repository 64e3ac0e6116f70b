"""How endings are spelt. This mirrors the rule `stem-shapes` of grammars/eng/ar.cut."""

import re
from collections.abc import Container

from lex.english.entry import Entry

_SHORT = re.compile(r"([^aeiou]{1,3}|s?qu)[aeiou][bdgklmnprtv]")
_HISSING = re.compile(r"(s|x|z|ch|sh)$")
_CONSONANT_Y = re.compile(r"[^aeiou]y$")
_MAY_DOUBLE = re.compile(r"(^|[^aeiou]|qu)[aeiou][bdfgklmnprstvz]$|[iu][ae]l$")


def attach(entry: Entry, ending: str) -> list[str]:
    """The spellings of an entry with an ending. There are two if doubling is optional."""
    stem, double = entry.spelling, entry.mark("double")
    if ending == "s":
        ending = _plural_ending(entry)
    if ending[0] not in "aeiy":
        return [stem[:-1] + "i" + ending if _CONSONANT_Y.search(stem) else stem + ending]
    if double == "both":
        return [stem + ending, stem + stem[-1] + ending]
    if double or _SHORT.fullmatch(stem):
        return [stem + stem[-1] + ending]
    return [_before_vowel(stem, entry.scat, before_i=ending[0] in "iy") + ending]


def _plural_ending(entry: Entry) -> str:
    takes_es = _HISSING.search(entry.spelling) or _CONSONANT_Y.search(entry.spelling)
    return entry.mark("plural") or ("es" if takes_es else "s")


def _before_vowel(stem: str, scat: str, *, before_i: bool) -> str:
    if before_i and scat == "v" and stem.endswith("ie"):
        return stem[:-2] + "y"
    if stem.endswith("e"):
        return stem if before_i and stem.endswith(("ee", "oe", "ye")) else stem[:-1]
    if not before_i and _CONSONANT_Y.search(stem):
        return stem[:-1] + "i"
    return stem + "k" if scat == "v" and stem.endswith("ic") else stem


def bases(word: str, ending: str) -> list[str]:
    """The spellings from which an ending could make this word, likeliest first."""
    if ending == "s" and word.endswith("es"):
        return [word[:-1], *(b for b in bases(word, "es") if not b.endswith("e"))]
    rest = word.removesuffix(ending)
    if rest == word or len(rest) < 2:
        return []
    with_y = [rest[:-1] + "y"] if rest.endswith("i") else []
    if ending[0] not in "aeiy":
        return [rest, *with_y]
    found = [rest + "e"] if _SHORT.fullmatch(rest) else [rest, rest + "e"]
    if rest[-1] == rest[-2] or rest.endswith("ick"):
        found.append(rest[:-1])
    if ending == "ing" and rest.endswith("y"):
        found.append(rest[:-1] + "ie")
    return found + with_y


def with_spelling_marks(entry: Entry, words: Container[str], last_part: str) -> Entry:
    """Mark the entry where the spellings in a word list depart from the general rules."""
    if entry.scat not in ("n", "v", "adj"):
        return entry
    if double := _doubling(entry.spelling, words, last_part):
        return entry.marked("double", double)
    if entry.inflected or entry.scat == "adj":
        return entry
    if entry.scat == "v" and last_part in ("do", "go"):
        return entry.marked("plural", "es")
    stem = entry.spelling if entry.spelling + "s" in words else last_part
    if re.search("[^aeiou]o$", stem) and stem + "es" in words and stem + "e" not in words:
        return entry if stem + "s" in words else entry.marked("plural", "es")
    if stem.endswith("ch") and stem + "s" in words and stem + "es" not in words:
        return entry.marked("plural", "s")
    return entry


def _doubling(stem: str, words: Container[str], last_part: str) -> str:
    if _SHORT.fullmatch(stem) or not _MAY_DOUBLE.search(stem):
        return ""
    if _SHORT.fullmatch(last_part):
        return "+"
    doubled = any(stem + stem[-1] + ending in words for ending in ("ed", "ing", "est"))
    if not doubled or stem + stem[-1] in words:
        return ""
    single = any(stem + ending in words for ending in ("ed", "ing", "es", "est"))
    return "both" if single and stem + "e" not in words else "+"

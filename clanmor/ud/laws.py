"""What Universal Dependencies asks of a tree in any language: its validator's level 3.

The guidelines are at https://universaldependencies.org/u/overview/syntax.html. Labels are spelt as
on %gra, and a law of a relation holds for its subtypes too: that of NSUBJ for NSUBJ-PASS.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from clanmor.chat.alignment import is_word
from clanmor.chat.item import chunks
from clanmor.chat.notation import parse_chunk
from clanmor.ud.columns import keyed_features, ud_upos


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


RELATIONS = _names(
    "ACL ADVCL ADVMOD AMOD APPOS AUX CASE CC CCOMP CLF COMPOUND CONJ COP CSUBJ DEP DET DISCOURSE "
    "DISLOCATED EXPL FIXED FLAT GOESWITH IOBJ LIST MARK NMOD NSUBJ NUMMOD OBJ OBL ORPHAN "
    "PARATAXIS PUNCT REPARANDUM ROOT VOCATIVE XCOMP"
)
SUBJECTS = ("NSUBJ", "CSUBJ")
HEAD_FIRST = _names("CONJ FIXED FLAT APPOS")
NOMINALS = _names("NOUN PROPN PRON")
NOMINAL_RELATIONS = _names("NSUBJ OBJ IOBJ OBL VOCATIVE DISLOCATED EXPL NMOD")
FEATURES = _names("Polarity=Neg Poss=Yes")
"""The only ones that a law asks about."""
EXTERNAL_CLASSES = {
    **{"ADVMOD": "ADV", "AUX": "AUX", "CASE": "ADP", "CC": "CCONJ", "COP": "AUX"},
    **{"DET": "DET", "EXPL": "PRON", "MARK": "SCONJ", "NUMMOD": "NUM"},
}
"""The class that a fixed expression has as a whole: `kind of` as ADVMOD is an adverb."""

_CLASSES_ALLOWED = {
    "ADVMOD": _names("ADV ADJ CCONJ DET PART SYM"),
    "AUX": _names("AUX"),
    "CASE": _names("ADP ADV CCONJ INTJ NOUN PART SCONJ SYM VERB X"),
    "CC": _names("ADP ADV CCONJ PART SCONJ SYM X"),
    "COP": _names("AUX PRON DET SYM"),
    "DET": _names("DET PRON"),
    "EXPL": _names("PRON DET PART"),
    "MARK": _names("ADP ADV CCONJ PART SCONJ SYM VERB X"),
    "NUMMOD": _names("NUM NOUN SYM"),
    "PUNCT": _names("PUNCT"),
    # The later piece of a misspelt word may have no lemma, and an item always has one.
    "GOESWITH": _names(""),
}
_UNDER_ANY_WORD = _names("REPARANDUM CONJ PUNCT")
_UNDER_AUXILIARY = _UNDER_ANY_WORD | _names("FIXED CC")
_UNDER_MARKER = _UNDER_AUXILIARY | _names("ADVMOD OBL")
_DEPENDENTS_ALLOWED = {
    "AUX": _UNDER_AUXILIARY,
    "CASE": _UNDER_MARKER,
    "CC": _UNDER_ANY_WORD | _names("FIXED"),
    "CLF": _UNDER_MARKER,
    "COP": _UNDER_AUXILIARY,
    "DET": _UNDER_MARKER | _names("DET CASE CLF FLAT COMPOUND DISCOURSE PARATAXIS"),
    "FIXED": _UNDER_ANY_WORD,
    "MARK": _UNDER_MARKER,
    "PUNCT": _names("PUNCT"),
}
_LABEL = re.compile(r"([A-Z]+)(?:[-:][A-Z]+)?")
_DRAFT_FORMS = re.compile(r"(?:&[a-z]+)+$")


class UdWord(NamedTuple):
    """As much of a word, clitic or mark as the laws ask about."""

    upos: str
    lemma: str = ""
    features: frozenset[str] = frozenset()
    """Such as `Polarity=Neg`."""


MARK = UdWord("PUNCT")


@lru_cache(maxsize=50_000)
def ud_words(item: str) -> tuple[UdWord, ...]:
    """One for each node of a UD item or draft."""
    return tuple(map(_ud_word, chunks(item)))


def _ud_word(text: str) -> UdWord:
    if not is_word(text):
        return MARK
    chunk = parse_chunk(_DRAFT_FORMS.sub("", text), is_ud=True)
    category = chunk.category or ""
    keyed, _ = keyed_features(category, chunk.suffixes)
    return UdWord(ud_upos(category), chunk.stem, frozenset(map("=".join, keyed.items())))


@lru_cache(maxsize=1000)
def relation_of(label: str) -> str:
    """The label without its subtype; empty if UD has no such label."""
    match = _LABEL.fullmatch(label.upper())
    return match[1] if match and match[1] in RELATIONS else ""


def is_outer_subject(label: str) -> bool:
    """In `the trouble is he left`, the verb has this subject besides its own."""
    return label.upper()[len("NSUBJ-") :] == "OUTER"


def may_bear(upos: str, relation: str) -> bool:
    """Whether a word of this class may have this relation to its head."""
    if upos == "PUNCT":
        return relation in ("PUNCT", "ROOT")
    if relation in _CLASSES_ALLOWED:
        return upos in _CLASSES_ALLOWED[relation]
    return bool(relation) and (upos, relation) != ("PROPN", "FIXED")


def may_govern(head: UdWord, head_relation: str, word: UdWord, relation: str) -> bool:
    """Function words have hardly any dependents: those belong to the content word."""
    allowed = _DEPENDENTS_ALLOWED.get(head_relation)
    if allowed is None or relation in allowed:
        return True
    if relation == "ADVMOD" and word.upos in ("PART", "ADV") and head_relation != "PUNCT":
        return "Polarity=Neg" in word.features
    is_possessive = head_relation == "DET" and "Poss=Yes" in head.features
    return is_possessive and relation in ("APPOS", "ACL", "NMOD")

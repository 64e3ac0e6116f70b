"""A UD item as the UPOS and FEATS columns of a treebank.

A UD item lists bare values, `verb|dire-Fin-Ind-Imp-P1`, where CoNLL-U wants keys and values. Most
values belong to one key. For the others, the word's class and the values before them decide: here
`Ind` is a mood, so `Imp` must be the imperfect tense and not the imperative.
"""

import re
from collections.abc import Sequence

from clanmor.ud.rules import CLASSES

_FEATURE_VALUES = {
    "Aspect": "Hab Iter Perf Prog Prosp",
    "Case": "Abe Abl Abs Acc Ade All Ben Com Dat Ela Erg Ess Gen Ill Ine Ins Loc Nom Par Tra Voc",
    "Definite": "Def",
    "Degree": "Cmp Pos Sup",
    "Gender": "Fem Masc Neut",
    "Mood": "Cnd Imp Ind Jus Opt Pot Sub",
    "Number": "Dual Plur Ptan Sing",
    "NumType": "Card Frac Mult Ord",
    "PronType": "Art Dem Emp Exc Int Neg Prs Rcp Rel Tot",
    "Tense": "Fut Past Pqp Pres",
    "VerbForm": "Conv Fin Ger Inf Part Vnoun",
    "Voice": "Act Mid Pass",
}
_FEATURE = {value: key for key, values in _FEATURE_VALUES.items() for value in values.split()}
_AGREEMENT = re.compile(r"([SP])([0-4]?)")
_KEY = re.compile(r"[A-Z][A-Za-z0-9]*(?:\[[a-z0-9]+\])?")
_VALUE = re.compile(r"[A-Z0-9][A-Za-z0-9]*")
_VERBS = ("verb", "aux")


def ud_upos(category: str) -> str:
    """The word class of a UD item. Those that CHAT adds, such as `L2` and `?`, are X."""
    return category.upper() if category.lower() in (*CLASSES, "punct") else "X"


def keyed_features(category: str, features: Sequence[str]) -> tuple[dict[str, str], list[str]]:
    """An item's features as UD keys and values, and those that UD has no key for."""
    keyed: dict[str, str] = {}
    others = []
    for position, feature in enumerate(features):
        pairs = _pairs(category, feature, features[:position], features)
        if pairs is None:
            others.append(feature)
        else:
            keyed.update(pairs)
    return keyed, others


def _pairs(
    category: str, feature: str, before: Sequence[str], features: Sequence[str]
) -> dict[str, str] | None:
    key, keyed, value = feature.partition("=")
    if keyed:
        return _pair(key, value)
    if agreement := _AGREEMENT.fullmatch(feature):
        return _agreement(category, agreement[1], agreement[2], features)
    if feature == "reflx":
        return {"Reflex": "Yes"}
    if feature == "Gen" and "Prs" in features:
        return {"Case": "Gen", "Poss": "Yes"}
    return _pair(_key(category, feature.partition(",")[0], before), feature)


def _pair(key: str, value: str) -> dict[str, str] | None:
    """None unless both are spelt as CoNLL-U requires."""
    values = sorted(set(value.split(",")), key=lambda text: (text.lower(), text))
    well_formed = _KEY.fullmatch(key) and all(map(_VALUE.fullmatch, values))
    return {key: ",".join(values)} if well_formed else None


def _key(category: str, value: str, before: Sequence[str]) -> str:
    """The key of a bare value. A few values serve several keys; class and order tell which."""
    if value == "Ind" and category not in _VERBS:
        return "Definite" if category == "det" and not before else "PronType"
    if value == "Imp" and any(_FEATURE.get(earlier) == "Mood" for earlier in before):
        return "Tense"  # a mood has come already, so this is the imperfect
    if value == "Neg" and category not in ("pron", "det"):
        return "Polarity"
    if value == "Ger" and category not in _VERBS:
        return ""  # written on any noun in -ing, such as "thing"
    return _FEATURE.get(value, "")


def _agreement(category: str, number: str, person: str, features: Sequence[str]) -> dict[str, str]:
    """Number and person, but for the `S` and `S1` that only fill the slot on words with neither."""
    pairs = {"Number": "Sing" if number == "S" else "Plur"}
    if person and (category in _VERBS or "Prs" in features):
        return {**pairs, "Person": person}
    if number == "P" or "Dem" in features:
        return pairs
    return {}

"""Word classes, features and relations under their Universal Dependencies names.

A UD item lists bare values, `verb|dire-Fin-Ind-Imp-P1`, where CoNLL-U wants keys and values. Most
values belong to one key. For the others, the word's class and the values before them decide: here
`Ind` is a mood, so `Imp` must be the imperfect tense and not the imperative.
"""

import re
from collections.abc import Sequence

# The categories that TalkBank's classic grammars share. A subtype falls back on its main type.
_CLASSIC_TAGS = {
    "ADJ": "adj",
    "ADP": "prep prepart ptl",
    "ADV": "adv",
    "AUX": "aux mod cop v:aux v:cop v:mdl",
    "CCONJ": "coord conj:coo",
    "DET": "det qn art pro:poss:det",
    "INTJ": "co int fil on",
    "NOUN": "n cl",
    "NUM": "num det:num",
    "PART": "neg inf poss sfp asp",
    "PRON": "pro rel",
    "PROPN": "n:prop",
    "SCONJ": "conj comp",
    "VERB": "v part imp ger",
}
_UPOS = {tag: upos for upos, tags in _CLASSIC_TAGS.items() for tag in tags.split()}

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
_VERBS = ("verb", "aux")


def ud_upos(category: str) -> str:
    """The word class of a UD item. Those that CHAT adds, such as `L2` and `?`, are X."""
    upos = category.upper()
    return upos if upos in _CLASSIC_TAGS or upos in ("PUNCT", "SYM") else "X"


def classic_upos(category: str, inflected: bool) -> str:
    """The nearest UD word class of a classic category."""
    if category == "inf" and inflected:
        return "VERB"  # a Spanish infinitive, where English has the particle "to"
    category = category.lstrip("*0")  # the marks of an omitted word
    while category and category not in _UPOS:
        category = category.rpartition(":")[0]
    return _UPOS.get(category, "X")


def relation(label: str) -> str:
    """`ACL-RELCL` as `acl:relcl`."""
    return label.lower().replace("-", ":")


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
        return {key: value} if key and value else None
    if agreement := _AGREEMENT.fullmatch(feature):
        return _agreement(category, agreement[1], agreement[2], features)
    if feature == "reflx":
        return {"Reflex": "Yes"}
    if feature == "Gen" and "Prs" in features:
        return {"Case": "Gen", "Poss": "Yes"}
    key = _key(category, feature.partition(",")[0], before)
    return {key: ",".join(sorted(feature.split(",")))} if key else None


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

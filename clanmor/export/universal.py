"""The nearest Universal Dependencies names for classic word classes and relations.

A classic tree keeps its heads, and each word gets the label that UD would give that word. So in
`sit on it` the preposition stays the head of `it`, but is `case`, and `it` is `obl`.
"""

from collections.abc import Sequence

from clanmor.chat.gra import is_root
from clanmor.stages import Tree
from clanmor.ud.laws import relation_of

# The categories that TalkBank's classic grammars share. A subtype falls back on its main type.
_CLASSIC_TAGS = {
    "ADJ": "adj",
    "ADP": "prep prepart ptl",
    "ADV": "adv post",
    "AUX": "aux mod cop v:aux v:cop v:mdl",
    "CCONJ": "coord conj:coo",
    "DET": "det qn quant art pro:poss:det",
    "INTJ": "co int fil on",
    "NOUN": "n cl",
    "NUM": "num det:num",
    "PART": "neg inf poss sfp asp cleft nom stative",
    "PRON": "pro rel",
    "PROPN": "n:prop",
    "SCONJ": "conj comp",
    "VERB": "v part imp ger",
}
_UPOS = {tag: upos for upos, tags in _CLASSIC_TAGS.items() for tag in tags.split()}
# In these, `post` is a postposition. In English it is a word such as "too".
_WITH_POSTPOSITIONS = ("zho", "yue", "jpn", "kor")

# Those of the MOR manual, and of the older, Spanish and Mandarin schemes.
_CLASSIC_RELATIONS = {
    "ACL": "XMOD",
    "ACL-RELCL": "CMOD",
    "ADVCL": "CJCT XJCT CPOBJ",
    "ADVMOD": "JCT LOC NEG NOT",
    "AMOD": "MOD POSTMOD",
    "APPOS": "APP",
    "AUX": "ASP",
    "CASE": "POSS",
    "CCOMP": "COMP COBJ CPRED",
    "CLF": "CLASS",
    "COMPOUND": "SRL VD VR",
    "CONJ": "COORD ENUM",
    "DET": "QUANT PQ",
    "DISCOURSE": "COM BEG END SFP",
    "DISLOCATED": "TOP PTOP",
    "EXPL": "ESUBJ",
    "FLAT": "NAME DATE",
    "IOBJ": "OBJ2",
    "MARK": "INF LINK CPZR REL",
    "NMOD": "NJCT",
    "NSUBJ": "SUBJ",
    "OBL": "POBJ PREPO POSTO",
    "ORPHAN": "OM",
    "PARATAXIS": "TAG SCL",
    "VOCATIVE": "VOC",
    "XCOMP": "PRED XPRED",
}
_LABELS = {old: new for new, labels in _CLASSIC_RELATIONS.items() for old in labels.split()}
# Where UD divides a classic relation by the class of the dependent.
_BY_CLASS = {
    ("BEG COM END", "NOUN PROPN"): "VOCATIVE",
    ("CONJ COORD LINK", "CCONJ"): "CC",
    ("JCT LOC", "NOUN NUM PRON PROPN"): "OBL",
    ("JCT LOC", "VERB"): "ADVCL",
    ("JCT LOC NJCT", "ADP"): "CASE",
    ("MOD", "NOUN PROPN"): "COMPOUND",
    ("MOD QUANT", "NUM"): "NUMMOD",
    ("NJCT POSTMOD PQ", "ADV"): "ADVMOD",
}
_LABELS_BY_CLASS = {
    (old, upos): new
    for (labels, classes), new in _BY_CLASS.items()
    for old in labels.split()
    for upos in classes.split()
}


def classic_upos(category: str, inflected: bool, language: str) -> str:
    """The nearest UD word class of a classic category."""
    if category == "inf" and inflected:
        return "VERB"  # a Spanish infinitive, where English has the particle "to"
    if category == "post" and language in _WITH_POSTPOSITIONS:
        return "ADP"
    category = category.lstrip("*0")  # the marks of an omitted word
    while category and category not in _UPOS:
        category = category.rpartition(":")[0]
    return _UPOS.get(category, "X")


def universal_labels(tree: Tree, classes: Sequence[str]) -> tuple[str, ...]:
    """For a classic tree with one root, and the UD class of each node."""
    labels = [
        _label(label, upos) if head else "ROOT"
        for head, label, upos in zip(*tree, classes, strict=True)
    ]
    for node, head in enumerate(tree.heads):
        # The object of a preposition modifies whatever the preposition does.
        if labels[node] == "OBL" and tree.labels[head - 1] == "NJCT":
            labels[node] = "NMOD"
        # UD has a clause without a subject of its own apart: `want to go`.
        if tree.labels[node] == "INF" and head and labels[head - 1] == "CCOMP":
            labels[head - 1] = "XCOMP"
    return tuple(labels)


def _label(label: str, upos: str) -> str:
    if upos == "PUNCT":
        return "PUNCT"
    if is_root(label):
        return "PARATAXIS"
    # In QUANT-OBJ, a quantifier stands in for an object that was not said.
    last = label.upper().rpartition("-")[2]
    known = _LABELS_BY_CLASS.get((last, upos)) or _LABELS.get(last)
    usable = (name for name in (last, label.upper()) if relation_of(name) not in ("", "PUNCT"))
    return known or next(usable, "DEP")

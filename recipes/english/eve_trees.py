"""From the relations of 2012 to the current ones."""

from collections.abc import Sequence

from recipes.english.nodes import ADVERBS, NOUNS, VERBS, Node, Unconvertible
from recipes.english.relations import LINKING_WH, MARKS, finish, join

RENAMED = {
    "BEG": "COM",
    "CPZR": "LINK",
    "END": "COM",
    "ESUBJ": "SUBJ",
    "IOBJ": "JCT",
    "LOC": "JCT",
    "NOT": "NEG",
    "VOC": "COM",
    "XCOMP": "COMP",
    "XPRED": "CPRED",
}


def convert_eve_tree(nodes: Sequence[Node]) -> None:
    words = [node for node in nodes if node.tag and node.tag not in MARKS]
    for node in nodes:
        if node not in words:
            node.attach(None, "")
    for node in words:
        node.label = _label(node)
    for node in words:
        if node.tag in ("coord", "conj"):
            _lower_conjunction(node)
        elif node.children("ENUM"):
            _head_series_by_first(node)
    for node in words:
        _lower_linker(node)
    finish(nodes)


def _label(node: Node) -> str:
    # QUANT-OBJ is a quantifier that stands for an omitted object.
    label = node.label.rpartition("-")[2]
    if label != node.label and node.tag in ("det:art", "det:poss"):
        return "OM"
    if label == "TOP":
        return _topic_label(node)
    if node.head and node.head.tag == "prep" and label in ("IOBJ", "OBJ"):
        return "POBJ"
    if label == "TAG" and node.tag not in VERBS:
        return "COM"
    if label == "NAME" and node.tag != "n:prop":
        return "MOD"
    return RENAMED.get(label, label)


def _topic_label(node: Node) -> str:
    """TOP joined the parts of a verbless utterance: `Eve cracker`, `that hot`, `down down`."""
    head = node.head
    if head is None or not node.before(head):
        raise Unconvertible
    if node.stem == head.stem:
        return "ENUM"
    if node.tag in ("n", "n:prop") and head.tag in ("n", "n:pt") and node.neighbour(1) is head:
        return "MOD"
    if node.tag in NOUNS and head.tag not in VERBS:
        return "SUBJ"
    if node.tag in ADVERBS:
        return "JCT"
    raise Unconvertible


def _lower_conjunction(conjunction: Node) -> None:
    """The conjunction used to head its conjuncts; now the first conjunct is the head."""
    conjuncts = conjunction.children("COORD")
    if conjunction.label == "CONJ" and conjunction.head and len(conjuncts) == 1:
        join(conjunction.head, conjunction, conjuncts[0])
    elif conjunction.label == "COORD" and conjunction.head and conjunction.position == 0:
        conjunction.label = "LINK"
    elif conjuncts:
        first, *others = conjuncts
        first.replace(conjunction, "LINK", taking=conjunction.children())
        for other in others:
            is_joined = first.before(conjunction) and conjunction.before(other)
            join(first, conjunction if is_joined and other is others[-1] else None, other)


def _head_series_by_first(last: Node) -> None:
    first = last.children("ENUM")[0]
    if first.before(last):
        outer = [node for node in last.children() if node.label == "ENUM" or node.before(first)]
        first.replace(last, "ENUM", taking=outer)


def _lower_linker(node: Node) -> None:
    """In `see if we can` and `look what I got`, the linking word belongs to the lower clause."""
    is_linker = node.tag in ("conj", "comp") or (node.tag in LINKING_WH and node.label == "OBJ")
    if not (is_linker and node.head and node.head.before(node)) or node.children():
        return
    for clause in node.head.children("COMP", "CJCT"):
        if clause.phrase()[0] is node.neighbour(1):
            node.attach(clause, "LINK")
            return

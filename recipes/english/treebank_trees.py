"""From Universal Dependencies, where content words are heads, to the current relations.

Lower-case labels are the treebank's, not yet converted.
"""

from collections.abc import Sequence

from recipes.english.labels import tags
from recipes.english.nodes import ADVERBS, NOUNS, VERBS, Node, Unconvertible
from recipes.english.relations import finish, join

RENAMED = {
    "acl": "XMOD",
    "acl:relcl": "CMOD",
    "advmod": "JCT",
    "amod": "MOD",
    "appos": "APP",
    "aux": "AUX",
    "aux:pass": "AUX",
    "cc": "LINK",
    "ccomp": "COMP",
    "compound": "MOD",
    "compound:prt": "JCT",
    "cop": "AUX",
    "csubj": "CSUBJ",
    "det": "DET",
    "det:predet": "QUANT",
    "discourse": "COM",
    "dislocated": "APP",
    "expl": "JCT",
    "iobj": "OBJ2",
    "nmod": "NJCT",
    "nmod:poss": "MOD",
    "nmod:tmod": "NJCT",
    "nsubj": "SUBJ",
    "nsubj:outer": "SUBJ",
    "nsubj:pass": "SUBJ",
    "nummod": "QUANT",
    "obj": "OBJ",
    "obl": "JCT",
    "obl:npmod": "JCT",
    "obl:tmod": "JCT",
    "root": "ROOT",
    "vocative": "COM",
}
OF_THE_CLAUSE = tags(
    "nsubj nsubj:outer nsubj:pass csubj expl aux mark cc discourse vocative parataxis advcl "
    "obl:tmod dislocated"
)
SUBJECTS = ("nsubj", "nsubj:pass", "nsubj:outer", "expl", "SUBJ")
DEGREE_WORDS = tags("very so too real pretty more most all how as much quite right way this that")
OBJECT_RAISERS = tags("want like need")


def convert_treebank_tree(nodes: Sequence[Node]) -> None:
    *words, terminator = nodes
    terminator.attach(None, "")
    for step in (_raise_verb, _raise_copula, _raise_preposition, _raise_name):
        for node in words:
            step(node)
    for node in words:
        _reattach(node)
    for node in words:
        if node.label.islower() and node.label != "conj":
            node.label = _label(node)
    for node in words:
        if node.label == "conj" and node.head:
            conjunctions = [n for n in node.children("LINK") if n.tag == "coord" or n.stem == "but"]
            join(node.head, conjunctions[0] if conjunctions else None, node)
    finish(nodes)


def _raise_verb(node: Node) -> None:
    """The main verb heads `have to go` and `go see`."""
    head = node.head
    if head is None or not head.before(node):
        return
    if node.label == "xcomp" and head.tag in ("mod", "aux") and node.tag != "inf":
        node.replace(head, "AUX", taking=head.children())
    elif _is_serial(head, node):
        node.replace(head, "SRL", taking=head.children())


def _is_serial(first: Node, second: Node) -> bool:
    return (
        first.stem in ("go", "come")
        and first.tag == second.tag == "v"
        and first.neighbour(1) is second
        and first.stem != second.stem
    )


def _raise_copula(copula: Node) -> None:
    predicate = copula.head
    if copula.label != "cop" or predicate is None:
        return
    if copula.tag == "aux" and predicate.tag == "part":
        return
    if predicate.children("nsubj:outer"):
        outer = [node for node in predicate.children() if node.before(copula)]
        copula.replace(predicate, "CPRED", taking=outer)
    else:
        clause = [node for node in predicate.children() if _is_of_clause(node, predicate, copula)]
        copula.replace(predicate, "PRED", taking=clause)


def _is_of_clause(node: Node, predicate: Node, copula: Node) -> bool:
    if node.label in OF_THE_CLAUSE:
        return not (node.label == "advcl" and predicate.tag == "adj" and not _is_finite(node))
    if node.label == "conj":
        return node.tag in VERBS or bool(node.children("cop"))
    if node.before(copula) != predicate.before(copula):
        return node.label != "case"
    if node.label == "advmod":
        return node.tag != "post" and not (node.stem in DEGREE_WORDS and node.before(predicate))
    return node.label == "obl" and predicate.tag != "adj"


def _raise_preposition(node: Node) -> None:
    noun = node.head
    if node.tag != "prep" or noun is None:
        return
    following = node.neighbour(1)
    if node.label in ("case", "mark", "advmod") and node.before(noun):
        outer = [
            child
            for child in noun.children()
            if child.before(node) or child.label in ("discourse", "vocative", "parataxis")
        ]
        outer += [child for child in noun.children("conj") if child.children("case")]
        node.replace(noun, "POBJ", taking=outer)
        node.label = "obl" if node.label in ("advcl", "acl") else node.label
    elif node.label == "case":  # stranded: `what is it for`
        node.attach(noun.head, "JCT")
        noun.label = "OBJ"
    else:
        for child in noun.children("obj"):
            if child.phrase()[0] is following:
                child.attach(node, "POBJ")


def _raise_name(node: Node) -> None:
    """The last word heads a name, or a number like `sixty four`."""
    first = node.head
    if node.label != "flat" or first is None:
        return
    if node.tag == "n:prop":
        node.replace(first, "NAME", taking=first.children())
    elif node.tag == first.tag == "det:num" and first.stem.endswith("ty"):
        node.replace(first, "ENUM", taking=first.children())


def _reattach(node: Node) -> None:
    head = node.head
    if head is None:
        return
    if node.label == "case" and node.tag in ADVERBS:  # `up` in `up on the hill`
        node.label = "advmod"
    if node.tag in ADVERBS and head.tag == "prep" and head.head and head.head.tag in VERBS:
        if node.label == "advmod" and node.stem not in (*DEGREE_WORDS, "just"):
            node.head = head.head
    elif node.label == "xcomp" and (objects := head.children("obj")) and head.before(objects[0]):
        if node.tag == "adj":
            node.attach(objects[0], "POSTMOD")
        elif node.tag in VERBS and head.stem in OBJECT_RAISERS:
            objects[0].attach(node, "SUBJ")


def _is_finite(clause: Node) -> bool:
    return bool(clause.children(*SUBJECTS))


def _label(node: Node) -> str:
    is_verb = node.tag in VERBS or node.tag == "n:gerund"
    if node.label == "mark":
        return "INF" if node.tag == "inf" else "LINK"
    if node.label == "advcl":
        if node.head and node.head.tag == "adj" and not _is_finite(node):
            return "XMOD"
        return "CJCT" if _is_finite(node) else "XJCT" if is_verb else "JCT"
    if node.label == "xcomp":
        return _open_complement_label(node, is_verb)
    if node.label == "parataxis":
        return _loose_label(node)
    if node.label == "flat":
        return "ENUM"
    if (
        node.label == "compound"
        and node.tag == "n:prop"
        and node.head
        and node.head.tag == node.tag
    ):
        return "NAME"
    if node.label == "obl" and node.tag in NOUNS and node.head and node.head.tag == "v":
        return "OBJ" if node.tag != "pro:int" or node.stem in ("what", "who") else "JCT"
    if node.label not in RENAMED:
        raise Unconvertible
    return RENAMED[node.label]


def _open_complement_label(node: Node, is_verb: bool) -> str:
    if is_verb:
        return "COMP"
    if node.tag == "inf":
        return "OM"
    return "OBJ" if node.head and node.head.children("obj", "OBJ") else "PRED"


def _loose_label(node: Node) -> str:
    if node.tag == "co":
        return "COM"
    if node.tag not in VERBS:
        return "ENUM" if node.head and node.head.before(node) else "COM"
    subjects = node.children(*SUBJECTS)
    is_question = bool(subjects) and node.before(subjects[0]) and len(node.phrase()) <= 3
    return "TAG" if is_question and node.tag != "v" else "CJCT"

"""The current scheme's conventions, applied to a tree whose main structure is already right."""

from collections.abc import Sequence

from recipes.english.labels import tags
from recipes.english.nodes import ADVERBS, NOUNS, VERBS, Node, Unconvertible

MARKS = tags("beg end cm")
LINKING_WH = tags("pro:int pro:rel")
EMBEDDED = tags("COMP CMOD CJCT CPRED CPOBJ CSUBJ XMOD")
CLAUSAL = {"POBJ": "CPOBJ", "PRED": "CPRED", "SUBJ": "CSUBJ"}
NOUN_MODIFIERS = {
    "det:art": "DET",
    "det:dem": "DET",
    "det:poss": "DET",
    "det:int": "DET",
    "det:num": "QUANT",
    "qn": "QUANT",
    "part": "XMOD",
    "adj": "MOD",
    "n": "MOD",
    "n:prop": "MOD",
}


def finish(nodes: Sequence[Node]) -> None:
    """Bring labels into line with the tags, and attach the marks and the terminator."""
    words = [node for node in nodes if node.tag and node.tag not in MARKS]
    if any(node.head and node.head not in words for node in words):
        raise Unconvertible
    if any(node.head and node.label.endswith("ROOT") for node in words):
        raise Unconvertible
    for node in words:
        _raise_free_relative(node)
        _take_place_word(node)
    for node in words:
        _arrange_arguments(node)
    for node in words:
        _relabel(node)
    attach_marks(nodes)


def attach_marks(nodes: Sequence[Node]) -> None:
    """What stands before ‡ hangs from the wall, what stands after „ from the root."""
    roots = [n for n in nodes if n.tag and n.tag not in MARKS and not n.head and n.label != "BEG"]
    if len(roots) != 1 or nodes[-1].tag:
        raise Unconvertible
    root = roots[0]
    root.label = "ROOT" if root.tag in VERBS else "INCROOT"
    marks = [node.position for node in nodes if node.tag in MARKS or not node.tag]
    for start, at, stop in zip([-1, *marks], marks, marks[1:], strict=False):
        mark, before, after = nodes[at], nodes[start + 1 : at], nodes[at + 1 : stop]
        if mark.tag == "beg":
            mark.attach(top := _top(before, root), "BEGP")
            top.attach(None, "BEG")
        elif mark.tag == "end":
            mark.attach(top := _top(after, root), "ENDP")
            top.attach(root, "TAG" if top.tag in ("aux", "mod", "cop") else "END")
        else:
            mark.attach(next((n for n in reversed(before) if n.head not in before), root), "LP")
    nodes[-1].attach(root, "PUNCT")


def join(first: Node, conjunction: Node | None, second: Node) -> None:
    """Coordination: clauses with their own subjects are linked, anything else is chained."""
    if second.tag in VERBS and first.tag in VERBS and second.children("SUBJ"):
        second.attach(first, "CJCT")
        if conjunction:
            conjunction.attach(second, "LINK")
    elif conjunction:
        conjunction.attach(first, "CONJ")
        second.attach(conjunction, "COORD")
    else:
        second.attach(first, "ENUM")


def _top(stretch: Sequence[Node], root: Node) -> Node:
    """The head of a stretch between marks: in `oh no ‡`, the last word."""
    tops = [node for node in stretch if node.head not in stretch]
    if not tops or root in stretch:
        raise Unconvertible
    for other in tops[:-1]:
        other.attach(tops[-1], "COM")
    return tops[-1]


def _raise_free_relative(wh: Node) -> None:
    """The verb heads `what you said`."""
    if wh.tag in LINKING_WH and wh.head and (clauses := wh.children("CMOD")):
        clauses[0].replace(wh, "LINK", taking=wh.children())
        clauses[0].label = "COMP" if clauses[0].label == "OBJ" else clauses[0].label


def _take_place_word(preposition: Node) -> None:
    """`there` is the object of `up there`."""
    place = preposition.neighbour(1)
    is_place = preposition.tag == "prep" and place and place.stem in ("there", "here")
    if place and is_place and place.head in (preposition, preposition.head):
        place.attach(preposition, "POBJ")


def _arrange_arguments(verb: Node) -> None:
    objects = [node for node in verb.children("OBJ", "OBJ2") if verb.before(node)]
    if len(objects) == 2:
        objects[0].label, objects[1].label = "OBJ2", "OBJ"
    elif len(verb.children("OBJ", "OBJ2")) == 1:
        verb.children("OBJ", "OBJ2")[0].label = "OBJ"
    for opener in verb.children():
        if opener.tag == "pro:exist" or _asks_identity(opener, verb):
            for subject in verb.children("SUBJ"):
                subject.label = "PRED"
            opener.label = "SUBJ"
        is_first = opener is verb.phrase()[0] and not opener.children()
        if opener.tag in LINKING_WH and verb.label in EMBEDDED and is_first:
            opener.label = "LINK" if _stays_in_clause(opener, verb) else opener.label


def _asks_identity(node: Node, verb: Node) -> bool:
    """In `what is that`, the wh-word counts as the subject."""
    return (
        node.stem in ("what", "who")
        and verb.tag == "cop"
        and node.label == "PRED"
        and node.before(verb)
        and all(verb.before(subject) for subject in verb.children("SUBJ"))
    )


def _stays_in_clause(wh: Node, verb: Node) -> bool:
    """False of `what` in `what do you want to draw`, which has moved out of its clause."""
    return verb.head is not None and wh.before(verb.head) == verb.before(verb.head)


def _relabel(node: Node) -> None:
    head = node.head
    if head is None:
        return
    is_adjunct = node.tag == "prep" or node.tag in ADVERBS or node.stem in ("where", "how", "why")
    if node.tag == "neg" and node.label in ("JCT", "NEG", "MOD"):
        node.attach(_negated(node, head), "NEG")
    elif node.stem in ("what_about", "how_about", "how_come"):
        node.label = "LINK"
    elif node.tag == "post" and node.label in ("JCT", "NJCT", "MOD", "QUANT", "DET", "PQ"):
        node.label = "JCT" if node.stem == "too" and head.tag in VERBS else "PQ"
    elif is_adjunct and node.label in ("JCT", "NJCT", "MOD", "PRED"):
        opens_fragment = node.tag in ("pro:int", "adv:tem") and node.before(head)
        on_noun = head.tag in NOUNS - {"n:gerund", "det:num"} and not opens_fragment
        node.label = "NJCT" if on_noun else "JCT"
    elif node.label == "CJCT" and node.phrase()[0].tag == "comp":
        node.label = "COMP"
    elif node.label in ("DET", "MOD", "QUANT") and node.before(head):
        node.label = NOUN_MODIFIERS.get(node.tag, node.label)
    elif node.label == "MOD":
        node.label = "XMOD" if node.tag == "part" else "POSTMOD"
    elif node.tag == "co" and node.label == "JCT":
        node.label = "COM"
    elif node.tag == head.tag == "qn" and node.label == "JCT":
        node.label = "QUANT"
    elif node.tag in VERBS and node.children("SUBJ", "LINK"):
        if head.tag == "cop" and node.label == "COMP" and head.before(node):
            node.label = "CPRED"
        node.label = CLAUSAL.get(node.label, node.label)


def _negated(negation: Node, head: Node) -> Node:
    previous = negation.neighbour(-1)
    if previous and previous.tag == "cop" and previous is head.head:
        return previous
    auxiliaries = [node for node in head.children("AUX") if node.before(negation)]
    return auxiliaries[-1] if auxiliaries else head

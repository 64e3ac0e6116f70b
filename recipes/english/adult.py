"""The adults' gold, which is in the current scheme but keeps some of CLAN's errors."""

from clanmor.stages import Items, Tree, Words
from recipes.english.labels import Source, split_chunks, wanted_like
from recipes.english.nodes import Node, Unconvertible, nodes_of, tree_of

# The tag of a linking word follows from the relation of the clause that it opens.
LINKERS = {
    ("if", "COMP"): "comp",
    ("if", "CJCT"): "conj",
    ("that", "COMP"): "comp",
    ("that", "CPRED"): "comp",
    ("which", "CMOD"): "pro:rel",
    ("who", "CMOD"): "pro:rel",
    ("where", "CMOD"): "pro:rel",
}


def corrected(items: Items, tree: Tree | None) -> tuple[Items, Tree | None]:
    """Where a word's tag and its relation contradict each other, the relation is believed."""
    try:
        nodes = nodes_of(items, tree) if tree else []
    except Unconvertible:
        nodes = []
    if not nodes:
        return items, None
    in_order = iter(nodes)
    items = tuple(
        "~".join(_retagged(chunk, next(in_order)) for chunk in split_chunks(item)) for item in items
    )
    for node in nodes:
        if node.tag == "det:poss" and node.label == "MOD":
            node.label = "DET"
        elif node.tag == "cm":
            node.label = "LP"
    return items, tree_of(nodes)


def adult_source(words: Words, items: Items, tree: Tree | None) -> Source:
    return Source(words, tuple(map(wanted_like, items)), tree)


def means_has(node: Node) -> bool:
    """CLAN reads the 's of `he's got it` and `it's been fun` as `is`, and the gold often agrees."""
    verb = node.head
    if (node.stem, node.label) != ("be", "AUX") or "3S" not in node.inflection or verb is None:
        return False
    has_been = any("PASTP" in other.inflection for other in verb.children("AUX"))
    is_active = verb.stem in ("get", "be", "have", "come", "fall", "happen")
    return has_been or ("PASTP" in verb.inflection and is_active)


def _retagged(chunk: str, node: Node) -> str:
    if means_has(node):
        return "aux|have&3S"
    return chunk.replace(f"{node.tag}|", f"{_tag(node)}|", 1)


def _tag(node: Node) -> str:
    if node.stem in ("there", "here"):
        return {"SUBJ": "pro:exist", "POBJ": "pro:indef"}.get(node.label, "adv")
    if node.tag == "pro:dem" and node.label == "DET":
        return "det:dem"
    if node.tag == "det:dem" and node.label in ("SUBJ", "OBJ", "POBJ", "PRED"):
        return "pro:dem"
    if node.label == "LINK" and node.head and (tag := LINKERS.get((node.stem, node.head.label))):
        return tag
    if node.stem == "be" and node.tag == "aux" and node.children("PRED", "CPRED"):
        return "cop"
    if node.stem == "be" and node.label == "AUX":
        return "aux"
    return node.tag

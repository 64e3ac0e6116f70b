"""Eve's transcripts, labelled in the scheme of 2012, as constraints on the current one."""

from clanmor.stages import Items, Tree, Words
from recipes.english.adult import means_has
from recipes.english.labels import Chunk, Source, Wanted, chunks, tags
from recipes.english.nodes import Node, Unconvertible, build, with_node, without_node

CURRENT_TAGS = {
    "adj:part": "part",
    "adv": "adv adv:tem",
    "adv:int": "adv",
    "adv:loc": "adv",
    "adv:tem": "adv:tem adv",
    "adv:wh": "pro:int",
    "co:voc": "co",
    "conj": "conj comp",
    "det": "det:art det:dem",
    "det:wh": "det:int",
    "int": "co on",
    "mod:aux": "mod",
    "n": "n n:pt n:adj",
    "n:pt": "n:pt n",
    "on": "on co",
    "pro": "pro:per",
    "pro:poss:det": "det:poss",
    "pro:wh": "pro:int",
    "rel": "pro:rel comp conj",
    "v:cop": "cop",
}
ASKING_VERBS = tags("see know wonder ask")
POSSESSIVE = Wanted(tags("adj"), inflection=frozenset({"POSS"}))


def eve_source(words: Words, items: Items, tree: Tree | None) -> Source:
    """The tags that each word may now have, and the old tree without its possessive clitics."""
    items = tuple(item.replace("-PROG", "-PRESP").replace("PERF", "PASTP") for item in items)
    found = [chunk for item in items for chunk in chunks(item)]
    tree = _with_marks(tree, found) if tree else None
    nodes = _nodes(found, tree)
    in_order = iter(nodes or _unattached(found))
    wanted = []
    for item in items:
        word = [next(in_order) for _ in chunks(item)]
        wanted.append((POSSESSIVE,) if word[-1].tag == "poss" else tuple(map(_wanted, word)))
    return Source(words, tuple(wanted), _without_possessives(tree, nodes) if nodes else None)


def _with_marks(tree: Tree, found: list[Chunk]) -> Tree:
    """‡ and „ were added to many %trn tiers after their trees were drawn."""
    marks = [position for position, chunk in enumerate(found) if chunk.tag in ("beg", "end")]
    if len(tree.heads) + len(marks) == len(found):
        for position in marks:
            tree = with_node(tree, position, 0, "LP")
    return tree


def _nodes(found: list[Chunk], tree: Tree | None) -> list[Node]:
    try:
        return build(found, tree) if tree else []
    except Unconvertible:
        return []


def _unattached(found: list[Chunk]) -> list[Node]:
    return build(found, Tree((0,) * len(found), ("",) * len(found)))


def _without_possessives(tree: Tree | None, nodes: list[Node]) -> Tree | None:
    for clitic in reversed([node for node in nodes if node.tag == "poss"]):
        owner = nodes[clitic.position - 1]
        if tree is None or owner.head is clitic:
            return None
        if clitic.label not in ("POSS", "MOD"):  # `that's Eve's`: the clitic bore the relation
            heads, labels = list(tree.heads), list(tree.labels)
            heads[owner.position], labels[owner.position] = heads[clitic.position], clitic.label
            tree = Tree(tuple(heads), tuple(labels))
        tree = without_node(tree, clitic.position)
    return tree


def _wanted(node: Node) -> Wanted:
    stem = "have" if means_has(node) else node.stem
    return Wanted(tags(_current_tags(node)) or frozenset({""}), stem, node.inflection)


def _current_tags(node: Node) -> str:
    following = node.neighbour(1)
    if node.tag == "adv:loc":
        if node.stem in ("there", "here") and _introduces(node):
            return "pro:exist"
        if node.stem in ("there", "here") and _follows_preposition(node):
            return "pro:indef"
        if following and following.head is node and following.label == "POBJ":
            return "prep"
    if node.tag in ("pro:wh", "adv:wh"):
        if node.head and node.head.label == "CMOD":
            return "pro:rel pro:int"
        if node.head and node.label in ("MOD", "DET"):
            return "det:int"
    if node.stem == "if":
        previous = node.neighbour(-1)
        return "comp" if previous and previous.stem in ASKING_VERBS else "conj"
    if node.stem in ("asleep", "alone") and node.label == "PRED":
        return "adj"
    if node.stem == "be" and node.tag == "aux" and node.children("PRED"):
        return "aux cop"
    return CURRENT_TAGS.get(node.tag, node.tag)


def _follows_preposition(node: Node) -> bool:
    previous = node.neighbour(-1)
    return node.label == "POBJ" or bool(previous and previous.tag == "prep")


def _introduces(node: Node) -> bool:
    """True of `there` in `there's a fly` and `is there any`, not in `there it is`."""
    previous, following = node.neighbour(-1), node.neighbour(1)
    if node.label == "ESUBJ":
        return bool(node.head and node.head.tag in ("v:cop", "aux"))
    if previous and previous.tag == "prep":
        return False
    opens = previous is None or previous.tag in ("co", "beg", "coord", "conj", "adv")
    if opens and following and following.stem == "be":
        return True
    return node.label == "SUBJ" and bool(node.head and node.head.stem == "be")

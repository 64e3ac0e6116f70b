"""Trees in the current scheme, converted from the other sources and sifted."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from clanmor.stages import Items
from recipes.english.labels import Parsed, Source
from recipes.english.nodes import NOUNS, Node, Unconvertible, nodes_of, retagged, tree_of

# A kind of arc that the adults' gold lacks is believed only if the children's has it this often.
ATTESTED = 12
ONLY_OF = {
    "AUX": {"aux", "mod"},
    "INF": {"inf"},
    "NEG": {"neg"},
    "DET": {"det:art", "det:dem", "det:poss", "det:int"},
}
ONLY_UNDER = {"POBJ": {"prep"}, "COORD": {"coord", "conj"}}
LOOSE = {"COM", "END", "BEGP", "ENDP", "LP"}

Arc = tuple[str, str, str, bool]


def converted(
    sources: Sequence[Source], tiers: Sequence[Items], convert: Callable[[Sequence[Node]], None]
) -> Iterator[Parsed]:
    for source, items in zip(sources, tiers, strict=True):
        try:
            convert(nodes := retagged(source, items))
            tree = tree_of(nodes)
            nodes_of(items, tree)  # refuses a cycle
        except Unconvertible:
            continue
        if all(map(_is_lawful, nodes)):
            yield Parsed(source.words, items, tree)


def plausible(trees: Sequence[Parsed], trusted: Sequence[Parsed]) -> list[Parsed]:
    """Drop trees with a freak arc: uncorrected parser output, or a conversion gone wrong."""
    known = {arc for parsed in trusted for arc in _arcs(parsed)}
    arcs = [_arcs(parsed) for parsed in trees]
    counts = Counter(arc for found in arcs for arc in found)
    known |= {arc for arc, count in counts.items() if count >= ATTESTED}
    return [parsed for parsed, found in zip(trees, arcs, strict=True) if found <= known]


def _is_lawful(node: Node) -> bool:
    head = node.head.tag if node.head else ""
    return node.tag in ONLY_OF.get(node.label, {node.tag}) and head in ONLY_UNDER.get(
        node.label, {head}
    )


def _arcs(parsed: Parsed) -> set[Arc]:
    return {
        (_word_class(node), node.label, _word_class(node.head), node.before(node.head))
        for node in nodes_of(parsed.items, parsed.tree)
        if node.head and node.tag and node.label not in LOOSE
    }


def _word_class(node: Node) -> str:
    if node.tag in NOUNS and node.tag != "pro:int":
        return "noun"
    return "verb" if node.tag in ("v", "part") else node.tag.partition(":")[0]

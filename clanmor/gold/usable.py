"""The part of the gold that can be trained on, and the grammar that goes with it."""

from collections.abc import Sequence
from pathlib import Path

from clanmor.chat.alignment import is_word
from clanmor.chat.gra import first_cycle, tree_items
from clanmor.chat.item import chunks
from clanmor.chat.selection import Selection
from clanmor.chat.side_by_side import side_by_side
from clanmor.chat.transcript import read
from clanmor.errors import Problem, UsageError
from clanmor.gold.reader import GoldUtterance
from clanmor.grammar.catalog import choose_grammar, named_grammar
from clanmor.mor.lookup import Lookup
from clanmor.stages import Items, Sentence, Tree

Places = Sequence[int | None]


def grammar_for(gold: Sequence[GoldUtterance], name: str | None, encoding: str | None) -> Path:
    """The named grammar, or else that of the gold's language."""
    if named_grammar(name):
        return choose_grammar(name)
    paths = dict.fromkeys(u.path for u in gold if u.path and u.path.suffix.lower() != ".conllu")
    grammars = {choose_grammar(None, Selection().language(read(p, encoding))) for p in paths}
    if len(grammars) > 1:
        remedy = "Give the files of one language at a time, or name a grammar with --grammar."
        raise UsageError("The gold transcripts are in several languages.", remedy=remedy)
    return grammars.pop() if grammars else choose_grammar(None)


def places_on_mor(utterance: GoldUtterance, lexicon: Lookup) -> Places:
    """For each gold item, the place of its word's item on the %mor that the chain writes.

    The chain writes none for a 0-word, xxx, a quotation mark or a word that the grammar deletes.
    """
    tagged = [word for word in utterance.main or utterance.words or () if lexicon[word]]
    places: list[int | None] = []
    start = 0
    for word in utterance.words or ():
        place = tagged.index(word, start) if word in tagged[start:] else None
        places.append(place)
        start = start if place is None else place + 1
    return places


def tagged_sentences(
    gold: Sequence[GoldUtterance], lexicon: Lookup
) -> dict[int, tuple[Sentence, Items]]:
    """For each utterance that lines up, by its number: what the tagger is given, and the gold."""
    usable = {}
    for number, utterance in enumerate(gold):
        found = zip(
            utterance.words or (), utterance.items, places_on_mor(utterance, lexicon), strict=False
        )
        if kept := [(word, item) for word, item, place in found if place is not None]:
            words, items = zip(*kept, strict=True)
            usable[number] = lexicon.sentence(words), items
    return usable


def in_gold_places(utterance: GoldUtterance, lexicon: Lookup, tagged: Items) -> Items:
    """A tagging of the sentence from `tagged_sentences`, with the gold's items that it left out."""
    given = iter(tagged)
    places = zip(utterance.items, places_on_mor(utterance, lexicon), strict=True)
    return tuple(item if place is None else next(given) for item, place in places)


def tree_problem(utterance: GoldUtterance) -> Problem | None:
    """Why an utterance's tree is ill formed, if it has one and it is."""
    if not utterance.tree or not (fault := _tree_fault(utterance.items, utterance.tree)):
        return None
    nodes = [chunk for item in utterance.items for chunk in chunks(item)]
    rows = side_by_side(("%trn:", nodes), ("%grt:", tree_items(utterance.tree)))
    remedy = "  Correct %grt; until then it is skipped."
    return Problem(f"the tree on %grt {fault}.\n{rows}", utterance.path, utterance.line, remedy)


def _tree_fault(items: Items, tree: Tree) -> str:
    arcs = list(zip(tree.heads, tree.labels, strict=True))
    roots = [head for head, label in arcs if label.endswith("ROOT")]
    if len(roots) != 1:
        return f"has {len(roots)} roots, not one" if roots else "has no root"
    if roots != [0]:
        return "has a root whose head is not 0"
    if first_cycle(tree.heads):
        return "has heads that run in a circle"
    owners = [item for item in items for _ in chunks(item)]
    for item, label in zip(owners, tree.labels, strict=True):
        if label == "PUNCT" and is_word(item):
            return f"has PUNCT on the word {item}"
        if label != "PUNCT" and "|" not in item:
            return f"has {label}, not PUNCT, on a terminator"
    return ""

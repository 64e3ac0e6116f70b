"""Where an utterance's analysis differs from its gold."""

from typing import NamedTuple

from clanmor.chat.tokens import Kind
from clanmor.export.analysis import AnalysedUtterance, Node

Place = tuple[int, int]
"""A word's position among those that both analyses have, and a part's position in the word."""


class Difference(NamedTuple):
    """What the gold has instead, in words."""

    item: str = ""
    arc: str = ""


def differences(analysis: AnalysedUtterance, gold: AnalysedUtterance) -> dict[int, Difference]:
    """By node number. Heads are compared as places, so a misread clitic shifts no other arc."""
    if not (analysis.analysed and gold.analysed):
        return {}
    ours, theirs = _by_place(analysis), _by_place(gold)
    our_places = {node.number: place for place, node in ours.items()}
    gold_places = {node.number: place for place, node in theirs.items()}
    gold_forms = ["", *(node.part.form for node in gold.nodes())]
    found = {}
    for place, node in ours.items():
        other = theirs.get(place)
        if other is None:
            continue
        item = arc = ""
        if len(node.word.parts) != len(other.word.parts) or "^" in node.word.item:
            item = other.word.item if place[1] <= 0 and node.word.item != other.word.item else ""
        elif node.part.text != other.part.text:
            item = other.part.text
        if node.head is not None and other.head is not None:
            our_head = our_places.get(node.head) if node.head else 0
            gold_head = gold_places.get(other.head) if other.head else 0
            if (our_head, node.relation) != (gold_head, other.relation):
                arc = other.relation + (f" of {gold_forms[other.head]}" if other.head else "")
        if item or arc:
            found[node.number] = Difference(item, arc)
    return found


def _by_place(analysis: AnalysedUtterance) -> dict[Place, Node]:
    """Items that only older tiers have, or lack, take no position: 0-words, xxx and marks."""
    found = {}
    words = marks = parts = 0
    for node in analysis.nodes():
        parts = 0 if node.part is node.word.parts[0] else parts + 1
        if node.word.token.kind is Kind.WORD:
            words, marks = words + (parts == 0), 0
            found[words, parts] = node
        elif node.word.is_mark:
            marks += 1
            found[words, -1 if node.word.token.kind is Kind.TERMINATOR else -1 - marks] = node
    return found

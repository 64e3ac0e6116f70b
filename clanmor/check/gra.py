"""Faults on a %gra tier: against %mor, in its items, and as a tree."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from clanmor.chat.gra import Relation, chunk_count, first_cycle, is_root, parse_relation, tree_of
from clanmor.chat.item import chunks
from clanmor.chat.notation import Tiers
from clanmor.chat.side_by_side import side_by_side
from clanmor.check.finding import MOST_FINDINGS, Finding
from clanmor.errors import counted
from clanmor.stages import Items, Tree

_parse_relation = lru_cache(maxsize=50_000)(parse_relation)


class _Fault(NamedTuple):
    code: str
    cause: str
    place: int | None


def check_gra(tiers: Tiers) -> tuple[Tree | None, list[Finding]]:
    """A head and label for each chunk, unless that cannot be told; and the faults.

    A tree is given even if it has a cycle or lacks a root. A root that heads itself gets head 0.
    """
    if tiers.relations is None:
        return None, []
    items = tiers.items or ()
    size = chunk_count(items)
    tree, faults = _read_tree(tiers.relations, size, tiers.is_ud)
    if len(tiers.relations) != size:
        faults = (_length_fault(tiers, size), *faults)
    if not faults:
        return tree, []
    nodes = [chunk for item in items for chunk in chunks(item)]
    both = (f"{tiers.mor_name}:", nodes), (f"{tiers.gra_name}:", tiers.relations)
    remedy = f"Correct {tiers.gra_name}."
    if tiers.gra_name == "%gra":
        remedy = "Correct %gra, or parse again with: clanmor tag --keep-mor"
    return tree, [
        Finding(code, f"{tiers.gra_name} {cause}", side_by_side(*both, place), remedy)
        for code, cause, place in faults
    ]


def _length_fault(tiers: Tiers, size: int) -> _Fault:
    relations = tiers.relations or ()
    have = f"has {counted(len(relations), 'item')}"
    if tiers.items is None:
        return _Fault("E720", f"{have}, but there is no {tiers.mor_name}.", None)
    cause = f"{have}, but {tiers.mor_name} needs {size}: one for each word, clitic and mark."
    skips = (i for i, text in enumerate(relations) if not text.startswith(f"{i + 1}|"))
    return _Fault("E720", cause, next(skips, min(size, len(relations))))


@lru_cache(maxsize=20_000)
def _read_tree(texts: Items, size: int, is_ud: bool) -> tuple[Tree | None, tuple[_Fault, ...]]:
    parsed = list(map(_parse_relation, texts))
    faults = tuple(islice(_item_faults(texts, parsed, size), MOST_FINDINGS))
    if faults or not texts:
        return None, faults
    tree = tree_of(list(filter(None, parsed)))
    heads = tree.heads
    if max(heads) > len(heads):
        return None, ()  # the tier is too short, which is its only fault
    return tree if len(heads) == size else None, (*_root_faults(tree, is_ud), *_cycles(heads))


def _item_faults(texts: Items, parsed: Sequence[Relation | None], size: int) -> Iterator[_Fault]:
    last = max(size, len(texts))
    in_sequence = True
    for place, (text, relation) in enumerate(zip(texts, parsed, strict=True)):
        if relation is None or relation.number == 0:
            yield _malformed(text, relation, place)
            continue
        if relation.number > last:
            yield _Fault("E712", f'has "{text}", but there is no word {relation.number}.', place)
        if relation.number != place + 1 and in_sequence:
            in_sequence = False
            yield _Fault("E721", f'has "{text}" where number {place + 1} is due.', place)
        if relation.head > last:
            cause = f'has "{text}", but there is no word {relation.head} to be its head.'
            yield _Fault("E713", cause, place)


def _malformed(text: str, relation: Relation | None, place: int) -> _Fault:
    if relation or (parse_relation("1|" + text.partition("|")[2]) and text[0] != "|"):
        return _Fault("E709", f'has "{text}", but words are numbered 1, 2, 3...', place)
    return _Fault("E708", f'has "{text}", which is not of the form number|head|LABEL.', place)


def _root_faults(tree: Tree, is_ud: bool) -> Iterator[_Fault]:
    """The classic scheme hangs other words on 0 too, such as BEG. UD hangs only the root there."""
    arcs = list(enumerate(zip(tree.heads, tree.labels, strict=True)))
    labelled = [place for place, (_, label) in arcs if is_root(label)]
    roots = [place for place, (head, label) in arcs if head == 0 and (is_ud or is_root(label))]
    if set(labelled).isdisjoint(roots):
        place = min(labelled + roots, default=None)
        yield _Fault(
            "E722", "has no root: one word must have the head 0 and the label ROOT.", place
        )
    elif len(roots) > 1:
        numbers = _listed([place + 1 for place in roots], ", ")
        yield _Fault("E723", f"has {len(roots)} roots, not one: words {numbers}.", roots[1])
    elif len(labelled) > 1:
        place = next(place for place in labelled if tree.heads[place])
        cause = f"has one root, word {roots[0] + 1}; word {place + 1} has a head but a root's label"
        yield _Fault("E723", f"{cause}, {tree.labels[place]}.", place)


def _cycles(heads: Sequence[int]) -> Iterator[_Fault]:
    if cycle := first_cycle(heads):
        loop = _listed([*cycle, cycle[0]], " -> ")
        yield _Fault("E724", f"has heads that run in a circle: {loop}.", cycle[0] - 1)


def _listed(numbers: Sequence[int], joiner: str) -> str:
    return joiner.join([*map(str, numbers[:12]), *["..."] * (len(numbers) > 12)])

"""Keeping an utterance's tree in step with its items, without losing corrected relations.

Relations corrected in the review are on %xpick. Those corrected in an editor are not, so they are
found by a three-way merge. The old items are parsed too, and an arc of the file that differs from
that parse is taken for somebody's work, and kept. It yields only if it starts or ends at the word
whose reading has changed and the parser has changed its mind about it. In `dogs bark now`, when
`n|bark` becomes `v|bark`, `dogs` goes from MOD to SUBJ, but `now` stays as a person had left it.
"""

from collections.abc import Sequence

from clanmor.chat.choices import ChoiceRecord, ChosenArc, WordPart, word_parts, word_places
from clanmor.chat.edits import reattached
from clanmor.chat.gra import chunk_count, parse_relation, tree_items, tree_of
from clanmor.chat.item import chunks
from clanmor.chat.wrap import wrap_gra
from clanmor.review.grammars import ReviewGrammar
from clanmor.review.questions import Question, readings
from clanmor.stages import Items, Tree

ArcsByPart = dict[WordPart, ChosenArc]
"""Here a part's `word` is its item's position on the tier."""


def tree_in_file(question: Question) -> Tree | None:
    """None if there is none, or it cannot be read. It may not fit the items."""
    tier = question.relation_tier
    texts = (tier and question.utterance.items(tier)) or ()
    relations = [r for r in map(parse_relation, texts) if r and r.head <= len(texts)]
    return tree_of(relations) if texts and len(relations) == len(texts) else None


def followed(question: Question, grammar: ReviewGrammar, before: Items) -> Tree | None:
    """The tree for the items now, which were `before`. None leaves the tier as it is."""
    words, items = question.words, question.items
    old_tree = tree_in_file(question)
    size = len(old_tree.heads) if old_tree else 0
    # A tree made before `mor +d` may fit again once the other words are decided.
    if old_tree and size not in map(chunk_count, (before, items)) and any(map(readings, items)):
        return None
    new = grammar.likeliest(words, items, same_size=True)
    tree = grammar.parse(words, new)
    made_for = (grammar.likeliest(words, before), grammar.likeliest(words, before, same_size=True))
    old = next((each for each in (*made_for, new) if chunk_count(each) == size), None)
    if old_tree and old:
        then, now = _arcs(old, grammar.parse(words, old)), _arcs(new, tree)
        changed = {n for n, (was, item) in enumerate(zip(old, new, strict=True)) if was != item}
        kept = {
            part: arc
            for part, arc in _arcs(old, old_tree).items()
            if arc != then[part]
            and (now.get(part) == then[part] or changed.isdisjoint(_ends(part, arc)))
        }
        tree = reattached(tree, _numbered(new, kept))
    if places := word_places(question.utterance, items):
        record = ChoiceRecord(question.utterance)
        tree = record.corrected(tree, word_parts(places, items), "%gra", question.is_ud)
    return tree


def with_arc(question: Question, tree: Tree, number: int, head: int, label: str) -> Tree:
    """Change one arc, and record it. An earlier choice that it contradicts is dropped."""
    places = word_places(question.utterance, question.items)
    if places is None:
        return reattached(tree, {number: (head, label)})
    tier, is_ud = question.relation_tier or "", question.is_ud
    parts = [None, *word_parts(places, question.items)]
    record = ChoiceRecord(question.utterance)
    earlier = {
        n: (tree.heads[n - 1], tree.labels[n - 1])
        for n, part in enumerate(parts)
        if part in record.arcs(tier, is_ud) and n != number
    }
    tree = reattached(tree, {number: (head, label), **earlier})
    for n, arc in earlier.items():
        if (tree.heads[n - 1], tree.labels[n - 1]) != arc:
            record.forget(tier, is_ud, parts[n])
    if (part := parts[number]) and (head == 0 or parts[head]):
        record.attach(part, ChosenArc(parts[head], label), tier, is_ud)
    record.write()
    return tree


def write_tree(question: Question, tree: Tree) -> None:
    tier, utterance = question.relation_tier or "", question.utterance
    if utterance.body(tier) is None:
        utterance.put_gra(wrap_gra(tree_items(tree)), tier, question.file.tier)
    elif tree != tree_in_file(question):
        utterance.replace_tier(tier, wrap_gra(tree_items(tree)))


def changes(question: Question, before: Items, old: Tree | None, new: Tree) -> list[str]:
    """The arcs that differ, in words: `dogs: SUBJ of bark`. Punctuation is not worth telling."""
    fits = old and len(old.heads) == chunk_count(before)
    then = _arcs(before, old) if old and fits else {}
    items, names = question.items, part_names(question)
    return [
        f"{names[part]}: {label}{f' of {names[head]}' if head else ''}"
        for part, (head, label) in _arcs(items, new).items()
        if then.get(part) != (head, label) and "|" in items[part.word]
    ]


def part_names(question: Question) -> dict[WordPart, str]:
    """In the order of %gra. The parts of a word with clitics go by their analyses."""
    names = {}
    for position, item in enumerate(question.items):
        words, parts = question.words, chunks(item)
        for number, part in enumerate(parts):
            names[WordPart(position, number)] = words[position] if words and not parts[1:] else part
    return names


def _parts(items: Items) -> list[WordPart]:
    return [part for part in word_parts(range(len(items)), items) if part]


def _arcs(items: Items, tree: Tree) -> ArcsByPart:
    parts = _parts(items)
    heads = (parts[head - 1] if head else None for head in tree.heads)
    return dict(zip(parts, map(ChosenArc, heads, tree.labels), strict=True))


def _numbered(items: Items, arcs: ArcsByPart) -> dict[int, tuple[int, str]]:
    numbers = {part: n for n, part in enumerate([None, *_parts(items)])}
    return {
        numbers[part]: (numbers[head], label)
        for part, (head, label) in arcs.items()
        if part in numbers and head in numbers
    }


def _ends(part: WordPart, arc: ChosenArc) -> Sequence[int]:
    return (part.word, arc.head.word) if arc.head else (part.word,)

"""Tagging the utterances that share no result with others: above all, those with corrections."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from clanmor.chat.alignment import align_utterance, is_legacy, is_word
from clanmor.chat.choices import CHOICE_TIER, ChoiceRecord
from clanmor.chat.gra import chunk_count
from clanmor.chat.item import alternatives, is_unknown
from clanmor.chat.tokens import is_terminator
from clanmor.chat.utterance import Utterance
from clanmor.pipeline.chain import Analysis, Chain
from clanmor.pipeline.corrections.choices import (
    places_in,
    read_choices,
    usable_items,
    with_chosen_arcs,
)
from clanmor.pipeline.corrections.constraints import Constraints
from clanmor.pipeline.corrections.forms import WordForms
from clanmor.pipeline.corrections.matching import ItemMatcher
from clanmor.pipeline.intake import Intake, Prepared
from clanmor.stages import Items, Tree, Words


@dataclass
class Revision:
    """One utterance on its way. Its words leave out any that the grammar deletes."""

    file: Prepared
    utterance: Utterance
    words: Words
    places: Sequence[int | None]
    """Each word's place on %xpick."""
    record: ChoiceRecord | None
    old: Items
    """The items that may be kept."""
    constraints: Constraints
    found: dict[int, int] = field(default_factory=dict)
    """For each word that has one, the place of its old item."""
    result: Analysis | None = None
    """None if the tiers stay as they are."""


class Reviser:
    def __init__(self, chain: Chain) -> None:
        self._chain = chain
        self._ud = chain.options.ud
        self._matcher = ItemMatcher(WordForms(chain))

    def hides_words(self, utterance: Utterance) -> bool:
        if not getattr(self._chain.tagger, "has_brill_rules", False):
            return False
        from clanmor.tagger.post.tagset import brill_sees_words

        return not brill_sees_words(utterance.main)

    def start(self, file: Prepared, number: int, intake: Intake) -> Revision:
        utterance, line = file.utterances[number], file.lines[number]
        words = tuple(filter(self._chain.lexicon.__getitem__, line))
        record = read_choices(file, utterance, intake, self._ud)
        places = places_in(record, words) if record else [None] * len(words)
        old = utterance.items("%mor") or () if intake.update else ()
        chosen = usable_items(file, record, self._ud) if record else {}
        fixed = {word: chosen[place] for word, place in enumerate(places) if place in chosen}
        constraints = Constraints(fixed, hides_words=self.hides_words(utterance))
        return Revision(file, utterance, words, places, record, old, constraints)

    def finish(self, revisions: Sequence[Revision]) -> None:
        """Give each its result, and bring its %xpick up to date."""
        self._match([revision for revision in revisions if revision.old])
        for revision in revisions:
            self._constrain(revision)
        wanted = [revision for revision in revisions if not self._is_complete(revision)]
        for revision, result in zip(wanted, self._run(wanted), strict=True):
            self._conclude(revision, result)
        for revision in revisions:
            if revision.record:
                revision.record.write()

    def _run(self, revisions: Sequence[Revision]) -> list[Analysis]:
        sentences = [self._chain.lexicon.sentence(revision.words) for revision in revisions]
        return self._chain.run_sentences(sentences, [r.constraints for r in revisions])

    def _match(self, revisions: Sequence[Revision]) -> None:
        doubtful = []
        for revision in revisions:
            words, old = revision.words, revision.old
            if len(words) == len(old) and all(map(self._matcher.surely_fits, words, old)):
                revision.found = {place: place for place in range(len(old))}
            else:
                doubtful.append(revision)
        afresh = self._run(doubtful)
        for revision, (items, _) in zip(doubtful, afresh, strict=True):
            revision.found = self._matcher.places(revision.words, revision.old, items)

    def _constrain(self, revision: Revision) -> None:
        fixed, among = revision.constraints.fixed, revision.constraints.among
        for word, place in revision.found.items():
            item = revision.old[place]
            if is_unknown(item):
                continue
            if "^" in item and len(readings := alternatives(item)) > 1:
                among[word] = readings
                continue
            if fixed.get(word, item) != item:
                cause = f"kept {item}, though {CHOICE_TIER} has {fixed[word]}."
                remedy = "Without --update the choice comes back: review the word to change it."
                revision.file.note(revision.utterance, cause, remedy)
            fixed[word] = item

    def _is_complete(self, revision: Revision) -> bool:
        """Whether every word keeps its item, so that the chain has nothing to do."""
        fixed = revision.constraints.fixed
        if not revision.old or len(fixed) < len(revision.words):
            return False
        items, _ = _with_extras(revision, tuple(fixed[n] for n in range(len(fixed))))
        needs_tree = self._chain.parser and not all(map(is_terminator, revision.words))
        return items == revision.old and (not needs_tree or _has_tree(revision))

    def _conclude(self, revision: Revision, result: Analysis) -> None:
        items, places = _with_extras(revision, result.items)
        staying = set(revision.found.values())
        revision.file.report.stale_items += [
            (revision.utterance.line, item)
            for place, item in enumerate(revision.old)
            if place not in staying and item not in items and _is_decided(item)
        ]
        if revision.old and items == revision.old and (not result.tree or _has_tree(revision)):
            return
        tree = result.tree
        if tree and items != result.items:
            tree = self._parse_with_extras(revision, items)
        if tree and revision.record:
            tree = with_chosen_arcs(tree, revision.record, places, items, self._ud)
        revision.result = Analysis(items, tree)

    def _parse_with_extras(self, revision: Revision, items: Items) -> Tree:
        words = tuple(pair.token.text for pair in align_utterance(revision.utterance, items) or ())
        return self._chain.parse([self._chain.parser_input(words, items)], [words])[0]


def _is_decided(item: str) -> bool:
    return is_word(item) and not is_unknown(item) and "^" not in item


def _has_tree(revision: Revision) -> bool:
    return len(revision.utterance.items("%gra") or ()) == chunk_count(revision.old)


def _with_extras(revision: Revision, items: Items) -> tuple[Items, Sequence[int | None]]:
    """The items with any old ones for 0-words, xxx and quotes, if those still line up."""
    if not items or len(revision.found) == len(revision.old):
        return items, revision.places
    word_of = {place: word for word, place in revision.found.items()}
    extras: dict[int, list[str]] = {}
    word = -1
    for place, item in enumerate(revision.old):
        word = word_of.get(place, word)
        if place not in word_of and is_legacy(item):
            extras.setdefault(word, []).append(item)
    merged = list(extras.get(-1, ()))
    places: list[int | None] = [None] * len(merged)
    for word, item in enumerate(items):
        merged += [item, *extras.get(word, ())]
        places += [revision.places[word], *[None] * len(extras.get(word, ()))]
    if extras and align_utterance(revision.utterance, merged):
        return tuple(merged), places
    return items, revision.places

"""One key's worth of work: what it does to an utterance's tiers, and how to take it back."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum

from clanmor.chat.choices import ChoiceRecord, WordPart, word_places
from clanmor.chat.gra import chunk_count
from clanmor.chat.item import alternatives, chunks
from clanmor.chat.notation import relation_tiers
from clanmor.chat.utterance import ITEM, TIER, Utterance
from clanmor.errors import ClanmorError
from clanmor.review import trees
from clanmor.review.grammars import ReviewGrammar
from clanmor.review.questions import Question, ReviewedFile, readings
from clanmor.stages import Items, Tree


class Effect(Enum):
    """What a decision did to its utterance, besides settling one item."""

    GRA_FOLLOWED = "the tree was made again, and changed"
    GRA_CORRECTED = "a head or relation was corrected"
    GRA_REMOVED = "the %gra had the wrong number of items for the new reading, and no parser"
    GRA_STALE = "the relations were made for another reading"
    GRA_MISFIT = "relations corrected by hand are kept, even with the wrong number of items"
    TRN_WRITTEN = "the utterance was settled, and copied to %trn"
    TRN_KEPT = "the utterance had a %trn that differs"
    UNRECORDED = "the item has no word on the main line, so %xpick cannot hold the choice"


@dataclass
class Step:
    """With `trn`, settled utterances are copied to %trn."""

    trn: bool
    decided: dict[Question, bool] = field(default_factory=dict)
    """For each word, whether its item changed."""
    effects: list[tuple[Effect, Utterance]] = field(default_factory=list)
    new_arcs: list[str] = field(default_factory=list)
    entry: str = ""
    """What was added to the lexicon."""
    remove_entry: Callable[[], None] | None = None
    _other_text: dict[tuple[ReviewedFile, Utterance], str] = field(default_factory=dict)
    """What each utterance that was touched had before; after `swap`, what the step made of it."""

    def choose(self, question: Question, reading: str, grammar: ReviewGrammar | None) -> None:
        self._touch(question.file, question.utterance)
        self.decided[question] = reading != question.item
        self._record(question, reading)
        self.put(question, reading, grammar)

    def put(self, question: Question, item: str, grammar: ReviewGrammar | None) -> None:
        """Write an item, and see to all that was built on the old one."""
        utterance, tier, before = question.utterance, question.file.tier, question.items
        self._touch(question.file, utterance)
        trn_follows = self.trn and utterance.items("%trn") == before
        _replace_item(utterance, tier, question.position, item)
        if question.items != before:
            has_tree = tier == "%mor" and utterance.body("%gra") is not None
            if has_tree and grammar and grammar.chain.parser:
                if tree := trees.followed(question, grammar, before):
                    self._write_tree(question, before, tree, grammar, Effect.GRA_FOLLOWED)
            else:
                self._judge_relations(question, tier, before)
        self._update_trn(question, before, trn_follows)

    def attach(
        self,
        question: Question,
        tree: Tree,
        arc: tuple[int, int, str],
        grammar: ReviewGrammar | None,
    ) -> None:
        """`arc` is a word's number in `tree`, its head and its label."""
        before = question.items
        self._touch(question.file, question.utterance)
        trn_follows = self.trn and question.utterance.items("%trn") == before
        self._write_tree(question, before, trees.with_arc(question, tree, *arc), grammar, None)
        self.effects.append((Effect.GRA_CORRECTED, question.utterance))
        if trn_follows and question.items != before:
            self._update_trn(question, before, trn_follows)

    def copy_to_trn(self, file: ReviewedFile, utterance: Utterance) -> None:
        """Gold must teach nothing doubtful, and gold that exists is somebody's work."""
        items, gold = utterance.items(file.tier), utterance.items("%trn")
        if not items or any(readings(item) or item.startswith(("und|", "?|")) for item in items):
            return
        if gold is None:
            self._touch(file, utterance)
            after = "%gra" if utterance.body("%gra") else file.tier
            utterance.put_tier("%trn", utterance.body(file.tier) or "", after)
            self.effects.append((Effect.TRN_WRITTEN, utterance))
        elif gold != items:
            self.effects.append((Effect.TRN_KEPT, utterance))

    def swap(self) -> None:
        """Take the step back in memory, or take it again."""
        for (file, utterance), raw in self._other_text.items():
            self._other_text[file, utterance], utterance.raw = utterance.raw, raw

    def save(self) -> None:
        """If any file cannot be saved, all go back to what they were."""
        files = dict.fromkeys(file for file, _ in self._other_text)
        try:
            for file in files:
                file.save()
        except BaseException:
            self.swap()
            for file in files:
                with suppress(ClanmorError):
                    file.save()
            raise

    def _touch(self, file: ReviewedFile, utterance: Utterance) -> None:
        self._other_text.setdefault((file, utterance), utterance.raw)

    def _record(self, question: Question, reading: str) -> None:
        places = word_places(question.utterance, question.items)
        word = places[question.position] if places else None
        if word is None:
            if relation_tiers(question.file.tier):
                self.effects.append((Effect.UNRECORDED, question.utterance))
            return
        record = ChoiceRecord(question.utterance)
        record.choose(word, reading, question.file.tier, question.is_ud)
        tier = question.relation_tier or ""
        gone = {WordPart(word, n) for n in range(len(chunks(reading)), len(chunks(question.item)))}
        for part, arc in record.arcs(tier, question.is_ud).items():
            if part in gone or arc.head in gone:
                record.forget(tier, question.is_ud, part)
        record.write()

    def _write_tree(
        self,
        question: Question,
        before: Items,
        tree: Tree,
        grammar: ReviewGrammar | None,
        effect: Effect | None,
    ) -> None:
        old = trees.tree_in_file(question)
        if tree == old:
            return
        trees.write_tree(question, tree)
        self.new_arcs += trees.changes(question, before, old, tree)
        if effect:
            self.effects.append((effect, question.utterance))
        if grammar and grammar.is_ud and old and question.file.tier == "%mor":
            _follow_features(question, grammar, before, old, tree)

    def _judge_relations(self, question: Question, tier: str, before: Items) -> None:
        """For gold relations, and for any where there is no parser."""
        utterance, position = question.utterance, question.position
        items = utterance.items(tier) or ()
        for name in relation_tiers(tier):
            relations = utterance.items(name)
            if relations is None:
                continue
            # Relations that did not fit before may yet do so, once the other words are decided.
            may_fit = len(relations) != chunk_count(before) and any(map(readings, items))
            if len(relations) == chunk_count(items) or may_fit:
                if items[position] != alternatives(before[position])[0]:
                    self.effects.append((Effect.GRA_STALE, utterance))
            elif name == "%gra":
                utterance.remove_tier(name)
                self.effects.append((Effect.GRA_REMOVED, utterance))
            else:
                self.effects.append((Effect.GRA_MISFIT, utterance))

    def _update_trn(self, question: Question, before: Items, follows: bool) -> None:
        if follows:
            for position, item in enumerate(question.items):
                _replace_item(question.utterance, "%trn", position, item)
            self._judge_relations(question, "%trn", before)
        elif self.trn:
            self.copy_to_trn(question.file, question.utterance)


def _follow_features(
    question: Question, grammar: ReviewGrammar, before: Items, old: Tree, new: Tree
) -> None:
    """UD's case and agreement come from the tree. Items that a person chose or edited stay."""
    words, items = question.words, question.items
    if not words or len(old.heads) != chunk_count(before) or any(map(readings, before)):
        return
    then, now = grammar.with_features(words, before, old), grammar.with_features(words, items, new)
    for position, item in enumerate(items):
        is_free = not question._replace(position=position).is_recorded
        if item == then[position] != now[position] and is_free:
            _replace_item(question.utterance, "%mor", position, now[position])


def _replace_item(utterance: Utterance, tier: str, position: int, reading: str) -> None:
    """In place: the tier keeps its line breaks and spacing."""
    raw = utterance.raw
    found = next(match for match in TIER.finditer(raw) if match[1].rstrip().lower() == tier)
    item = list(ITEM.finditer(raw, *found.span(2)))[position]
    utterance.raw = raw[: item.start()] + reading + raw[item.end() :]

"""A review in progress: each decision is saved at once, and can be undone."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum

from clanmor.chat.gra import chunk_count
from clanmor.chat.item import alternatives
from clanmor.chat.notation import relation_tiers
from clanmor.chat.utterance import ITEM, TIER, Utterance
from clanmor.review.questions import Question, ReviewedFile, readings


class Effect(Enum):
    """What a decision did to its utterance, besides settling one item."""

    GRA_REMOVED = "the %gra had the wrong number of items for the new reading"
    GRA_STALE = "the relations were made for another reading"
    GRA_MISFIT = "relations corrected by hand are kept, even with the wrong number of items"
    TRN_WRITTEN = "the utterance was settled, and copied to %trn"
    TRN_KEPT = "the utterance had a %trn that differs"


@dataclass
class Step:
    """One key's worth of work, with all that is needed to take it back."""

    question: Question | None
    reading: str | None = None
    """None for a word that was skipped."""
    changed: bool = False
    before: list[tuple[ReviewedFile, Utterance, str]] = field(default_factory=list)
    effects: list[tuple[Effect, Utterance]] = field(default_factory=list)


class Session:
    """With `trn`, settled utterances are copied to %trn: if `in_order`, also those passed over."""

    def __init__(
        self,
        files: Sequence[ReviewedFile],
        questions: Sequence[Question],
        tier: str = "%mor",
        *,
        trn: bool = False,
        in_order: bool = True,
    ) -> None:
        self.files = files
        self.questions = questions
        self.tier = tier
        self.trn = trn
        self.in_order = in_order
        self.steps: list[Step] = []

    @property
    def question(self) -> Question | None:
        done = len(self.steps)
        return self.questions[done] if done < len(self.questions) else None

    def items(self, question: Question) -> tuple[str, ...]:
        return question.utterance.items(self.tier) or ()

    def choose(self, reading: str) -> None:
        question = self.question
        if question is None:
            return
        old = self.items(question)[question.position]
        with self._step(Step(question, reading, reading != old)) as step:
            utterance = question.utterance
            step.before.append((question.file, utterance, utterance.raw))
            trn_follows = self.trn and utterance.items("%trn") == self.items(question)
            self._put(step, self.tier, old)
            if trn_follows:
                self._put(step, "%trn", old)
            elif self.trn:
                self._copy_to_trn(step, question.file, utterance)
            self._pass_over(step, question)

    def skip(self) -> None:
        if question := self.question:
            with self._step(Step(question)) as step:
                self._pass_over(step, question)

    def undo(self) -> None:
        if not self.steps:
            return
        step = self.steps[-1]
        after = [(file, utterance, utterance.raw) for file, utterance, _ in step.before]
        try:
            _restore(step.before)
            _save(step.before)
        except BaseException:
            _restore(after)
            raise
        self.steps.pop()

    def finish(self) -> None:
        """If the last word has been passed, so have the utterances after it."""
        if self.question is None:
            with self._step(Step(None)) as step:
                self._pass_over(step, None)

    def affected(self, effect: Effect) -> int:
        """How many utterances it has befallen."""
        return len({u for step in self.steps for found, u in step.effects if found is effect})

    @contextmanager
    def _step(self, step: Step) -> Iterator[Step]:
        """A step that cannot be saved is not taken."""
        try:
            yield step
            _save(step.before)
        except BaseException:
            _restore(step.before)
            raise
        self.steps.append(step)

    def _put(self, step: Step, tier: str, old: str) -> None:
        """Write the step's reading, and see to the relations that were built on the old one."""
        assert step.question and step.reading
        utterance = step.question.utterance
        size_before = chunk_count(utterance.items(tier) or ())
        _replace_item(utterance, tier, step.question.position, step.reading)
        items = utterance.items(tier) or ()
        for name in relation_tiers(tier):
            relations = utterance.items(name)
            if relations is None:
                continue
            # Relations that did not fit before may yet do so, once the other words are decided.
            may_fit = len(relations) != size_before and any(map(readings, items))
            if len(relations) == chunk_count(items) or may_fit:
                if step.reading != alternatives(old)[0]:
                    step.effects.append((Effect.GRA_STALE, utterance))
            elif name == "%gra":
                utterance.remove_tier(name)
                step.effects.append((Effect.GRA_REMOVED, utterance))
            else:
                step.effects.append((Effect.GRA_MISFIT, utterance))

    def _pass_over(self, step: Step, question: Question | None) -> None:
        """Copy to %trn the utterances between the last question and this one."""
        if not (self.trn and self.in_order):
            return
        last = self.steps[-1].question if self.steps else None
        first_file = self.files.index(last.file) if last else 0
        last_file = self.files.index(question.file) if question else len(self.files) - 1
        for file in self.files[first_file : last_file + 1]:
            start = last.number + 1 if last and file is last.file else 0
            end = question.number if question and file is question.file else None
            for utterance in file.transcript.utterances[start:end]:
                self._copy_to_trn(step, file, utterance)

    def _copy_to_trn(self, step: Step, file: ReviewedFile, utterance: Utterance) -> None:
        """Gold must teach nothing doubtful, and gold that exists is somebody's work."""
        items, gold = utterance.items(self.tier), utterance.items("%trn")
        if not items or any(readings(item) or item.startswith(("und|", "?|")) for item in items):
            return
        if gold is None:
            step.before.append((file, utterance, utterance.raw))
            after = "%gra" if utterance.body("%gra") else self.tier
            utterance.put_tier("%trn", utterance.body(self.tier) or "", after)
            step.effects.append((Effect.TRN_WRITTEN, utterance))
        elif gold != items:
            step.effects.append((Effect.TRN_KEPT, utterance))


def _replace_item(utterance: Utterance, tier: str, position: int, reading: str) -> None:
    """In place: the tier keeps its line breaks and spacing."""
    raw = utterance.raw
    found = next(match for match in TIER.finditer(raw) if match[1].rstrip().lower() == tier)
    item = list(ITEM.finditer(raw, *found.span(2)))[position]
    utterance.raw = raw[: item.start()] + reading + raw[item.end() :]


def _restore(states: Sequence[tuple[ReviewedFile, Utterance, str]]) -> None:
    for _, utterance, raw in reversed(states):
        utterance.raw = raw


def _save(states: Sequence[tuple[ReviewedFile, Utterance, str]]) -> None:
    for file in dict.fromkeys(file for file, _, _ in states):
        file.save()

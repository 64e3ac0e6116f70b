"""A review in progress: each step is saved at once, and can be undone."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from clanmor.chat.gra import chunk_count
from clanmor.chat.item import is_unknown
from clanmor.errors import UsageError, did_you_mean
from clanmor.review import search, trees
from clanmor.review.grammars import ReviewGrammar, ReviewGrammars
from clanmor.review.lexicon import LexiconAddition
from clanmor.review.questions import Choice, Question, ReviewedFile, readings, words_of
from clanmor.review.route import Route, spoken_by
from clanmor.review.steps import Effect, Step
from clanmor.stages import Tree

_NEIGHBOUR = "another word"


class _Taken(NamedTuple):
    """A step, and where the review was before it."""

    step: Step
    route: Route
    speakers: frozenset[str]


class Session:
    """With `trn`, settled utterances are copied to %trn.

    `in_order` says that the questions go through the files from top to bottom. If they are all
    the ambiguous words too, `complete` has the utterances between them copied as well.
    """

    def __init__(
        self,
        files: Sequence[ReviewedFile],
        questions: Sequence[Question],
        grammars: ReviewGrammars,
        *,
        speakers: Iterable[str] = (),
        trn: bool = False,
        in_order: bool = True,
        complete: bool = True,
    ) -> None:
        self.files = files
        self.grammars = grammars
        self.trn = trn
        self.in_order = in_order
        self.complete = complete
        self.speakers = self._speaker_codes(speakers)
        self.route = Route(questions, spoken_by(questions, self.speakers))
        self.decided: dict[Question, bool] = {}
        """For each word, whether its item was changed."""
        self._taken: list[_Taken] = []

    @property
    def question(self) -> Question | None:
        return self.route.question

    @property
    def steps(self) -> list[Step]:
        return [taken.step for taken in self._taken]

    @property
    def last_step(self) -> Step:
        return self._taken[-1].step

    @property
    def last_decided(self) -> Question | None:
        made = (taken.step.decided for taken in reversed(self._taken) if taken.step.decided)
        return next(iter(next(made, ())), None)

    def choices(self, question: Question) -> list[Choice]:
        offered = readings(question.item)
        if offered and self.in_order:
            return list(map(Choice, offered))
        if question.words and (grammar := self.grammars.of(question)):
            return grammar.choices(question.words, question.items, question.position)
        return list(map(Choice, offered or [question.item]))

    def affected(self, effect: Effect) -> int:
        """How many utterances it has befallen."""
        return len({u for step in self.steps for found, u in step.effects if found is effect})

    def choose(self, reading: str) -> None:
        if question := self.question:
            with self._step() as step:
                step.choose(question, reading, self._grammar_for_tree(question))
                self._advance(step)

    def choose_for(self, questions: Iterable[Question], reading: str) -> None:
        with self._step() as step:
            for question in questions:
                step.choose(question, reading, self._grammar_for_tree(question))
            self.route = self.route.without(step.decided)

    def alike(self, question: Question) -> Sequence[Question]:
        return spoken_by(search.in_same_context(self.files, question), self.speakers)

    def tree(self, question: Question) -> Tree:
        """The one to be corrected: the file's, or if it has none, the parser's."""
        tier = question.relation_tier
        if tier is None:
            raise UsageError(f"{question.file.tier} has no relations.")
        tree = trees.tree_in_file(question)
        if tree and len(tree.heads) == chunk_count(question.items):
            return tree
        if question.utterance.body(tier) is not None:
            cause = f"This {tier} does not fit {question.file.tier}."
            raise UsageError(cause, remedy="See what is wrong with: clanmor check FILE")
        grammar = self.grammars.require(question)
        items = grammar.likeliest(question.words, question.items, same_size=True)
        return grammar.parse(question.words, items)

    def attach(self, question: Question, arc: tuple[int, int, str]) -> None:
        with self._step() as step:
            grammar = self.grammars.of(question) if question.is_ud else None
            step.attach(question, self.tree(question), arc, grammar)

    def add_entry(self, question: Question, entry: str) -> int:
        """Returns how many other words it made known."""
        had = self.grammars.require(question).readings(question.word)
        unknown = [q for q in search.unknown_words(self.files, self.grammars) if q != question]
        addition = LexiconAddition(entry)

        def remove() -> None:
            addition.remove()
            self.grammars.reload()

        addition.write()
        self.grammars.reload()
        try:
            with self._step() as step:
                step.entry, step.remove_entry = entry, remove
                self._take_new_readings(step, question, had, addition)
                known = [other for other in unknown if self._make_known(step, other)]
                self.route = self.route.without({q for q in known if not readings(q.item)})
                return len(known)
        except BaseException:
            remove()
            raise

    def skip(self) -> None:
        if self.question:
            with self._step() as step:
                self._advance(step)

    def visit(self, questions: Sequence[Question], name: str) -> None:
        stops = spoken_by(questions, self.speakers)
        if not stops:
            whose = f" of {', '.join(sorted(self.speakers))}" if self.speakers else ""
            raise UsageError(f"Found no word{whose} for: {name}")
        with self._step():
            self.route = Route(questions, stops, name=name, back=self.route.main)

    def go_to_line(self, place: str) -> None:
        """Its words are visited, and a review in the order of the files goes on from there."""
        here = self.question or self.route.passed
        words = search.words_at_line(self.files, here.file if here else self.files[0], place)
        main, first = self.route.main, words[0]
        if self.in_order:
            order = {file: n for n, file in enumerate(self.files)}
            there = order[first.file], first.number
            done = sum((order[stop.file], stop.number) <= there for stop in main.stops)
            main = replace(main, done=done, passed=first)
        with self._step():
            self.route = Route(words, words, name=f"line {first.utterance.line}", back=main)

    def go_to_neighbour(self, offset: int) -> None:
        """Another word of the utterance, on a detour of its own."""
        if (question := self.question) is None:
            return
        words = sorted(
            {*words_of(question.file, question.number), question}, key=lambda q: q.position
        )
        other = [words[(words.index(question) + offset) % len(words)]]
        back = self.route.back if self.route.back and self.route.name == _NEIGHBOUR else self.route
        with self._step():
            is_back = other[0] == back.question
            self.route = back if is_back else Route(other, other, name=_NEIGHBOUR, back=back)

    def leave_detour(self) -> None:
        if self.route.back:
            with self._step():
                self.route = self.route.back

    def keep_to(self, speakers: Iterable[str]) -> None:
        codes = self._speaker_codes(speakers)
        with self._step():
            self.speakers, self.route = codes, self.route.kept_to(codes)

    def undo(self) -> None:
        if not self._taken:
            return
        step, route, speakers = self._taken[-1]
        step.swap()
        step.save()
        self._taken.pop()
        self.route, self.speakers = route, speakers
        self.decided = {}
        for earlier in self.steps:
            self._count(earlier)
        if step.remove_entry:
            step.remove_entry()

    def finish(self) -> None:
        """If the last word has been passed, so have the utterances after it."""
        if self.question is None:
            with self._step() as step:
                self._pass_over(step, None)

    @contextmanager
    def _step(self) -> Iterator[Step]:
        """A step that cannot be saved is not taken."""
        taken = _Taken(Step(self.trn), self.route, self.speakers)
        try:
            try:
                yield taken.step
            except BaseException:
                taken.step.swap()
                raise
            taken.step.save()
        except BaseException:
            self.route, self.speakers = taken.route, taken.speakers
            raise
        self._taken.append(taken)
        self._count(taken.step)
        self.route = self.route.resumed(self.decided)

    def _count(self, step: Step) -> None:
        for question, changed in step.decided.items():
            self.decided[question] = changed or self.decided.get(question, False)

    def _advance(self, step: Step) -> None:
        if self.route.back is None:
            self._pass_over(step, self.question)
        self.route = self.route.advanced()

    def _pass_over(self, step: Step, question: Question | None) -> None:
        """Copy to %trn the utterances between the last question and this one."""
        if not (self.trn and self.in_order and self.complete):
            return
        last = self.route.passed
        first_file = self.files.index(last.file) if last else 0
        last_file = self.files.index(question.file) if question else len(self.files) - 1
        for file in self.files[first_file : last_file + 1]:
            start = last.number + 1 if last and file is last.file else 0
            end = question.number if question and file is question.file else None
            for utterance in file.transcript.utterances[start:end]:
                if not self.speakers or utterance.speaker in self.speakers:
                    step.copy_to_trn(file, utterance)

    def _grammar_for_tree(self, question: Question) -> ReviewGrammar | None:
        """None is loaded for an utterance with no tree to follow."""
        return None if question.utterance.body("%gra") is None else self.grammars.of(question)

    def _take_new_readings(
        self, step: Step, question: Question, had: Sequence[str], addition: LexiconAddition
    ) -> None:
        """One new reading settles the word. Several stay on the screen, to choose among."""
        grammar = self.grammars.require(question)
        addition.check(grammar.chain.folder.analyzer.warnings)
        gained = [reading for reading in grammar.readings(question.word) if reading not in had]
        if not gained or question.words is None:
            cause = f'{step.entry} gives "{question.word}" no new reading, so it was not added.'
            raise UsageError(cause)
        if len(gained) == 1:
            item = grammar.item_for(gained[0], question.words, question.items, question.position)
            step.choose(question, item, grammar)
            self._advance(step)
        else:
            self._make_known(step, question)

    def _make_known(self, step: Step, question: Question) -> bool:
        """Give a `?|` item what tagging would now give it. That is nobody's choice."""
        grammar = self.grammars.of(question) if is_unknown(question.item) else None
        if not (grammar and question.words and (known := grammar.readings(question.word))):
            return False
        item = "^".join(known)
        if grammar.ranker:
            item = grammar.choices(question.words, question.items, question.position)[0].reading
        step.put(question, item, grammar)
        return True

    def _speaker_codes(self, names: Iterable[str]) -> frozenset[str]:
        codes = frozenset(
            n.strip("*:").upper() for each in names for n in each.replace(",", " ").split()
        )
        present = {u.speaker for file in self.files for u in file.transcript.utterances}
        if self.files and (absent := sorted(codes - present)):
            remedy = did_you_mean(absent[0], present) or f"There are: {', '.join(sorted(present))}."
            raise UsageError(f'No speaker has the code "{absent[0]}".', remedy=remedy)
        return codes

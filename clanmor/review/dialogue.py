"""What each key of the review does, and what it answers. Knows nothing of terminals."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from clanmor.chat.gra import tree_items
from clanmor.chat.item import is_unknown
from clanmor.errors import ClanmorError, UsageError, counted
from clanmor.grammar.folder import EXTRA_LEXICON
from clanmor.mor.tools.spelling import suggest
from clanmor.review import search, typed
from clanmor.review.questions import Choice, Question
from clanmor.review.session import Session
from clanmor.review.steps import Effect

_NOTES = {
    Effect.GRA_REMOVED: "Its %gra no longer fitted, and was removed.",
    Effect.GRA_MISFIT: "Its relations no longer fit.",
    Effect.GRA_STALE: "Its relations were made for another reading.",
    Effect.UNRECORDED: "It has no word on the main line, so tagging again will not keep it.",
}
_MOST_ARCS = 4
ITEM_LABEL = "Item"


class Message(NamedTuple):
    style: str = ""
    text: str = ""


class Prompt(NamedTuple):
    """A line to be typed. `accept` raises UsageError to have it typed again."""

    label: str
    hint: str
    accept: Callable[[str], None]
    listing: Sequence[Question] = ()
    """Words to be shown in place of the question."""
    relations: Sequence[str] = ()
    """Those to be shown, whatever the room."""


class ReviewDialogue:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.errors: list[str] = []
        """Failures to read or save, but not slips of typing."""
        self.message = Message()
        self.prompt: Prompt | None = None
        self.shows_help = False
        self.choices: list[Choice] = []
        self.cursor = 0
        self.spellings: list[str] = []
        self._warned_of = ""
        self._show_question()

    def choose(self, number: int) -> None:
        if number < len(self.choices):
            with self._acting():
                self._decide(self.choices[number].reading)

    def leave_undecided(self) -> None:
        if question := self.session.question:
            with self._acting():
                self._decide(question.undecided)

    def move(self, rows: int) -> None:
        if self.choices:
            self.cursor = (self.cursor + rows) % len(self.choices)

    def do(self, action: Callable[[], None]) -> None:
        """For the session's steps that need no answer."""
        with self._acting():
            action()

    def visit_unknown(self) -> None:
        found = search.unknown_words(self.session.files, self.session.grammars)
        self.do(partial(self.session.visit, found, "unknown words"))

    def ask_place(self) -> None:
        hint = "A word (drink, *ing), a class (v|), both (v|drink), or a line (41, FILE:41)."
        self._ask(Prompt("Go to", hint, self._go))

    def ask_speaker(self) -> None:
        codes = {u.speaker: None for file in self.session.files for u in file.transcript.utterances}
        hint = f"One or more of {' '.join(codes)}, or nothing for all."
        self._ask(Prompt("Speaker", hint, lambda text: self.session.keep_to([text])))

    def ask_item(self) -> None:
        if question := self.session.question:
            hint = "Tab copies the reading at the >, to change it."
            self._ask(Prompt(ITEM_LABEL, hint, partial(self._take_item, question)))

    def ask_relation(self) -> None:
        if question := self.session.question:
            with self._acting():
                shown = tree_items(self.session.tree(question))
                hint = "This word's head and relation, as 2 OBJ, or just one. Any word's: 4|2|OBJ"
                accept = partial(self._take_arc, question)
                self._ask(Prompt("Relation", hint, accept, relations=shown))

    def ask_entry(self) -> None:
        if question := self.session.question:
            hint = f"Its class, as n; or stem and class; or a whole entry. For {EXTRA_LEXICON}."
            self._ask(Prompt(f"Add {question.word}", hint, partial(self._take_entry, question)))

    def ask_to_repeat(self) -> None:
        model = self.session.last_decided
        others = self.session.alike(model) if model else ()
        if not (model and others):
            self.message = Message("error", "No other word is like the last one that you decided.")
            return

        def repeat(answer: str) -> None:
            if answer.lower() in ("", "y", "yes"):
                self.session.choose_for(others, model.item)
                self.message = Message("saved", f"Saved {model.item} {_times(others)}.")

        hint = "Enter gives it to all the words listed."
        self._ask(Prompt(f"{model.item} {_times(others)}?", hint, repeat, others))

    def answer(self, text: str) -> None:
        """The prompt stays for as long as the text is refused."""
        if prompt := self.prompt:
            with self._acting():
                prompt.accept(text.strip())
                self.prompt = None

    def cancel(self) -> None:
        self.prompt, self.message = None, Message()

    def _ask(self, prompt: Prompt) -> None:
        self.prompt, self.message, self._warned_of = prompt, Message("quiet", prompt.hint), ""

    @contextmanager
    def _acting(self) -> Iterator[None]:
        self.message = Message()
        try:
            yield
        except ClanmorError as error:
            self.message = Message("error", str(error))
            if not isinstance(error, UsageError):
                self.errors.append(str(error))
        else:
            self._show_question()

    def _show_question(self) -> None:
        """The cursor starts on the reading that the file has, so that Enter confirms it."""
        question = self.session.question
        self.choices = self.session.choices(question) if question else []
        offered = [choice.reading for choice in self.choices]
        self.cursor = offered.index(question.item) if question and question.item in offered else 0
        self.spellings = []
        if question and (is_unknown(question.item) or question.is_ud):
            grammar = self.session.grammars.of(question)
            if grammar and grammar.lacks(question.word):
                self.spellings = suggest(grammar.chain.folder.analyzer, question.word)

    def _decide(self, reading: str) -> None:
        question = self.session.question
        if is_unknown(reading):
            self.session.skip()  # a record of `?|word` would outlast the word's entry
            return
        self.session.choose(reading)
        others = self.session.alike(question) if question else ()
        offer = f"& does the same {_times(others)}." if others else ""
        self._tell(f"Saved {reading}", offer)

    def _tell(self, done: str, more: str = "") -> None:
        step = self.session.last_step
        notes = dict.fromkeys(_NOTES[effect] for effect, _ in step.effects if effect in _NOTES)
        arcs = ", ".join([*step.new_arcs[:_MOST_ARCS], *["…"] * (len(step.new_arcs) > _MOST_ARCS)])
        parts = [done + (f" ({arcs})." if arcs else "."), *notes, more]
        self.message = Message("saved", " ".join(filter(None, parts)))

    def _go(self, text: str) -> None:
        if search.is_line(text):
            self.session.go_to_line(text)
        elif text:
            word_class, _, word = text.rpartition("|")
            self.session.visit(search.matching_words(self.session.files, word, word_class), text)

    def _take_item(self, question: Question, item: str) -> None:
        if item:
            typed.check_item(question, item)
            if question.relation_tier and item not in dict(self.choices):
                self._warn_once(item, self._names(question).doubt_item(item, question.is_ud))
            self._decide(item)

    def _take_arc(self, question: Question, text: str) -> None:
        if text:
            arc = typed.read_arc(text, question, self.session.tree(question))
            tier = question.relation_tier or ""
            self._warn_once(text, self._names(question).doubt_label(arc[2], tier, question.is_ud))
            self.session.attach(question, arc)
            self._tell("Saved the relation")

    def _take_entry(self, question: Question, text: str) -> None:
        if text:
            self.session.grammars.require(question)
            entry = typed.read_entry(text, question.word)
            self._warn_once(text, self._names(question).doubt_entry(entry))
            others = self.session.add_entry(question, entry)
            more = f"That made {counted(others, 'more word')} known." if others else ""
            self._tell(f"Added {entry} to {EXTRA_LEXICON}", more)

    def _names(self, question: Question) -> typed.KnownNames:
        return typed.KnownNames(self.session.files, self.session.grammars.of(question))

    def _warn_once(self, text: str, warning: str) -> None:
        if warning and text != self._warned_of:
            self._warned_of = text
            raise UsageError(warning, remedy="Enter again takes it as it is.")


def _times(questions: Sequence[Question]) -> str:
    return f"in {counted(len(questions), 'more place')}"

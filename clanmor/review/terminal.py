"""The review at the keyboard."""

from collections.abc import Callable
from functools import partial

from prompt_toolkit import Application
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import FormattedTextControl, Layout, Window
from prompt_toolkit.styles import Style

from clanmor.errors import ClanmorError
from clanmor.review.drawing import CHOICE_KEYS, Line, screen
from clanmor.review.session import Effect, Session

# The terminal's own colours, which suit a light background and a dark one.
_STYLE = {
    "bar": "reverse",
    "quiet": "ansibrightblack",
    "key": "bold ansicyan",
    "open": "ansimagenta",
    "focus": "bold ansiblack bg:ansiyellow",
    "cursor": "bold",
    "saved": "ansigreen",
    "error": "bold ansired",
}
_NOTES = {
    Effect.GRA_REMOVED: "Its %gra no longer fitted, and was removed.",
    Effect.GRA_MISFIT: "Its relations no longer fit.",
}


class Terminal:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.errors: list[str] = []
        self._message: Line = []
        self._cursor = self._first_cursor()
        window = Window(FormattedTextControl(self._text), always_hide_cursor=True)
        self._application: Application[None] = Application(
            Layout(window), Style.from_dict(_STYLE), key_bindings=self._bindings(), full_screen=True
        )

    def run(self) -> None:
        # A fault should end the program, as everywhere else, not wait for a key.
        self._application.run(set_exception_handler=False)

    def _text(self) -> StyleAndTextTuples:
        size = self._application.output.get_size()
        lines = screen(self.session, self._cursor, self._message, size.columns, size.rows)
        return [part for line in lines for part in (*line, ("", "\n"))][:-1]  # type: ignore[return-value]

    def _bindings(self) -> KeyBindings:
        actions: dict[str, Callable[[], object]] = {
            **{key: partial(self._choose, number) for number, key in enumerate(CHOICE_KEYS)},
            **dict.fromkeys(("s", "S", " ", "right"), partial(self._act, self.session.skip)),
            **dict.fromkeys(("u", "U", "backspace", "left"), partial(self._act, self.session.undo)),
            **dict.fromkeys(("q", "Q", "c-c", "c-d", Keys.SIGINT), self._quit),
            "0": self._leave_undecided,
            "enter": self._enter,
            "up": partial(self._move, -1),
            "down": partial(self._move, 1),
        }
        bindings = KeyBindings()
        for key, action in actions.items():
            bindings.add(key)(partial(_ignoring_event, action))
        return bindings

    def _quit(self) -> None:
        if not self._application.is_done:
            self._application.exit()

    def _enter(self) -> None:
        if self.session.question:
            self._choose(self._cursor)
        else:
            self._quit()

    def _move(self, rows: int) -> None:
        if question := self.session.question:
            self._cursor = (self._cursor + rows) % len(question.choices)

    def _choose(self, number: int) -> None:
        question = self.session.question
        if question and number < len(question.choices):
            self._decide(question.choices[number].reading)

    def _leave_undecided(self) -> None:
        if question := self.session.question:
            self._decide(question.undecided)

    def _decide(self, reading: str) -> None:
        if self._act(partial(self.session.choose, reading)):
            notes = [
                _NOTES[effect] for effect, _ in self.session.steps[-1].effects if effect in _NOTES
            ]
            self._message = [("class:saved", " ".join([f" Saved {reading}", *notes]))]

    def _act(self, action: Callable[[], None]) -> bool:
        try:
            action()
        except ClanmorError as error:
            self.errors.append(str(error))
            self._message = [("class:error", f" {error}")]
            return False
        self._message = []
        self._cursor = self._first_cursor()
        return True

    def _first_cursor(self) -> int:
        """On the reading that the file has, so that Enter confirms it."""
        question = self.session.question
        if question is None:
            return 0
        current = self.session.items(question)[question.position]
        offered = [choice.reading for choice in question.choices]
        return offered.index(current) if current in offered else 0


def _ignoring_event(action: Callable[[], object], _event: KeyPressEvent) -> None:
    action()

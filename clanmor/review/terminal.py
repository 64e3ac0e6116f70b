"""The review at the keyboard."""

from collections.abc import Callable, Mapping
from functools import partial

from prompt_toolkit import Application
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition, Filter
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import (
    BufferControl,
    ConditionalContainer,
    Float,
    FloatContainer,
    FormattedTextControl,
    Layout,
    Window,
)
from prompt_toolkit.layout.processors import BeforeInput
from prompt_toolkit.styles import Style

from clanmor.review.dialogue import ITEM_LABEL, Message, ReviewDialogue
from clanmor.review.drawing import CHOICE_KEYS, screen
from clanmor.review.lines import clipped, has_doubtful_width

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
_KeyActions = Mapping[str, Callable[[], object]]


class Terminal:
    def __init__(self, dialogue: ReviewDialogue) -> None:
        self.dialogue = dialogue
        self._is_typing = Condition(lambda: dialogue.prompt is not None)
        self._needs_wiping = False
        self._typed = Buffer(multiline=False)
        self._page = Window(
            FormattedTextControl(self._text, focusable=True), always_hide_cursor=True
        )
        line = Window(BufferControl(self._typed, [BeforeInput(self._label)]), height=1)
        prompt = Float(ConditionalContainer(line, self._is_typing), left=0, right=0, bottom=1)
        self._application: Application[None] = Application(
            Layout(FloatContainer(self._page, [prompt]), self._page),
            Style.from_dict(_STYLE),
            key_bindings=self._bindings(),
            full_screen=True,
        )
        self._application.ttimeoutlen = 0.1  # how long Esc waits to become an arrow key

    def run(self) -> None:
        # A fault should end the program, as everywhere else, not wait for a key.
        self._application.run(set_exception_handler=False)

    def _text(self) -> StyleAndTextTuples:
        size = self._application.output.get_size()
        lines = screen(self.dialogue, size.columns, size.rows)
        self._needs_wiping = any(has_doubtful_width(text) for line in lines for _, text in line)
        return [part for line in lines for part in (*line, ("", "\n"))][:-1]  # type: ignore[return-value]

    def _label(self) -> StyleAndTextTuples:
        label = self.dialogue.prompt.label if self.dialogue.prompt else ""
        label = clipped(label, self._application.output.get_size().columns * 2 // 3)
        return [("class:key", f" {label}{'' if label.endswith('?') else ':'} ")]

    def _bindings(self) -> KeyBindings:
        dialogue = self.dialogue
        in_help = Condition(lambda: dialogue.shows_help)
        typing = {"enter": self._answer, "escape": dialogue.cancel, "tab": self._copy_reading}
        modes: list[tuple[_KeyActions, Filter]] = [
            (self._keys(), ~self._is_typing & ~in_help),
            (typing, self._is_typing),
            ({Keys.Any: self._toggle_help, "escape": self._toggle_help}, in_help),
            (dict.fromkeys(("c-c", Keys.SIGINT), self._quit), Condition(lambda: True)),
        ]
        bindings = KeyBindings()
        for actions, is_active in modes:
            for key, action in actions.items():
                bindings.add(key, filter=is_active, eager=True)(partial(self._press, action))
        return bindings

    def _keys(self) -> _KeyActions:
        """Every letter may be a reading's key, so the other commands are punctuation."""
        dialogue, session = self.dialogue, self.dialogue.session
        return {
            **{key: partial(dialogue.choose, number) for number, key in enumerate(CHOICE_KEYS)},
            **dict.fromkeys(("s", "S", " ", "right"), partial(dialogue.do, session.skip)),
            **dict.fromkeys(("u", "U", "backspace", "left"), partial(dialogue.do, session.undo)),
            **dict.fromkeys(("q", "Q", "c-d"), self._quit),
            "0": dialogue.leave_undecided,
            "enter": self._enter,
            "up": partial(dialogue.move, -1),
            "down": partial(dialogue.move, 1),
            "tab": partial(dialogue.do, partial(session.go_to_neighbour, 1)),
            "s-tab": partial(dialogue.do, partial(session.go_to_neighbour, -1)),
            "escape": partial(dialogue.do, session.leave_detour),
            "/": dialogue.ask_place,
            "*": dialogue.ask_speaker,
            "=": dialogue.ask_item,
            ">": dialogue.ask_relation,
            "+": dialogue.ask_entry,
            "&": dialogue.ask_to_repeat,
            "!": partial(self._slowly, dialogue.visit_unknown),
            "?": self._toggle_help,
        }

    def _press(self, action: Callable[[], object], _event: KeyPressEvent) -> None:
        action()
        # Only what has changed is redrawn, which leaves crumbs where the terminal's widths differ.
        if self._needs_wiping:
            self._application.renderer.clear()
        if self.dialogue.prompt is None:
            self._typed.reset()
        self._application.layout.focus(self._typed if self.dialogue.prompt else self._page)

    def _quit(self) -> None:
        if not self._application.is_done:
            self._application.exit()

    def _enter(self) -> None:
        if self.dialogue.session.question:
            self.dialogue.choose(self.dialogue.cursor)
        else:
            self._quit()

    def _answer(self) -> None:
        self._slowly(lambda: self.dialogue.answer(self._typed.text))

    def _slowly(self, action: Callable[[], None]) -> None:
        """Loading a grammar takes a few seconds, in which the screen should not seem dead."""
        application = self._application
        self.dialogue.message = Message("quiet", "Working…")
        application.render_counter += 1
        application.renderer.render(application, application.layout)
        action()

    def _copy_reading(self) -> None:
        dialogue = self.dialogue
        if dialogue.prompt and dialogue.prompt.label == ITEM_LABEL:
            self._typed.document = Document(dialogue.choices[dialogue.cursor].reading)

    def _toggle_help(self) -> None:
        self.dialogue.shows_help = not self.dialogue.shows_help

"""The shell's prompt on a terminal: editing, history and completion."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory

from clanmor.errors import ClanmorError
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.rules.source import EN_DASH, dashed
from clanmor.storage.cache import cache_folder

_MOST_COMPLETIONS = 60
_MOST_TRIED = 600
_HISTORY_BYTES = 200_000


def terminal_reader(
    prompt: str, commands: dict[str, str], analyzer: Callable[[], Analyzer]
) -> Callable[[], str | None]:
    """A function that reads a line, or gives None at Ctrl-D. Ctrl-C discards the line."""
    session = PromptSession[str](
        prompt,
        history=_history(),
        completer=_WordCompleter(commands, analyzer),
        complete_while_typing=False,
    )

    def read_line() -> str | None:
        try:
            return session.prompt()
        except KeyboardInterrupt:
            return ""
        except EOFError:
            return None

    return read_line


class _WordCompleter(Completer):
    def __init__(self, commands: dict[str, str], analyzer: Callable[[], Analyzer]) -> None:
        self._commands = commands
        self._analyzer = analyzer

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterator[Completion]:
        begun = document.get_word_before_cursor(WORD=True)
        if begun.startswith(":"):
            for name, meaning in self._commands.items():
                if name.startswith(begun):
                    yield Completion(name, -len(begun), display_meta=meaning)
        elif begun:
            for word in self._words(begun)[:_MOST_COMPLETIONS]:
                yield Completion(word.replace(EN_DASH, "-"), -len(begun))

    def _words(self, begun: str) -> list[str]:
        """Surfaces that are words by themselves: `pony`, but not `ponie`."""
        analyzer = self._analyzer()
        with suppress(ClanmorError):
            surfaces = sorted(analyzer.trie.surfaces(dashed(begun)), key=len)[:_MOST_TRIED]
            return [surface for surface in surfaces if analyzer.search(surface)]
        return []


class _ForgivingHistory(FileHistory):
    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            super().store_string(string)


def _history() -> History:
    """Kept between sessions in the cache folder, if that can be written."""
    path = cache_folder() / "shell-history"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
        past = path.read_bytes()
        if len(past) > _HISTORY_BYTES:
            path.write_bytes(past[-_HISTORY_BYTES // 2 :])
    except OSError:
        return InMemoryHistory()
    return _ForgivingHistory(path)

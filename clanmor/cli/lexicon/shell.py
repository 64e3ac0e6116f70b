"""`mor +xi`: try words on a grammar, and reload it as you edit."""

import sys
from collections.abc import Callable

from clanmor.cli.console import notice
from clanmor.errors import ClanmorError, UsageError, counted
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.tools.listing import crule_listing
from clanmor.mor.tools.trace import Trace
from clanmor.storage.files import write_atomically

PROMPT = "mor (:h help)> "
COMMANDS = {
    ":why": ("WORD", "how a word is analysed, or what stops it"),
    ":gen": ("STEM [N]", "the forms of a stem with up to N affixes (2)"),
    ":l": ("", "reload the rules and the lexicon"),
    ":d": ("", "make the next :l show every entry's allomorphs"),
    ":c": ("", "print the c-rules"),
    ":h": ("", "print this list"),
    ":q": ("", "quit"),
}
_TRACE_FILE = "debug.cdc"
_FORMS_UNASKED = 100
_MOST_TRACE_LINES = 200_000


def run_shell(load: Callable[[], Analyzer], surface_forms: bool = False) -> int:
    shell = Shell(load, surface_forms)
    read_line = _read_from_pipe
    if sys.stdin.isatty() and sys.stdout.isatty():
        from clanmor.cli.lexicon.prompt import terminal_reader

        commands = {name: meaning for name, (_, meaning) in COMMANDS.items()}
        read_line = terminal_reader(PROMPT, commands, lambda: shell.analyzer)
    shell.show_help()
    while True:
        print(flush=True)
        line = read_line()
        if line is None or line.strip()[:2].lower() == ":q":
            return 0
        try:
            shell.obey(line.strip())
        except ClanmorError as error:
            notice(error)
        except KeyboardInterrupt:
            if not sys.stdin.isatty():
                raise
            notice("Interrupted.")


def _read_from_pipe() -> str | None:
    print(PROMPT, end="", flush=True)
    line = sys.stdin.buffer.readline()
    return line.decode("utf-8-sig", "replace") if line else None


class Shell:
    def __init__(self, load: Callable[[], Analyzer], surface_forms: bool) -> None:
        self.analyzer = load()
        self._load = load
        self._surface_forms = surface_forms
        self._shows_allomorphs = False
        self._warnings_shown = 0
        self._can_write_trace = True
        self._show_new_warnings()

    def obey(self, line: str) -> None:
        """Commands go by their first letter; an unknown one is ignored, as in CLAN."""
        if not line.startswith(":"):
            self._analyze(line.split())
        arguments = line.split()[1:]
        match line[:2].lower():
            case ":h":
                self.show_help()
            case ":l":
                self._reload()
            case ":d":
                self._shows_allomorphs = True
                print("The next :l will show the allomorphs of every entry.")
            case ":c":
                print("\n".join(crule_listing(self.analyzer.crules)))
            case ":w":
                self._explain(arguments)
            case ":g":
                self._generate(arguments)
        self._show_new_warnings()

    def show_help(self) -> None:
        print("Type words to analyse them, or a command:")
        for name, (arguments, meaning) in COMMANDS.items():
            print(f"\t{f'{name} {arguments}':<15}{meaning}")

    def _analyze(self, words: list[str]) -> None:
        if not words:
            return
        lookups = [self.analyzer.look_up(w, surface_forms=self._surface_forms) for w in words]
        self._write_trace(words)
        for item, results in lookups:
            for number, result in enumerate(results, 1):
                print(f"parse {number}:")
                print(f"\tlex info: {result.category}")
                print(f"\tmorphemes (surface/stem): {result.parse}")
                print(f"\tcompound: {result.compound}")
                print(f"\ttranslation: {result.gloss}")
            print(f"\nResult: {item}")
        if len(words) > 1:
            print("\n%mor:\t" + " ".join(lookup.item for lookup in lookups if lookup.item))

    def _write_trace(self, words: list[str]) -> None:
        lines: list[str] = []
        for word in dict.fromkeys(words):
            if len(lines) < _MOST_TRACE_LINES:
                trace = Trace(self.analyzer)
                self.analyzer.special_forms.look_up(word, trace.search)
                lines += [*trace.log, ""]
        try:
            write_atomically(_TRACE_FILE, "\n".join(lines).encode("utf-8", "replace"))
        except ClanmorError as error:
            if self._can_write_trace:
                notice(error)
            self._can_write_trace = False
        else:
            print(f'*** File "{_TRACE_FILE}"')

    def _reload(self) -> None:
        try:
            self.analyzer = self._load()
        except ClanmorError as error:
            notice(f"{error}\nThe grammar was not reloaded: the old one is still in use.")
            return
        self._warnings_shown = 0
        if self._shows_allomorphs:
            from clanmor.mor.tools.reports import allomorph_listing

            self._shows_allomorphs = False
            for block in allomorph_listing(self.analyzer):
                print(block)
        print("Reloaded the rules and the lexicon.")

    def _explain(self, words: list[str]) -> None:
        from clanmor.mor.tools.explain import explain

        if not words:
            raise UsageError(":why needs a word.", remedy="For example, :why ponies")
        for word in words:
            print(explain(self.analyzer, word))

    def _generate(self, arguments: list[str]) -> None:
        from clanmor.mor.tools.generate import generate

        match arguments:
            case [stem]:
                forms = generate(self.analyzer, stem)
            case [stem, depth] if depth.isdecimal() and len(depth) < 10:
                forms = generate(self.analyzer, stem, int(depth))
            case _:
                raise UsageError(":gen needs one stem.", remedy="For example, :gen go or :gen go 1")
        readings: dict[str, list[str]] = {}
        for word, reading in forms:
            readings.setdefault(word, []).append(reading)
        shown = list(readings)[: None if arguments[1:] else _FORMS_UNASKED]
        width = max(map(len, shown), default=0)
        for word in shown:
            print(f"{word:<{width}}  {'^'.join(readings[word])}")
        if not readings:
            print(f'No form of "{stem}": it is not in the lexicon, or no rule takes it.')
        elif len(shown) < len(readings):
            print(f"The first {len(shown)} of {len(readings):,} forms. For all: :gen {stem} 2")
        else:
            print(f'{counted(len(readings), "form")} of "{stem}".')

    def _show_new_warnings(self) -> None:
        if new := self.analyzer.warnings[self._warnings_shown :]:
            from clanmor.cli.lexicon.modes import show_warnings

            show_warnings(new)
        self._warnings_shown = len(self.analyzer.warnings)

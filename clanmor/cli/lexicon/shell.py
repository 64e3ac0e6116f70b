"""`mor +xi`: try words on a grammar, and reload it as you edit."""

import sys
from collections.abc import Callable

from clanmor.cli.console import notice
from clanmor.errors import ClanmorError, GrammarError, UsageError, counted
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.tools.listing import crule_listing
from clanmor.mor.tools.trace import trace_log
from clanmor.storage.files import write_atomically
from clanmor.storage.undo.keeping import no_copies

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
_DEFAULT_DEPTH = 2
_MEANT_AS = {
    **dict.fromkeys(("help", "?", "h"), ":h"),
    **dict.fromkeys(("quit", "exit", "q", "quit()", "exit()"), ":q"),
    **{"why": ":why", "gen": ":gen", "reload": ":l"},
}
"""Words that people type in the hope of a command."""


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


def _hint_at_command(words: list[str]) -> None:
    command = _MEANT_AS.get(words[0].lower()) if words else None
    if command and (len(words) == 1 or COMMANDS[command][0]) and len(words) <= 3:
        meant = " ".join([command, *words[1:]])
        notice(f"Commands begin with a colon. For the command, type {meant}")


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
        """Commands go by their first letter; an unknown one does nothing, as in CLAN."""
        if not line.startswith(":"):
            self._analyze(line.split())
            _hint_at_command(line.split())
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
            case command if command.startswith(":"):
                notice(f"There is no command {line.split()[0]}. For the list, type :h")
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
        log = trace_log(self.analyzer, words)
        try:
            with no_copies():
                write_atomically(_TRACE_FILE, log.encode("utf-8", "replace"))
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
        from rich.cells import cell_len, set_cell_size

        from clanmor.mor.tools.generate import generate, readings_by_word

        match arguments:
            case [stem]:
                depth = _DEFAULT_DEPTH
            case [stem, number] if number.isdecimal() and len(number) < 10:
                depth = int(number)
            case _:
                raise UsageError(":gen needs one stem.", remedy="For example, :gen go or :gen go 1")
        readings = readings_by_word(generate(self.analyzer, stem, depth))
        shown = list(readings)[: None if arguments[1:] else _FORMS_UNASKED]
        width = max(map(cell_len, shown), default=0)
        for word in shown:
            print(f"{set_cell_size(word, width)}  {'^'.join(readings[word])}")
        deeper = self._deeper_forms(stem, depth)
        if not (readings or deeper):
            print(f'No form of "{stem}": it is not in the lexicon, or no rule takes it.')
        elif len(shown) < len(readings):
            print(
                f"The first {len(shown)} of {len(readings):,} forms. For all: :gen {stem} {depth}"
            )
        else:
            print(f'{counted(len(readings), "form")} of "{stem}".')
        if deeper:
            print(deeper)

    def _deeper_forms(self, stem: str, depth: int) -> str:
        from clanmor.mor.tools.generate import deeper_form

        try:
            found = deeper_form(self.analyzer, stem, depth)
        except GrammarError:
            return "Forms with more affixes are not shown, and there may be some."
        if found is None:
            return ""
        form, deeper = found
        return f"Forms with more affixes, such as {form.word}, are not shown: :gen {stem} {deeper}"

    def _show_new_warnings(self) -> None:
        if new := self.analyzer.warnings[self._warnings_shown :]:
            from clanmor.cli.lexicon.modes import show_warnings

            show_warnings(new)
        self._warnings_shown = len(self.analyzer.warnings)

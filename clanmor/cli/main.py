"""The `clanmor` command, which loads a subcommand only when it is called."""

from importlib import import_module

import click

from clanmor.cli.entry import CLAN_PROGRAMS
from clanmor.errors import did_you_mean
from clanmor.version import VERSION

COMMANDS = {
    "tag": "Add %mor and %gra to transcripts, or to one utterance.",
    "measure": "Give MLU and the other measures, as a table or a report.",
    "review": "Choose among readings at the keyboard.",
    "undo": "Put back what the last command replaced.",
    "check": "Validate %mor and %gra.",
    "export": "Write the analyses as CSV, CoNLL-U, JSON or TEI.",
    "adorn": "Mark up the words of a TEI text.",
    "view": "Draw the trees on one HTML page.",
    "train": "Train a grammar's native tagger and parser.",
    "evaluate": "Score a grammar against gold transcripts.",
    "grammar": "List, install, start and test grammars.",
}
_EXAMPLES = """\b
Examples:
  clanmor tag --text "where's my ball ?"
  clanmor tag transcripts --out tagged
  clanmor measure tagged --out measures.csv
  clanmor tag --help
"""


class _LazyGroup(click.Group):
    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            guess = did_you_mean(cmd_name, [*COMMANDS, *CLAN_PROGRAMS])
            ctx.fail(f'There is no command "{cmd_name}". {guess}'.rstrip())
        command: click.Command = import_module(f"clanmor.cli.commands.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))
        with formatter.section("CLAN's programs, which also run under their own names"):
            formatter.write_dl(list(CLAN_PROGRAMS.items()))


@click.group(
    cls=_LazyGroup, epilog=_EXAMPLES, context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(VERSION, prog_name="clanmor")
def _clanmor() -> None:
    """Morphology (%mor) and grammatical relations (%gra) for CHAT transcripts."""


def main(arguments: list[str]) -> int:
    try:
        status = _clanmor.main(
            arguments, "clanmor", standalone_mode=False, windows_expand_args=False
        )
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except click.Abort:
        raise KeyboardInterrupt from None
    return status if isinstance(status, int) else 0

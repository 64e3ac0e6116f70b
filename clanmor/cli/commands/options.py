"""Options that several commands share."""

import os
from pathlib import Path

import click

from clanmor.storage.encoding import checked_encoding

encoding_option = click.option(
    "--encoding",
    metavar="NAME",
    help="The encoding of files that are not Unicode, such as cp1252 or gb18030.",
    callback=lambda _context, _option, name: name and checked_encoding(name),
)


def with_home(_context: click.Context, _option: click.Parameter, path: Path | None) -> Path | None:
    """For an option that names a path: Windows' shells leave `~` to the program."""
    return path and Path(os.path.expanduser(path))

"""The flags that CLAN's programs share, and what they mean."""

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING

from clanmor.cli.clan.flags import Arguments, Flag
from clanmor.errors import Problem, TranscriptError, UsageError
from clanmor.storage.encoding import checked_encoding

# --help needs only the flags, so the rest is imported where it is used.
if TYPE_CHECKING:
    from clanmor.chat.selection import Selection
    from clanmor.pipeline.destination import Destination
    from clanmor.storage.paths import Source

TIER = Flag("+t%xxx", r"\+t(%[^:]+):?", "work on this dependent tier")
SPEAKER = Flag(
    "+t*CHI", r"\+t(?!%)(.+)", 'only this speaker; also +t#Mother (role) and +t@ID="*|Mother|*"'
)
NOT_SPEAKER = Flag("-t*CHI", r"-t(?!%)(.+)", "all but this speaker, role or @ID")
_CODE = r"""s["']?\[{}\s*([^\]]+?)\s*\]["']?"""
LANGUAGE = Flag('+s"[- spa]"', r"\+" + _CODE.format("-"), "only utterances with this precode")
NOT_LANGUAGE = Flag('-s"[- spa]"', "-" + _CODE.format("-"), "all but those utterances")
POSTCODE = Flag('+s"[+ bch]"', r"\+" + _CODE.format(r"\+"), "only utterances with this postcode")
NOT_POSTCODE = Flag('-s"[+ bch]"', "-" + _CODE.format(r"\+"), "all but those utterances")
RECURSIVE = Flag("+re", help="apply the file pattern in all subfolders too")
ENCODING = Flag("--encoding E", help="the encoding of files that are not UTF-8, such as cp1252")
GRAMMAR = Flag("+MG", r"\+M(.+)", "the grammar: a folder or an installed name (or --grammar G)")
GRAMMAR_OPTION = Flag("--grammar G")
LIBRARY = Flag("+LDIR", r"\+L(.+)")
TO_FILE = Flag("+fEXT", r"\+f(.*)", "write NAME.EXT.cex, and leave the transcript as it is")
TO_SCREEN = Flag("-f", help="write to standard output, and leave the transcript as it is")
REPLACE = Flag("+1", help="replace the transcript (the default)")
NEW_FILE = Flag("-1", help="write a new .cex file beside it")
NUMBERED = Flag("+2", help="number new files, so that none is overwritten")
NOT_NUMBERED = Flag("-2")
OUT = Flag("--out DIR", help="write the results into this folder")

SPEAKER_FLAGS = (SPEAKER, NOT_SPEAKER)
SELECTION_FLAGS = (*SPEAKER_FLAGS, LANGUAGE, NOT_LANGUAGE)
POSTCODE_FLAGS = (POSTCODE, NOT_POSTCODE)
INPUT_FLAGS = (RECURSIVE, ENCODING)
GRAMMAR_FLAGS = (GRAMMAR, GRAMMAR_OPTION, LIBRARY)
OUTPUT_FLAGS = (TO_FILE, TO_SCREEN, REPLACE, NEW_FILE, NUMBERED, NOT_NUMBERED, OUT)


def selection(arguments: Arguments) -> "Selection":
    from clanmor.chat.selection import Selection

    if arguments.has(LANGUAGE) and arguments.has(NOT_LANGUAGE):
        raise UsageError("+s and -s cannot be mixed.", remedy="Run the command once for each.")
    return Selection(
        speakers=tuple(value.replace('"', "") for value in arguments.values(SPEAKER)),
        not_speakers=tuple(value.replace('"', "") for value in arguments.values(NOT_SPEAKER)),
        languages=tuple(arguments.values(LANGUAGE)),
        not_languages=tuple(arguments.values(NOT_LANGUAGE)),
        postcodes=tuple(arguments.values(POSTCODE)),
        not_postcodes=tuple(arguments.values(NOT_POSTCODE)),
    )


def grammar_name(arguments: Arguments) -> str | None:
    return arguments.value(GRAMMAR, GRAMMAR_OPTION)


def encoding(arguments: Arguments) -> str | None:
    name = arguments.value(ENCODING)
    return checked_encoding(name) if name else None


def destination(arguments: Arguments, extension: str) -> "Destination":
    """`extension` is the program's own, for `NAME.extension.cex`."""
    from clanmor.pipeline.destination import Destination

    mode = arguments.last(TO_FILE, TO_SCREEN, REPLACE, NEW_FILE)
    if re.search(r'[/\\:*?"<>|]', arguments.value(TO_FILE) or ""):
        cause = "+f takes an extension, as in +fnew for NAME.new.cex, and no path."
        raise UsageError(cause, remedy="Name a folder with --out.")
    return Destination(
        folder=output_folder(arguments.value(OUT)),
        extension=(arguments.value(TO_FILE) or extension) if mode in (TO_FILE, NEW_FILE) else None,
        numbered=arguments.last(NUMBERED, NOT_NUMBERED) == NUMBERED,
        screen=mode == TO_SCREEN,
    )


def output_folder(name: str | None) -> Path | None:
    if name == "":
        raise UsageError("--out names no folder.", remedy="Leave it out to change files in place.")
    return None if name is None else Path(os.path.expanduser(name))


def sources(arguments: Arguments) -> tuple[list["Source"], list[Problem]]:
    """The files named, directly or in an `@:list` file, and the names that matched nothing."""
    from clanmor.storage.paths import find_files

    if not arguments.names:
        raise UsageError("no file is named.", remedy="Add the transcripts, for example: *.cha")
    names = [listed for name in arguments.names for listed in _listed(name)]
    folder = output_folder(arguments.value(OUT))
    return find_files(names, recursive=arguments.has(RECURSIVE), output_folder=folder)


def _listed(name: str) -> list[str]:
    from clanmor.storage.files import numbered_lines

    if name == "@":
        raise UsageError('"@" needs CLAN\'s file dialog.', remedy="Name the files, or @:LIST.")
    if not name.startswith("@:"):
        return [name]
    lines = (line.strip() for _, line in numbered_lines(name[2:], TranscriptError))
    # Windows' "Copy as path" puts quotes round a name.
    names = [line.strip('"') for line in lines if line and not line.startswith(("#", "%"))]
    if not names:
        raise TranscriptError("this list names no file.", name[2:], remedy="Put one on each line.")
    return names

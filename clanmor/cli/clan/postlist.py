"""`postlist`: show what a POST database holds."""

from collections.abc import Callable, Iterator
from functools import partial

from clanmor.cli.clan import common_flags
from clanmor.cli.clan.flags import Flag, Program
from clanmor.cli.clan.post_files import (
    DATABASE,
    LESS_MEMORY,
    as_text,
    database_name,
    output_path,
    write_report,
)
from clanmor.errors import UsageError
from clanmor.grammar.catalog import find_model
from clanmor.tagger.post.database import open_database
from clanmor.tagger.post.listing import Listing

OUTPUT = Flag("+fF", r"\+f(.+)", "write to file F (default: the screen)")
SECTIONS: dict[Flag, Callable[[Listing], Iterator[str]]] = {
    Flag("+e", r"\+[et]", "the tags, and the affixes that count in them (also +t)"): Listing.tags,
    Flag("+r", help="the rules: tags seen on two neighbouring words"): Listing.rules,
    Flag("+m", help="the matrix: counts of two to four tags in a row"): Listing.matrix,
    Flag("+w", help="the word frequencies"): Listing.word_counts,
    Flag("+rb", help="the Brill rules"): Listing.brill_rules,
    Flag("+rn", help="the Brill rules by number"): partial(Listing.brill_rules, by_number=True),
    Flag("+wb", help="the words seen in Brill training, with their tags"): Listing.brill_words,
    Flag("+x"): Listing.words,
}

PROGRAM = Program(
    "postlist",
    "List what a POST database holds; with no listing flag, only how much. The database is "
    "looked for in the working folder, then in the grammar.",
    (DATABASE, OUTPUT, *SECTIONS, LESS_MEMORY, *common_flags.GRAMMAR_FLAGS),
    (
        ("postlist", "the size of post.db"),
        ("postlist +e +Mfra", "the tags of the installed French grammar"),
        ("postlist +r +frules.txt", "write the rules to rules.txt"),
    ),
    operands="",
    needs_arguments=False,
)


def main(arguments: list[str]) -> int:
    parsed = PROGRAM.parse(arguments)
    if parsed.names:
        remedy = f"To list that database, write +d{parsed.names[0]}"
        raise UsageError("postlist takes no file names.", remedy=remedy)
    path = find_model(database_name(parsed.value(DATABASE)), common_flags.grammar_name(parsed))
    with open_database(path) as reader:
        listing = Listing(reader)
    lines = [
        line for flag, section in SECTIONS.items() if parsed.has(flag) for line in section(listing)
    ]
    lines = lines or list(listing.summary())
    if name := parsed.value(OUTPUT):
        write_report(output_path(name), lines)
    else:
        print(as_text(lines), end="")
    return 0

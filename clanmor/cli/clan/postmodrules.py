"""`postmodrules`: edit the Brill rules of a POST database."""

from pathlib import Path

from clanmor.cli.clan import common_flags
from clanmor.cli.clan.flags import Flag, Program
from clanmor.cli.clan.post_files import DATABASE, LESS_MEMORY, database_name
from clanmor.cli.console import notice
from clanmor.errors import ModelError, UsageError, counted
from clanmor.grammar.catalog import find_model
from clanmor.storage.files import numbered_lines
from clanmor.storage.paths import file_in
from clanmor.tagger.post.brill_edits import edit_rules
from clanmor.tagger.post.database import load_database, save_database

ACTIONS = Flag(
    "+rF", r"\+r(.+)", "the file of actions: add RULE, addn RULE N, del RULE, deln RULE N"
)
CREATE = Flag("+c", help="start the table of Brill rules if the database has none")

PROGRAM = Program(
    "postmodrules",
    "Add or delete Brill rules, which correct POST's choices. A line such as "
    '"add ----- v n PREVTAG det" makes any verb after a determiner a noun, if it can be one. '
    "A database found in the grammar is not changed: the result goes to the working folder.",
    (DATABASE, ACTIONS, CREATE, LESS_MEMORY, *common_flags.GRAMMAR_FLAGS),
    (
        ("postmodrules +c +ractions.cut", "give post.db its first rules"),
        ("postmodrules +dmy.db +ractions.cut", "edit the rules of my.db"),
    ),
    operands="",
)


def main(arguments: list[str]) -> int:
    parsed = PROGRAM.parse(arguments)
    actions = parsed.value(ACTIONS)
    if parsed.names or not (actions or parsed.has(CREATE)):
        raise UsageError("name the file of actions with +r.", remedy="For example: +ractions.cut")
    name = database_name(parsed.value(DATABASE))
    source = find_model(name, common_flags.grammar_name(parsed))
    database = load_database(source)
    if database.brill_rules is None and not parsed.has(CREATE):
        raise ModelError("it has no Brill rules yet.", source, remedy="Add +c to start them.")
    old = database.brill_rules
    rules = database.brill_rules = dict(old or {})
    malformed, idle = edit_rules(rules, numbered_lines(actions), actions) if actions else ([], [])
    for problem in (*malformed, *idle):
        notice(problem)
    target = file_in(Path(), name) or Path(name)
    if rules == old:
        notice(f"{source} is unchanged.")
    else:
        save_database(database, target)
        notice(f"{target} now has {counted(len(rules), 'Brill rule')}.")
    return 1 if malformed else 0

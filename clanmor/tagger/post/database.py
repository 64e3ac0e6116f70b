"""What a post.db holds, and how it is loaded and saved."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from os import PathLike

from clanmor.errors import ModelError
from clanmor.storage.files import read_bytes, write_atomically
from clanmor.tagger.post.brill import BrillRule, RuleFormatError, parse_rule
from clanmor.tagger.post.dbfile import DatabaseReader, DatabaseWriter, FormatError, TableRow

TagSet = tuple[int, ...]
"""The numbers of a word's tags, ascending."""

FIXED_TAGS = ("pct", "unk", "adj", "adv", "co", "n:prop", "v:pp", "n", "v", "v:inf", "v:prog")
PCT = 1
OPEN_SET: TagSet = tuple(range(2, len(FIXED_TAGS) + 1))
PAIR_BASE = 65536
"""A pair of tags is stored as the one number left * PAIR_BASE + right."""
MOST_TAGS = PAIR_BASE // 2 - 1

TAGS, TAG_NAMES, FEATURES = (
    "classname.equivalences",
    "classname.equivalences.inverse",
    "_filter_in_",
)
RULES, MATRIX, WORDS = "rules", "matrix", "localwords"
BRILL_RULES, BRILL_WORDS = "brillrules", "brillwords"
HIGHEST_TAG = "*classname-list-nb*"
_FEATURE_COUNT, _HIGHEST_RULE, _WIDTH = "nb_filters", "Number of rules", (1, -1)
_DELETED = -1


@dataclass
class Database:
    """Rules and n-grams keep the file's own rows, so that loading converts next to nothing."""

    tags: dict[str, int] = field(
        default_factory=lambda: {tag: number for number, tag in enumerate(FIXED_TAGS, 1)}
    )
    features: list[str] = field(default_factory=list)
    rules: dict[TableRow, TableRow] = field(default_factory=dict)
    """By `rule_key`: the total, then each pair of tags and its count."""
    matrix: dict[TableRow, int] | None = None
    """Counts of n-grams of tags, keyed by the length and then the tags."""
    width: int = 0
    word_counts: dict[str, TableRow] = field(default_factory=dict)
    brill_rules: dict[int, BrillRule] | None = None
    """By number, in the order in which they are tried."""
    brill_words: dict[str, TableRow] = field(default_factory=dict)

    def tag_names(self) -> dict[int, str]:
        return {number: tag for tag, number in self.tags.items()}


def rule_key(left: TagSet, right: TagSet) -> TableRow:
    return (len(left), *left, len(right), *right)


def rule_sets(key: TableRow) -> tuple[TagSet, TagSet]:
    return key[1 : key[0] + 1], key[key[0] + 2 :]


def rule_pairs(rule: TableRow) -> list[tuple[int, int, int]]:
    """The left tag, right tag and count of each pair, ascending."""
    counts = dict(zip(rule[1::2], rule[2::2], strict=True))
    return [(*divmod(pair, PAIR_BASE), count) for pair, count in sorted(counts.items())]


def load_database(path: str | PathLike[str]) -> Database:
    with open_database(path) as reader:
        return read_database(reader)


def save_database(database: Database, path: str | PathLike[str]) -> None:
    write_atomically(path, database_bytes(database), ModelError)


@contextmanager
def open_database(path: str | PathLike[str]) -> Iterator[DatabaseReader]:
    """A reader of the file's tables. Any damage that it meets becomes a `ModelError`."""
    remedy = "Copy it afresh from the grammar it came with, or make a new one with posttrain."
    data = read_bytes(path, ModelError)
    try:
        yield DatabaseReader(data)
    except (FormatError, struct.error) as error:
        reason = error if isinstance(error, FormatError) else "it is cut short or damaged"
        raise ModelError(f"not a usable POST database: {reason}.", path, remedy=remedy) from error


def read_database(reader: DatabaseReader) -> Database:
    for name in (TAGS, TAG_NAMES, RULES):
        if name not in reader.tables:
            raise FormatError(f'it has no table "{name}"')
    database = Database(tags=_read_tags(reader), features=_read_features(reader))
    database.rules = {key: reader.list_blob(at) for key, at in reader.row_table(RULES).items()}
    _check_rules(database)
    if MATRIX in reader.tables:
        database.matrix = reader.row_table(MATRIX)
        database.width = database.matrix.pop(_WIDTH, 0)
        if database.width > 4:
            raise FormatError(f"its matrix has the width {database.width}")
    database.word_counts = _read_lists(reader, WORDS)
    if BRILL_RULES in reader.tables and BRILL_WORDS in reader.tables:
        database.brill_rules = _read_brill_rules(reader)
        database.brill_words = _read_lists(reader, BRILL_WORDS)
    return database


def _read_lists(reader: DatabaseReader, table: str) -> dict[str, TableRow]:
    return {key: reader.list_blob(at) for key, at in reader.text_table(table).items()}


def _read_texts(reader: DatabaseReader, table: str) -> dict[str, str]:
    return {key: reader.text_blob(at) for key, at in reader.text_table(table).items()}


def _read_tags(reader: DatabaseReader) -> dict[str, int]:
    tags = reader.text_table(TAGS)
    tags.pop(HIGHEST_TAG, None)
    names = _read_texts(reader, TAG_NAMES)
    if any(names.get(str(number)) != tag for tag, number in tags.items()):
        raise FormatError("its two lists of tags disagree")
    if any(tags.get(tag) != number for number, tag in enumerate(FIXED_TAGS, 1)):
        raise FormatError("it lacks the standard tags")
    if max(tags.values()) > MOST_TAGS:
        raise FormatError("a tag has an impossible number")
    return tags


def _read_features(reader: DatabaseReader) -> list[str]:
    texts = _read_texts(reader, FEATURES)
    try:
        return [texts[f"e{index}"] for index in range(int(texts.get(_FEATURE_COUNT, "0")))]
    except (KeyError, ValueError):
        raise FormatError("its list of features is incomplete") from None


def _check_rules(database: Database) -> None:
    pairs: set[int] = set()
    for key, rule in database.rules.items():
        if len(key) < 4 or len(rule) < 3 or len(rule) % 2 == 0 or min(rule) <= 0:
            raise FormatError("one of its rules is malformed")
        pairs.update(rule[1::2])
    if not {tag for pair in pairs for tag in divmod(pair, PAIR_BASE)} <= {*database.tags.values()}:
        raise FormatError("one of its rules uses a tag that it does not list")


def _read_brill_rules(reader: DatabaseReader) -> dict[int, BrillRule]:
    lists = _read_lists(reader, BRILL_RULES)
    pointers = [at for key, row in lists.items() if key.startswith("(") for at in row]
    rules = {}
    for pointer in dict.fromkeys(pointers):
        if pointer == _DELETED:
            continue
        text, _, number = reader.counted_text(pointer).rpartition(" ")
        try:
            rules[int(number)] = parse_rule(text.split())
        except (RuleFormatError, ValueError):
            raise FormatError(f"it holds the malformed Brill rule {text!r}") from None
    if not all(0 < number <= len(lists) for number in rules):
        raise FormatError("its Brill rules are misnumbered")
    return rules


def database_bytes(database: Database) -> bytes:
    """The file, with the tables and slot counts that CLAN gives a new one."""
    writer = DatabaseWriter()
    writer.table(TAGS, 4096, {HIGHEST_TAG: max(database.tags.values()), **database.tags})
    names = {str(number): writer.text_blob(tag) for tag, number in database.tags.items()}
    writer.table(TAG_NAMES, 4096, names)
    features = {f"e{index}": feature for index, feature in enumerate(database.features)}
    features[_FEATURE_COUNT] = str(len(database.features))
    writer.table(FEATURES, 40, {key: writer.text_blob(text) for key, text in features.items()})
    writer.table(RULES, 5000, {key: writer.list_blob(row) for key, row in database.rules.items()})
    if database.matrix is not None:
        writer.table(MATRIX, 4000, {_WIDTH: database.width, **database.matrix})
    _write_lists(writer, WORDS, 2000, database.word_counts)
    if database.brill_rules is not None:
        _write_lists(writer, BRILL_RULES, 200, _brill_index(writer, database.brill_rules))
        _write_lists(writer, BRILL_WORDS, 10, database.brill_words)
    return writer.finish()


def _write_lists(
    writer: DatabaseWriter, table: str, slots: int, lists: dict[str, TableRow]
) -> None:
    writer.table(table, slots, {key: writer.list_blob(row) for key, row in lists.items()})


def _brill_index(writer: DatabaseWriter, rules: dict[int, BrillRule]) -> dict[str, TableRow]:
    pointers = {number: writer.counted_text(f"{rule} {number}") for number, rule in rules.items()}
    highest = max(rules, default=0)
    index: dict[str, TableRow] = {_HIGHEST_RULE: (highest,)}
    for number in range(1, highest + 1):
        index[str(number)] = (pointers.get(number, _DELETED),)
    for number, rule in rules.items():
        key = f"({rule.word}) ({rule.old})"
        index[key] = (*index.get(key, ()), pointers[number])
    return index

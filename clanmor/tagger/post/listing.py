"""POSTLIST: a database's tables as text, in CLAN's layout and the file's own order."""

from collections.abc import Iterator, Sequence

from clanmor.tagger.post import database as tables
from clanmor.tagger.post.database import read_database, rule_pairs, rule_sets
from clanmor.tagger.post.dbfile import DatabaseReader

_NO_BRILL = "no Brill's rules in this database"
_NO_WORDS = "no words information"


class Listing:
    """Each method gives the lines of one section."""

    def __init__(self, reader: DatabaseReader) -> None:
        self._database = read_database(reader)
        self._figures = {name: reader.figures(name) for name in reader.tables}
        self._tag_table = reader.again().text_table(tables.TAGS)
        self._names = self._database.tag_names()

    def summary(self) -> Iterator[str]:
        database = self._database
        yield "this database contains:"
        yield f"{len(self._tag_table)} tags"
        yield f"{len(database.rules)} rules"
        if database.matrix is None:
            yield "no matrix"
        else:
            entries = self._figures[tables.MATRIX].entries
            yield f"a matrix of depth {database.width} with {entries} entries"
        yield f"{len(database.word_counts)} information about word frequency"
        rules = database.brill_rules
        yield _NO_BRILL if rules is None else f"{len(rules)} Brill's rules"
        yield _NO_WORDS

    def tags(self) -> Iterator[str]:
        yield from ("----- list of tags", "", *self._table_figures(tables.TAGS))
        yield from (f"{tag} {number}" for tag, number in self._tag_table.items())
        yield f"number of classes: {max(self._names)}"
        yield from ("", "----- list of suffixes", "")
        features = self._database.features
        yield f"number of suffixes filters: {len(features)}"
        yield from (f"filter[{number}] = {{{name}}}" for number, name in enumerate(features, 1))

    def rules(self) -> Iterator[str]:
        yield from ("----- list of rules", "")
        for key, rule in self._database.rules.items():
            left, right = (self._joined(tags, "/") for tags in rule_sets(key))
            pairs = [
                f"[nth:~, nth_cnt:{count}] [1st:{a}-{self._names[a]}, 2nd:{b}-{self._names[b]}] /"
                for a, b, count in rule_pairs(rule)
            ]
            yield f"{left} * {right} ==>  {len(pairs)} / {' '.join(pairs)}"
        yield from ("", *self._table_figures(tables.RULES), "")

    def matrix(self) -> Iterator[str]:
        yield from ("----- list of entries in the matrix", "")
        for gram, count in (self._database.matrix or {}).items():
            yield f"{len(gram) - 1}  {self._joined(gram[1:], ' ')} => {count}"
        yield from ("", f"Width of matrix => {self._database.width}")
        yield from (*self._table_figures(tables.MATRIX), "")

    def word_counts(self) -> Iterator[str]:
        yield from ("----- local list of words", "")
        for key, counts in self._database.word_counts.items():
            yield f"{key} => {len(counts)} [{','.join(map(str, counts))}]"
        yield from ("", *self._table_figures(tables.WORDS))

    def brill_rules(self, *, by_number: bool = False) -> Iterator[str]:
        rules = self._database.brill_rules
        if rules is None:
            yield _NO_BRILL
            return
        yield from ("----- list of Brill's rules", "")
        for number in sorted(rules) if by_number else rules:
            yield f"/{number}/\t" * by_number + f"[{rules[number]} {number}]"
        yield from ("", *self._table_figures(tables.BRILL_RULES))

    def brill_words(self) -> Iterator[str]:
        if self._database.brill_rules is None:
            yield _NO_BRILL
            return
        yield from ("----- local list of words", "")
        for word, tags in self._database.brill_words.items():
            yield f"{word} => {len(tags)}  {self._joined(tags, ' ')}"
        yield from ("", *self._table_figures(tables.BRILL_WORDS))

    def words(self) -> Iterator[str]:
        """CLAN's table of words with their categories is never filled or consulted."""
        yield _NO_WORDS

    def _joined(self, tags: Sequence[int], separator: str) -> str:
        return separator.join(self._names.get(tag, f"({tag})") for tag in tags)

    def _table_figures(self, name: str) -> Iterator[str]:
        if name in self._figures:
            slots, entries, collisions = self._figures[name]
            yield f"# of items : {entries}"
            yield f"# of slots : {slots}"
            yield f"# of crash : {collisions} ({collisions / max(entries, 1):.2%})"

"""Where an allomorph came from: its lexicon entry, and the a-rule that made it."""

from pathlib import Path
from typing import NamedTuple

from clanmor.mor.rules.source import Statement


class Origin(NamedTuple):
    entry_path: Path
    entry_line: int
    rule: str
    rule_path: Path
    rule_line: int


Maker = tuple[int, str, int, int]
"""A lexicon file, and a rule's name, file and line. Files go by number, so a grammar can move."""


class Origins:
    """Packs origins into short codes, since there is one in the cache for every allomorph."""

    def __init__(self, paths: list[Path], makers: list[Maker]) -> None:
        self.makers = makers
        self._paths = paths

    def add(self, lexicon: Path, rule: str, clause: Statement) -> int:
        """The first half of a code. A space and the entry's line complete it."""
        number = self._paths.index
        self.makers.append((number(lexicon), rule, number(clause.path), clause.line))
        return len(self.makers) - 1

    def of(self, code: str) -> Origin | None:
        """None for a temporary entry, which has no code."""
        if not code:
            return None
        number, entry_line = map(int, code.split())
        lexicon_file, rule, rule_file, line = self.makers[number]
        return Origin(self._paths[lexicon_file], entry_line, rule, self._paths[rule_file], line)

"""One fault in an utterance's tiers."""

from pathlib import Path
from typing import NamedTuple

from clanmor.errors import Problem

# A long tier that is all wrong must not get a finding for each of its items.
MOST_FINDINGS = 5
MEANINGS = {
    "E705": "too few items on %mor",
    "E706": "too many items on %mor",
    "E707": "terminator missing on one tier",
    "E708": "malformed relation",
    "E709": "invalid index",
    "E711": "item with an empty part",
    "E712": "index out of range",
    "E713": "head out of range",
    "E716": "terminators differ",
    "E720": "%gra and %mor differ in length",
    "E721": "indices out of sequence",
    "E722": "no root",
    "E723": "a root, or a root's label, too many",
    "E724": "cycle",
}


class Finding(NamedTuple):
    code: str
    cause: str
    rows: str
    """The tiers side by side, with the place marked."""
    remedy: str

    def at(self, path: Path | None, line: int | None) -> Problem:
        if not self.rows:
            return Problem(f"{self.code} {self.cause}", path, line, self.remedy)
        return Problem(f"{self.code} {self.cause}\n{self.rows}", path, line, f"  {self.remedy}")

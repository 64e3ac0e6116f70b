"""One utterance, kept as its original text so that untouched tiers keep every byte.

Nothing is parsed but the main tier. To change another, the text after it is cut into pieces,
each a whole tier or a run of empty lines; one piece is swapped, and all are joined again.
"""

import re
from collections.abc import Collection
from typing import TYPE_CHECKING

from clanmor.bulk import Memo
from clanmor.stages import Items

if TYPE_CHECKING:
    from clanmor.chat.words import Word

# A tier goes on over indented lines. Empty lines after its last one are not part of it,
# so they survive when the tier is replaced.
# Each character can be matched in one way only, so no pattern here backtracks far.
_INDENTED = r"[\r\n \t\xa0]*(?<![\r\n])[^\r\n \t\xa0]"
_BODY = rf"[^\r\n]*(?:[\r\n]{_INDENTED}[^\r\n]*)*"
_LINE_END = r"(\r\n|\r|\n|\Z)"
TIER = re.compile(rf"([@*%][^:\r\n]*):?[ \t\xa0]*({_BODY}){_LINE_END}")
"""Groups: a tier's name, its body, and the line end that closes it."""

# The same for the usual main tier, of one line with a line feed, in half the time.
_ONE_LINE = re.compile(r"(\*[A-Z0-9]+):\t([^ \t\xa0\n].*)(\n)(?![\n \t\xa0])")
_PIECE = re.compile(rf"[@*%]{_BODY}(?:\r\n|\r|\n)?|[\r\n \t\xa0]+|.+")
_LEADING_ANALYSIS = re.compile(rf"(?:%(?:mor|gra):{_BODY}\r?\n)+(?!{_INDENTED})")
_ANALYSIS_OR_GOLD = re.compile("%(?i:mor|gr[at])")
_BREAK = re.compile(r"[\r\n][\r\n \t\xa0]*")
ITEM = re.compile(r"[^ \t\r\n\xa0]+")
_SPEAKERS = Memo[str, str](lambda name: name[1:].rstrip().upper(), 1000)


def split_items(body: str) -> Items:
    """Split on blanks only: other Unicode spaces can be part of an item."""
    return tuple(ITEM.findall(body))


def unwrap(body: str) -> str:
    return _BREAK.sub(" ", body).strip(" \t\xa0")


class Utterance:
    """A `*` tier and all that follows it up to the next one."""

    __slots__ = ("_end", "_newline", "line", "main", "raw", "speaker")

    def __init__(self, raw: str, line: int = 1, newline: str = "\n") -> None:
        match = ("\r" not in raw and _ONE_LINE.match(raw)) or TIER.match(raw)
        if not match:
            raise ValueError(f"an utterance begins with its main tier, not {raw[:20]!r}")
        name, main, line_end = match.groups()
        self.raw = raw
        self.line = line
        self.speaker: str = _SPEAKERS[name]
        self.main: str = main
        """The main line as written, with any line breaks."""
        self._end = match.end(2)
        self._newline: str = line_end or newline

    def __repr__(self) -> str:
        return f"<Utterance *{self.speaker}: {unwrap(self.main)}>"

    @property
    def words(self) -> tuple["Word", ...]:
        """Each word and mark that takes an item, with what %mor and %gra say of it."""
        # That module aligns utterances, so it imports this one.
        from clanmor.chat.words import words_of

        return words_of(self)

    def tiers(self) -> list[tuple[str, str]]:
        """The lower-case name and the body of each tier after the main one, headers too."""
        found = (TIER.match(piece) for piece in self._pieces())
        return [(match[1].rstrip().lower(), match[2]) for match in found if match]

    def body(self, name: str) -> str | None:
        """The text of the first tier of that name, with its line breaks as line feeds."""
        name = name.lower()
        if name in self.raw.lower():
            for found, body in self.tiers():
                if found == name:
                    return body.replace("\r\n", "\n").replace("\r", "\n")
        return None

    def tier(self, name: str) -> str | None:
        """The text of a tier such as `%mor`, or just `mor`, on one line."""
        name = name.removesuffix(":")
        body = self.body(name if name.startswith(("%", "@")) else f"%{name}")
        return None if body is None else unwrap(body)

    def items(self, name: str = "%mor") -> Items | None:
        body = self.body(name)
        return None if body is None else split_items(body)

    def remove_tier(self, name: str) -> None:
        self._store(_without(self._pieces(), [name.lower()]))

    def replace_tier(self, name: str, body: str) -> None:
        """Rewrite a tier where it stands; a new one goes directly after the main tier."""
        pieces = self._pieces()
        position = _position(pieces, name.lower())
        if position is None:
            pieces.insert(0, self._format(name, body))
        else:
            pieces[position] = self._format(name, body)
        self._store(pieces)

    def put_tier(self, name: str, body: str, after: str | None = None) -> None:
        """Drop every old tier of that name, and write one after `after` or the main tier."""
        pieces = _without(self._pieces(), [name.lower()])
        pieces.insert(_place_after(pieces, after), self._format(name, body))
        self._store(pieces)

    def put_gra(self, body: str, name: str = "%gra", mor: str = "%mor", gold: str = "%grt") -> None:
        """As `put_tier`, after %mor, or after the gold tier if that comes next."""
        pieces = _without(self._pieces(), [name.lower()])
        position = _place_after(pieces, mor)
        pieces.insert(_past_gold(pieces, position, gold.lower()), self._format(name, body))
        self._store(pieces)

    def put_analysis(self, mor: str | None, gra: str | None, after: str | None = None) -> None:
        """Replace both %mor and %gra in one step. None leaves the utterance without that tier."""
        raw, newline = self.raw, self._newline
        if mor and gra and newline == "\n":
            # Most utterances have no other tier: nothing yet, or these very two.
            if len(raw) == self._end + 1:
                self.raw = f"{raw}%mor:\t{mor}\n%gra:\t{gra}\n"
                return
            if raw[self._end :] == f"\n%mor:\t{mor}\n%gra:\t{gra}\n":
                return
        new = "" if mor is None else f"%mor:\t{mor}\n"
        gra_tier = "" if gra is None else f"%gra:\t{gra}\n"
        if newline != "\n":
            new, gra_tier = new.replace("\n", newline), gra_tier.replace("\n", newline)
        start = self._end + len(newline)
        if len(raw) == start:
            self.raw = raw + new + gra_tier
            return
        # Nearly always the old tiers, if there are any, stand just where the new ones go.
        old = _LEADING_ANALYSIS.match(raw, start)
        rest = raw[old.end() if old else start :]
        if raw[-1] == "\n" and not after and not _ANALYSIS_OR_GOLD.search(rest):
            self.raw = raw[:start] + new + gra_tier + rest
            return
        pieces = _without(self._pieces(), ("%mor", "%gra"))
        position = _place_after(pieces, after)
        pieces.insert(_past_gold(pieces, position, "%grt"), gra_tier)
        pieces.insert(position, new)
        self._store(pieces)

    def _format(self, name: str, body: str) -> str:
        return f"{name}:\t{body}\n".replace("\n", self._newline)

    def _pieces(self) -> list[str]:
        """Tiers and empty lines after the main tier, as if the file ended with a line end."""
        raw = self.raw if self.raw.endswith(("\n", "\r")) else self.raw + self._newline
        return _PIECE.findall(raw, self._end + len(self._newline))

    def _store(self, pieces: list[str]) -> None:
        raw = self.raw[: self._end] + self._newline + "".join(pieces)
        if not self.raw.endswith(("\n", "\r")):
            raw = raw[:-2] if raw.endswith("\r\n") else raw[:-1]
        self.raw = raw


def _name(piece: str) -> str:
    return piece.partition(":")[0].rstrip().lower()


def _without(pieces: list[str], names: Collection[str]) -> list[str]:
    return [piece for piece in pieces if _name(piece) not in names]


def _position(pieces: list[str], name: str) -> int | None:
    return next((i for i, piece in enumerate(pieces) if _name(piece) == name), None)


def _place_after(pieces: list[str], name: str | None) -> int:
    position = _position(pieces, name.lower()) if name else None
    return 0 if position is None else position + 1


def _past_gold(pieces: list[str], position: int, gold: str) -> int:
    return position + (position < len(pieces) and _name(pieces[position]) == gold)

"""Matching the surface patterns of rules.

A pattern is a row of pieces, each a variable or the text between variables. CLAN matches by
backtracking, and tries a piece's last choice and longest end first: `$X$Cy` divides `pony` into
`po`, `n` and `y`.

Where backtracking is sure to be quick, the pattern runs as a regular expression. Otherwise it is
simulated bit-parallel, as in Shift-And, with a set of positions in the text as the bits of an
integer. A backward pass finds the positions from which each piece can still lead to a match; a
forward pass then gives each piece the end that backtracking would have come to first.
"""

import re
from bisect import bisect
from collections.abc import Sequence
from functools import cached_property
from itertools import groupby
from math import comb, prod
from typing import NamedTuple

from clanmor.storage.limits import WORD_CHARACTERS

# The most ways of dividing a text that a regular expression may have to try.
_BACKTRACKING_LIMIT = 50_000
_MEMO_LIMIT = 1000


class Atom(NamedTuple):
    """One character that is in `characters` or, if `inverted`, is not; or any run."""

    characters: str
    inverted: bool = False
    is_run: bool = False

    def takes(self, character: str) -> bool:
        return (character in self.characters) != self.inverted


ANY = Atom("", inverted=True)
RUN = Atom("", inverted=True, is_run=True)

AtomSequence = tuple[Atom, ...]
Bindings = dict[str, str]


class Piece(NamedTuple):
    """A variable's choices, or those of the text between variables."""

    choices: tuple[AtomSequence, ...]
    variable: str = ""


class Pattern:
    def __init__(self, pieces: Sequence[Piece], negated: bool = False) -> None:
        self.pieces = pieces
        self.negated = negated
        self.variables = [piece.variable for piece in pieces if piece.variable and not negated]
        self.size = sum(len(choice) for piece in pieces for choice in piece.choices)
        self._known: dict[str, bool] = {}

    def matches(self, text: str) -> bool:
        # An ambiguous word is tested at the same place again and again.
        if text not in self._known:
            if len(self._known) >= _MEMO_LIMIT:
                self._known.clear()
            is_short = len(text) <= self._longest_for_regex
            found = self._regex.fullmatch(text) if is_short else _divide(self.pieces, text)
            self._known[text] = (found is None) == self.negated
        return self._known[text]

    def bind(self, text: str) -> Bindings | None:
        """What each variable takes of the text, or None if the pattern does not match."""
        if self.negated:
            return {} if self.matches(text) else None
        if len(text) <= self._longest_for_regex:
            match = self._regex.fullmatch(text)
            if match is None:
                return None
            if self._regex_divides_alike:
                return dict(zip(self.variables, match.groups(), strict=True))
        parts = _divide(self.pieces, text)
        if parts is None:
            return None
        pieces = zip(self.pieces, parts, strict=True)
        return {piece.variable: part for piece, part in pieces if piece.variable}

    def may_end_in(self, character: str) -> bool:
        """False only if no text that ends in this character can match."""
        if self.negated or not self.pieces:
            return True
        return any(choice and choice[-1].takes(character) for choice in self.pieces[-1].choices)

    @cached_property
    def _regex(self) -> re.Pattern[str]:
        return re.compile("".join(map(_piece_regex, self.pieces)), re.DOTALL)

    @cached_property
    def _longest_for_regex(self) -> int:
        """The longest text on which the regular expression is sure to be quick."""
        ways = prod(len(piece.choices) for piece in self.pieces)
        runs = sum(max(choice.count(RUN) for choice in piece.choices) for piece in self.pieces)
        lengths = range(WORD_CHARACTERS + 1)
        return bisect(lengths, _BACKTRACKING_LIMIT, key=lambda n: ways * comb(n + runs, runs)) - 1

    @cached_property
    def _regex_divides_alike(self) -> bool:
        return all(map(_tries_ends_like_regex, self.pieces))


def _tries_ends_like_regex(piece: Piece) -> bool:
    """CLAN tries an end that two choices share in the turn of the first; a regex, of the last."""
    if len(piece.choices) == 1:
        return piece.choices[0].count(RUN) <= 1
    lengths = [length for length, _ in groupby(map(len, piece.choices))]
    return len(lengths) == len(set(lengths)) and not any(RUN in each for each in piece.choices)


def _piece_regex(piece: Piece) -> str:
    choices = "|".join("".join(map(_atom_regex, each)) or "(?=.)" for each in piece.choices[::-1])
    return f"({choices})" if piece.variable else f"(?:{choices})"


def _atom_regex(atom: Atom) -> str:
    if atom.is_run:
        return "(?=.).*"
    if not atom.characters:
        return "." if atom.inverted else "(?!)"
    return f"[{'^' * atom.inverted}{re.escape(atom.characters)}]"


class _Positions:
    """Moves sets of positions in a text over the atoms of a pattern."""

    def __init__(self, text: str) -> None:
        self.inside = (1 << len(text)) - 1
        self._of_character: dict[str, int] = {}
        for position, character in enumerate(text):
            self._of_character[character] = self._of_character.get(character, 0) | 1 << position

    def _taken_by(self, atom: Atom) -> int:
        members = sum(self._of_character.get(each, 0) for each in set(atom.characters))
        return self.inside & ~members if atom.inverted else members

    def ends(self, choice: AtomSequence, starts: int) -> int:
        for atom in choice:
            starts &= self._taken_by(atom)
            lowest = starts & -starts  # A run ends anywhere from its earliest start on.
            starts = -lowest & (self.inside << 1 | 1) if atom.is_run else starts << 1
        return starts

    def starts(self, choice: AtomSequence, ends: int) -> int:
        for atom in reversed(choice):
            ends = (1 << ends.bit_length()) - 1 if atom.is_run else ends >> 1
            ends &= self._taken_by(atom)
        return ends & self.inside


def ends_listed(pattern: Pattern, text: str, most: int) -> int:
    """How many ends of pieces a backtracking matcher lists before it is done, or passes `most`."""
    positions, pieces = _Positions(text), pattern.pieces
    listed = 0
    pending = [(0, 0)]
    while pending and listed <= most:
        number, start = pending.pop()
        if number == len(pieces):
            if start == len(text):
                break
            continue
        seen = 0
        for choice in pieces[number].choices:
            new = positions.ends(choice, 1 << start & positions.inside) & ~seen
            seen |= new
            pending += [(number + 1, end) for end in range(new.bit_length()) if new >> end & 1]
        listed += seen.bit_count()
    return listed


def _divide(pieces: Sequence[Piece], text: str) -> list[str] | None:
    """The part that each piece takes. Going backwards first tells which ends lead to a match."""
    positions = _Positions(text)
    viable = [1 << len(text)]
    for piece in reversed(pieces):
        starts = 0
        for choice in piece.choices:
            starts |= positions.starts(choice, viable[-1])
        if not starts:
            return None
        viable.append(starts)
    if not viable.pop() & 1:
        return None
    parts = []
    start = 0
    for piece in pieces:
        untried, end = viable.pop(), start
        for choice in piece.choices:
            if ends := positions.ends(choice, 1 << start) & untried:
                end = ends.bit_length() - 1
                untried &= ~ends
        parts.append(text[start:end])
        start = end
    return parts

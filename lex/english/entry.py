"""One line of a generated lexicon file."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

_DERIVED_FROM = re.compile(r"&(dv|dn|dadj)\b")
_INFLECTION = re.compile(r"&[A-Z0-9]+(?<!&DUP)\b|-(PL|3S|PAST|PASTP|PRESP|CP|SP)$")


class Word(NamedTuple):
    """A spelling, with a compound's parts run together, in one class."""

    spelling: str
    scat: str


@dataclass(frozen=True, order=True)
class Entry:
    surface: str
    scat: str
    stem: str
    """What %mor shows after the bar, with any prefix in front: `un#reach-ABLE`."""
    deriv: str = ""
    comp: str = ""
    marks: tuple[tuple[str, str], ...] = ()
    """Pairs that steer the rules, such as `double +`."""

    @classmethod
    def plain(cls, surface: str, scat: str) -> "Entry":
        return cls(surface, scat, surface)

    @classmethod
    def analysed(cls, surface: str, scat: str, analysis: str, comp: str = "") -> "Entry":
        """From an analysis as %mor has it: `teach&dv-AGT`."""
        deriv = _DERIVED_FROM.search(analysis)
        return cls(surface, scat, _DERIVED_FROM.sub("", analysis), deriv[1] if deriv else "", comp)

    @property
    def spelling(self) -> str:
        return self.surface.replace("+", "")

    @property
    def word(self) -> Word:
        return Word(self.spelling, self.scat)

    @property
    def inflected(self) -> bool:
        return bool(_INFLECTION.search(self.stem))

    @property
    def complex(self) -> bool:
        return bool(self.comp) or "#" in self.stem

    def marked(self, name: str, value: str) -> "Entry":
        return replace(self, marks=(*self.marks, (name, value)))

    def mark(self, name: str) -> str:
        return dict(self.marks).get(name, "")

    def line(self) -> str:
        # cr.cut builds categories in this order too, so that equal readings merge.
        pairs = [("scat", self.scat), ("deriv", self.deriv), ("comp", self.comp)]
        pairs += [("complex", "+" * self.complex), ("inflected", "+" * self.inflected), *self.marks]
        category = "".join(f"[{name} {value}]" for name, value in pairs if value)
        stem = "" if self.stem == self.surface else f'\t"{self.stem}"'
        return f"{self.surface}\t{{{category}}}{stem}"

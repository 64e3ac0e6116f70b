"""RLA-ES, the Hunspell dictionary of Spanish: its words by class, and what their flags spell."""

import re
import tarfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

_CLASSES = {
    "NombresMasculinos": "m",
    "NombresFemeninos": "f",
    "NombresMasculinosFemeninos": "both",
    "NombresComunes": "either",
    "NombresAmbiguos": "either",
    "Adjetivos": "adj",
    "Adverbios": "adv",
}
# The suffix flags that make a new word, and its class. The grammar has rules for the others.
_DERIVED = {**dict.fromkeys("ABFJKLMQ", "f"), **dict.fromkeys("COP", "m"), "T": "adj"}
# Diminutives in -illo that have become words in their own right: rodilla, cepillo.
_LEXICAL_DIMINUTIVE = "N"
_WORD = re.compile(r"[a-záéíóúüñ]{2,}")


class Headword(NamedTuple):
    spelling: str
    kind: str
    """v, adj, adv, or a noun's gender: m, f, both (niño, niña) or either (el or la artista)."""
    flags: str = ""
    regional: bool = False


class _AffixRule(NamedTuple):
    strip: str
    add: str
    condition: re.Pattern[str]


class Rla:
    def __init__(self, archive: Path) -> None:
        with tarfile.open(archive) as tar:
            texts = {
                PurePosixPath(member.name): file.read().decode("utf-8")
                for member in tar
                if member.name.endswith(".txt") and (file := tar.extractfile(member))
            }
        self.licence = next(text for path, text in texts.items() if path.stem == "MPL-1.1")
        self._rules: dict[tuple[str, str], list[_AffixRule]] = defaultdict(list)
        self._read_affixes(next(text for path, text in texts.items() if path.name == "afijos.txt"))
        self._listed = [word for path in sorted(texts) for word in _headwords(path, texts[path])]

    def words(self) -> Iterator[Headword]:
        """Each listed word, and those that its flags derive from it."""
        for word in self._listed:
            family = [word]
            for flag in _DERIVED.keys() & set(word.flags):
                derived = self.suffixed(word.spelling, flag)
                family += (Headword(new, _DERIVED[flag], "", word.regional) for new in derived)
            if _LEXICAL_DIMINUTIVE in word.flags and word.kind in ("m", "f"):
                for new in self.suffixed(word.spelling, _LEXICAL_DIMINUTIVE):
                    family.append(Headword(new, "f" if new.endswith("a") else "m"))
            for member in family:
                yield member
                for spelling in self._prefixed(member.spelling, word.flags):
                    yield member._replace(spelling=spelling)

    def suffixed(self, spelling: str, flags: str) -> set[str]:
        return {
            spelling.removesuffix(rule.strip) + rule.add
            for flag in flags
            for rule in self._rules["SFX", flag]
            if spelling.endswith(rule.strip) and rule.condition.search(spelling)
        }

    def _prefixed(self, spelling: str, flags: str) -> set[str]:
        return {
            rule.add + spelling.removeprefix(rule.strip)
            for flag in flags
            for rule in self._rules["PFX", flag]
            if spelling.startswith(rule.strip) and rule.condition.match(spelling)
        }

    def _read_affixes(self, text: str) -> None:
        for line in text.splitlines():
            match line.partition("#")[0].split():
                case ["SFX" | "PFX" as side, flag, strip, add, condition]:
                    strip, add = (part.partition("/")[0].strip("0") for part in (strip, add))
                    pattern = re.compile(condition + "$" * (side == "SFX"))
                    self._rules[side, flag[0]].append(_AffixRule(strip, add, pattern))


def _headwords(path: PurePosixPath, text: str) -> Iterator[Headword]:
    is_verbs = path.stem.startswith("Verbos") and "Anticuados" not in path.stem
    kind = "v" if is_verbs else _CLASSES.get(path.stem)
    for line in text.splitlines() if kind else ():
        spelling, _, flags = line.partition("#")[0].strip().partition("/")
        if kind == "v":
            spelling = spelling.removesuffix("se")
        if kind and _WORD.fullmatch(spelling):
            yield Headword(spelling, kind, flags, "l10n" in path.parts)

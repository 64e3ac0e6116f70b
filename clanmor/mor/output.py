"""Writing a result of the search as a reading, by way of `output.cut` and `ex.cut`.

The parse is edited in a fixed order, each step seeing the text that the earlier ones left:

    the parse                       sundial-PL
    its compound form               sun+dial-PL
    features from output.cut        sun+dial&m-PL
    the gloss, shared out           sun=sol+dial&m-PL=reloj
    the part of speech              n|sun=sol+dial&m-PL=reloj
    the classes of [comp n+n]       n|+n|sun=sol+n|dial&m-PL=reloj
"""

import re
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from clanmor.errors import Problem
from clanmor.mor.rules.categories import Category, FeaturePair, first_pair, pairs_of, value_of
from clanmor.mor.rules.source import EN_DASH, Statement, dashed, first_word, quoted, trimmed_lines
from clanmor.mor.search import Result

_SILENT = re.compile(r"-:[^:]*:")
_FIRST_SUFFIX = re.compile(r"[-~]|\Z")
_BOUNDARY = re.compile(r"[~+$^=]")
# A gloss's # and $ are hidden while the prefixes and proclitics are being found.
_HIDE = str.maketrans("#$", "\0\n")
_REVEAL = str.maketrans("\0\n", "#$")


class _CategoryOutput(NamedTuple):
    """All that a final category adds to a reading."""

    part_of_speech: str
    features: list[str]
    process: str
    compound_classes: str
    error_mark: str


class ReadingWriter:
    def __init__(self, output: Path | None, exclusions: Path | None, warnings: list[Problem]):
        self._features = _read_features(output, warnings)
        self._exclusions = _read_exclusions(exclusions, warnings)
        self._layout = lru_cache(maxsize=8192)(self._lay_out)

    def readings(self, token: str, results: list[Result], surface_forms: bool = False) -> list[str]:
        """The text of each result that `ex.cut` lets through."""
        surface = token if surface_forms else None
        readings = [self.write(result, surface) for result in results]
        if readings and (excluded := self._exclusions.get(_folded(token))):
            return [reading for reading in readings if _folded(reading) not in excluded]
        return readings

    def exclusion(self, token: str, reading: str) -> Statement | None:
        """The line of `ex.cut` that drops this reading of this token."""
        return self._exclusions.get(_folded(token), {}).get(_folded(reading))

    def write(self, result: Result, surface: str | None = None) -> str:
        category, text, gloss, compound = result
        part_of_speech, features, process, classes, error_mark = self._layout(category)
        if compound:
            text = _with_compound_form(text, compound)
        if "-:" in text or "-#" in text:
            text = _SILENT.sub("", text).replace("-#", "#")
        if features:
            text = _with_features(text, features)
        if process not in text:
            text += process
        hides = "#" in gloss or "$" in gloss
        if gloss:
            text = _with_gloss(text, gloss.translate(_HIDE) if hides else gloss)
        stem_at = text.rfind("#") + 1 or text.rfind("$") + 1
        if surface is not None and not stem_at:
            return f"{error_mark}{part_of_speech}|{surface}"
        text = f"{error_mark}{text[:stem_at]}{part_of_speech}|{text[stem_at:]}"
        if classes and surface is None:
            text = _with_compound_classes(text, classes)
        return text.translate(_REVEAL) if hides else text

    def _lay_out(self, category: Category) -> _CategoryOutput:
        part_of_speech = value_of(category, "scat")
        for name, mark in (("L2", ":L2"), ("letter", ":let")):
            if first_pair(category, name):
                part_of_speech += mark
        values = ((lead, value_of(category, name)) for name, lead in self._features.items())
        process = value_of(category, "proc")
        return _CategoryOutput(
            part_of_speech,
            [lead + value for lead, value in values if value],
            process and "-" + process.upper(),
            value_of(category, "comp"),
            "*" if FeaturePair("err", ("+",)).passes(pairs_of(category)) else "",
        )


def _read_features(path: Path | None, warnings: list[Problem]) -> dict[str, str]:
    """For each name in `output.cut`, what is written before its value."""
    features: dict[str, str] = {}
    for statement in trimmed_lines(path, warnings):
        text = statement.text
        sign, text = (text[0], text[1:]) if text[0] in "&-" else ("&", text)
        features.setdefault(text.removesuffix(":"), sign + text if text.endswith(":") else sign)
    return features


def _read_exclusions(
    path: Path | None, warnings: list[Problem]
) -> dict[bytes, dict[bytes, Statement]]:
    exclusions: dict[bytes, dict[bytes, Statement]] = {}
    for statement in trimmed_lines(path, warnings):
        reading, rest = first_word(statement.text)
        word = _unquoted(rest) if rest.startswith('"') else first_word(rest)[0]
        if word and '"' not in word:
            exclusions.setdefault(_folded(dashed(word)), {})[_folded(reading)] = statement
        else:
            fault = f"names the word {word}, with a quotation mark" if word else "names no word"
            warnings.append(
                statement.problem(
                    f"The line {quoted(statement.text)} {fault}, and so excludes nothing.",
                    'An exclusion reads: n|booty-PL "booties"',
                )
            )
    return exclusions


def _unquoted(text: str) -> str:
    """CLAN drops all opening quotation marks, but only one closing one."""
    word, mark, after = text.lstrip('"').partition('"')
    return word + mark if after.startswith('"') else word


def _folded(text: str) -> bytes:
    """Only ASCII letters lose their case."""
    return text.encode("utf-8", "surrogatepass").lower()


def _with_compound_form(parse: str, form: str) -> str:
    letters = form.replace("+", "")
    if letters in parse:
        return parse.replace(letters, form, 1)
    return parse if form in parse else form


def _with_features(parse: str, features: list[str]) -> str:
    suffix = _FIRST_SUFFIX.search(parse)
    assert suffix
    added = "".join(feature for feature in features if feature not in parse)
    return parse[: suffix.start()] + added + parse[suffix.start() :]


def _with_gloss(parse: str, gloss: str) -> str:
    """Each part of a compound gets its own part of the gloss; the rest goes at the very end."""
    done = ""
    while "+" in gloss and (boundary := _BOUNDARY.search(parse)) and boundary[0] == "+":
        part, _, gloss = gloss.partition("+")
        done += f"{parse[: boundary.start()]}={part}+"
        parse = parse[boundary.end() :]
    return f"{done}{parse}={gloss}"


def _with_compound_classes(text: str, classes: str) -> str:
    stem_at = text.find("|", text.rfind("$") + 1) + 1
    done, rest = text[:stem_at] + "+", text[stem_at:].replace(EN_DASH, "-")
    while "+" in classes and (separator := next((each for each in "+_-" if each in rest), "")):
        part_class, _, classes = classes.partition("+")
        part, _, rest = rest.partition(separator)
        done += f"{part_class}|{part}+"
    return f"{done}{classes}|{rest}"

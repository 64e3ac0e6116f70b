"""What a word's neighbours show for certain about its category, for labelling raw text."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from clanmor.chat.item import alternatives, is_unknown
from clanmor.stages import Sentence
from lex.spanish.entry import word_set
from recipes.spanish.tokens import MARKS, PREPOSITIONS, Link

_FINITE = {"v", "cop", "aux"}
_NOMINAL = {"n", "adj", "n:prop"}
_DETERMINERS = {"det:art", "det:dem", "det:poss", "qn"}
_PRONOUNS = {"pro:obj", "pro:ind", "pro:dem", "pro:indef", "pro:poss", "pro:int", "adv"}
_ARTICLES = word_set("el un al del mi mis tus su sus una unas")
_CLITICS = word_set("me te se nos os le les")
_ASIDE = re.compile(r"(?:^|\^)(?:co|cm|beg)\|")
_OPENING_SHARE = 0.4
_ENOUGH_USES = 8


def usual_openers(sentences: Iterable[Sentence]) -> set[str]:
    """The words that often open a statement. Of `toma` and `gusta`, that shows which commands."""
    uses, openings = Counter[str](), Counter[str]()
    for words, items in sentences:
        uses.update(words)
        opening = (w for w, item in zip(words, items, strict=True) if not _ASIDE.search(item))
        openings[next(opening, "")] += words[-1] != "?"
    return {w for w, n in openings.items() if n >= max(_ENOUGH_USES, _OPENING_SHARE * uses[w])}


def narrowed(sentence: Sentence, openers: Collection[str] = ()) -> list[list[str]]:
    """Each word's readings, less those that its place rules out. An unknown word has none."""
    readings = [[] if is_unknown(item) else alternatives(item) for item in sentence.items]
    tags = [{Link("", text).tag for text in texts} for texts in readings]
    for place, texts in enumerate(readings[:-1]):
        if len(texts) > 1:
            allowed = _allowed(sentence.words, tags, readings, place)
            opens = all(_ASIDE.search(item) for item in sentence.items[:place])
            if opens and {"imp", "v"} <= allowed <= {"imp", "v", "n"}:
                is_command = sentence.words[place] in openers and sentence.words[-1] != "?"
                allowed = {"imp"} if is_command else allowed
            readings[place] = [text for text in texts if Link("", text).tag in allowed] or texts
    return readings


def _allowed(
    words: Sequence[str], tags: Sequence[set[str]], readings: Sequence[list[str]], place: int
) -> set[str]:
    own, after = tags[place], tags[place + 1]
    before = words[place - 1] if place else ""
    is_last = place == len(words) - 2 or bool(after & {*MARKS})
    if {"aux"} < own:
        ending = "PRPART" if "cop" in own else "PPART"
        helps = any(ending in text for text in readings[place + 1])
        return {"aux"} if helps else own - {"aux"} if is_last or after <= {"det:art"} else own
    if own & _DETERMINERS and own & _PRONOUNS:
        if (after and after <= {"n", "n:prop"}) or (
            words[place].startswith("tod") and "det:art" in after
        ):
            return own & _DETERMINERS
        return own & _PRONOUNS if is_last or (after and after <= _FINITE | {"imp"}) else own
    if before in _ARTICLES or (before in ("la", "los", "las") and not own & _FINITE):
        return _NOMINAL
    if before in _CLITICS or (before == "lo" and "adj" not in own):
        return _FINITE
    if before in ("muy", "tan"):
        return {"adj", "adv", "part"}
    if place and tags[place - 1] <= {*PREPOSITIONS}:
        return own - _FINITE - {"imp", "co"}
    if place and tags[place - 1] <= {"cop", "aux"}:
        return own - _FINITE - {"imp"} - ({"co"} if "adj" in own else set())
    if before in ("no", "que", "qué", "quién", "si", "cómo", "dónde", "cuando", "porque"):
        return own - {"imp"}
    return own

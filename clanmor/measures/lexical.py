"""What KIDEVAL reads off each item: its stems, its verbs and Brown's 14 morphemes.

Words and clitics count alike, so `pro|it~cop|be&3S` has the stems `it` and `be`, one verb and one
contracted copula. An item with several readings goes by its first.
"""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from clanmor.chat.alignment import align_utterance, is_omitted
from clanmor.chat.item import Chunk, Reading, alternatives, chunks, is_unknown
from clanmor.chat.notation import parse_chunk
from clanmor.measures.morphemes import STEM_HYPHEN, is_said
from clanmor.measures.turns import Turn

_AUXILIARY = re.compile(r"(?:^|[\s~$#])(?:v:)?aux\|")
_PARTICIPLE = re.compile(r"[\s~$#]part\|")
_MARKED_ERROR = re.compile(r"\[: ([^\[\]]*)\]\s*\[\*(?! p)")


class BrownMorpheme(NamedTuple):
    column: str
    title: str
    fits: Callable[[Chunk, bool], bool]
    """Given a word or clitic, and whether it is a clitic."""


def _suffix(name: str) -> Callable[[Chunk, bool], bool]:
    return lambda chunk, _: name in chunk.suffixes


def _category(name: str, clitic: bool) -> Callable[[Chunk, bool], bool]:
    return lambda chunk, is_clitic: chunk.category == name and is_clitic == clitic


def _is_irregular_third(chunk: Chunk, _: bool) -> bool:
    is_be = chunk.stem == "be" and chunk.category in ("cop", "aux")
    return "3S" in chunk.fused_features and not is_be


IRREGULAR_PAST = "irregular_past"
PAST_ERRORS = "past_errors"
"""Forms like `goed [: went]`, which KIDEVAL counts as irregular pasts."""
BROWN_MORPHEMES = (
    BrownMorpheme("progressive", "progressive -ing", _suffix("PRESP")),
    BrownMorpheme("in", "in", lambda chunk, _: chunk.stem == "in"),
    BrownMorpheme("on", "on", lambda chunk, _: chunk.stem == "on"),
    BrownMorpheme("plural", "plural -s", _suffix("PL")),
    BrownMorpheme(IRREGULAR_PAST, "irregular past", lambda c, _: "PAST" in c.fused_features),
    BrownMorpheme("possessive", "possessive 's", _suffix("POSS")),
    BrownMorpheme("uncontracted_copula", "uncontracted copula", _category("cop", False)),
    BrownMorpheme("articles", "articles", _category("det:art", False)),
    BrownMorpheme("regular_past", "regular past -ed", _suffix("PAST")),
    BrownMorpheme("regular_third", "regular third person -s", _suffix("3S")),
    BrownMorpheme("irregular_third", "irregular third person", _is_irregular_third),
    BrownMorpheme("uncontracted_auxiliary", "uncontracted auxiliary", _category("aux", False)),
    BrownMorpheme("contracted_copula", "contracted copula", _category("cop", True)),
    BrownMorpheme("contracted_auxiliary", "contracted auxiliary", _category("aux", True)),
)


class ItemFacts(NamedTuple):
    verbs: int
    """Without participles, which count only after an auxiliary."""
    brown: tuple[str, ...]
    """The column of each of Brown's morphemes that it holds."""
    ambiguous: bool


@lru_cache(maxsize=100_000)
def classic_stems(item: str) -> tuple[str, ...]:
    return _stems(item, False)


@lru_cache(maxsize=100_000)
def ud_stems(item: str) -> tuple[str, ...]:
    return _stems(item, True)


@lru_cache(maxsize=100_000)
def item_facts(item: str) -> ItemFacts:
    if not is_said(item) or is_unknown(item):
        return ItemFacts(0, (), False)
    first, *others = alternatives(item)
    reading = Reading.parse(first)
    said = [chunk for chunk in reading.chunks if not is_omitted(str(chunk))]
    brown = [m.column for c in said for m in BROWN_MORPHEMES if m.fits(c, c is not reading.host)]
    return ItemFacts(sum(map(_is_verb, said)), tuple(brown), bool(others))


def verbal_participles(items: Sequence[str]) -> int:
    """Those that have an auxiliary somewhere before them."""
    text = " ".join(items)
    if "part|" not in text:
        return 0
    if "^" in text:
        text = " ".join(alternatives(item)[0] for item in items)
    auxiliary = _AUXILIARY.search(text)
    return len(_PARTICIPLE.findall(text, auxiliary.end())) if auxiliary else 0


def unsaid_pasts(turn: Turn) -> list[int]:
    """The places of the irregular pasts that only the transcriber supplied: `goed [: went]`."""
    main = turn.utterance.main
    if "[:" not in main or not any("&PAST" in item for item in turn.items):
        return []
    errors = " ".join(_MARKED_ERROR.findall(main)).split()
    places = []
    for place, (token, item) in enumerate(align_utterance(turn.utterance, turn.items) or ()):
        is_regularised = token.spoken.endswith("ed") and not token.text.endswith("ed")
        is_error = is_regularised or (token.spoken and token.text in errors)
        if is_error and IRREGULAR_PAST in item_facts(item).brown:
            places.append(place)
    return places


def _stems(item: str, is_ud: bool) -> tuple[str, ...]:
    said = filter(is_said, chunks(item)) if is_said(item) else ()
    stems = (parse_chunk(text, is_ud).stem for text in said)
    # `bird+house` and `birdhouse` are one type.
    return tuple(stem.replace("+", "").replace(STEM_HYPHEN, "-") for stem in stems)


def _is_verb(chunk: Chunk) -> bool:
    category, _, subclass = (chunk.category or "").partition(":")
    # French and Mandarin have subclasses of `v`; Spanish has classes for two of its verb forms.
    if category == "v":
        return subclass not in ("aux", "mdl")
    return category == "cop" or (category in ("inf", "imp") and chunk.stem != "to")

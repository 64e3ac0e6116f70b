"""What KIDEVAL reads off each item: its stems, its verbs and Brown's 14 morphemes.

Words and clitics count alike, so `pro|it~cop|be&3S` has the stems `it` and `be`, one verb and one
contracted copula. An item with several readings goes by its first.
"""

import re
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
    mark: str
    """One of those that `_marks` finds."""


IRREGULAR_PAST = "irregular_past"
PAST_ERRORS = "past_errors"
"""Forms like `goed [: went]`, which KIDEVAL counts as irregular pasts."""
BROWN_MORPHEMES = (
    BrownMorpheme("progressive", "progressive -ing", "-PRESP"),
    BrownMorpheme("in", "in", "|in"),
    BrownMorpheme("on", "on", "|on"),
    BrownMorpheme("plural", "plural -s", "-PL"),
    BrownMorpheme(IRREGULAR_PAST, "irregular past", "&PAST"),
    BrownMorpheme("possessive", "possessive 's", "-POSS"),
    BrownMorpheme("uncontracted_copula", "uncontracted copula", "cop|"),
    BrownMorpheme("articles", "articles", "det:art|"),
    BrownMorpheme("regular_past", "regular past -ed", "-PAST"),
    BrownMorpheme("regular_third", "regular third person -s", "-3S"),
    BrownMorpheme("irregular_third", "irregular third person", "&3S"),
    BrownMorpheme("uncontracted_auxiliary", "uncontracted auxiliary", "aux|"),
    BrownMorpheme("contracted_copula", "contracted copula", "~cop|"),
    BrownMorpheme("contracted_auxiliary", "contracted auxiliary", "~aux|"),
)
_COLUMNS = {morpheme.mark: morpheme.column for morpheme in BROWN_MORPHEMES}


class ItemFacts(NamedTuple):
    stems: tuple[str, ...] = ()
    verbs: int = 0
    """Without participles, which count only after an auxiliary."""
    brown: tuple[str, ...] = ()
    """The column of each of Brown's morphemes that it holds."""


@lru_cache(maxsize=20_000)
def item_facts(item: str) -> ItemFacts:
    if not is_said(item):
        return ItemFacts()
    if is_unknown(item):
        return ItemFacts((_token(alternatives(item)[0][2:]),))
    reading = Reading.parse(alternatives(item)[0])
    said = [chunk for chunk in reading.chunks if not is_omitted(chunk.category or "")]
    marks = [mark for chunk in said for mark in _marks(chunk, chunk is not reading.host)]
    return ItemFacts(
        tuple([_token(chunk.stem) for chunk in said]),
        sum(map(_is_verb, said)),
        tuple([_COLUMNS[mark] for mark in marks if mark in _COLUMNS]),
    )


@lru_cache(maxsize=20_000)
def ud_item_facts(item: str) -> ItemFacts:
    """The stems alone, since the other patterns are those of the classic scheme."""
    said = filter(is_said, chunks(item)) if is_said(item) else ()
    return ItemFacts(tuple(_token(parse_chunk(text, is_ud=True).stem) for text in said))


def verbal_participles(turn: Turn) -> int:
    """Those that have an auxiliary somewhere before them."""
    text = turn.mor
    if "^" in text:
        text = " ".join(alternatives(item)[0] for item in turn.items)
    auxiliary = _AUXILIARY.search(text)
    return len(_PARTICIPLE.findall(text, auxiliary.end())) if auxiliary else 0


def unsaid_pasts(turn: Turn) -> list[int]:
    """The places of the irregular pasts that only the transcriber supplied: `goed [: went]`."""
    main = turn.utterance.main
    if "[:" not in main or "&PAST" not in turn.mor:
        return []
    errors = " ".join(_MARKED_ERROR.findall(main)).split()
    places = []
    for place, (token, item) in enumerate(align_utterance(turn.utterance, turn.items) or ()):
        is_regularised = token.spoken.endswith("ed") and not token.text.endswith("ed")
        is_error = is_regularised or (token.spoken and token.text in errors)
        if is_error and IRREGULAR_PAST in item_facts(item).brown:
            places.append(place)
    return places


def _token(stem: str) -> str:
    """`bird+house` and `birdhouse` are one type."""
    return stem.replace("+", "").replace(STEM_HYPHEN, "-")


def _marks(chunk: Chunk, is_clitic: bool) -> list[str]:
    """For the clitic of `dog~aux|have&3S`: `~aux|`, `|have` and `&3S`."""
    marks = {f"{'~' * is_clitic}{chunk.category}|", f"|{chunk.stem}", *map(str, chunk.affixes)}
    if chunk.stem == "be" and chunk.category in ("cop", "aux"):
        marks.discard("&3S")
    return sorted(marks)


def _is_verb(chunk: Chunk) -> bool:
    category, _, subclass = (chunk.category or "").partition(":")
    # French and Mandarin have subclasses of `v`; Spanish has classes for two of its verb forms.
    if category == "v":
        return subclass not in ("aux", "mdl")
    return category == "cop" or (category in ("inf", "imp") and chunk.stem != "to")

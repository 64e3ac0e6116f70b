"""Which tiers of a transcript hold analyses, and in which notation.

No header says whether a tier is classic or UD, so its items vote: `noun|dog-Plur` for UD,
`n|dog-PL` for classic, and `adj|big` for neither. A tier with no majority goes with its file.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from clanmor.chat.alignment import MARK_CATEGORIES, is_separator
from clanmor.chat.item import Affix, Chunk, chunks
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance, split_items
from clanmor.stages import Items

# Each morphology tier, and the names that its relations go by.
_TIERS = {
    "%mor": ("%gra", "%xgra"),
    "%trn": ("%grt", "%xgrt"),
    "%xmor": ("%xgra",),
    "%xtrn": ("%xgrt",),
    "%umor": ("%ugra",),
}
GOLD_TIERS = ("%trn", "%xtrn")

_ONLY_UD = frozenset({"adp", "cconj", "intj", "noun", "pron", "propn", "sconj", "sym", "verb", "x"})
_EITHER = MARK_CATEGORIES | {"adj", "adv", "aux", "det", "num", "part", "?", "L2"}
_UD_FEATURE = re.compile(r"-(?:[A-Z][a-z]{2}|[SP][1-3]$)")
# A lemma may hold a dash of its own (t-shirt); but for these two, features begin with a capital.
_UD_LEMMA = re.compile(r"[^-]*(?:-(?!(?:irr|reflx)(?:-|$))[a-z][^-=]*(?=-|$))*")


class Tiers(NamedTuple):
    """An utterance's morphology tier and its relations. None is a tier that it lacks."""

    utterance: Utterance
    mor_name: str
    gra_name: str
    items: Items | None
    relations: Items | None
    is_ud: bool
    commas: bool
    """Whether commas take items, as they do in all but the oldest notation."""


def layers(transcript: Transcript) -> Iterator[list[Tiers]]:
    """For each kind of analysis that the file has, %mor first: every utterance's tiers."""
    bodies = [dict(reversed(utterance.tiers())) for utterance in transcript.utterances]
    present = set().union(*bodies)
    claimed: set[str] = set()
    for mor, gra_names in _TIERS.items():
        if mor in present or (mor == "%mor" and "%gra" in present):
            own = {names[0] for other, names in _TIERS.items() if other in present} - {gra_names[0]}
            names = [name for name in gra_names if name in present - claimed - own]
            claimed.update(names)
            yield _layer(transcript, bodies, mor, names or [gra_names[0]])


def untagged(transcript: Transcript) -> list[Tiers]:
    return _layer(transcript, [{}] * len(transcript.utterances), "%mor", ["%gra"])


def relation_tiers(mor_name: str) -> tuple[str, ...]:
    return _TIERS.get(mor_name, ())


def is_mostly_ud(items: Iterable[str]) -> bool:
    return sum(map(_ud_evidence, items)) > 0


def parse_chunk(text: str, is_ud: bool) -> Chunk:
    """In UD items `=`, `+` and `&` are ordinary characters, and all affixes are features."""
    category, bar, rest = text.partition("|")
    if category == "?":
        return Chunk(category, rest)
    if not (is_ud and bar):
        return Chunk.parse(text)
    lemma = _UD_LEMMA.findall(rest)[0]
    features = rest[len(lemma) :].split("-")[1:]
    return Chunk(category, lemma, affixes=tuple(Affix("-", feature) for feature in features))


def _layer(
    transcript: Transcript, bodies: Sequence[dict[str, str]], mor: str, gra_names: Sequence[str]
) -> list[Tiers]:
    tiers = [split_items(body[mor]) if mor in body else None for body in bodies]
    votes = [sum(map(_ud_evidence, items or ())) for items in tiers]
    mostly_ud = sum(votes) > 0
    commas = mostly_ud or any(map(is_separator, set().union(*filter(None, tiers))))
    found = []
    for utterance, body, items, vote in zip(
        transcript.utterances, bodies, tiers, votes, strict=True
    ):
        gra = next((name for name in gra_names if name in body), gra_names[0])
        relations = split_items(body[gra]) if gra in body else None
        is_ud = vote > 0 if vote else mostly_ud
        found.append(Tiers(utterance, mor, gra, items, relations, is_ud, commas))
    return found


@lru_cache(maxsize=50_000)
def _ud_evidence(item: str) -> int:
    """1 if only UD would write this item, -1 if only a classic grammar would, else 0."""
    category, bar, rest = chunks(item)[0].partition("|")
    if category in _ONLY_UD:
        return 1
    if bar and category and (category not in _EITHER or "&" in rest):
        return -1
    return int(category != "?" and bool(_UD_FEATURE.search(rest)))

"""The native tagger's feature templates, and the hashing of features into a table of weights.

A template such as `word tag@-1 > tag pos` joins traits of the context (this word, and the tag
now chosen for the word before) and crosses them with each trait after `>` of every reading.
"""

from collections.abc import Iterator, Sequence
from hashlib import blake2b
from typing import NamedTuple

import numpy as np

from clanmor.tagger.native.lattice import LANDMARKS, OFFSETS, Choices, Hashes, Indices, Lattice
from clanmor.tagger.native.words import READING_TRAITS, WORD_TRAITS

_OWN_TRAITS = {*WORD_TRAITS, "domain"}
_NEIGHBOUR_TRAITS = {*WORD_TRAITS, *READING_TRAITS, "distance"}
_CROSSED_TRAITS = {*READING_TRAITS, "rank"}
_LANDMARKS = {side + landmark for side in "+-" for landmark in LANDMARKS}


class FeatureTemplate(NamedTuple):
    text: str
    context: tuple[tuple[str, np.uint64], ...]
    """Each `trait@place`, with the number by which its hash is multiplied."""
    crossed: tuple[str, ...]
    seed: np.uint64


def parse_template(text: str) -> FeatureTemplate:
    """Raises ValueError unless every trait and place exists."""
    context, crossed = (side.split() for side in text.split(">"))
    if not crossed or not _CROSSED_TRAITS.issuperset(crossed) or not all(map(_exists, context)):
        raise ValueError(f"unknown trait or place in {text!r}")
    name = " ".join(context)
    factors = tuple((part, _odd_hash(f"{name}/{part}")) for part in context)
    return FeatureTemplate(text, factors, tuple(crossed), _odd_hash(name))


def _exists(part: str) -> bool:
    trait, *places = part.split("@")
    if not places:
        return trait in _OWN_TRAITS
    # An offset can only come last, or it might step over a boundary.
    reachable = _LANDMARKS.issuperset(places[:-1]) and places[-1] in {*_LANDMARKS, "+1", "-1"}
    return trait in _NEIGHBOUR_TRAITS and (reachable or (len(places) == 1 and places[0] in OFFSETS))


def _odd_hash(text: str) -> np.uint64:
    return np.uint64(int.from_bytes(blake2b(text.encode(), digest_size=8).digest(), "little") | 1)


_CROSSED_FACTORS = {trait: _odd_hash(f">{trait}") for trait in _CROSSED_TRAITS}


def feature_slots(
    lattice: Lattice,
    choices: Choices,
    templates: Sequence[FeatureTemplate],
    bits: int,
    domains: Hashes | None = None,
) -> Iterator[Indices]:
    """For each feature in turn, every reading's slot in a table of 2**bits weights."""
    context = _Context(lattice, choices, domains)
    owners = choices.owners
    shift = np.uint64(64 - bits)
    crossed = {
        trait: lattice.reading_traits[trait][choices.readings] * _CROSSED_FACTORS[trait]
        for trait in {trait for template in templates for trait in template.crossed}
    }
    for template in templates:
        joined = np.full(len(choices.positions), template.seed)
        for part, factor in template.context:
            joined += context[part] * factor
        spread = joined.take(owners, mode="wrap")
        for trait in template.crossed:
            slots = spread + crossed[trait]
            slots >>= shift
            yield slots.view(np.int64)


class _Context(dict[str, Hashes]):
    """Each `trait@place` of some choices, looked up when first needed."""

    def __init__(self, lattice: Lattice, choices: Choices, domains: Hashes | None) -> None:
        self.lattice = lattice
        self.choices = choices
        self["domain"] = np.zeros(len(choices.positions), np.uint64) if domains is None else domains

    def __missing__(self, part: str) -> Hashes:
        lattice = self.lattice
        hashes: Hashes
        trait, *places = part.split("@")
        positions = self.choices.positions
        for place in places:
            positions = lattice.step(positions, place)
        if trait == "distance":
            hashes = np.minimum(abs(positions - self.choices.positions), 5).astype(np.uint64)
        elif trait in lattice.word_traits:
            types = lattice.types.take(positions) if places else self.choices.types
            hashes = lattice.word_traits[trait].take(types)
        else:
            hashes = lattice.reading_traits[trait].take(lattice.chosen.take(positions))
        self[part] = hashes
        return hashes

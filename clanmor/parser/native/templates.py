"""Feature templates, such as `s0.tag q+1.lemma distance`, hashed for many states at once."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from clanmor.arrays import Array
from clanmor.parser.native.tokens import ATTRIBUTES, REACH, Tokens, digest

_ATOM = re.compile(rf"(\w+)([-+][1-{REACH}])?\.(\w+)", re.ASCII)
_DISTANCES = np.array([0, 1, 2, 3, 4, 5, 5, 6, 6, 6, 7], np.int32)


class Templates:
    """A template is some atoms: attributes of tokens at or near a role, or measures.

    Each atom's value is multiplied by a constant of its own and a feature's key is their sum,
    so an atom is hashed once however many templates use it.
    """

    def __init__(self, texts: Sequence[str], roles: Sequence[str], measures: Sequence[str]) -> None:
        self.texts = sorted(texts, key=lambda text: -len(text.split()))
        templates = [text.split() for text in self.texts]
        used = sorted({atom for template in templates for atom in template})
        self._measures = [atom for atom in used if atom in measures]
        looked_up = [atom for atom in used if atom not in measures]
        places = np.array([_place(atom, roles) for atom in looked_up], np.intp)
        self._roles, self._offsets, self._attributes = places.reshape(-1, 3).T
        atoms = looked_up + self._measures
        self._factors = np.array([[digest(atom) | 1] for atom in atoms], np.uint32)
        # Longer templates come first, so those that have an nth atom are the first so many.
        self._nth_atoms = [
            np.array([atoms.index(template[n]) for template in templates if n < len(template)])
            for n in range(len(templates[0]))
        ]

    def keys(self, tokens: Tokens, positions: Array, measures: Mapping[str, Array]) -> Array:
        """A row of 32-bit keys for each template, given a row of positions for each role."""
        places = positions.astype(np.intp, copy=False).take(self._roles, axis=0)
        places += (self._attributes * tokens.attributes.shape[1] + self._offsets)[:, None]
        atoms = np.empty((len(self._factors), positions.shape[1]), np.uint32)
        tokens.attributes.take(places, out=atoms[: len(places)], mode="wrap")
        for row, name in enumerate(self._measures, len(places)):
            atoms[row] = measures[name]
        atoms[len(places) :] += np.uint32(0x85EBCA6B)  # A measure of 0 must leave a trace too.
        atoms *= self._factors
        keys: Array = atoms.take(self._nth_atoms[0], axis=0)
        for nth in self._nth_atoms[1:]:
            keys[: len(nth)] += atoms.take(nth, axis=0)
        return keys


def is_template(text: str, roles: Sequence[str], measures: Sequence[str]) -> bool:
    atoms = text.split()
    return 0 < len(atoms) <= 8 and all(atom in measures or _place(atom, roles) for atom in atoms)


def _place(atom: str, roles: Sequence[str]) -> tuple[int, int, int] | None:
    parts = _ATOM.fullmatch(atom)
    if not parts or parts[1] not in roles or parts[3] not in ATTRIBUTES:
        return None
    return roles.index(parts[1]), int(parts[2] or 0), ATTRIBUTES.index(parts[3])


def bucket(distances: Array) -> Array:
    return _DISTANCES.take(distances, mode="clip")


def count_between(so_far: Array, left: Array, right: Array) -> Array:
    """How many counted tokens lie strictly between two positions: none, one or more."""
    counts: Array = so_far.take(right - 1) - so_far.take(left)
    return np.minimum(np.maximum(counts, 0, out=counts), 2, out=counts)

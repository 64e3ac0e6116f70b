"""What a batch of utterances teaches one scheme's tagger and parser."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from random import Random
from typing import NamedTuple

import torch
from torch import Tensor
from torch.nn import functional

from clanmor.encoder.distances import distance_classes
from clanmor.encoder.pieces import Pieces
from clanmor.encoder.traits import LEXEME, chunk_traits, reading_traits
from recipes.encoder.material import Choices, Material, Parse
from recipes.encoder.network import ARC_WIDTH, Heads

RAREST_TRAIT, RAREST_LEXEME, RAREST_LABEL = 3, 40, 3
ROUGH_WEIGHT = 0.5
ANY_TAG_WEIGHT = 0.5
"""Of the choice among all tags, through which words with one reading teach too."""
TRAIT_DROPOUT = 0.4
"""The parser will be given the tagger's readings, so it must not lean on them too hard."""
_NEVER = -1e4


class Placed(NamedTuple):
    """An utterance's pieces, and where they begin among the states of its batch."""

    pieces: Pieces
    start: int

    def ends(self, word: int) -> tuple[int, int]:
        return self.start + self.pieces.firsts[word], self.start + self.pieces.lasts[word]


class Inventory:
    """The traits, tags and labels of one scheme's gold. A tag is a reading's traits but lexemes."""

    def __init__(self, material: Material, scheme: str) -> None:
        choices = [c for labels in material.values() for c in labels.choices if c.scheme == scheme]
        parses = [p for labels in material.values() for p in labels.parses if p.scheme == scheme]
        right = Counter(reading for c in choices for readings in c.right for reading in readings)
        rivals = Counter(r for c in choices for some in c.offered if len(some) > 1 for r in some)
        counts: defaultdict[str, float] = defaultdict(float)
        for reading, count in (right + rivals).items():
            for trait in reading_traits(reading):
                # The encoder knows the word, so a lexeme only serves to tell its readings apart.
                counts[trait] += rivals[reading] / RAREST_LEXEME if _is_lexeme(trait) else count
        self.traits = ["", *sorted(t for t, n in counts.items() if n >= RAREST_TRAIT)]
        self._numbers = {trait: number for number, trait in enumerate(self.traits)}
        self.tags = {tag: n for n, tag in enumerate(sorted(set(map(self.tag, right))))}
        self.tag_traits = self.indicators(self.tags)
        labels = Counter(label for parse in parses for label in parse.tree.labels)
        self.labels = sorted(label for label, count in labels.items() if count >= RAREST_LABEL)

    def numbers(self, traits: Iterable[str]) -> list[int]:
        return [self._numbers[trait] for trait in traits if trait in self._numbers]

    def tag(self, reading: str) -> tuple[int, ...]:
        return tuple(self.numbers(t for t in reading_traits(reading) if not _is_lexeme(t)))

    def indicators(self, rows: Iterable[Sequence[int]]) -> Tensor:
        """Shape (rows, traits)."""
        numbers = _padded(list(rows))
        table = torch.zeros(len(numbers), len(self.traits)).scatter_(1, numbers, 1.0)
        table[:, 0] = 0
        return table


def tagging_loss(
    heads: Heads, inventory: Inventory, states: Tensor, batch: Sequence[tuple[Placed, Choices]]
) -> Tensor:
    words = [
        (placed.ends(word), offered, right, choices.rough)
        for placed, choices in batch
        for word, (offered, right) in enumerate(zip(choices.offered, choices.right, strict=True))
        if right and "|" in right[0]
    ]
    if not words:
        return torch.zeros(())
    ends, offered, right, roughness = zip(*words, strict=True)
    rough = torch.tensor(roughness).float()
    scores = heads.trait_scores(states[torch.tensor(ends)].flatten(1), rough)
    wanted = torch.zeros(len(words), len(inventory.tags), dtype=torch.bool)
    for word, readings in enumerate(right):
        wanted[word, [inventory.tags[inventory.tag(reading)] for reading in readings]] = True
    losses = ANY_TAG_WEIGHT * _surprise(scores @ inventory.tag_traits.T, wanted)

    rivals = [(w, r) for w, some in enumerate(offered) for r in some or right[w]]
    owners = torch.tensor([word for word, _ in rivals])
    traits = inventory.indicators(inventory.numbers(reading_traits(r)) for _, r in rivals)
    own = owners == torch.arange(len(words))[:, None]  # (words, rivals)
    sums = torch.where(own, (scores[owners] * traits).sum(1), _NEVER)
    losses = losses + _surprise(sums, own & torch.tensor([r in right[w] for w, r in rivals]))
    return (losses * _weights(rough)).sum()


def parsing_loss(
    heads: Heads,
    inventory: Inventory,
    states: Tensor,
    batch: Sequence[tuple[Placed, Parse]],
    random: Random,
) -> Tensor:
    if not batch:
        return torch.zeros(())
    label_numbers = {label: number for number, label in enumerate(inventory.labels)}
    ends: list[tuple[int, int]] = []
    traits: list[list[int]] = []
    roughness, gold, labels, blocks = [], [], [], []
    for placed, parse in batch:
        wall = len(ends)
        ends.append((placed.start, placed.start))
        traits.append([])
        for word, item in enumerate(parse.items):
            first, last = placed.ends(word)
            is_hidden = random.random() < TRAIT_DROPOUT
            for place, found in enumerate(chunk_traits(item)):
                ends.append((last, first) if place else (first, last))
                traits.append(inventory.numbers(found) if place or not is_hidden else [])
        gold += [wall, *(wall + head for head in parse.tree.heads)]
        labels += [-1, *(label_numbers.get(label, -1) for label in parse.tree.labels)]
        roughness += [parse.rough] * (len(ends) - wall)
        blocks.append(torch.from_numpy(distance_classes(len(ends) - wall)) + 1)
    rough, gold_heads = torch.tensor(roughness).float(), torch.tensor(gold)
    as_dependent, as_head, label_dependent, label_head, by_distance = heads.chunk_roles(
        states[torch.tensor(ends)].flatten(1), _padded(traits), rough
    )
    distances = torch.block_diag(*blocks).fill_diagonal_(0) - 1  # (chunks, chunks); -1: no arc
    arcs = as_dependent @ as_head.T / ARC_WIDTH**0.25 + by_distance.gather(1, distances.clamp(0))
    losses = functional.cross_entropy(
        arcs.masked_fill(distances < 0, _NEVER), gold_heads, reduction="none"
    )
    own = torch.arange(len(gold))
    scores = heads.label_scores(label_dependent, label_head[gold_heads], distances[own, gold_heads])
    wanted = torch.tensor(labels)
    losses = losses + functional.cross_entropy(scores, wanted, ignore_index=-1, reduction="none")
    return (losses * _weights(rough) * (gold_heads != own)).sum()


def _surprise(scores: Tensor, wanted: Tensor) -> Tensor:
    """For each row, minus the log of the probability that falls on any wanted column."""
    return scores.logsumexp(1) - scores.masked_fill(~wanted, _NEVER).logsumexp(1)


def _weights(rough: Tensor) -> Tensor:
    return 1 - (1 - ROUGH_WEIGHT) * rough


def _is_lexeme(trait: str) -> bool:
    return trait.split()[1] == LEXEME


def _padded(rows: Sequence[Sequence[int]]) -> Tensor:
    width = max([1, *map(len, rows)])
    return torch.tensor([[*row, *[0] * (width - len(row))] for row in rows], dtype=torch.long)

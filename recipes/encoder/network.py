"""The network: a pretrained BERT encoder, and for each scheme a tagger and a parser on top of it.

The tagger gives each word a score for every trait, and a reading scores the sum of its traits'.
The parser is biaffine (Dozat and Manning 2017): each chunk, with the traits of its reading, gets
one vector as a dependent and one as a head, and an arc scores their product.
clanmor/encoder/graphs.py computes the same in 8 bits.
"""

import torch
from torch import Tensor, nn
from torch.nn import functional

from clanmor.encoder.distances import DISTANCES
from clanmor.encoder.pieces import SHAPES
from recipes.encoder.pretrained import Pretrained

FROZEN_LAYERS = 3
"""The lowest layers change little, and leaving them be saves a sixth of the time."""
TAG_WIDTH, CHUNK_WIDTH, ARC_WIDTH, LABEL_WIDTH = 256, 512, 160, 192
DROPOUT, HEAD_DROPOUT = 0.05, 0.15


class Layer(nn.Module):
    def __init__(self, pretrained: Pretrained, number: int) -> None:
        super().__init__()
        self.attention_heads = pretrained.attention_heads
        weights, name = pretrained.weights, f"encoder.layer.{number}"
        parts = (f"{name}.attention.self.{part}" for part in ("query", "key", "value"))
        self.attend = _linear(weights, *parts)
        self.mix = _linear(weights, f"{name}.attention.output.dense")
        self.mix_norm = _norm(weights, f"{name}.attention.output.LayerNorm")
        self.widen = _linear(weights, f"{name}.intermediate.dense")
        self.narrow = _linear(weights, f"{name}.output.dense")
        self.narrow_norm = _norm(weights, f"{name}.output.LayerNorm")

    def forward(self, states: Tensor, visible: Tensor) -> Tensor:
        rows, length, _ = states.shape
        parts = self.attend(states).view(rows, length, 3, self.attention_heads, -1)
        query, key, value = parts.permute(2, 0, 3, 1, 4)
        seen = functional.scaled_dot_product_attention(query, key, value, visible)
        seen = seen.transpose(1, 2).reshape(states.shape)
        states = self.mix_norm(states + _dropped(self, self.mix(seen), DROPOUT))
        change = self.narrow(functional.gelu(self.widen(states)))
        return self.narrow_norm(states + _dropped(self, change, DROPOUT))


class Encoder(nn.Module):
    def __init__(self, pretrained: Pretrained) -> None:
        super().__init__()
        weights = pretrained.weights
        self.attention_heads = pretrained.attention_heads
        self.pieces = weights["pieces"]
        first_segment = weights["embeddings.token_type_embeddings.weight"][0]
        self.positions = weights["embeddings.position_embeddings.weight"] + first_segment
        self.norm = _norm(weights, "embeddings.LayerNorm").requires_grad_(False)
        self.shapes = nn.Parameter(torch.zeros(SHAPES, self.pieces.shape[1]))
        self.layers = nn.ModuleList(Layer(pretrained, n) for n in range(pretrained.layers))
        self.frozen = min(FROZEN_LAYERS, pretrained.layers - 1)
        self.layers[: self.frozen].requires_grad_(False)

    def forward(self, ids: Tensor, shapes: Tensor, positions: Tensor, owners: Tensor) -> Tensor:
        """All are (rows, length). A row holds several utterances, which do not see each other."""
        visible = (owners[:, :, None] == owners[:, None, :])[:, None]
        states = self.norm(self.pieces[ids] + self.positions[positions])
        for number, layer in enumerate(self.layers):
            if number == self.frozen:
                states = states + self.shapes[shapes]
            states = layer(states, visible)
        return states.flatten(0, 1)


class Heads(nn.Module):
    """One scheme's tagger and parser. Trait 0 is padding."""

    def __init__(self, width: int, traits: int, labels: int) -> None:
        super().__init__()
        self.word = nn.Linear(2 * width, TAG_WIDTH)
        self.traits = nn.Linear(TAG_WIDTH, traits)
        self.chunk = nn.Linear(2 * width, CHUNK_WIDTH)
        self.chunk_traits = nn.Parameter(torch.zeros(traits, CHUNK_WIDTH))
        self.roles = nn.Linear(CHUNK_WIDTH, 2 * ARC_WIDTH + 2 * LABEL_WIDTH + DISTANCES)
        self.label_distances = nn.Parameter(torch.zeros(DISTANCES, LABEL_WIDTH))
        self.labels = nn.Linear(LABEL_WIDTH, labels)
        self.rough_word = nn.Parameter(torch.zeros(TAG_WIDTH))
        self.rough_chunk = nn.Parameter(torch.zeros(CHUNK_WIDTH))
        nn.init.zeros_(self.traits.weight)

    def trait_scores(self, words: Tensor, rough: Tensor) -> Tensor:
        """(words, 2 * width) to (words, traits)."""
        hidden = functional.gelu(self.word(words) + rough[:, None] * self.rough_word)
        return self.traits(_dropped(self, hidden, HEAD_DROPOUT))

    def chunk_roles(self, chunks: Tensor, traits: Tensor, rough: Tensor) -> tuple[Tensor, ...]:
        """Each chunk as an arc's dependent and head, as a label's, and its distances' scores."""
        known = functional.embedding_bag(traits, self.chunk_traits, mode="sum", padding_idx=0)
        hidden = functional.gelu(self.chunk(chunks) + known + rough[:, None] * self.rough_chunk)
        roles = self.roles(_dropped(self, hidden, HEAD_DROPOUT))
        return roles.split([ARC_WIDTH, ARC_WIDTH, LABEL_WIDTH, LABEL_WIDTH, DISTANCES], dim=1)

    def label_scores(self, dependents: Tensor, heads: Tensor, distances: Tensor) -> Tensor:
        return self.labels(functional.relu(dependents + heads + self.label_distances[distances]))


def _dropped(module: nn.Module, values: Tensor, share: float) -> Tensor:
    return functional.dropout(values, share, module.training)


def _linear(weights: dict[str, Tensor], *names: str) -> nn.Linear:
    state = {
        part: torch.cat([weights[f"{n}.{part}"] for n in names]) for part in ("weight", "bias")
    }
    layer = nn.Linear(*reversed(state["weight"].shape))
    layer.load_state_dict(state)
    return layer


def _norm(weights: dict[str, Tensor], name: str) -> nn.LayerNorm:
    norm = nn.LayerNorm(len(weights[f"{name}.bias"]), eps=1e-12)
    norm.load_state_dict({part: weights[f"{name}.{part}"] for part in ("weight", "bias")})
    return norm

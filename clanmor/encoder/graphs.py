"""The network of recipes/encoder as ONNX graphs that multiply in 8 bits.

Before each product, every row of activations is scaled to whole numbers by its own largest value
(dynamic per-token quantisation): the row `0.5 -2.0 1.0` becomes `32 -127 64`, with the scale
2/127. ONNX Runtime's own quantiser takes one scale for a whole call, through which one utterance
could change another's result. BERT has a few columns far larger than the rest, so each
column is first multiplied by a constant that the weights make up for (SmoothQuant).
"""

from collections.abc import Sequence

import numpy as np

from clanmor.arrays import Array
from clanmor.encoder.onnx import Graph
from clanmor.encoder.pieces import SHAPES
from clanmor.storage.modelfile import ModelFile

LARGEST_WEIGHT = 63
"""Processors with AVX2 add two products in 16 bits, which larger weights could overflow."""
MOST_LAYERS, WIDEST = 48, 8192
_EPSILON = 1e-12


class Network:
    """A graph under construction, whose weights are checked as they are taken from a model file."""

    def __init__(self, model: ModelFile) -> None:
        self.model = model
        self.graph = Graph()

    def floats(self, name: str, *shape: int | None) -> Array:
        return self.model.array(name, np.float32, shape)

    def width(self, linear: str) -> int:
        width = len(self.floats(f"{linear}.bias", None))
        self.model.require(0 < width <= WIDEST, f'"{linear}" has the wrong size')
        return width

    def product(self, name: str, rows: str, width: int) -> str:
        """Rows of `width` numbers times the weights of a linear layer, without its bias."""
        graph, size = self.graph, self.width(name)
        allowed = range(-LARGEST_WEIGHT, LARGEST_WEIGHT + 1)
        weights = self.model.array(f"{name}.weight", np.int8, (width, size), within=allowed)
        rows = graph("Mul", rows, self.floats(f"{name}.smoothing", width))
        largest = graph("ReduceMax", graph("Abs", rows), axes=[1])
        scales = graph("Add", graph("Mul", largest, _float(1 / 127)), _float(_EPSILON))
        one, middle = _float(1), np.array(128, np.uint8)
        whole = graph(
            "QuantizeLinear", graph("Mul", rows, graph("Reciprocal", scales)), one, middle
        )
        columns = self.floats(f"{name}.scale", size)
        sums = graph("com.microsoft.MatMulIntegerToFloat", whole, weights, one, columns, middle)
        return graph("Mul", sums, scales)

    def linear(self, name: str, rows: str, width: int) -> str:
        return self.graph("Add", self.product(name, rows, width), self.floats(f"{name}.bias", None))

    def gelu(self, name: str, sums: str) -> str:
        return self.graph("com.microsoft.BiasGelu", sums, self.floats(f"{name}.bias", None))

    def normalised(self, name: str, rows: str, width: int) -> str:
        parts = (self.floats(f"{name}.{part}", width) for part in ("weight", "bias"))
        return self.graph("LayerNormalization", rows, *parts, epsilon=_EPSILON)


class Transformer:
    """BERT. The utterances of one call are equally long, so there is no padding to mask."""

    def __init__(self, model: ModelFile, pieces: int, longest: int) -> None:
        self._network = network = Network(model)
        self._pieces = model.array("pieces", np.int8, (pieces, None))
        self.width = width = self._pieces.shape[1]
        self._scales = network.floats("pieces.scale", pieces)
        self._positions = network.floats("positions", longest, width)
        self._shapes = network.floats("shapes", SHAPES, width)
        self._heads = model.integer("attention_heads", range(1, WIDEST))
        model.require(width and width % self._heads == 0, "its attention is misshapen")
        graph = network.graph
        vectors = graph.input("vectors", ["utterances", "length", width])
        shapes = graph.input("shapes", ["pieces", width])
        self._by_utterance = graph("Concat", graph("Shape", vectors, end=2), _ints(-1), axis=0)
        states = network.normalised("norm", graph("Reshape", vectors, _ints(-1, width)), width)
        shaped = model.integer("shaped_layer")
        for number in range(model.integer("layers", range(1, MOST_LAYERS + 1))):
            states = graph("Add", states, shapes) if number == shaped else states
            states = self._layer(f"layers.{number}", states)
        self._session = graph.session(states)
        del self._network

    def __call__(self, ids: Array, shapes: Array) -> Array:
        """Both are (utterances, length). The states are (utterances, length, width)."""
        vectors = self._pieces[ids] * self._scales[ids, None] + self._positions[: ids.shape[1]]
        inputs = {"vectors": vectors, "shapes": self._shapes[shapes.ravel()]}
        states: Array = self._session.run(None, inputs)[0]
        return states.reshape(vectors.shape)

    def _layer(self, name: str, states: str) -> str:
        network, graph, width = self._network, self._network.graph, self.width
        sizes = [network.width(f"{name}.{part}") for part in ("attend", "mix", "narrow")]
        network.model.require(sizes == [3 * width, width, width], f'"{name}" has the wrong size')
        seen = self._attention(network.linear(f"{name}.attend", states, width))
        states = graph("Add", states, network.linear(f"{name}.mix", seen, width))
        states = network.normalised(f"{name}.mix_norm", states, width)
        wide = network.gelu(f"{name}.widen", network.product(f"{name}.widen", states, width))
        change = network.linear(f"{name}.narrow", wide, network.width(f"{name}.widen"))
        return network.normalised(f"{name}.narrow_norm", graph("Add", states, change), width)

    def _attention(self, rows: str) -> str:
        """From each piece's query, key and value, (pieces, 3 * width), to (pieces, width)."""
        graph, size = self._network.graph, self.width // self._heads
        parts = graph("Reshape", rows, self._by_utterance)
        parts = graph("Reshape", parts, _ints(0, 0, 3, self._heads, size))
        parts = graph("Transpose", parts, perm=[2, 0, 3, 1, 4])
        # Each is (utterances, attention heads, length, size).
        query, key, value = (graph("Gather", parts, np.array(n, np.int64)) for n in range(3))
        scores = graph("com.microsoft.FusedMatMul", query, key, transB=1, alpha=size**-0.5)
        seen = graph("MatMul", graph("Softmax", scores), value)
        return graph("Reshape", graph("Transpose", seen, perm=[0, 2, 1, 3]), _ints(-1, self.width))


class Perceptron:
    """Two linear layers with a GELU between them. `extra` is added to the first one's sums."""

    def __init__(self, model: ModelFile, first: str, second: str, width: int) -> None:
        network = Network(model)
        graph = network.graph
        self.hidden, self.width = network.width(first), network.width(second)
        sums = network.product(first, graph.input("rows", ["rows", width]), width)
        sums = graph("Add", sums, graph.input("extra", ["rows", self.hidden]))
        self._session = graph.session(
            network.linear(second, network.gelu(first, sums), self.hidden)
        )

    def for_each(self, parts: Sequence[Array], extras: Sequence[Array] = ()) -> list[Array]:
        """The results for each utterance's rows, from one call. No row affects another."""
        if not parts:
            return []
        rows = np.concatenate(parts)
        extra = np.concatenate(extras) if extras else np.zeros((len(rows), self.hidden), np.float32)
        results = self._session.run(None, {"rows": rows, "extra": extra})[0]
        return np.split(results, np.cumsum([len(part) for part in parts[:-1]], dtype=np.intp))


def _float(number: float) -> Array:
    return np.array(number, np.float32)


def _ints(*numbers: int) -> Array:
    return np.array(numbers, np.int64)

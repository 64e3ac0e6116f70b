"""Just enough of ONNX's file format, a protocol buffer, to hand a graph to ONNX Runtime.

A model file holds only numbers, and the graph is made here. So a grammar that someone sent cannot
bring operators of its own, and users need neither the `onnx` package nor `protobuf`.
The field numbers are those of onnx.proto.
"""

import os
import struct
from collections.abc import Sequence
from multiprocessing import parent_process
from typing import Any

import numpy as np
import onnxruntime
from numpy.typing import DTypeLike

from clanmor.arrays import Array

Value = str | Array
"""The name of an input or of an operator's result, or else a constant."""

ELEMENT_TYPES = {"float32": 1, "uint8": 2, "int8": 3, "int64": 7}
_IR_VERSION = 9
_OPERATOR_SETS = {"": 17, "com.microsoft": 1}
_FLOAT, _INT, _INTS = 1, 2, 7
_MOST_THREADS = 4
_ERRORS_ONLY = 3


class Graph:
    def __init__(self) -> None:
        self._fields: list[bytes] = []

    def input(self, name: str, shape: Sequence[int | str]) -> str:
        """An array of float32. A name in `shape` stands for any length."""
        lengths = (_field(1 if isinstance(length, int) else 2, length) for length in shape)
        dimensions = b"".join(_field(1, length) for length in lengths)
        self._fields.append(_field(11, _floats(name, _field(2, dimensions))))
        return name

    def __call__(self, operator: str, *inputs: Value, **attributes: float | list[int]) -> str:
        """Add an operator, such as `Add` or `com.microsoft.BiasGelu`, and name its result."""
        domain, _, kind = operator.rpartition(".")
        node = [_field(1, self._name(value)) for value in inputs]
        result = f"v{len(self._fields)}"
        node += [_field(2, result), _field(4, kind), _field(7, domain)]
        node += [_field(5, _attribute(*pair)) for pair in attributes.items()]
        self._fields.append(_field(1, b"".join(node)))
        return result

    def session(self, result: str) -> Any:
        graph = b"".join([*self._fields, _field(2, "clanmor"), _field(12, _floats(result))])
        sets = (_field(8, _field(1, name) + _field(2, n)) for name, n in _OPERATOR_SETS.items())
        model = b"".join([_field(1, _IR_VERSION), *sets, _field(7, graph)])
        onnxruntime.disable_telemetry_events()
        return onnxruntime.InferenceSession(model, _options(), providers=["CPUExecutionProvider"])

    def _name(self, value: Value) -> str:
        if isinstance(value, str):
            return value
        name = f"v{len(self._fields)}"
        numbers = value.astype(value.dtype.newbyteorder("<"), copy=False).tobytes()
        tensor = [_field(1, length) for length in value.shape]
        tensor += [_field(2, _element_type(value.dtype)), _field(8, name), _field(9, numbers)]
        self._fields.append(_field(5, b"".join(tensor)))
        return name


def _options() -> Any:
    options = onnxruntime.SessionOptions()
    options.log_severity_level = _ERRORS_ONLY
    # The graph is as we want it, and rewriting it would only slow the start.
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    # Worker processes have a core each already.
    threads = 1 if parent_process() else min(os.cpu_count() or 1, _MOST_THREADS)
    options.intra_op_num_threads = threads
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    return options


def _floats(name: str, shape: bytes = b"") -> bytes:
    return _field(1, name) + _field(2, _field(1, _field(1, _element_type(np.float32)) + shape))


def _element_type(dtype: DTypeLike) -> int:
    return ELEMENT_TYPES[np.dtype(dtype).name]


def _attribute(name: str, value: float | list[int]) -> bytes:
    if isinstance(value, list):
        return _field(1, name) + b"".join(_field(8, n) for n in value) + _field(20, _INTS)
    if isinstance(value, int):
        return _field(1, name) + _field(3, value) + _field(20, _INT)
    return _field(1, name) + _varint(2 << 3 | 5) + struct.pack("<f", value) + _field(20, _FLOAT)


def _field(number: int, value: int | str | bytes) -> bytes:
    if isinstance(value, int):
        return _varint(number << 3) + _varint(value)
    data = value.encode() if isinstance(value, str) else value
    return _varint(number << 3 | 2) + _varint(len(data)) + data


def _varint(number: int) -> bytes:
    """Seven bits to a byte, the lowest first. All bytes but the last have their top bit set."""
    number %= 2**64
    septets = [number >> shift & 127 for shift in range(0, number.bit_length() or 1, 7)]
    return bytes([*(septet | 128 for septet in septets[:-1]), septets[-1]])

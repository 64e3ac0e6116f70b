"""Native model files: a .npz of plain arrays, with a kind and a format version.

Grammars are passed around, so nothing in a file is trusted: there is no pickle, sizes are
checked before anything is unpacked, and each array is checked as it is asked for.
"""

import io
import math
import re
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from clanmor.errors import ModelError
from clanmor.storage.files import write_atomically

MAX_BYTES = 256 * 2**20
"""The most that a model may hold, unpacked. Real ones hold a few megabytes."""

_REMEDY = "Copy or download the grammar again, or make the model anew with `clanmor train`."
_NPY_START = b"\x93NUMPY\x01\x00"
_NPY_HEADER = re.compile(
    rb"\{'descr': '(\|[biu]1|<[iuf][248])', 'fortran_order': False, "
    rb"'shape': \(((?:\d{1,10},? ?){0,8})\), \} *\n"
)
# What zipfile raises on damaged archives; RuntimeError is for those that claim a password.
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OverflowError)

Content = NDArray[Any] | Sequence[str] | int
"""What a model can hold under a name: numbers in an array, a list of texts, or one integer."""


class ModelFile:
    """The contents of a model file. Every getter raises ModelError on anything unexpected."""

    def __init__(self, path: str | PathLike[str], arrays: dict[str, NDArray[Any]]) -> None:
        self.path = path
        self._arrays = arrays

    def __contains__(self, name: str) -> bool:
        return name in self._arrays

    def require(self, holds: object, fault: str) -> None:
        """Refuse the model unless a condition holds. `fault` says what is wrong if it does not."""
        if not holds:
            raise _damaged(self.path, fault)

    def array(
        self,
        name: str,
        dtype: DTypeLike,
        shape: tuple[int | None, ...] = (None,),
        *,
        within: range | None = None,
    ) -> NDArray[Any]:
        """A read-only array of finite numbers. None in `shape` stands for any length."""
        self.require(name in self._arrays, f'"{name}" is missing')
        array = self._arrays[name]
        self.require(array.dtype == np.dtype(dtype), f'"{name}" holds the wrong type of number')
        fits = array.ndim == len(shape) and all(
            wanted in (None, found) for wanted, found in zip(shape, array.shape, strict=True)
        )
        self.require(fits, f'"{name}" has the wrong size')
        if array.dtype.kind == "f":
            self.require(np.isfinite(array).all(), f'"{name}" holds a number that is not finite')
        if within is not None and array.size:
            inside = within.start <= array.min().item() and array.max().item() < within.stop
            self.require(inside, f'"{name}" holds a number that is out of range')
        return array

    def integer(self, name: str, within: range | None = None) -> int:
        return int(self.array(name, np.int64, (), within=within))

    def strings(self, name: str) -> list[str]:
        try:
            text = self.array(name, np.uint8).tobytes().decode("utf-8")
        except UnicodeDecodeError:
            raise _damaged(self.path, f'"{name}" is not text') from None
        return text.split("\n")[:-1]


def save_model(
    path: str | PathLike[str],
    kind: str,
    version: int,
    contents: Mapping[str, Content],
    *,
    compress: bool = False,
) -> None:
    """Write a model, wholly or not at all. The same contents always give the same bytes."""
    packed = io.BytesIO()
    method = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
    entries: dict[str, Content] = {"clanmor_kind": [kind], "clanmor_version": version, **contents}
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in sorted(entries.items()):
            member = zipfile.ZipInfo(f"{name}.npy")
            member.create_system = 3  # The default differs on Windows.
            member.external_attr = 0o644 << 16
            archive.writestr(member, _to_npy(content), method)
    write_atomically(path, packed.getvalue(), ModelError)


def load_model(path: str | PathLike[str], kind: str, version: int) -> ModelFile:
    """Read a model of this kind ("tagger", "parser") and format version."""
    try:
        with zipfile.ZipFile(io.BytesIO(_read(path, kind))) as archive:
            _check_members(path, archive, kind)
            _check_identity(_unpack(path, archive, "clanmor_"), kind, version)
            return _unpack(path, archive)
    except _ZIP_ERRORS:
        raise _damaged(path, "it is cut short or its bytes have changed") from None


def _read(path: str | PathLike[str], kind: str) -> bytes:
    try:
        if Path(path).stat().st_size > MAX_BYTES:
            raise _oversized(path)
        data = Path(path).read_bytes()
    except OSError as error:
        raise ModelError(
            f"Cannot read the {kind}: {error.strerror}.", path, None, _REMEDY
        ) from None
    if not b"PK".startswith(data[:2]):
        raise _foreign(path, kind)
    return data


def _check_members(path: str | PathLike[str], archive: zipfile.ZipFile, kind: str) -> None:
    members = archive.infolist()
    if "clanmor_kind.npy" not in archive.namelist():
        raise _foreign(path, kind)
    if sum(member.file_size for member in members) > MAX_BYTES:
        raise _oversized(path)
    if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
        raise _damaged(path, "it is packed in an unknown way")


def _check_identity(model: ModelFile, kind: str, version: int) -> None:
    found_kind = " ".join(model.strings("clanmor_kind"))
    if found_kind != kind:
        remedy = "Check that the grammar's model files have not been renamed."
        raise ModelError(
            f"This is a {found_kind[:40]!r} model, not a {kind}.", model.path, None, remedy
        )
    found = model.integer("clanmor_version")
    formats = f"(format {found}; this clanmor reads format {version})"
    if found > version:
        remedy = "Upgrade with `pip install --upgrade clanmor`."
        raise ModelError(f"A newer clanmor made this {kind} {formats}.", model.path, None, remedy)
    if found < version:
        remedy = "Make it anew with `clanmor train`."
        raise ModelError(f"An older clanmor made this {kind} {formats}.", model.path, None, remedy)


def _unpack(path: str | PathLike[str], archive: zipfile.ZipFile, prefix: str = "") -> ModelFile:
    arrays = {}
    for member in archive.infolist():
        if member.filename.startswith(prefix):
            with archive.open(member) as stream:
                # The stated size bounds the reading, whatever the member really unpacks to.
                data = stream.read(member.file_size)
            arrays[member.filename.removesuffix(".npy")] = _from_npy(path, data)
    return ModelFile(path, arrays)


def _to_npy(content: Content) -> bytes:
    if isinstance(content, int):
        array = np.array(content, np.int64)
    elif isinstance(content, np.ndarray):
        array = content
    elif any("\n" in text for text in content):
        raise ValueError("a text in a model cannot hold a line break")
    else:
        array = np.frombuffer("".join(f"{text}\n" for text in content).encode("utf-8"), np.uint8)
    stream = io.BytesIO()
    portable = array.astype(array.dtype.newbyteorder("<"), order="C", copy=False)
    np.save(stream, portable, allow_pickle=False)
    return stream.getvalue()


def _from_npy(path: str | PathLike[str], data: bytes) -> NDArray[Any]:
    """Like numpy.load, but only for plain numbers, and without copying them."""
    start = 10 + int.from_bytes(data[8:10], "little")
    header = _NPY_HEADER.fullmatch(data, 10, start)
    if not data.startswith(_NPY_START) or not header:
        raise _damaged(path, "it holds something other than an array of numbers")
    dtype = np.dtype(header[1].decode("ascii"))
    shape = [int(length) for length in re.findall(rb"\d+", header[2])]
    if math.prod(shape) * dtype.itemsize != len(data) - start:
        raise _damaged(path, "an array is not of its stated size")
    array = np.frombuffer(data, dtype, offset=start).reshape(shape)
    return array if dtype.isnative else array.astype(dtype.newbyteorder("="))


def _damaged(path: str | PathLike[str], fault: str) -> ModelError:
    return ModelError(f"This model is damaged: {fault}.", path, None, _REMEDY)


def _foreign(path: str | PathLike[str], kind: str) -> ModelError:
    return ModelError(f"This is not a clanmor {kind}.", path, None, _REMEDY)


def _oversized(path: str | PathLike[str]) -> ModelError:
    cause = f"This model holds more than {MAX_BYTES // 2**20} MB, far more than any real one."
    return ModelError(cause, path, None, _REMEDY)

"""The container of a post.db: named hash tables and chained blobs, in either byte order.

Numbers are 32 bits wide, and a pointer is an offset in the file. The tables use separate chaining:

    header      "WX", a byte-order mark, and at byte 262 a pointer to the first record
    record      a table's name (512 bytes), the table, the next record
    table       version, slots, entries, collisions; then a cell for each slot
    cell        the entry, the next cell of this slot (-1: empty slot, -2: last), the entry's size
    entry       the key's length, the value, two unused numbers, the key
    blob        a chain of blocks: 28 bytes of text or numbers, and the next block

The reader walks every slot, so only the writer needs CLAN's hash function.
"""

import struct
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import NamedTuple

TableRow = tuple[int, ...]

_MAGIC = b"WX"
_LITTLE_ENDIAN = b"\x21\x01\x55\x77"
_BYTE_ORDERS = {_LITTLE_ENDIAN: "<", b"\x01\x21\x77\x55": ">"}
_DIRECTORY_POINTER = 262
_HEADER_SIZE = 268
_NAME_SIZE = 512
_TABLE_VERSION = 2048
_EMPTY_SLOT, _LAST_CELL = 0xFFFFFFFF, 0xFFFFFFFE
_CELL_SIZE, _ENTRY_HEAD_SIZE, _BLOCK_DATA_SIZE, _BLOCK_SIZE = 12, 16, 28, 32
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29)
_LOOP = "its pointers run in a circle"


class FormatError(ValueError):
    """The bytes are not a sound database. The message says why, without naming the file."""


class TableFigures(NamedTuple):
    slots: int
    entries: int
    collisions: int


def _decode(raw: bytes) -> str:
    # Old databases hold Latin-1; the escapes carry such bytes through a rewrite unchanged.
    return raw.partition(b"\0")[0].decode("utf-8", "surrogateescape")


def _encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape") + b"\0"


class DatabaseReader:
    """Reads each part once. A wild pointer raises `struct.error`, other damage `FormatError`."""

    def __init__(self, data: bytes) -> None:
        if data[:2] != _MAGIC or data[2:6] not in _BYTE_ORDERS:
            raise FormatError("it does not begin as one")
        self._data = data
        self._order = _BYTE_ORDERS[data[2:6]]
        self._pointer = struct.Struct(self._order + "I").unpack_from
        self._two_pointers = struct.Struct(self._order + "II").unpack_from
        self._block = struct.Struct(f"{self._order}{_BLOCK_DATA_SIZE}sI").unpack_from
        self._list_block = struct.Struct(self._order + "7iI").unpack_from
        # No two parts of a sound file overlap, so reading more than all of it means a loop.
        self._unread = len(data)
        self.tables = self._directory()

    def again(self) -> "DatabaseReader":
        """A reader for parts that this one has read already."""
        return DatabaseReader(self._data)

    def figures(self, name: str) -> TableFigures:
        version, *figures = struct.unpack_from(self._order + "4I", self._data, self.tables[name])
        if version != _TABLE_VERSION:
            raise FormatError(f'its table "{name}" has the unknown version {version}')
        return TableFigures(*figures)

    def text_table(self, name: str) -> dict[str, int]:
        """The values by key, in slot order. An absent table is empty."""
        data = self._data
        return {_decode(data[at : at + size]): value for at, size, value in self._entries(name)}

    def row_table(self, name: str) -> dict[TableRow, int]:
        data, entries = self._data, self._entries(name)
        sizes = {size for _, size, _ in entries}
        row = {size: struct.Struct(f"{self._order}{size // 4}i").unpack_from for size in sizes}
        return {row[size](data, at): value for at, size, value in entries}

    def text_blob(self, pointer: int) -> str:
        pieces = []
        while pointer:
            self._spend(_BLOCK_SIZE)
            piece, pointer = self._block(self._data, pointer)
            pieces.append(piece)
            if 0 in piece:
                break
        return _decode(b"".join(pieces))

    def list_blob(self, pointer: int) -> TableRow:
        block: TableRow = self._list_block(self._data, pointer)
        length = block[0]
        self._spend(4 * abs(length))
        if length <= 7:
            return block[1 : max(length, 1)]
        numbers = list(block[:7])
        while len(numbers) < length:
            if not block[7]:
                raise FormatError("one of its lists ends early")
            block = self._list_block(self._data, block[7])
            numbers += block[:7]
        return tuple(numbers[1:length])

    def counted_text(self, pointer: int) -> str:
        (size,) = self._pointer(self._data, pointer & 0xFFFFFFFF)
        self._spend(size)
        return _decode(struct.unpack_from(f"{size}s", self._data, pointer + 4)[0])

    def _spend(self, size: int) -> None:
        self._unread -= size
        if self._unread < 0:
            raise FormatError(_LOOP)

    def _directory(self) -> dict[str, int]:
        tables: dict[str, int] = {}
        (record,) = self._pointer(self._data, _DIRECTORY_POINTER)
        while record:
            self._spend(_NAME_SIZE)
            name = _decode(self._data[record : record + _NAME_SIZE])
            table, record = self._two_pointers(self._data, record + _NAME_SIZE)
            tables.setdefault(name, table)
        return tables

    def _entries(self, name: str) -> list[tuple[int, int, int]]:
        """The offset and size of each key, and its value."""
        if name not in self.tables:
            return []
        data, two_pointers = self._data, self._two_pointers
        slots = struct.Struct(f"{self._order}{3 * self.figures(name).slots}I")
        cells = slots.unpack_from(data, self.tables[name] + 16)
        entries = []
        unread = self._unread
        for entry, following in zip(cells[0::3], cells[1::3], strict=True):
            while following != _EMPTY_SLOT:
                size, value = two_pointers(data, entry)
                entries.append((entry + _ENTRY_HEAD_SIZE, size, value))
                unread -= size + _ENTRY_HEAD_SIZE
                if unread < 0:
                    raise FormatError(_LOOP)
                if following == _LAST_CELL:
                    break
                entry, following = two_pointers(data, following)
        self._unread = unread
        if entries and sum(max(entries)[:2]) > len(data):
            raise FormatError("it ends too early")
        return entries


def _signed(number: int) -> int:
    return (number + 0x80000000 & 0xFFFFFFFF) - 0x80000000


def slot_of(key: bytes, slots: int, *, is_text: bool) -> int:
    """Where CLAN will look for a key."""
    code = 1
    for index, (byte, prime) in enumerate(zip(key, cycle(_PRIMES))):
        if is_text:
            code = _signed(code + abs(_signed(code * byte)) + index)
        else:
            code = _signed(code + abs(_signed(code * (byte + 2) * prime + index)))
    return abs(code) % slots


class DatabaseWriter:
    """Builds a little-endian file. The methods that store a value return its pointer."""

    def __init__(self) -> None:
        header = (_MAGIC + _LITTLE_ENDIAN + b"00/00/0000").ljust(134, b"\0") + b"post.db"
        self._data = bytearray(header.ljust(_HEADER_SIZE, b"\0"))
        self._last_record = 0

    def text_blob(self, text: str) -> int:
        return self._blob(_encode(text))

    def list_blob(self, numbers: Sequence[int]) -> int:
        return self._blob(struct.pack(f"<{len(numbers) + 1}i", len(numbers) + 1, *numbers))

    def counted_text(self, text: str) -> int:
        raw = _encode(text)
        return self._append(struct.pack("<i", len(raw)) + raw)

    def table(
        self, name: str, slots: int, values: Mapping[str, int] | Mapping[TableRow, int]
    ) -> None:
        empty_cell = struct.pack("<3I", _EMPTY_SLOT, _EMPTY_SLOT, 0)
        table = self._append(bytes(16) + empty_cell * slots)
        last_cells: dict[int, int] = {}
        for key, value in values.items():
            raw = _encode(key) if isinstance(key, str) else struct.pack(f"<{len(key)}i", *key)
            slot = slot_of(raw, slots, is_text=isinstance(key, str))
            if slot in last_cells:
                cell = self._append(bytes(_CELL_SIZE))
                struct.pack_into("<I", self._data, last_cells[slot] + 4, cell)
            else:
                cell = table + 16 + slot * _CELL_SIZE
            entry = self._append(struct.pack("<4I", len(raw), value, 0, 0) + raw)
            struct.pack_into("<3I", self._data, cell, entry, _LAST_CELL, len(self._data) - entry)
            last_cells[slot] = cell
        figures = TableFigures(slots, len(values), len(values) - len(last_cells))
        struct.pack_into("<4I", self._data, table, _TABLE_VERSION, *figures)
        record = _encode(name).ljust(_NAME_SIZE, b"\0")
        self._last_record = self._append(record + struct.pack("<2I", table, self._last_record))

    def finish(self) -> bytes:
        struct.pack_into("<I", self._data, _DIRECTORY_POINTER, self._last_record)
        return bytes(self._data)

    def _append(self, raw: bytes) -> int:
        pointer = len(self._data)
        self._data += raw + bytes(-len(raw) % 4)
        return pointer

    def _blob(self, raw: bytes) -> int:
        pointer = len(self._data)
        for start in range(0, len(raw), _BLOCK_DATA_SIZE):
            end = start + _BLOCK_DATA_SIZE
            following = len(self._data) + _BLOCK_SIZE if end < len(raw) else 0
            self._data += struct.pack(f"<{_BLOCK_DATA_SIZE}sI", raw[start:end], following)
        return pointer

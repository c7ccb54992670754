"""The variables of a MAT-file. SciPy crashes on damaged tags, so they are checked first."""

from __future__ import annotations

import struct
import zlib
from io import BytesIO
from math import prod
from typing import Any

from polymat.config import current_settings
from polymat.errors import ParseError
from polymat.interop.optional import require
from polymat.syntax import check_limit

_HEADER_BYTES, _TAG_BYTES = 128, 8
_INT32, _UINT32, _MATRIX, _COMPRESSED = 5, 6, 14, 15  # types of elements
_NAMES = {1, 16}
_NUMBERS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_CELL, _SPARSE, _DENSE = 1, 5, range(6, 16)  # classes of arrays
_COMPLEX_FLAG = 0x800

_Element = tuple[int, memoryview]


def mat_variables(data: bytes) -> dict[str, Any]:
    """Return each variable by name; None for all but numbers and cell arrays of numbers."""
    if data.startswith(b"MATLAB 7.3"):
        raise ParseError("MAT-files of version 7.3 are not read; save with the option -v7")
    order = "<" if data[126:_HEADER_BYTES] == b"IM" else ">"
    variables: dict[str, Any] = {}
    checked, unpacked = [data[:_HEADER_BYTES]], 0
    for kind, body in _elements(memoryview(data)[_HEADER_BYTES:], order):
        if kind == _COMPRESSED:
            start = zlib.decompressobj().decompress(body[:1024], _TAG_BYTES)
            size = _TAG_BYTES + struct.unpack(f"{order}II", start)[1]
            check_limit("max_file_bytes", unpacked := unpacked + size, "the unpacked size")
            [(kind, body)] = _elements(
                memoryview(zlib.decompressobj().decompress(body, size)), order
            )
        _expect(kind == _MATRIX)
        parts = _elements(body, order)
        if name := next(bytes(part) for kind, part in parts if kind in _NAMES).decode("latin-1"):
            variables[name] = None
            if _is_numeric(parts, order):
                checked += struct.pack(f"{order}II", _MATRIX, len(body)), bytes(body)
    read = require("scipy.io").loadmat(BytesIO(b"".join(checked)), spmatrix=False)
    return {name: read.get(name) for name in variables}


def _elements(data: memoryview, order: str) -> list[_Element]:
    elements, start, most = [], 0, current_settings().max_degree
    while start < len(data):
        kind, length = struct.unpack_from(f"{order}II", data, start)
        if kind >> 16:  # up to four bytes lie in the tag itself
            kind, length, first, end = kind & 0xFFFF, kind >> 16, start + 4, start + _TAG_BYTES
        else:
            first = start + _TAG_BYTES
            end = first + length + (0 if kind == _COMPRESSED else -length % 8)
        _expect(first + length <= min(end, len(data)))
        elements.append((kind, data[first : first + length]))
        if len(elements) > most + 4:
            check_limit("max_degree", len(elements), "the number of arrays")
        start = end
    return elements


def _is_numeric(parts: list[_Element], order: str, *, is_inner: bool = False) -> bool:
    """Return whether the array is of a class that is read. If so, its tags must be in order."""
    _expect(parts[0][0] == _UINT32 and len(parts[0][1]) == 8)
    [flags] = struct.unpack_from(f"{order}I", parts[0][1])
    kinds, array_class = [kind for kind, _ in parts], flags & 0xFF
    if array_class not in (_SPARSE, *_DENSE) and (is_inner or array_class != _CELL):
        return False
    _expect(kinds[1] in (_INT32, _UINT32) and kinds[2] in _NAMES)
    shape = struct.unpack(f"{order}{len(parts[1][1]) // 4}I", parts[1][1])
    if array_class == _CELL:
        _expect(len(parts) - 3 == prod(shape) and set(kinds[3:]) <= {_MATRIX})
        cells = (_elements(body, order) for _, body in parts[3:])
        return all(cell and _is_numeric(cell, order, is_inner=True) for cell in cells)
    count = (3 if array_class == _SPARSE else 1) + bool(flags & _COMPLEX_FLAG)
    _expect(len(parts) - 3 == count and set(kinds[3:]) <= _NUMBERS)
    return True


def _expect(condition: bool) -> None:
    if not condition:
        raise ParseError("the file is damaged: a tag does not fit the format")

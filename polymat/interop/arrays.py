"""Coefficient matrices from `.npy`, `.npz` and `.mat` files. Nothing is ever unpickled."""

from __future__ import annotations

import re
from collections.abc import Sequence
from io import BytesIO
from math import prod
from typing import Any

from polymat.errors import InputError, ParseError, PolymatError
from polymat.interop.matlab import mat_variables
from polymat.interop.optional import require
from polymat.syntax import check_limit, check_shape, excerpt

_NPY, _NPZ, _MAT = b"\x93NUMPY", b"PK", b"MATLAB"
_NOT_NUMBERS = "the file holds something other than matrices of numbers"


def holds_arrays(data: bytes) -> bool:
    """Return whether the data starts as one of the three formats does."""
    starts = (_NPY, _NPZ + b"\x03\x04", _NPZ + b"\x05\x06", _MAT + b" 5.0 MAT", _MAT + b" 7.3 MAT")
    return data.startswith(starts)


def coefficient_arrays(data: bytes, names: Sequence[str] | None) -> list[Any]:
    """Return the coefficients, lowest first: the arrays with these names, or the evident ones."""
    is_matlab = data.startswith(_MAT)
    try:
        if data.startswith(_NPY):
            arrays = {"": _npy(data)}
        else:
            arrays = mat_variables(data) if is_matlab else _npz(data)
        chosen = [arrays[name] for name in _chosen(list(arrays), names)]
        if any(array is None for array in chosen):
            raise ParseError(_NOT_NUMBERS)
        layers = _layers(chosen[0], is_matlab) if len(chosen) == 1 else chosen
        return [_checked(layer) for layer in layers]
    except (PolymatError, MemoryError):
        raise
    except Exception as error:  # the libraries report a damaged file in many ways
        raise ParseError(f"the file is damaged: {excerpt(str(error), 80)}") from None


def _npy(data: bytes) -> Any:
    npy, stream = require("numpy.lib.format"), BytesIO(data)
    is_first = npy.read_magic(stream) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0)(stream)
    if dtype.hasobject:
        raise ParseError("the array holds pickled objects, which are not read; save numbers")
    if prod(shape) * dtype.itemsize > len(data):
        raise ParseError("the file is shorter than its header says")
    return npy.read_array(BytesIO(data), allow_pickle=False)


def _npz(data: bytes) -> dict[str, Any]:
    from zipfile import ZipFile

    archive = ZipFile(BytesIO(data))
    if not all(name.endswith(".npy") for name in archive.namelist()):
        raise ParseError("this archive is no .npz file; save a spreadsheet as CSV")
    size = sum(member.file_size for member in archive.infolist())
    check_limit("max_file_bytes", size, "the unpacked size")
    arrays = {name[:-4]: _npy(archive.read(name)) for name in archive.namelist()}
    if {"format", "shape", "data"} <= arrays.keys():
        check_shape(*map(int, arrays["shape"]))
        return {"": require("scipy.sparse").load_npz(BytesIO(data))}
    return arrays


def _chosen(present: list[str], names: Sequence[str] | None) -> Sequence[str]:
    listed = excerpt(", ".join(present), 80)
    if names is not None:
        if missing := [name for name in names if name not in present]:
            raise InputError(f"the file has no array {excerpt(missing[0])}; it has {listed}")
        return names
    if len(present) == 1:
        return present
    stem = re.sub(r"[0-9]+$", "", present[0]) if present else ""
    numbered = [f"{stem}{k}" for k in range(len(present))]
    if not present:
        raise ParseError("the file holds no array")
    if set(numbered) != set(present):
        raise InputError(
            f"the order of the arrays {listed} is not evident; "
            "name them, lowest power first, with coefficients= (--coefficients)"
        )
    return numbered


def _layers(array: Any, is_matlab: bool) -> list[Any]:
    if array.dtype.kind == "O" and 1 in array.shape:  # a cell array
        return list(array.flat)
    if array.ndim != 3:
        return [array]
    check_limit("max_entries", prod(max(size, 1) for size in array.shape), "the array's size")
    return list(array.transpose(2, 0, 1) if is_matlab else array)


def _checked(array: Any) -> Any:
    if array.ndim != 2 or array.dtype.kind not in "biufcU":
        raise ParseError(_NOT_NUMBERS)
    if hasattr(array, "check_format"):  # SciPy trusts a sparse matrix's indices otherwise
        array.check_format(full_check=True)
        if (array.indptr[1:] < array.indptr[:-1]).any():  # unchecked if the last one is 0
            raise ParseError("the file is damaged: the index pointers of a sparse matrix fall")
    return array

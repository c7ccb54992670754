"""Values and results to JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from typing import Any

from polymat.blocks import BlockMatrix, Expression
from polymat.errors import InputError
from polymat.fields import QQ, Field
from polymat.interop.storage import FORMAT, VERSION
from polymat.interop.storage.kinds import KINDS, NAMES, WORD_KEYS, rational_keys
from polymat.linearizations.linearization import Linearization
from polymat.matrix import Poly, PolyMatrix
from polymat.matrix.values import DEFAULT_VAR, Matrix, Value

_InRing = Value | BlockMatrix | Expression


def to_json(result: Any, *, transforms: bool = False) -> str:
    """Return the document for a result, a matrix, an entry, or a list or mapping of those."""
    result = _storable(result)
    if type(result) in NAMES:
        return document(NAMES[type(result)], _parts(result, transforms))
    return document("value", {"value": result})


def document(kind: str, parts: Mapping[str, Any]) -> str:
    """Return the document with these parts, in the field and variable of the first."""
    first = next(_values(parts), None)
    field, var = (QQ, DEFAULT_VAR) if first is None else (first.field, first.var)
    header = {"format": FORMAT, "version": VERSION, "type": kind, "field": field.name, "var": var}
    return _laid_out(header | _Encoder(field, var).parts(kind, parts), 0) + "\n"


def is_table(data: Any) -> bool:
    """Return whether JSON data stands for a matrix: it is rows of strings, and not empty."""
    return isinstance(data, list) and bool(data) and all(map(_is_row, data))


def _storable(value: Any) -> Any:
    """A linearization is a recipe, not data. Its cofactors hold the pencil, P and the proof."""
    if isinstance(value, list | tuple):
        return list(map(_storable, value))
    return value.cofactors() if isinstance(value, Linearization) else value


def _is_row(data: Any) -> bool:
    return isinstance(data, list) and bool(data) and all(type(item) is str for item in data)


def _parts(result: Any, transforms: bool = False) -> dict[str, Any]:
    kind = KINDS[NAMES[type(result)]]
    names = (*kind.derived, *kind.required, *(kind.optional if transforms else ()))
    return {name: getattr(result, name) for name in names}


def _values(value: Any) -> Iterator[_InRing]:
    if isinstance(value, _InRing):
        yield value
    elif type(value) in NAMES:
        yield from _values(_parts(value))
    elif isinstance(value, Mapping | list | tuple):
        for item in value.items() if isinstance(value, Mapping) else value:
            yield from _values(item)


class _Encoder:
    """Writes values as they are in the document's ring, and any others with their own."""

    def __init__(self, field: Field, var: str) -> None:
        self._field, self._var = field, var

    def parts(self, kind: str, parts: Mapping[str, Any]) -> dict[str, Any]:
        rational = rational_keys(kind)
        return {
            key: value
            if key in WORD_KEYS and isinstance(value, str)
            else self._encoded(value, key in rational)
            for key, value in parts.items()
        }

    def _encoded(self, value: Any, rational: bool = False) -> Any:
        if value is None or isinstance(value, int):
            return value
        if isinstance(value, str):
            return {"text": value}
        if isinstance(value, _InRing):
            data = _plain(value)
            if not isinstance(value, Value):
                data = {"blocks": data, "invertible": _invertible_names(value)}
            elif not rational and not isinstance(value, Poly | PolyMatrix):
                data = {"rational": data}
            if (value.field, value.var) != (self._field, self._var):
                return {"field": value.field.name, "var": value.var, "value": data}
            return data
        if type(value) in NAMES:
            return {"type": NAMES[type(value)]} | self.parts(NAMES[type(value)], _parts(value))
        if isinstance(value, Mapping):
            return {"pairs": [list(map(self._encoded, pair)) for pair in value.items()]}
        if isinstance(value, list | tuple):
            items = [self._encoded(item, rational) for item in value]
            return {"list": items} if is_table(items) else items
        raise InputError(f"a value of type {type(value).__name__} cannot be saved")


def _plain(value: _InRing) -> Any:
    if not isinstance(value, Matrix | BlockMatrix):
        return str(value)
    if 0 in value.shape:
        return {"shape": list(value.shape)}
    return [list(map(str, row)) for row in value.tolist()]


def _invertible_names(value: BlockMatrix | Expression) -> list[str]:
    rows = value.tolist() if isinstance(value, BlockMatrix) else [[value]]
    return sorted({name for row in rows for block in row for name in block._invertible})


def _laid_out(data: Any, depth: int) -> str:
    """Return JSON with a row of a matrix on each line."""
    if isinstance(data, dict):
        items = [f"{json.dumps(key)}: {_laid_out(item, depth + 1)}" for key, item in data.items()]
    elif isinstance(data, list) and any(isinstance(item, list | dict) for item in data):
        items = [_laid_out(item, depth + 1) for item in data]
    else:
        return json.dumps(data)
    opening, closing = "{}" if isinstance(data, dict) else "[]"
    indent = "\n" + "  " * depth
    return f"{opening}{indent}  " + f",{indent}  ".join(items) + indent + closing

"""The types of a stored result's parts, so that no `verify` meets one that it cannot judge."""

from __future__ import annotations

from typing import Any

from polymat.blocks import BlockMatrix, Expression
from polymat.matrix import Poly
from polymat.matrix.values import Entry, Matrix


def fits(kind: str, key: str, part: Any) -> bool:
    """Return whether the value has the type that this attribute has in this kind of result."""
    if key[0].isupper():
        if kind == "block_equivalence":
            return isinstance(part, BlockMatrix)
        return isinstance(part, Matrix) or (
            kind == "hermite_analogue" and isinstance(part, BlockMatrix | Expression)
        )
    match key:
        case "at" | "away_from":
            return part is None or isinstance(part, Poly)
        case "precision" | "position" | "grade" | "rank" | "index":
            return type(part) is int
        case "strict":
            return type(part) is bool
        case "ranks":
            return _is_list(part, int) and len(part) == 2
        case "multiplicities":
            return _is_list(part, int)
        case "shift":
            return part is None or _is_list(part, int)
        case "invariant_factors":
            return part is None or _is_list(part, Entry)
        case "exponents":
            return isinstance(part, dict) and all(
                isinstance(factor, Poly) and _is_list(pair, list) and len(pair) == 2
                for factor, pair in part.items()
            )
    return True


def _is_list(value: Any, item_type: type) -> bool:
    return isinstance(value, list) and all(isinstance(item, item_type) for item in value)

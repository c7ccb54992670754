"""Put matrices of numbers in the place of symbols."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from polymat.blocks.numeric import joined_field, read_matrices
from polymat.blocks.words import Word
from polymat.errors import InputError, ShapeError, SingularMatrixError
from polymat.forms.determinant import is_unimodular
from polymat.forms.solve import inverse
from polymat.matrix import Poly, PolyMatrix


def read_values(values: Mapping[str, Any], one: Poly) -> tuple[dict[str, PolyMatrix], PolyMatrix]:
    """Return the value of each symbol, and the identity of their size and field."""
    if not values:
        raise InputError("no symbol has a value, so the block size is unknown")
    matrices = read_matrices(values, one.field if one.field.characteristic else None, one.var)
    blocks = dict(zip(values, matrices))
    size = next(iter(blocks.values())).shape[0]
    for name, block in blocks.items():
        if block.shape != (size, size):
            height, width = block.shape
            raise ShapeError(f"{name} is {height} x {width}, but must be {size} x {size}")
    field = joined_field([matrices[0].field, *([one.field] if one.field.symbols else [])])
    identity = PolyMatrix.identity(size, field, one.var)
    return {name: PolyMatrix(block, field) for name, block in blocks.items()}, identity


def substituted(
    terms: Mapping[Word, Any], blocks: Mapping[str, PolyMatrix], identity: PolyMatrix
) -> Any:
    """Return the sum of the terms, with each symbol replaced by its block."""
    total = 0 * identity
    for word, coefficient in terms.items():
        product = identity
        for name, exponent in word:
            if name not in blocks:
                raise InputError(f"the symbol {name} has no value")
            if exponent < 0 and not is_unimodular(blocks[name]):
                raise SingularMatrixError(f"{name} is inverted, but its value has no inverse")
            product @= blocks[name] if exponent > 0 else PolyMatrix(inverse(blocks[name]))
        total += type(coefficient)(coefficient, identity.field) * product
    return total

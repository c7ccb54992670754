"""Put matrices of numbers in the place of symbols."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import reduce
from numbers import Number
from typing import Any

from polymat.blocks.words import Word
from polymat.errors import InputError, ShapeError, SingularMatrixError
from polymat.fields import Field, common_field
from polymat.forms.determinant import is_unimodular
from polymat.forms.solve import inverse
from polymat.matrix import Poly, PolyMatrix


def read_matrix(
    value: Any, field: Field | str | None = None, var: str | None = None, floats: str = "shortest"
) -> PolyMatrix:
    """Read a matrix, or a lone number or polynomial as one of 1 x 1."""
    rows = [[value]] if isinstance(value, Poly | Number) else value
    return PolyMatrix(rows, field, var, floats=floats)


def modular_field(values: Iterable[Any]) -> Field | None:
    """Return the field of positive characteristic that plain numbers beside these must be in."""
    fields = [value.field for value in values if isinstance(value, Poly | PolyMatrix)]
    modular = [field for field in fields if field.characteristic]
    return reduce(common_field, modular) if modular else None


def read_values(values: Mapping[str, Any], one: Poly) -> tuple[dict[str, PolyMatrix], PolyMatrix]:
    """Return the value of each symbol, and the identity of their size and field."""
    if not values:
        raise InputError("no symbol has a value, so the block size is unknown")
    field = modular_field([one, *values.values()])
    one = Poly(one, field or one.field)
    blocks = {name: read_matrix(value, field, one.var) for name, value in values.items()}
    size = next(iter(blocks.values())).shape[0]
    for name, block in blocks.items():
        if block.shape != (size, size):
            height, width = block.shape
            raise ShapeError(f"{name} is {height} x {width}, but must be {size} x {size}")
        one = one * Poly(1, block.field)
    return blocks, PolyMatrix.identity(size, one.field, one.var)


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

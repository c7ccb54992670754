"""The fast path for rows that hold only integers and python-flint polynomials."""

from __future__ import annotations

from itertools import chain
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_poly

from polymat.fields import QQ, Field, native_polynomial
from polymat.matrix.grid import Grid
from polymat.matrix.reading.table import Table

_RATIONAL_TYPES = {int, fmpz, fmpq, fmpz_poly, fmpq_poly}


def native_grid(table: Table, field: Field | None) -> Grid | None:
    """Return the grid, or None if some entry needs the general reader.

    Polynomials are copied, because their owner can change them in place.
    """
    types = set(map(type, chain.from_iterable(table.rows)))
    rows: list[list[Any]]
    if types == {int}:
        field = field or QQ
        values = {n: field.poly([field.scalar(n)]) for n in set(chain.from_iterable(table.rows))}
        rows = [list(map(values.__getitem__, row)) for row in table.rows]
    elif types <= _RATIONAL_TYPES and field in (None, QQ):
        field, zero = QQ, QQ.zero
        rows = [[fmpq_poly(entry) if entry else zero for entry in row] for row in table.rows]
    elif types == {nmod_poly} and (first := native_polynomial(table.rows[0][0])):
        moduli = set(map(nmod_poly.modulus, chain.from_iterable(table.rows)))
        if len(moduli) > 1 or field not in (None, first[0]):
            return None
        field, zero = first[0], first[0].zero
        rows = [[entry.left_shift(0) if entry else zero for entry in row] for row in table.rows]
    else:
        return None
    return Grid(field, rows, table.width)

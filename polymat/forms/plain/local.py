"""The exponents of one irreducible factor, by elimination modulo a power of it."""

from __future__ import annotations

from polymat.fields import RawPoly
from polymat.matrix.grid import Grid


def exponents_below(grid: Grid, factor: RawPoly, precision: int) -> list[int]:
    """Return the local exponents that are less than `precision`, ascending.

    A pivot is an entry prime to the factor. When none is left, all entries are divided by it.
    """
    modulus = factor**precision
    rows, exponents = grid.map(lambda entry: entry % modulus).rows, []
    for level in range(precision):
        while unit := _find_unit(rows, factor):
            pivot_row = rows.pop(unit[0])
            inverse = pivot_row.pop(unit[1]).xgcd(modulus)[1]
            for row in rows:
                if multiple := row.pop(unit[1]) * inverse % modulus:
                    row[:] = [(x - multiple * y) % modulus for x, y in zip(row, pivot_row)]
            exponents.append(level)
        rows, modulus = [[entry // factor for entry in row] for row in rows], modulus // factor
    return exponents


def _find_unit(rows: list[list[RawPoly]], factor: RawPoly) -> tuple[int, int] | None:
    units = ((i, j) for i, row in enumerate(rows) for j, x in enumerate(row) if x % factor)
    return next(units, None)

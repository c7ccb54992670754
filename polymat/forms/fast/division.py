"""Exact division by a basis in Hermite or Popov form."""

from __future__ import annotations

from polymat.forms.engine import Shift
from polymat.forms.pivots import pivot_columns
from polymat.matrix.grid import Grid


def exact_quotient(grid: Grid, basis: Grid, shift: Shift) -> Grid | None:
    """Return W with W @ basis == grid, or None if a row lies outside the basis's module.

    A pivot has the greatest degree in its column, so each round lowers the excess over it.
    """
    pivots = [(j, row[j]) for row, j in zip(basis.rows, pivot_columns(basis, shift))]
    quotient, rest = Grid.zero(grid.field, grid.height, basis.height), grid
    while True:
        rows = [
            [row[j] // pivot if row[j] and pivot.degree() else row[j] for j, pivot in pivots]
            for row in rest.rows
        ]
        step = Grid(grid.field, rows, basis.height)
        if step.is_zero():
            return quotient if rest.is_zero() else None
        quotient, rest = quotient + step, rest - step @ basis

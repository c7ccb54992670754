"""Determinant and rank by the fraction-free elimination of Bareiss."""

from __future__ import annotations

from polymat.fields import RawPoly
from polymat.matrix.grid import Grid


def rank_and_minor(grid: Grid) -> tuple[int, RawPoly]:
    """Return the rank and a nonzero minor of that size: the determinant, if nonsingular."""
    rows, previous, rank, negate = list(grid.rows), grid.field.one, 0, False
    for _ in range(grid.width):
        live = [i for i, row in enumerate(rows) if row[0]]
        if not live:
            rows = [row[1:] for row in rows]
            continue
        best = min(live, key=lambda i: (rows[i][0].degree(), grid.field.bits(rows[i][0])))
        pivot, *pivot_row = rows.pop(best)
        rows = [
            [
                (pivot * x - first * y) // previous if x or (first and y) else x
                for x, y in zip(rest, pivot_row)
            ]
            for first, *rest in rows
        ]
        previous, rank, negate = pivot, rank + 1, negate != bool(best % 2)
    return rank, -previous if negate else previous

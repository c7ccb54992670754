"""Eliminate on the entries that are plain numbers, which needs no condition on a parameter."""

from __future__ import annotations

from typing import Any

from polymat.fields.conditions import is_number
from polymat.matrix.grid import Grid


def without_number_pivots(grid: Grid) -> tuple[int, Grid]:
    """Return k and a core such that the matrix is equivalent to diag(I_k, core), for all values.

    Each pivot is the one that causes the least fill-in.
    """
    rows: list[list[Any]] = grid.copy_rows()
    count = 0
    while True:
        in_row = [sum(map(bool, row)) - 1 for row in rows]
        in_column = [sum(map(bool, column)) - 1 for column in zip(*rows)]
        pivots = [
            (in_row[i] * in_column[j], i, j)
            for i, row in enumerate(rows)
            for j, x in enumerate(row)
            if x and is_number(x) and x.bottom.is_one()
        ]
        if not pivots:
            return count, Grid(grid.field, rows, grid.width - count)
        _, i, j = min(pivots)
        pivot_row = rows.pop(i)
        inverse = 1 / pivot_row.pop(j)
        for row in rows:
            if multiple := row.pop(j):
                multiple = multiple * inverse
                row[:] = [x - multiple * y if y else x for x, y in zip(row, pivot_row)]
        count += 1

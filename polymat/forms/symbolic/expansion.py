"""The determinant by expansion in minors (Gentleman and Johnson, 1976).

It only ever multiplies a minor by an entry. Elimination multiplies two minors, and with many
parameters that product is far longer than the answer.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from polymat.fields import RawPoly
from polymat.matrix.grid import Grid


def has_few_minors(grid: Grid) -> bool:
    """Return whether a square matrix is small or sparse enough to be expanded."""
    rows, reached = grid.rows, {0}
    for i in _sparsest_first(grid):
        reached = {columns | 1 << j for columns in reached for j in _unused(rows[i], columns)}
        if len(reached) > 2 * grid.height**2:
            return False
    return True


def expanded_det(grid: Grid) -> RawPoly:
    """Add one row at a time, and keep each minor of the rows so far under its set of columns."""
    field, order = grid.field, _sparsest_first(grid)
    inversions = sum(i > k for place, i in enumerate(order) for k in order[place:])
    minors = {0: -field.one if inversions % 2 else field.one}
    for row in (grid.rows[i] for i in order):
        larger: dict[int, RawPoly] = {}
        for columns, minor in minors.items():
            for j in _unused(row, columns):
                entry = -row[j] if (columns >> j).bit_count() % 2 else row[j]
                larger[columns | 1 << j] = larger.get(columns | 1 << j, field.zero) + entry * minor
        minors = larger
    return minors.get(2**grid.width - 1, field.zero)


def _sparsest_first(grid: Grid) -> list[int]:
    return sorted(range(grid.height), key=lambda i: sum(map(bool, grid.rows[i])))


def _unused(row: Sequence[RawPoly], columns: int) -> Iterator[int]:
    return (j for j, entry in enumerate(row) if entry and not columns >> j & 1)

"""The Hermite form of a small matrix by extended gcds, for as long as its numbers stay short."""

from __future__ import annotations

from typing import Any

from polymat._ext.minors import extent
from polymat.fields import QQ
from polymat.forms.transform import Transform
from polymat.matrix.grid import Grid

# Primes and lifting are faster once the terms times the bits of a gcd's operands pass this, over
# the square of the number of rows. With a transform, they start later.
MOST_BITS = 7000
TRANSFORM_ALLOWANCE = 2

Row = list[Any]


def hermite_of_two(grid: Grid) -> Grid | None:
    """Return the form of two rows over any field, unless their first two columns are dependent."""
    rows: list[Row] = grid.rows
    (a, b, *upper), (c, d, *lower) = rows
    if not (det := a * d - b * c):
        return None
    gcd, u, v = a.xgcd(c)
    divisor = gcd * det.leading_coefficient()
    pivot = det // divisor
    quotient, rest = divmod(u * b + v * d, pivot)
    first, second = [gcd, rest], [grid.field.zero, pivot]
    for x, y in zip(upper, lower):
        second.append((a * y - c * x) // divisor)
        first.append(u * x + v * y - quotient * second[-1])
    return Grid(grid.field, [first, second], grid.width)


def hermite_by_gcds(grid: Grid) -> Grid | None:
    """Return the nonzero rows of the form, or None if the numbers swell."""
    rows = list(grid.rows)
    rank = _eliminate(rows, grid.width, None)
    return None if rank is None else Grid(QQ, rows[:rank], grid.width)


def decomposition_by_gcds(grid: Grid) -> tuple[Grid, Transform] | None:
    """Return the form with its transform, or None if the numbers swell."""
    size, width = grid.shape
    rows, inverse = grid.augmented().rows, Grid.identity(QQ, size).rows
    if _eliminate(rows, width, inverse) is None:
        return None
    forward = Grid(QQ, [row[width:] for row in rows], size)
    form = Grid(QQ, [row[:width] for row in rows], width)
    return form, Transform(Grid(QQ, inverse, size).T, forward)


def are_short(first: Any, second: Any, height: int, allowance: int = 1) -> bool:
    """Return whether the extended gcd of two entries over Q is cheap, for this many rows."""
    terms, bits = extent([[first, second]]) or (
        max(len(first), len(second)),
        max(QQ.bits(first), QQ.bits(second)),
    )
    return terms * bits * height**2 <= allowance * MOST_BITS


def _eliminate(rows: list[Row], width: int, inverse: list[Row] | None) -> int | None:
    """Reduce the first columns in place, and return the rank. `inverse` has columns of U^-1.

    The lists are bare, as a `Workspace` adds 4 to 9% at these sizes.
    """
    pivots: list[int] = []
    for j in range(width):
        rank = len(pivots)
        live = sorted([(len(rows[i][j]), i) for i in range(rank, len(rows)) if rows[i][j]])
        if not live:
            continue
        top = live[0][1]
        for _, i in live[1:]:
            quotient, rest = divmod(rows[i][j], rows[top][j])
            if not rest:
                _subtract(rows, inverse, i, top, quotient)
            elif not _merge(rows, inverse, top, i, j):
                return None
        if (lead := rows[top][j].leading_coefficient()) != 1:
            rows[top] = [x / lead if x else x for x in rows[top]]
            if inverse:
                inverse[top] = [x * lead if x else x for x in inverse[top]]
        for lines in (rows, inverse) if inverse else (rows,):
            lines[rank], lines[top] = lines[top], lines[rank]
        pivots.append(j)
    for i in range(len(pivots) - 2, -1, -1):
        for k in range(i + 1, len(pivots)):
            if len(entry := rows[i][pivots[k]]) >= len(pivot := rows[k][pivots[k]]):
                _subtract(rows, inverse, i, k, entry // pivot)
    return len(pivots)


def _subtract(rows: list[Row], inverse: list[Row] | None, i: int, k: int, factor: Any) -> None:
    rows[i] = [x - factor * y if y else x for x, y in zip(rows[i], rows[k])]
    if inverse:
        inverse[k] = [x + factor * y if y else x for x, y in zip(inverse[k], inverse[i])]


def _merge(rows: list[Row], inverse: list[Row] | None, i: int, k: int, j: int) -> bool:
    """Leave the gcd of two entries in row i and 0 in row k, unless they are too long."""
    first, second = rows[i][j], rows[k][j]
    if not are_short(first, second, len(rows), TRANSFORM_ALLOWANCE if inverse else 1):
        return False
    gcd, u, v = first.xgcd(second)
    a, b = (first // gcd, second // gcd) if gcd.degree() else (first, second)
    pairs, zeros = list(zip(rows[i][j + 1 :], rows[k][j + 1 :])), [QQ.zero] * j
    rows[i] = [*zeros, gcd, *[u * x + v * y for x, y in pairs]]
    rows[k] = [*zeros, QQ.zero, *[a * y - b * x for x, y in pairs]]
    if inverse:
        pairs = list(zip(inverse[i], inverse[k]))
        inverse[i], inverse[k] = (
            [a * x + b * y for x, y in pairs],
            [u * y - v * x for x, y in pairs],
        )
    return True

"""The Hermite form of two rows, by one extended gcd."""

from __future__ import annotations

from typing import Any

from polymat.matrix.grid import Grid


def hermite_of_two(grid: Grid) -> Grid | None:
    """Return the form over any field, unless the first two columns are dependent."""
    rows: list[list[Any]] = grid.rows
    (a, b, *upper), (c, d, *lower) = rows
    if not (det := a * d - b * c):
        return None
    gcd, u, v = a.xgcd(c)
    divisor = gcd * det.leading_coefficient()
    pivot = det // divisor
    quotient, rest = divmod(u * b + v * d, pivot)
    first, second = [gcd, rest], [grid.field.zero, pivot]
    if upper:
        a, c = a // divisor, c // divisor
        u, v = u + quotient * c, v - quotient * a
        first += [u * x + v * y for x, y in zip(upper, lower)]
        second += [a * y - c * x for x, y in zip(upper, lower)]
    return Grid(grid.field, [first, second], grid.width)

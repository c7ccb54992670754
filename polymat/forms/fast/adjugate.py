"""Forms of a small matrix over Q, read off its minors. Each gives None where it does not apply."""

from __future__ import annotations

from functools import reduce
from itertools import combinations, pairwise
from operator import mul
from typing import Any

from polymat._ext.minors import maximal_minors
from polymat.fields import QQ, RawPoly
from polymat.fields.polynomials import is_square_free, monic
from polymat.forms.transform import Transform
from polymat.matrix.grid import Grid

# FLINT's extended gcd is faster than the kernels while degree times bits is below this.
MOST_DET_BITS = 1000
# Past this many rows or columns, the minors of all sizes are too many.
MOST_LINES = 3


def determinant(grid: Grid) -> Any:
    """Return the determinant of a square matrix."""
    found = maximal_minors(grid.rows, grid.width)
    return found and found[0]


def factors_from_minors(grid: Grid) -> list[RawPoly] | None:
    """Return the invariant factors, as the quotients of the gcds of the minors of each size."""
    if grid.height > grid.width:
        grid = grid.T
    if not grid.rows or (minors := maximal_minors(grid.rows, grid.width)) is None:
        return None
    size, last = grid.height, _gcd(minors)
    if is_square_free(last):  # only a repeated factor is shared
        return [QQ.one] * (size - 1) + [last]
    if grid.width > MOST_LINES:
        return None
    divisors = [last]
    for count in reversed(range(size)):
        divisor = QQ.zero if divisors[0].degree() else QQ.one
        for rows in combinations(grid.rows, count):
            if divisor.degree() == 0:
                break
            divisor = _gcd([divisor, *_minors(list(rows), grid.width)])
        divisors.insert(0, divisor)
    return [larger // smaller for smaller, larger in pairwise(divisors) if larger]


def generic_hermite(grid: Grid) -> Grid | None:
    """Return the nonzero rows of the form, if its pivots are 1, ..., 1, d in the first columns."""
    size = grid.width
    if len(grid.rows) == size >= 2:
        square = _square_hermite(grid)
        return square and square[0]
    if len(grid.rows) > size:
        minors = maximal_minors(grid.T.rows, grid.height)
        return Grid.identity(QQ, size) if minors and _gcd(minors) == 1 else None
    found = generic_decomposition(grid)
    return found and found[0]


def generic_decomposition(grid: Grid) -> tuple[Grid, Transform] | None:
    """Return the `generic_hermite` with its transform, which the adjugate gives."""
    size = len(grid.rows)
    if not 2 <= size <= grid.width:
        return None
    square = grid if size == grid.width else grid.take_columns(range(size))
    if (found := _square_hermite(square)) is None:
        return None
    form, det = found
    *ends, pivot = (row[-1] for row in form.rows)
    inverse = [[*row, (last - sum(map(mul, row, ends))) // pivot] for *row, last in square.rows]
    scale = pivot // det
    columns = [
        [*((x + end * last) // det for x, end in zip(column, ends)), last * scale]
        for *column, last in (_cofactors(square, i) for i in range(size))
    ]
    forward = Grid(QQ, columns, size).T
    if size < grid.width:
        form = form.beside(forward @ grid.take_columns(range(size, grid.width)))
    return form, Transform(Grid(QQ, inverse, size), forward)


def _square_hermite(grid: Grid) -> tuple[Grid, RawPoly] | None:
    """Return the form and the determinant.

    The rows v of the matrix have v x = 0 modulo det, for a column x of the adjugate. If its last
    entry is a unit modulo det, all such rows are a module of the same determinant, so the two
    modules are the same.
    """
    if _gcd([row[0] for row in grid.rows]).degree():  # the first pivot
        return None
    size, det = grid.width, determinant(grid)
    if not det or det.degree() * det.numer().height_bits() > MOST_DET_BITS:
        return None
    *column, last = _cofactors(grid, size - 1)
    if last.gcd(det).degree():
        return None
    inverse, rows = last.xgcd(det)[1], [[QQ.zero] * size for _ in range(size)]
    for i, x in enumerate(column):
        rows[i][i], rows[i][-1] = QQ.one, -x * inverse % det
    rows[-1][-1] = monic(det)
    return Grid(QQ, rows, size), det


def _cofactors(grid: Grid, i: int) -> list[Any]:
    minors = _minors(grid.rows[:i] + grid.rows[i + 1 :], grid.width)
    return [-minor if (i + j) % 2 else minor for j, minor in enumerate(reversed(minors))]


def _minors(rows: list[list[RawPoly]], width: int) -> list[Any]:
    if (minors := maximal_minors(rows, width)) is None:
        raise AssertionError("the minors of some rows are no larger than those of all")
    return minors


def _gcd(polys: list[Any]) -> Any:
    return monic(reduce(lambda gcd, poly: gcd.gcd(poly) if gcd.degree() else gcd, polys))

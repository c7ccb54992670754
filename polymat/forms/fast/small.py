"""Shortcuts for small matrices over Q, where primes and lifting cost more than the work itself."""

from __future__ import annotations

from functools import reduce
from typing import Any

from flint import fmpq_poly, fmpz, fmpz_mat

from polymat.fields import QQ, RawPoly
from polymat.fields.polynomials import monic
from polymat.forms.engine import Engine, Shift
from polymat.forms.fast.rational_engine import RationalEngine
from polymat.matrix.grid import Grid

# Gcd steps swell with the product of the size and the sum of the rows' degrees.
MOST_SWELL = 36
# FLINT's extended gcd is faster than the kernels up to this many bits in the determinant.
MOST_DET_BITS = 2500


class TinyEngine(Engine):
    """The plain algorithms, behind the shortcuts."""

    def det(self, grid: Grid) -> RawPoly:
        at_power = _AtPowerOfTwo(grid)
        det: RawPoly = at_power.polynomial(at_power.det) / at_power.scale
        return det

    def invariant_factors(self, grid: Grid) -> list[RawPoly]:
        if grid.height == grid.width > 0 and _is_square_free(det := self.det(grid)):
            return [QQ.one] * (grid.height - 1) + [monic(det)]
        return super().invariant_factors(grid)

    def row_basis(self, grid: Grid, shift: Shift) -> Grid:
        if shift is None:
            if grid.height == grid.width > 3 and (form := _generic_hermite(grid)):
                return form
            degrees = sum(max([0, *(x.degree() for x in row)]) for row in grid.rows)
            if grid.height * degrees <= MOST_SWELL:
                return _hermite_by_gcds(grid)
        return super().row_basis(grid, shift)


class SmallEngine(TinyEngine, RationalEngine):
    """The modular algorithms, behind the shortcuts."""


class _AtPowerOfTwo:
    """A square matrix, its rows scaled to integers, at a point where minors show their digits."""

    def __init__(self, grid: Grid) -> None:
        rows: list[list[Any]] = grid.rows
        scaled, self.scale, self._bits = [], fmpz(1), 2
        for row in rows:
            if (scale := reduce(fmpz.lcm, [x.denom() for x in row])) != 1:
                row, self.scale = [x * scale for x in row], self.scale * scale
            scaled.append(line := [x.numer() for x in row])
            # A minor's coefficients are at most the product of the rows' sums of sizes.
            self._bits += max([x.height_bits() for x in line]) + sum(map(len, line)).bit_length()
        point = fmpz(1) << self._bits
        self.values = fmpz_mat([[x(point) for x in line] for line in scaled])
        self.det = self.values.det()

    def polynomial(self, minor: fmpz) -> Any:
        """Read a minor's coefficients off its value."""
        rest, half, digits = int(minor), 1 << self._bits - 1, []
        while rest:
            rest, digit = divmod(rest + half, 2 * half)
            digits.append(digit - half)
        return fmpq_poly(digits)


def _is_square_free(poly: RawPoly) -> bool:
    return bool(poly) and poly.gcd(poly.derivative()).degree() == 0


def _generic_hermite(grid: Grid) -> Grid | None:
    """Return the form if its pivots are 1, ..., 1, det and one column of the adjugate shows it.

    The rows v of the matrix have v x = 0 modulo det, for that column x. If its last entry is a
    unit modulo det, all such rows are a module of the same determinant, so they are the same.
    """
    at_power, size = _AtPowerOfTwo(grid), grid.height
    det = at_power.polynomial(at_power.det)
    if at_power.det.bit_length() > MOST_DET_BITS or not _is_square_free(det):
        return None
    solution = at_power.values.solve(fmpz_mat(size, 1, [at_power.det] + [0] * (size - 1)))
    *column, last = (at_power.polynomial(value.p) for value in solution.entries())
    gcd, inverse, _ = last.xgcd(det)
    if gcd != 1:
        return None
    form = Grid.identity(QQ, size)
    for row, entry in zip(form.rows, [*(-x * inverse % det for x in column), monic(det)]):
        row[-1] = entry
    return form


def _hermite_by_gcds(grid: Grid) -> Grid:
    """Merge the rows of each column in pairs, by the cofactors of their gcd."""
    rows: list[list[Any]] = grid.rows
    echelon = []
    for j in range(grid.width):
        live = sorted([row for row in rows if row[j]], key=lambda row: len(row[j]))
        if not live:
            continue
        rows, top = [row for row in rows if not row[j]], live[0]
        for row in live[1:]:
            quotient, rest = divmod(row[j], top[j])
            if not rest:
                rows.append([x - quotient * y if y else x for x, y in zip(row, top)])
                continue
            gcd, u, v = top[j].xgcd(row[j])
            a, b = top[j] // gcd, row[j] // gcd
            pairs, zeros = list(zip(row[j + 1 :], top[j + 1 :])), [QQ.zero] * j
            rows.append([*zeros, QQ.zero, *[a * x - b * y for x, y in pairs]])
            top = [*zeros, gcd, *[v * x + u * y for x, y in pairs]]
        if (lead := top[j].leading_coefficient()) != 1:
            top = [x / lead if x else x for x in top]
        echelon.append((j, top))
    for i in reversed(range(len(echelon))):
        j, row = echelon[i]
        for k, lower in echelon[i + 1 :]:
            if len(row[k]) >= len(lower[k]):
                quotient = row[k] // lower[k]
                row = [x - quotient * y if y else x for x, y in zip(row, lower)]
        echelon[i] = j, row
    return Grid(QQ, [row for _, row in echelon], grid.width)

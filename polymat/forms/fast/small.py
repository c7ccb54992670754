"""Shortcuts for small matrices, where the steps between the kernels cost more than the kernels."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cache
from itertools import islice
from math import inf
from typing import Any

from polymat._ext import direct
from polymat._ext.direct import DETERMINANT, FORM, INVERSE, KERNEL, QUOTIENT, TRANSFORMS
from polymat._ext.minors import extent, maximal_minors
from polymat.config import current_settings
from polymat.fields import RawPoly
from polymat.forms.engine import Engine, Shift
from polymat.forms.fast.deriving_engine import DerivingEngine
from polymat.forms.fast.minors import factors_from_minors
from polymat.forms.fast.rational_engine import RationalEngine
from polymat.forms.fast.word_engine import WordEngine
from polymat.forms.transform import Transform
from polymat.matrix.grid import Grid
from polymat.modular.primes import lane_primes

# The general engines are faster past these numbers of coefficients in the input,
MOST_RATIONAL_TERMS, MOST_WORD_TERMS = 1000, 300
# or of coefficients in the result times batches of primes.
MOST_FORM_RESIDUES, MOST_RESIDUES = 6000, 16_000
BATCH_BYTES = 24
TINY_TERMS, TINY_LENGTH, TINY_BITS = 40, 12, 32

Matrices = list[list[list[Any]]]


class DirectEngine(DerivingEngine, ABC):
    """Tries each job in one compiled call first."""

    @abstractmethod
    def _direct(self, grid: Grid, shift: Shift, goal: int) -> Matrices | None:
        """Return the rows of the goal's matrices, or None to leave it to the general engine."""

    def row_basis(self, grid: Grid, shift: Shift) -> Grid:
        if (found := self._direct(grid, shift, FORM)) is None:
            return super().row_basis(grid, shift)
        return Grid(grid.field, found[0], grid.width)

    def basis_and_quotient(self, grid: Grid, shift: Shift) -> tuple[Grid, Grid]:
        if (found := self._direct(grid, shift, QUOTIENT)) is None:
            return super().basis_and_quotient(grid, shift)
        basis, quotient = found
        return Grid(grid.field, basis, grid.width), Grid(grid.field, quotient, len(basis))

    def row_decomposition(self, grid: Grid, shift: Shift) -> tuple[Grid, Transform]:
        if (found := self._direct(grid, shift, TRANSFORMS)) is None:
            return super().row_decomposition(grid, shift)
        (form, inverse, forward), field, size = found, grid.field, len(grid.rows)
        transform = Transform(Grid(field, inverse, size), Grid(field, forward, size))
        return Grid(field, form, grid.width), transform

    def left_kernel(self, grid: Grid) -> Grid:
        if (found := self._direct(grid, None, KERNEL)) is None:
            return super().left_kernel(grid)
        return Grid(grid.field, found[0], len(grid.rows))

    def left_inverse(self, grid: Grid) -> Grid:
        if (found := self._direct(grid, None, INVERSE)) is None:
            return super().left_inverse(grid)
        return Grid(grid.field, found[0], len(grid.rows))


class SmallWordEngine(DirectEngine, WordEngine):
    """Over GF(p)."""

    def det(self, grid: Grid) -> RawPoly:
        found = None if grid.width == 2 else self._direct(grid, None, DETERMINANT)
        det: RawPoly = super().det(grid) if found is None else found[0][0][0]
        return det

    def _direct(self, grid: Grid, shift: Shift, goal: int) -> Matrices | None:
        zero = grid.field.zero
        return direct.modulo_word(grid.rows, grid.width, shift, goal, MOST_WORD_TERMS, zero)


class SmallEngine(DirectEngine, RationalEngine):
    """Over Q, where minors in machine integers give some answers without any primes."""

    def det(self, grid: Grid) -> RawPoly:
        found = maximal_minors(grid.rows, grid.width)
        det: RawPoly = super().det(grid) if found is None else found[0]
        return det

    def rank(self, grid: Grid) -> int:
        wide = grid.T if len(grid.rows) > grid.width else grid
        if any(maximal_minors(wide.rows, wide.width) or ()):
            return len(wide.rows)
        return super().rank(grid)

    def invariant_factors(self, grid: Grid) -> list[RawPoly]:
        factors = factors_from_minors(grid)
        return _fallback(grid).invariant_factors(grid) if factors is None else factors

    def checking_det(self, grid: Grid) -> RawPoly:
        return _fallback(grid).checking_det(grid)

    def local_exponents(self, grid: Grid, factor: RawPoly) -> list[int]:
        return _fallback(grid).local_exponents(grid, factor)

    def _direct(self, grid: Grid, shift: Shift, goal: int) -> Matrices | None:
        most = MOST_FORM_RESIDUES if goal == FORM else MOST_RESIDUES
        if (allowed := current_settings().max_result_bytes // BATCH_BYTES) < most:
            most = allowed  # the general engine then names the limit
        rows, width = grid.rows, grid.width
        return _primes().over_rationals(rows, width, shift, goal, MOST_RATIONAL_TERMS, most)


def _fallback(grid: Grid) -> Engine:
    """A tiny matrix swells too little to pay for the general engine's rounds of primes."""
    length, bits = extent(grid.rows) or (inf, inf)
    terms = max(grid.shape) ** 2 * length
    is_tiny = terms <= TINY_TERMS and length <= TINY_LENGTH and bits <= TINY_BITS
    return Engine() if is_tiny else RationalEngine()


@cache
def _primes() -> direct.Primes:
    return direct.Primes(islice(lane_primes(), direct.PRIME_COUNT))

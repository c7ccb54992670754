"""Shortcuts for small matrices over Q, where primes and lifting cost more than the work itself."""

from __future__ import annotations

from polymat._ext.minors import maximal_minors
from polymat.fields import QQ, RawPoly
from polymat.forms.engine import Engine, Shift
from polymat.forms.fast import adjugate
from polymat.forms.fast.gcd_steps import (
    are_short,
    decomposition_by_gcds,
    hermite_by_gcds,
    hermite_of_two,
)
from polymat.forms.fast.rational_engine import RationalEngine
from polymat.forms.transform import Transform
from polymat.matrix.grid import Grid

# In a matrix with more entries, gcd steps are too likely to be given up late.
MOST_ENTRIES = 42


class TinyEngine(Engine):
    """The plain algorithms, behind the shortcuts."""

    def det(self, grid: Grid) -> RawPoly:
        det: RawPoly | None = adjugate.determinant(grid)
        return super().det(grid) if det is None else det

    def rank(self, grid: Grid) -> int:
        has_full_rank = _has_independent_rows(grid.T if grid.height > grid.width else grid)
        return min(grid.shape) if has_full_rank else super().rank(grid)

    def invariant_factors(self, grid: Grid) -> list[RawPoly]:
        factors = adjugate.factors_from_minors(grid)
        return super().invariant_factors(grid) if factors is None else factors

    def row_basis(self, grid: Grid, shift: Shift) -> Grid:
        return (shift is None and _direct_hermite(grid)) or super().row_basis(grid, shift)

    def row_decomposition(self, grid: Grid, shift: Shift) -> tuple[Grid, Transform]:
        if shift is None:
            if found := adjugate.generic_decomposition(grid):
                return found
            if _has_few_entries(grid) and (found := decomposition_by_gcds(grid)):
                return found
        return super().row_decomposition(grid, shift)

    def left_kernel(self, grid: Grid) -> Grid:
        if _has_independent_rows(grid):
            return Grid(QQ, [], grid.height)
        return super().left_kernel(grid)


class SmallEngine(TinyEngine, RationalEngine):
    """The modular algorithms, behind the shortcuts."""


def _direct_hermite(grid: Grid) -> Grid | None:
    rows = grid.rows
    if len(rows) == 2 <= grid.width and are_short(rows[0][0], rows[1][0], 2):
        return hermite_of_two(grid) or hermite_by_gcds(grid)
    if len(rows) == 3 < grid.width:  # here the adjugate costs more than the steps
        return hermite_by_gcds(grid) or adjugate.generic_hermite(grid)
    return adjugate.generic_hermite(grid) or (
        hermite_by_gcds(grid) if _has_few_entries(grid) else None
    )


def _has_independent_rows(grid: Grid) -> bool:
    """False if that is not known."""
    return any(maximal_minors(grid.rows, grid.width) or ())


def _has_few_entries(grid: Grid) -> bool:
    return len(grid.rows) * grid.width <= MOST_ENTRIES

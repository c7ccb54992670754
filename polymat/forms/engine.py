"""The operations that every form is built from, in their plain versions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from polymat.errors import SingularMatrixError
from polymat.fields import RawPoly
from polymat.forms.pivots import block_shift
from polymat.forms.plain.determinant import rank_and_minor
from polymat.forms.plain.hermite import to_hermite
from polymat.forms.plain.local import exponents_below
from polymat.forms.plain.popov import to_popov
from polymat.forms.plain.smith import to_smith
from polymat.forms.plain.workspace import Workspace
from polymat.forms.transform import Transform
from polymat.matrix.grid import Grid

# A shift selects a Popov form, and None the Hermite form.
Shift = Sequence[int] | None

NO_LEFT_INVERSE = "the matrix has no polynomial inverse: an invariant factor is not 1"


class Engine:
    """Works over every field. A subclass replaces what it can do faster for its own field."""

    def det(self, grid: Grid) -> RawPoly:
        """Return the determinant of a square matrix."""
        rank, minor = rank_and_minor(grid)
        return minor if rank == grid.height else grid.field.zero

    def checking_det(self, grid: Grid) -> RawPoly:
        """Return the determinant by an algorithm that computes none of the forms."""
        return Engine.det(self, grid)

    def rank(self, grid: Grid) -> int:
        """Return the rank over the rational functions."""
        return rank_and_minor(grid)[0]

    def row_basis(self, grid: Grid, shift: Shift) -> Grid:
        """Return the nonzero rows of the Hermite or Popov form."""
        return _reduced(Workspace(grid), shift).grid.nonzero_rows()

    def row_decomposition(self, grid: Grid, shift: Shift) -> tuple[Grid, Transform]:
        """Return the Hermite or Popov form, zero rows included, and U with U @ grid equal to it."""
        work = _reduced(Workspace(grid, record=True), shift)
        return work.grid, work.transforms()[0]

    def left_kernel(self, grid: Grid) -> Grid:
        """Return the basis in Popov form of the rows N with N @ grid == 0."""
        form = self._augmented_form(grid)
        rows = [row[grid.width :] for row in form.rows if not any(row[: grid.width])]
        return Grid(grid.field, rows, grid.height)

    def left_inverse(self, grid: Grid) -> Grid:
        """Return X of least degree with X @ grid == I; SingularMatrixError if there is none."""
        top = Grid(grid.field, self._augmented_form(grid).rows[: grid.width], sum(grid.shape))
        if top.take_columns(range(grid.width)) != Grid.identity(grid.field, grid.width):
            raise SingularMatrixError(NO_LEFT_INVERSE)
        return top.take_columns(range(grid.width, top.width))

    def invariant_factors(self, grid: Grid) -> list[RawPoly]:
        """Return the monic invariant factors, each dividing the next."""
        return to_smith(Workspace(grid))

    def smith_decomposition(self, grid: Grid) -> tuple[list[RawPoly], Transform, Transform]:
        """Return the invariant factors, and U and V with U @ grid @ V in Smith form."""
        work = Workspace(grid, record=True)
        return to_smith(work), *work.transforms()

    def local_exponents(self, grid: Grid, factor: RawPoly) -> list[int]:
        """Return the exponents of a monic irreducible polynomial in the invariant factors."""
        return self._with_enough_precision(grid, partial(exponents_below, grid, factor))

    def _with_enough_precision(
        self, grid: Grid, below: Callable[[int], list[int]], precision: int = 2
    ) -> list[int]:
        """Double the precision until there is an exponent for each invariant factor."""
        rank = min(grid.shape)
        while len(exponents := below(precision)) < rank:
            # A full rank shows by itself, so the rank is put off until it seems lower.
            if precision == 4 and len(exponents) == (rank := self.rank(grid)):
                break
            precision *= 2
        return exponents

    def _augmented_form(self, grid: Grid) -> Grid:
        return self.row_basis(grid.augmented(), block_shift(grid))


def _reduced(work: Workspace, shift: Shift) -> Workspace:
    if shift is None:
        to_hermite(work)
    else:
        to_popov(work, shift)
    return work

"""The forms over GF(p), for p below 2^64: one run of the kernels, with nothing left to prove."""

from __future__ import annotations

from polymat._ext.images import Image
from polymat.errors import SingularMatrixError
from polymat.fields import QQ, RawPoly
from polymat.forms.engine import NO_LEFT_INVERSE, Shift
from polymat.forms.fast.deriving_engine import DerivingEngine
from polymat.forms.fast.rational_engine import RationalEngine
from polymat.forms.plain.smith import divisibility_chain
from polymat.matrix.grid import Grid
from polymat.modular import jobs
from polymat.modular.word_matrix import word_image, word_rows


class WordEngine(DerivingEngine):
    """Row reduction needs no evaluation points, so GF(2) is no special case."""

    def det(self, grid: Grid) -> RawPoly:
        return _run(grid, jobs.determinant).rows[0][0]

    def checking_det(self, grid: Grid) -> RawPoly:
        degree = min(
            sum(max([0, *(entry.degree() for entry in line)]) for line in lines.rows)
            for lines in (grid, grid.T)
        )
        field = grid.field
        if degree < field.characteristic:
            return _run(grid, lambda image: image.determinant_by_points(degree)).rows[0][0]
        # The field has too few points, but the determinant commutes with reduction modulo p.
        lifted = grid.map(lambda entry: QQ.poly([int(c) for c in entry.coeffs()]), QQ)
        return field.embed(RationalEngine().checking_det(lifted), QQ)

    def rank(self, grid: Grid) -> int:
        return _image(grid).weak_popov().shape[0]

    def row_basis(self, grid: Grid, shift: Shift) -> Grid:
        return _run(grid, lambda image: jobs.row_basis(shift, image))

    def left_kernel(self, grid: Grid) -> Grid:
        return _run(grid.augmented(), jobs.left_kernel)

    def left_inverse(self, grid: Grid) -> Grid:
        inverse = _run(grid.augmented(), jobs.left_inverse)
        if inverse.height != grid.width:
            raise SingularMatrixError(NO_LEFT_INVERSE)
        return inverse

    def invariant_factors(self, grid: Grid) -> list[RawPoly]:
        return divisibility_chain(_run(grid, jobs.diagonal).rows[0])

    def local_exponents(self, grid: Grid, factor: RawPoly) -> list[int]:
        place = _image(Grid(grid.field, [[factor]], 1))
        return self._with_enough_precision(
            grid, lambda precision: _image(grid).local_exponents(place, precision)
        )


def _image(grid: Grid) -> Image:
    return word_image(grid.rows, grid.width, grid.field.characteristic)


def _run(grid: Grid, operation: jobs.Operation) -> Grid:
    image = operation(_image(grid))
    return Grid(grid.field, word_rows(image), image.shape[1])

"""The forms over GF(p), for p below 2^64: one run of the kernels, with nothing left to prove."""

from __future__ import annotations

import logging
from functools import partial

from polymat._ext.images import Image
from polymat.errors import SingularMatrixError
from polymat.fields import QQ, RawPoly
from polymat.forms.engine import NO_LEFT_INVERSE, Shift
from polymat.forms.fast.deriving_engine import DerivingEngine
from polymat.forms.fast.division import split_quotient
from polymat.forms.fast.rational_engine import GENERIC_POINT, RationalEngine
from polymat.forms.fast.two_rows import hermite_of_two
from polymat.forms.plain.smith import divisibility_chain
from polymat.matrix.grid import Grid
from polymat.modular import jobs, triangular
from polymat.modular.primes import PrimesExhaustedError
from polymat.modular.products import reusing_memory
from polymat.modular.triangular import KERNEL_WEIGHT
from polymat.modular.word_matrix import word_image, word_rows

# Up to this many terms in a row, the kernel divides by a Hermite form faster than FLINT does.
SHORT_ROW = 100


class WordEngine(DerivingEngine):
    """Row reduction needs no evaluation points, so GF(2) is no special case."""

    def det(self, grid: Grid) -> RawPoly:
        if grid.width == 2:
            (a, b), (c, d) = grid.rows
            return a * d - b * c
        if grid.width == 3:
            (a, b, c), (d, e, f), (g, h, i) = grid.rows
            return a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g)
        return _run(grid, jobs.determinant, triangular.determinant).rows[0][0]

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
        if _rank_at_point(grid) == min(grid.shape):
            return min(grid.shape)
        return _reduce(grid, Image.weak_popov, [0] * grid.width).height

    def row_basis(self, grid: Grid, shift: Shift) -> Grid:
        if shift is None and len(grid.rows) == 2 <= grid.width and (form := hermite_of_two(grid)):
            return form
        operation = partial(jobs.row_basis, shift)
        if shift is None:
            return _run(grid, operation, triangular.hermite)
        when_long = partial(jobs.popov, jobs.narrowed(shift), prepare=triangular.reduced_if_long)
        return _run(grid, operation, when_long, KERNEL_WEIGHT)

    def basis_and_quotient(self, grid: Grid, shift: Shift) -> tuple[Grid, Grid]:
        if shift is None and grid.width * (grid.degree + 1) > SHORT_ROW:
            return super().basis_and_quotient(grid, shift)
        form = _image(self.row_basis(grid, shift))
        if shift is None:  # with such gaps, the Popov form is the Hermite form
            shift = [-j * jobs.WIDEST_GAP for j in range(grid.width)]
        small = jobs.narrowed(shift)
        return split_quotient(_run(grid, lambda image: image.divide(form, small)), grid.height)

    def left_kernel(self, grid: Grid) -> Grid:
        if grid.height <= grid.width and _rank_at_point(grid) == grid.height:
            return Grid(grid.field, [], grid.height)
        return _run(grid.augmented(), jobs.left_kernel, triangular.left_kernel, KERNEL_WEIGHT)

    def left_inverse(self, grid: Grid) -> Grid:
        inverse = _reduce(grid.augmented(), jobs.left_inverse, jobs.augmented_shift(*grid.shape))
        if inverse.height != grid.width:
            raise SingularMatrixError(NO_LEFT_INVERSE)
        return inverse

    def invariant_factors(self, grid: Grid) -> list[RawPoly]:
        return divisibility_chain(_run(grid, jobs.diagonal, triangular.diagonal).rows[0])

    def local_exponents(self, grid: Grid, factor: RawPoly) -> list[int]:
        place = _image(Grid(grid.field, [[factor]], 1))
        return self._with_enough_precision(
            grid, lambda precision: _image(grid).local_exponents(place, precision)
        )


def _image(grid: Grid) -> Image:
    return word_image(grid.rows, grid.width, grid.field.characteristic)


def _rank_at_point(grid: Grid) -> int:
    """A lower bound on the rank."""
    point = _image(Grid(grid.field, [[grid.field.z - GENERIC_POINT]], 1))
    return len(_image(grid).local_exponents(point, 1))


def _run(
    grid: Grid, operation: jobs.Operation, when_long: jobs.Operation | None = None, weight: int = 1
) -> Grid:
    """Apply a quadratic kernel, or for a high degree its quasi-linear counterpart."""
    image = _image(grid)
    if when_long and triangular.is_long(image, weight=weight):
        logging.getLogger(__name__).debug("high degree: approximant bases wherever they pay")
        try:
            with reusing_memory():
                image = when_long(image)
        except PrimesExhaustedError:  # a product was too long for the transforms
            image = operation(_image(grid))
    else:
        image = operation(image)
    return Grid(grid.field, word_rows(image), image.shape[1])


def _reduce(grid: Grid, operation: jobs.Operation, shift: list[int]) -> Grid:
    """Apply a kernel that has little left to do once the rows are reduced for the shift."""
    prepare = triangular.reduced_if_long
    return _run(grid, operation, lambda image: operation(prepare(image, shift)), KERNEL_WEIGHT)

"""The forms over Q: computed modulo many primes, lifted, and proved.

Throughout, B bounds the coefficients of the minors, and M is the product of the primes modulo
which a candidate is known to be right. docs/algorithms.md has the proofs in full.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from polymat.errors import SingularMatrixError
from polymat.fields import QQ, RawPoly
from polymat.fields.polynomials import is_square_free, monic
from polymat.forms.engine import NO_LEFT_INVERSE, Engine, Shift
from polymat.forms.fast.cyclic import cyclic_hermite
from polymat.forms.fast.deriving_engine import DerivingEngine, own_quotient
from polymat.forms.fast.rational_bases import proved_hermite, proved_popov
from polymat.forms.fast.rational_smith import (
    proved_exponents,
    proved_exponents_at_point,
    proved_invariant_factors,
)
from polymat.forms.transform import Transform
from polymat.matrix.grid import Grid
from polymat.modular import jobs
from polymat.modular.bounds import product_bits
from polymat.modular.lifting import Candidate, Lifter, exact_polynomial
from polymat.modular.packed import Packed
from polymat.modular.primes import SMALLEST, PrimesExhaustedError, prime_batches
from polymat.modular.sampler import Sample, Sampler, modulus_bits, sampling

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Method = Callable[Concatenate["RationalEngine", Arguments], Result]

# Where the rank is tried first. Any point would do; few users have an eigenvalue here.
GENERIC_POINT = 1_000_003


def _or_plain(method: Method[Arguments, Result]) -> Method[Arguments, Result]:
    """Fall back on the plain algorithm for numbers that outgrow all primes of the lanes."""

    @wraps(method)
    def guarded(engine: RationalEngine, /, *args: Any, **keywords: Any) -> Any:
        try:
            return method(engine, *args, **keywords)
        except PrimesExhaustedError:
            return getattr(Engine(), method.__name__)(*args, **keywords)

    return guarded


class RationalEngine(DerivingEngine):
    """Its cost follows the size of the answer, as no intermediate number is ever lifted."""

    @_or_plain
    def det(self, grid: Grid) -> RawPoly:
        return _determinant(_packed(grid), jobs.determinant)

    @_or_plain
    def checking_det(self, grid: Grid) -> RawPoly:
        packed = _packed(grid)
        degree = packed.minor_degree(grid.height)
        if degree >= SMALLEST:
            raise PrimesExhaustedError
        return _determinant(packed, partial(jobs.determinant_by_points, degree))

    @_or_plain
    def rank(self, grid: Grid) -> int:
        """A rank modulo a prime is a lower bound; larger minors that vanish modulo M > B are 0."""
        packed, full = _packed(grid), min(grid.shape)
        rank = _rank_at_point(packed)
        samples: list[Sample] = []
        with sampling("rank", partial(jobs.rank, packed.image), packed.reduction_work()) as sampler:
            while rank < full and modulus_bits(samples) <= (bits := packed.minor_bits(rank + 1)):
                samples = sampler.cover(bits, samples)
                rank = max(rank, *(sample.pattern for sample in samples))
        return rank

    @_or_plain
    def row_basis(self, grid: Grid, shift: Shift) -> Grid:
        if shift is not None:
            return self.basis_and_quotient(grid, shift)[0]
        return _hermite(grid, wants_quotient=False)[0]

    def basis_and_quotient(self, grid: Grid, shift: Shift) -> tuple[Grid, Grid]:
        if shift is None:
            form, quotient = _hermite(grid, wants_quotient=True)
            return form, quotient or own_quotient(grid, form, None)
        packed = _packed(grid)
        with _sampling("Popov form", packed, partial(jobs.popov_and_quotient, shift)) as sampler:
            return proved_popov(Lifter(sampler), packed)

    @_or_plain
    def row_decomposition(self, grid: Grid, shift: Shift) -> tuple[Grid, Transform]:
        return super().row_decomposition(grid, shift)

    @_or_plain
    def smith_decomposition(self, grid: Grid) -> tuple[list[RawPoly], Transform, Transform]:
        return super().smith_decomposition(grid)

    @_or_plain
    def left_kernel(self, grid: Grid) -> Grid:
        """N @ grid vanishes modulo M and is smaller than M, so it is 0.

        Modulo a prime the kernel can only grow, and a common factor of N's minors would show.
        """
        packed = _packed(grid)
        if grid.height <= grid.width and _rank_at_point(packed) == grid.height:
            return Grid(QQ, [], grid.height)
        with _sampling("kernel", _packed(grid.augmented()), jobs.left_kernel) as sampler:
            return _grid(Lifter(sampler).candidate(product_bits(packed.columns, grid.height)))

    @_or_plain
    def left_inverse(self, grid: Grid) -> Grid:
        """X @ grid - I vanishes modulo M and is smaller than M, so it is 0."""
        packed = _packed(grid)
        with _sampling("transform", _packed(grid.augmented()), jobs.left_inverse) as sampler:
            lifter = Lifter(sampler, expected_bits=packed.minor_bits(1))
            needed = product_bits(packed.columns, grid.height)
            while len((found := lifter.candidate(needed)).rows) != grid.width:
                if [f.degree() for f in self.invariant_factors(grid)] != [0] * grid.width:
                    raise SingularMatrixError(NO_LEFT_INVERSE)
        return _grid(found)

    @_or_plain
    def invariant_factors(self, grid: Grid) -> list[RawPoly]:
        """Only a repeated factor of the determinant can be shared between invariant factors."""
        packed, det = _packed(grid), QQ.zero
        if grid.height == grid.width > 0:
            det = monic(_determinant(packed, jobs.determinant))
            if is_square_free(det):
                return [QQ.one] * (grid.height - 1) + [det]
        with _sampling("invariant factors", packed, jobs.diagonal) as sampler:
            return proved_invariant_factors(Lifter(sampler), packed, det)

    @_or_plain
    def local_exponents(self, grid: Grid, factor: RawPoly) -> list[int]:
        """Each precision takes a whole proof, and a higher one costs little more in the kernel."""
        if factor.degree() == 1:
            below = partial(proved_exponents_at_point, grid, factor)
        else:
            below = partial(proved_exponents, _packed(grid), factor)
        return self._with_enough_precision(grid, below, precision=4)


def _packed(grid: Grid) -> Packed:
    return Packed(grid.rows, grid.width)


def _grid(candidate: Candidate) -> Grid:
    return Grid(QQ, candidate.rows, candidate.width)


def _sampling(
    name: str, packed: Packed, operation: jobs.Operation
) -> AbstractContextManager[Sampler]:
    return sampling(name, partial(jobs.apply, packed.image, operation), packed.reduction_work())


def _rank_at_point(packed: Packed) -> int:
    """A lower bound on the rank, from one point and one batch of primes."""
    point = Packed([[QQ.z - GENERIC_POINT]], 1)
    found = jobs.local_exponents(packed.image, point.image, 1, next(prime_batches()))
    return len(found.pattern) if found.live else 0


def _hermite(grid: Grid, *, wants_quotient: bool) -> tuple[Grid, Grid | None]:
    packed = _packed(grid)
    with _sampling("Hermite form", packed, partial(jobs.row_basis, None)) as sampler:
        lifter = Lifter(sampler)
        if form := cyclic_hermite(lifter, packed, grid):
            return form, None
        return proved_hermite(lifter, packed, grid, wants_quotient=wants_quotient)


def _determinant(packed: Packed, operation: jobs.Operation) -> RawPoly:
    with _sampling("determinant", packed, operation) as sampler:
        det: RawPoly = exact_polynomial(
            sampler, packed.minor_bits(packed.height), packed.det_scale()
        )
    return det

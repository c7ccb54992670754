"""What is computed modulo each batch of primes. These functions may run in other processes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

from polymat._ext.images import Image
from polymat.modular.primes import Batch
from polymat.modular.sampler import Sample

# From a batch of primes to the image of the input, such as `Packed.image`.
Source = Callable[[Batch], Image]
# Works on an image in place, or returns another.
Operation = Callable[[Image], Image]

# A degree never gets near this, so any wider gap in a shift acts just like it.
WIDEST_GAP = 2**31


def apply(source: Source, operation: Operation, primes: Batch) -> Sample:
    """Return the matrix that the operation leaves."""
    return Sample.of(operation(source(primes)))


def rank(source: Source, primes: Batch) -> Sample:
    """Return the rank as the pattern."""
    image = source(primes).weak_popov()
    return Sample(primes, image.live, image.shape[0])


def local_exponents(source: Source, factor: Source, precision: int, primes: Batch) -> Sample:
    """Return the exponents below the precision as the pattern."""
    image = source(primes)
    exponents = tuple(image.local_exponents(factor(primes), precision))
    return Sample(primes, image.live, exponents)


def product(left: Source, right: Source, primes: Batch) -> Sample:
    """Return the product."""
    return Sample.of(left(primes).times(right(primes)))


def row_basis(shift: Sequence[int] | None, image: Image) -> Image:
    """Return the nonzero rows of the Popov form, or for None of the Hermite form."""
    return image.hermite() if shift is None else image.popov(narrowed(shift))


def popov_and_quotient(shift: Sequence[int], image: Image) -> Image:
    """Return diag(P, W), where P has the nonzero rows of the Popov form and W @ P is the matrix."""
    small, (rows, columns) = narrowed(shift), map(range, image.shape)
    return image.divide(image.part(rows, columns).popov(small), small)


def narrowed(shift: Sequence[int]) -> list[int]:
    """Return a shift that fits machine words and has the same Popov forms."""
    levels = sorted(set(shift))
    small = dict.fromkeys(levels, 0)
    for lower, upper in pairwise(levels):
        small[upper] = small[lower] + min(upper - lower, WIDEST_GAP)
    return [small[level] for level in shift]


def augmented_shift(height: int, width: int) -> list[int]:
    """Given the shape of A, return a shift for [A | I] that puts a pivot in A wherever it can."""
    return [WIDEST_GAP] * width + [0] * height


def determinant(image: Image) -> Image:
    """Return the determinant, by row reduction."""
    return image.determinant()


def determinant_by_points(degree: int, image: Image) -> Image:
    """Return the determinant, by evaluation."""
    return image.determinant_by_points(degree)


def diagonal(image: Image) -> Image:
    """Return one row with the nonzero entries of an equivalent diagonal matrix."""
    return image.diagonal()


def left_kernel(augmented: Image) -> Image:
    """Given [A | I], return the basis in Popov form of the left kernel of A."""
    rows, columns = _reduce_augmented(augmented)
    # Rows ascend by pivot, so those that vanish in the columns of A come last.
    lengths, width = memoryview(augmented.lengths()).cast("i"), columns.stop
    vanishing = [i for i in rows if not any(lengths[i * width : i * width + columns.start])]
    return augmented.part(vanishing, columns)


def left_inverse(augmented: Image) -> Image:
    """Given [A | I], return the least X with X @ A == I; a matrix without rows if there is none."""
    rows, columns = _reduce_augmented(augmented)
    size = columns.start
    lengths = memoryview(augmented.part(rows[:size], range(size)).lengths()).cast("i")
    # A Popov form that has constants on its diagonal and nothing else is the identity.
    exists = lengths[:: size + 1].tolist() == [1] * size and sum(lengths) == size
    return augmented.part(rows[:size] if exists else [], columns)


def _reduce_augmented(augmented: Image) -> tuple[range, range]:
    """Bring [A | I] to a Popov form with A first in line; return the rows and the columns of I."""
    height, width = augmented.shape
    augmented.popov(augmented_shift(height, width - height))
    return range(augmented.shape[0]), range(width - height, width)

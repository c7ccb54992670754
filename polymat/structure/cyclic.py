"""Split a constant square matrix into cyclic subspaces, one for each elementary divisor."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from polymat.fields import Field, RawPoly
from polymat.fields.polynomials import multiply_all
from polymat.forms.constant import constant_rank, multiplier, null_space, polynomial_at
from polymat.forms.dispatch import engine_for
from polymat.matrix.grid import Grid
from polymat.matrix.grid_matrix import block_diagonal
from polymat.structure.divisors import Divisors, elementary_divisors


def characteristic_matrix(square: Grid) -> Grid:
    """Return z * I - square."""
    return Grid.identity(square.field, square.width).scaled(square.field.z) - square


def similarity_invariants(square: Grid) -> list[RawPoly]:
    """Return the invariant factors of z * I - square that are not 1."""
    pencil = characteristic_matrix(square)
    return [s for s in engine_for(pencil).invariant_factors(pencil) if s.degree() > 0]


def cyclic_vectors(square: Grid, divisors: Divisors) -> list[list[Grid]]:
    """Return, for each factor f and each of its exponents e, a column with annihilator f^e.

    Their cyclic subspaces are independent. Taken by falling e, any vector in the kernel of f^e
    serves whose subspace adds its full dimension to those before it.
    """
    field, times, found = square.field, multiplier(square), []
    minimal = multiply_all((f ** exponents[-1] for f, exponents in divisors), field)
    for f, exponents in divisors:
        span = Grid.zero(field, square.height, 0)
        vectors: list[Grid] = []
        for e, count in Counter(reversed(exponents)).items():
            wanted, power = len(vectors) + count, f**e
            if e == exponents[-1] and 2 * power.degree() > minimal.degree():
                candidates = polynomial_at(minimal // power, square)  # the same space, sooner
            else:
                candidates = null_space(polynomial_at(power, square))
            columns = (candidates.take_columns([j]) for j in range(candidates.width))
            while len(vectors) < wanted:
                larger = span.beside(krylov(times, vector := next(columns), power.degree()))
                if constant_rank(larger) == larger.width:
                    span = larger
                    vectors.append(vector)
        found.append(vectors[::-1])
    return found


def krylov(times: Callable[[Grid], Grid], vector: Grid, length: int) -> Grid:
    """Return the columns v, M v, M^2 v, ..., where `times` multiplies by M."""
    columns = [vector]
    while len(columns) < length:
        columns.append(times(columns[-1]))
    return side_by_side(vector.field, vector.height, columns)


def side_by_side(field: Field, height: int, blocks: Sequence[Grid]) -> Grid:
    """Return the blocks in one row."""
    rows = [[x for block in blocks for x in block.rows[i]] for i in range(height)]
    return Grid(field, rows, sum(block.width for block in blocks))


def companion(poly: RawPoly, field: Field) -> Grid:
    """Return the matrix with ones below the diagonal and minus the coefficients last."""
    size = poly.degree()
    block = Grid.zero(field, size, size)
    for i, row in enumerate(block.rows):
        row[i - 1] = field.one if i else field.zero
        row[-1] = field.poly([-poly[i]])
    return block


def jordan_matrix(divisors: Divisors, field: Field) -> Grid:
    """Return a block for each f^e: e companions of f, joined by ones above them."""
    blocks = []
    for f, exponents in divisors:
        size = f.degree()
        for e in exponents:
            blocks.append(block := block_diagonal(field, [companion(f, field)] * e))
            for start in range(0, size * (e - 1), size):
                block.rows[start][start + 2 * size - 1] = field.one
    return block_diagonal(field, blocks)


def jordan_basis(square: Grid) -> tuple[Grid, Grid]:
    """Return the `jordan_matrix` J and an invertible P with square @ P == P @ J.

    The block of f^e has the basis z^k f^j, by falling j and rising k, applied to its vector.
    """
    field, times, blocks = square.field, multiplier(square), []
    divisors = elementary_divisors(similarity_invariants(square), field)
    for (f, exponents), vectors in zip(divisors, cyclic_vectors(square, divisors)):
        for e, vector in zip(exponents, vectors):
            size = e * f.degree()
            basis = [(f**j).left_shift(k) for j in reversed(range(e)) for k in range(f.degree())]
            change = Grid(field, [[field.poly([p[i]]) for p in basis] for i in range(size)], size)
            blocks.append(multiplier(krylov(times, vector, size))(change))
    return jordan_matrix(divisors, field), side_by_side(field, square.height, blocks)

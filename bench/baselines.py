"""Direct programs on python-flint alone, for nonsingular integer input. They prove nothing."""

from families import ONE, ZERO, Rows, Z
from flint import fmpq_poly, fmpz_mat, fmpz_poly, nmod_mat, nmod_poly


def generic_hermite(rows: Rows) -> Rows:
    """The Hermite form when its pivots are 1, ..., 1, det: Cramer's rule, then one inverse."""
    n, divisor = len(rows), fmpz_poly(1)
    block = [[x.numer() for x in row] + [fmpz_poly(int(row is rows[-1]))] for row in rows]
    triangle = []
    while block:
        (pivot, *tail), *others = block
        triangle.append((pivot, tail))
        block = [[(pivot * x - r[0] * y) // divisor for x, y in zip(r[1:], tail)] for r in others]
        divisor = pivot
    column: list[fmpz_poly] = []
    for pivot, (*tail, target) in reversed(triangle):
        total = divisor * target
        for x, known in zip(tail, column):
            total -= x * known
        column.insert(0, total // pivot)
    det = fmpq_poly(divisor, divisor.leading_coefficient())
    scale = -fmpq_poly(column.pop()).xgcd(det)[1]
    ends = [scale * x % det for x in column] + [det]
    return [[ONE * int(i == j) for j in range(n - 1)] + [end] for i, end in enumerate(ends)]


def determinant(rows: Rows) -> fmpq_poly:
    """Integer determinants at small points, interpolated one point at a time."""
    integral = [[x.numer() for x in row] for row in rows]
    count = 1 + sum(max(x.degree() for x in row) for row in integral)
    det, nodes = ZERO, ONE
    for point in range(-(count // 2), count - count // 2):
        value = fmpz_mat([[x(point) for x in row] for row in integral]).det()
        if miss := value - det(point):
            det += nodes * (miss / nodes(point))
        nodes *= Z - point
    return det


def nonsingular_invariant_factors(rows: Rows) -> list[fmpq_poly]:
    """Factor the determinant; the kernels modulo powers of a factor tell how it is shared."""
    factors = [ONE] * len(rows)
    for f, multiplicity in determinant(rows).factor()[1]:
        f, totals = f / f.leading_coefficient(), [0]
        while totals[-1] < multiplicity:
            totals.append(_nullity(rows, f ** len(totals)) // f.degree() if multiplicity > 1 else 1)
            for k in range(totals[-1] - totals[-2]):
                factors[-1 - k] = factors[-1 - k] * f
    return factors


def determinant_values(rows: list[list[nmod_poly]]) -> list[int]:
    """Over GF(p): the determinant at as many points as determine it, and nothing more."""
    count, prime = 1 + sum(max(x.degree() for x in row) for row in rows), rows[0][0].modulus()
    matrices = (
        nmod_mat([[x(point) for x in row] for row in rows], prime) for point in range(count)
    )
    return [int(matrix.det()) for matrix in matrices]


def _nullity(rows: Rows, modulus: fmpq_poly) -> int:
    size, lines = modulus.degree(), []
    for row in rows:
        for _ in range(size):
            row = [x % modulus for x in row]
            lines.append([c[k] for c in map(fmpq_poly.numer, row) for k in range(size)])
            row = [x * Z for x in row]
    return len(lines) - fmpz_mat(lines).rank()

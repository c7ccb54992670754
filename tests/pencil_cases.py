"""Every basis of the catalogue, and polynomials to linearize."""

from fractions import Fraction

import polymat as pm
from polymat import bases

NODES = [0, 1, -2, 3, Fraction(1, 2), -1, 4, 5]


def confluencies(grade):
    """Counts that sum to grade + 1, with a multiple node first."""
    return {1: [2], 2: [2, 1], 3: [1, 3], 4: [2, 1, 2], 5: [1, 2, 3], 6: [3, 2, 2]}[grade]


def hermite(grade, **keywords):
    counts = confluencies(grade)
    return bases.HermiteInterpolation(NODES[: len(counts)], counts, **keywords)


BASES = {
    "monomial": bases.Monomial,
    "shifted": lambda grade: bases.ShiftedMonomial(grade, 3),
    "Taylor": lambda grade: bases.Taylor(grade, -1),
    "Newton": lambda grade: bases.Newton(NODES[:grade]),
    "Pochhammer": lambda grade: bases.Pochhammer(grade, 2),
    "Chebyshev": bases.Chebyshev,
    "ChebyshevU": bases.ChebyshevU,
    "Legendre": bases.Legendre,
    "Gegenbauer": lambda grade: bases.Gegenbauer(grade, "3/2"),
    "Jacobi": lambda grade: bases.Jacobi(grade, "1/2", "-1/2"),
    "Laguerre": lambda grade: bases.Laguerre(grade, 2),
    "HermiteH": bases.HermiteH,
    "HermiteHe": bases.HermiteHe,
    "three-term": lambda grade: bases.ThreeTerm(
        range(2, grade + 2), NODES[:grade], range(5, 5 - grade, -1)
    ),
    "Bernstein": bases.Bernstein,
    "interval": lambda grade: bases.Bernstein(grade, (-1, 3)),
    "Lagrange": lambda grade: bases.Lagrange(NODES[: grade + 1]),
    "Hermite": hermite,
    "derivatives": lambda grade: hermite(grade, derivatives=True),
}

# One basis for each set of formulas.
KINDS = ["Legendre", "interval", "Lagrange", "Hermite"]


def symbolic(basis, invertible=False):
    """The polynomial whose coefficients in the basis are the blocks A0, A1, ..."""
    names = f"A0:{basis.grade + 1}"
    return basis.combine(pm.blocks.symbols(names, invertible=names if invertible else ()))


def random_polynomial(rng, m, n, degree, field="QQ", rank=None):
    """Of at most this degree, and of at most this rank."""
    if rank is not None:
        left = rng.randint(0, degree)
        return random_polynomial(rng, m, rank, left, field) @ random_polynomial(
            rng, rank, n, degree - left, field
        )
    if not m or not n:
        return pm.PolyMatrix.zero(m, n, field)
    layers = [[[rng.randint(-3, 3) for _ in range(n)] for _ in range(m)] for _ in range(degree + 1)]
    return pm.PolyMatrix.from_coefficients(layers, field)


def assert_proves(lin, found):
    """The witness is valid, and it is about this pencil and diag(P, I)."""
    assert found.verify()
    assert found.A == lin.L
    if isinstance(lin.P, pm.PolyMatrix):
        unit = pm.PolyMatrix.identity(lin.L.shape[0] - lin.P.shape[0], lin.P.field)
        assert found.B == pm.PolyMatrix.diagonal([lin.P, unit])
    else:
        size = range(lin.grade)
        assert found.B.tolist() == [[(i == j) * (1 if i else lin.P) for j in size] for i in size]

"""One field of every kind, and random values that use its symbols."""

from math import prod

import polymat as pm
from polymat.fields import as_field

FIELDS = [
    as_field(name)
    for name in (
        "QQ",
        "GF(7)",
        "GF(2^127 - 1)",
        "GF(2^8)",
        "GF(3)[t]/(t^2 + t + 2)",
        "GF(18446744073709551629^2)",
        "QQ(I)",
        "QQ[r]/(r^3 - 1/2*r - 2)",
        "QQ[r]/(r^2 - 2) near -1.4",
        "QQ(a)",
        "QQ(a, b)",
        "GF(5)(a)",
        "GF(2^127 - 1)(a)",
        "QQ(I, a)",
        "GF(2^2)(a)",
    )
]


def random_scalar(rng, field):
    terms = [f"({rng.randint(-2, 2)})*{name}" for name in field.symbols if rng.random() < 0.5]
    return pm.Poly(" + ".join([str(rng.randint(-3, 3)), *terms]), field)


def random_entry(rng, field, degree):
    z = pm.variable("z", field)
    return sum((random_scalar(rng, field) * z**k for k in range(degree + 1)), 0 * z)


def random_fraction(rng, field, degree):
    """A polynomial whose coefficients have denominators."""
    return random_entry(rng, field, degree) / (random_scalar(rng, field) or 1)


def random_parametric(rng, field, largest=3):
    """A sparse pencil whose structure changes at many small values of the parameters."""
    symbols = list(as_field(field).symbols)
    terms = ["z", "1", *symbols, *(f"{x}*{y}" for x in symbols for y in ("z", symbols[0]))]

    def entry():
        picked = rng.sample(terms, rng.randint(0, 2))
        return " + ".join(["0", *(f"({rng.choice((-1, 1))})*{term}" for term in picked)])

    m, n = rng.randint(1, largest), rng.randint(2, largest)
    return pm.PolyMatrix([[entry() for _ in range(n)] for _ in range(m)], field)


def random_structured(rng, field, m, n, rank=None):
    """A matrix with repeated and shared factors, hidden by elementary operations."""
    z = pm.variable("z", field)
    pool = [z, z - random_scalar(rng, field), z**2 + 1]
    rank = min(m, n) if rank is None else rank
    diagonal = [prod(rng.choices(pool, k=rng.randint(0, 2)), start=z**0) for _ in range(rank)]
    middle = pm.PolyMatrix.diagonal([*diagonal, pm.PolyMatrix.zero(m - rank, n - rank)], field)
    return scrambler(rng, field, m) @ middle @ scrambler(rng, field, n)


def scrambler(rng, field, size, degree=1):
    """A unimodular matrix."""
    rows = pm.PolyMatrix.identity(size, field).tolist()
    for _ in range(size if size > 1 else 0):
        i, k = rng.sample(range(size), 2)
        factor = random_entry(rng, field, rng.randint(0, degree))
        rows[i] = [x + factor * y for x, y in zip(rows[i], rows[k])]
    return pm.PolyMatrix(rows, field) if size else pm.PolyMatrix.zero(0, 0, field)

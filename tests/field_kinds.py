"""One field of every kind, and random values that use its symbols."""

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

"""Random matrices for property tests: any shape and rank, usually with repeated factors."""

from hypothesis import strategies as st

import polymat as pm

PRIME_FIELDS = ["QQ", "GF(2)", "GF(7)", "GF(65521)", f"GF({2**61 - 1})", f"GF({2**64 - 59})"]
FACTORS = ["z", "z", "z - 1", "z + 2", "z^2 + 1", "z^2 + z + 1"]


def random_poly(rng, field, degree):
    z = pm.variable("z", field)
    poly = sum((rng.randint(-4, 4) * z**k for k in range(degree + 1)), 0 * z)
    return poly / rng.choice((1, 1, 1, 3, 5))


def random_unimodular(rng, field, size, degree=1):
    """A product of elementary matrices."""
    rows = pm.PolyMatrix.identity(size, field).tolist()
    for _ in range(size + 1 if size > 1 else 0):
        i, k = rng.sample(range(size), 2)
        factor = random_poly(rng, field, rng.randint(0, degree))
        rows[i] = [x + factor * y for x, y in zip(rows[i], rows[k])]
    rng.shuffle(rows)
    return pm.PolyMatrix(rows, field) if size else pm.PolyMatrix.zero(0, 0, field)


def random_matrix(rng, field, m, n):
    if not m or not n:
        return pm.PolyMatrix.zero(m, n, field)
    if rng.random() < 0.35:
        rows = [[random_poly(rng, field, rng.randint(-1, 3)) for _ in range(n)] for _ in range(m)]
        return pm.PolyMatrix(rows, field)
    rank = min(m, n) if rng.random() < 0.6 else rng.randint(0, min(m, n))
    entries = [
        "*".join(["1"] + [f"({f})" for f in rng.choices(FACTORS, k=rng.randint(0, 3))])
        for _ in range(rank)
    ]
    middle = pm.PolyMatrix.diagonal([*entries, pm.PolyMatrix.zero(m - rank, n - rank)], field)
    return random_unimodular(rng, field, m) @ middle @ random_unimodular(rng, field, n)


@st.composite
def matrices(draw, fields=PRIME_FIELDS, largest=4, square=False):
    m = draw(st.integers(0, largest))
    n = m if square else draw(st.integers(0, largest))
    rng = draw(st.randoms(use_true_random=True))
    return random_matrix(rng, draw(st.sampled_from(fields)), m, n)

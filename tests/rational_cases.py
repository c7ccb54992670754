"""Random rational matrices and pencils, and what the tests of all witnesses share."""

import dataclasses
import pickle

from hypothesis import strategies as st
from strategies import FACTORS, random_matrix, random_poly, random_unimodular

import polymat as pm

FIELDS = ["QQ", "QQ", "GF(2)", "GF(7)", f"GF({2**61 - 1})"]
fields = st.sampled_from(FIELDS)
randoms = st.randoms(use_true_random=True)
places = st.sampled_from(["z", "z - 1", "z^2 + 1", "z^2", "z^3 + z^2 + z", "z + 3"])


def eye(size, like):
    return pm.PolyMatrix.identity(size, like.field)


def random_rational(rng, field, m, n):
    """Any rank, often improper, with poles that rows and columns share."""

    def scaling(size):
        entries = [f"1/({rng.choice([*FACTORS, '1', '1', 'z^2'])})" for _ in range(size)]
        return pm.RationalMatrix.diagonal(entries, field)

    core = scaling(m) @ random_matrix(rng, field, m, n) @ scaling(n)
    return scrambled(rng, core, degree=0)


def scrambled(rng, matrix, degree=1):
    left, right = (random_unimodular(rng, matrix.field, size, degree) for size in matrix.shape)
    return left @ matrix @ right


@st.composite
def rational_matrices(draw, largest=3, square=False):
    m = draw(st.integers(0, largest))
    n = m if square else draw(st.integers(0, largest))
    return random_rational(draw(randoms), draw(fields), m, n)


def random_constant(rng, field, m, n):
    if not m or not n:
        return pm.PolyMatrix.zero(m, n, field)
    return pm.PolyMatrix([[random_poly(rng, field, 0) for _ in range(n)] for _ in range(m)], field)


def exponent(entry, factor):
    """The power of an irreducible factor in a nonzero polynomial or fraction."""
    above, below = (dict(part.factor()[1]) for part in (entry.numerator, entry.denominator))
    return above.get(factor, 0) - below.get(factor, 0)


def diagonal(form):
    return [form[i, i] for i in range(min(form.shape)) if form[i, i]]


def assert_sound(witness):
    """It verifies, prints and pickles."""
    assert witness.verify()
    copy = pickle.loads(pickle.dumps(witness))
    assert copy == witness
    assert repr(copy) == repr(witness)


def assert_rejects_tampering(witness):
    """Changing an entry or the shape of any one matrix makes `verify` fail."""
    assert witness.verify()
    assert witness._repr_latex_().startswith("$")
    for field in dataclasses.fields(witness):
        matrix = getattr(witness, field.name)
        if isinstance(matrix, pm.PolyMatrix | pm.RationalMatrix):
            rows = matrix.tolist()
            rows[0][0] += 1
            for changed in (type(matrix)(rows), matrix[1:, 1:]):
                assert not dataclasses.replace(witness, **{field.name: changed}).verify(), (
                    field.name
                )

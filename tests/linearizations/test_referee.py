"""The verdict on any pencil, and the cofactors from two Smith forms."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pencil_cases import random_polynomial
from strategies import random_unimodular

import polymat as pm


@pytest.mark.parametrize(
    ("L", "P", "grade", "verdict", "reason"),
    [
        ("[[z - 1, 3], [0, z - 1]]", "[[(z - 1)^2]]", 2, (True, True, True), "same elementary"),
        (
            "[[z - 1, 0], [0, z - 1]]",
            "[[(z - 1)^2]]",
            2,
            (True, False, False),
            "at the factor z - 1, L has the exponents [1, 1] but P has [2]",
        ),
        (
            "[[z, 1], [-1, z]]",
            "[[z^2 + 2]]",
            2,
            (False, False, False),
            "at the factor z^2 + 1, L has the exponents [1] but P has []",
        ),
        (
            "[[z + 1, 0], [0, 1]]",
            "[[z + 1]]",
            1,
            (True, True, False),
            "at infinity, L has the exponents [1] but P has []",
        ),
        ("[[z, 0], [0, 0]]", "[[z]]", 1, (False, False, False), "L has rank 1"),
        ("[[z]]", "[[z, 0], [0, 1]]", 1, (True, False, False), "L is 1 x 1 and P is 2 x 2"),
        ("[[z, 1], [0, 0]]", "[[0]]", 2, (None, True, True), "same elementary"),
        ("[[z, 1]]", "[[1, z]]", 1, (None, True, True), "same elementary"),
    ],
)
def test_verdicts_and_reasons(L, P, grade, verdict, reason):
    report = pm.check_linearization(L, P, grade)
    assert (report.is_companion, report.is_linearization, report.is_strong) == verdict
    assert bool(report) == report.is_linearization
    assert reason in report.reason
    assert report.reason in repr(pickle.loads(pickle.dumps(report)))
    if not report.is_linearization:
        with pytest.raises(pm.NotEquivalentError, match="no linearization"):
            report.cofactors()


@pytest.mark.parametrize(("own", "other"), ["sz", "zs", "sx"])
def test_a_constant_takes_the_other_variable(own, other):
    constant = pm.PolyMatrix([[1]], var=own)
    assert pm.check_linearization(constant, [[other]]).L.var == other
    assert pm.check_linearization([[other]], constant).P.var == other


def test_the_default_grade():
    P = pm.PolyMatrix([["z^2", 1], [0, "z"]])
    arrowhead = pm.linearize(P, pm.bases.Lagrange([0, 1, 2])).L
    assert pm.check_linearization(arrowhead, P).grade == 4
    assert pm.check_linearization(arrowhead, P).is_strong
    assert not pm.check_linearization(arrowhead, P, grade=2).is_strong
    assert pm.check_linearization(pm.PolyMatrix.identity(5), P).grade == 2
    assert pm.check_linearization(pm.PolyMatrix.identity(2), P).grade == 2


@given(st.randoms(use_true_random=True), st.sampled_from(["QQ", "GF(2)"]))
def test_cofactors_of_a_scrambled_pencil(rng, field):
    P = random_polynomial(rng, rng.randint(1, 2), 2, 2, field, rng.choice([None, 1]))
    L = pm.linearize(P, pm.bases.Monomial(2)).L
    left, right = (random_unimodular(rng, field, size, degree=0) for size in L.shape)
    found = pm.check_linearization(left @ L @ right, P).cofactors()
    assert found.verify()
    assert found.A == left @ L @ right
    assert found.B == pm.PolyMatrix.diagonal([P, pm.PolyMatrix.identity(2, field)])


def test_bad_input_is_named():
    with pytest.raises(pm.InputError, match="degree 2, so it is no pencil"):
        pm.check_linearization([["z^2"]], [["z"]])
    with pytest.raises(pm.InputError, match="below the degree 2"):
        pm.check_linearization([["z"]], [["z^2"]], grade=1)
    with pytest.raises(pm.VariableError):
        pm.check_linearization([["z"]], [["s"]])

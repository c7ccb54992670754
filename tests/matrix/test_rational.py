"""Rational functions and matrices, alone and mixed with polynomial ones."""

import pickle
from fractions import Fraction

import pytest
from hypothesis import given
from rational_cases import random_rational, randoms, rational_matrices
from strategies import random_matrix

import polymat as pm

s = pm.variable("s")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1 / (s + 1), "1/(s + 1)"),
        (s**-2, "1/s^2"),
        ((s**2 - 1) / (s - 1), "s + 1"),
        (1 / (2 * s + 2), "(1/2)/(s + 1)"),
        (-2 * s / (s + 1), "-2*s/(s + 1)"),
        (1 - 1 / s, "(s - 1)/s"),
        (s / (1 / s) + Fraction(1, 2), "s^2 + 1/2"),
        ((s / (2 * s + 1)) ** -2, "(4*s^2 + 4*s + 1)/s^2"),
        (0 / s, "0"),
    ],
)
def test_fractions_are_in_lowest_terms_and_read_back(value, text):
    assert isinstance(value, pm.RationalFunction)
    assert str(value) == text
    assert pm.RationalFunction(text) == value == pickle.loads(pickle.dumps(value))


def test_a_fraction_that_is_a_polynomial_equals_it_and_hashes_like_it():
    quotient = (s**2 - 1) / (s - 1)
    assert quotient == s + 1 == quotient
    assert len({quotient, s + 1, s / s, 1}) == 2
    assert 1 / s != 1 / pm.variable("t")
    assert isinstance(s / 2, pm.Poly)


def test_values_and_poles():
    assert float((1 / (s + 1))(3)) == 0.25
    assert (1 / (s + 1))(s**2) == 1 / (s**2 + 1)
    G = pm.RationalMatrix([["s", "1/(s + 1)"]])
    assert G(1) == pm.PolyMatrix([[1, "1/2"]])
    with pytest.raises(pm.EntryError, match="s = -1 is a pole of the entry in row 1, column 2"):
        G(-1)
    with pytest.raises(pm.EntryError, match="pole"):
        G[0, 1](-1)
    with pytest.raises(ZeroDivisionError):
        G / (s - s)


def test_constants_become_floats():
    assert complex(pm.Poly("1/2 + I")) == 0.5 + 1j
    root = pm.Poly("r", pm.NumberField("r^2 - 2", embedding=1.4))
    assert float((root - 1) ** 100) == pytest.approx((2**0.5 - 1) ** 100, rel=1e-12, abs=0)
    with pytest.raises(pm.EntryError, match="not real"):
        float(pm.Poly("I"))
    with pytest.raises(pm.EntryError, match="not a constant"):
        complex(s)


@given(rational_matrices(), randoms)
def test_matrix_arithmetic_is_that_of_the_entries(G, rng):
    m, n = G.shape
    H, P = random_rational(rng, G.field, n, 2), random_matrix(rng, G.field, m, n)
    cells = [(i, j) for i in range(m) for j in range(n)]
    assert all((P - G)[i, j] == P[i, j] - G[i, j] for i, j in cells)
    assert all((G @ H)[i, 1] == sum(G[i, j] * H[j, 1] for j in range(n)) for i in range(m))
    assert (P + G) @ H == P @ H + G @ H
    assert (G @ H).T == H.T @ G.T
    assert G.numerator / G.denominator == G == pickle.loads(pickle.dumps(G))
    assert pm.RationalMatrix(P) == P == pm.PolyMatrix(pm.RationalMatrix(P))
    assert hash(pm.RationalMatrix(P)) == hash(P)


def test_scaling_a_polynomial_matrix_by_a_fraction():
    P, expected = pm.PolyMatrix([[s, 1]]), pm.RationalMatrix([["1", "1/s"]])
    assert P / s == P * (1 / s) == (1 / s) * P == expected
    assert isinstance(P / 2, pm.PolyMatrix)
    with pytest.raises(TypeError, match="use @"):
        P * expected
    with pytest.raises(pm.ShapeError, match="1 x 2 @ 1 x 2"):
        P @ expected


def test_blocks():
    G = pm.RationalMatrix([["1/s", 0], [1, "1/(s + 1)"]])
    built = pm.RationalMatrix.block([[G, 1 / s], [0, pm.PolyMatrix([[s, 2]])]])
    assert built == pm.RationalMatrix(
        [["1/s", 0, "1/s", 0], [1, "1/(s + 1)", 0, "1/s"], [0, 0, "s", 2]]
    )
    assert pm.RationalMatrix.diagonal([G, 0])[:2, :2] == G == G**1
    assert pm.RationalMatrix.vstack(G[0], G[1]) == G

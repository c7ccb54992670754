"""The shortcuts for small matrices over Q give what the plain algorithms give."""

import pytest
from hypothesis import given, settings
from strategies import matrices

import polymat as pm
from polymat.forms.engine import Engine
from polymat.forms.fast.small import SmallEngine, TinyEngine
from polymat.matrix.poly_matrix import unwrapped


def assert_shortcuts_agree(matrix):
    (a, _), plain = unwrapped(matrix), Engine()
    for engine in (TinyEngine(), SmallEngine()):
        assert engine.row_basis(a, None) == plain.row_basis(a, None)
        assert engine.invariant_factors(a) == plain.invariant_factors(a)
        if a.height == a.width:
            assert engine.det(a) == plain.det(a)


@settings(max_examples=150)
@given(matrices(["QQ"], largest=5) | matrices(["QQ"], largest=5, square=True))
def test_random_matrices(matrix):
    assert_shortcuts_agree(matrix)


@pytest.mark.parametrize(
    "diagonal",
    [
        [1, 1, 1, "1/3"],
        ["z", "z - 1", 1, 1],
        [1, 1, 1, "z^2 - 2"],
        ["-7*z", "-7*z", "-7*z", "-7*z"],
        ["255*(z^6 + z^5 + z^4 + z^3 + z^2 + z + 1)"] * 4,
    ],
)
def test_extreme_digits_and_pivots_that_are_not_generic(diagonal):
    a = pm.PolyMatrix.diagonal(diagonal)
    assert_shortcuts_agree(a)
    assert_shortcuts_agree(a[::-1, :])

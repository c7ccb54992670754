"""Eigenstructure and eigenvalues."""

import pickle

import pytest
from flint import acb, arb, ctx, fmpq
from hypothesis import given
from hypothesis import strategies as st
from rational_cases import exponent
from strategies import matrices

import polymat as pm


def column_degrees(basis):
    return sorted(basis[:, j].degree for j in range(basis.shape[1]))


@given(matrices(), st.integers(0, 1))
def test_each_part_agrees_with_its_definition_and_the_index_sum_theorem(P, extra):
    grade = max(P.degree, 0) + extra
    found = pm.eigenstructure(P, grade)
    assert found.invariant_factors == pm.invariant_factors(P)
    for f, exponents in found.finite.items():
        assert exponents == [e for s in found.invariant_factors if (e := exponent(s, f))]
    assert found.infinite == [e for e in pm.partial_multiplicities(P.reversal(grade), 0) if e]
    assert found.right_minimal_indices == column_degrees(pm.kernel_basis(P))
    assert found.left_minimal_indices == column_degrees(pm.kernel_basis(P.T))
    finite = sum(f.degree * sum(exponents) for f, exponents in found.finite.items())
    indices = found.left_minimal_indices + found.right_minimal_indices
    assert finite + sum(found.infinite) + sum(indices) == pm.rank(P) * grade
    assert pickle.loads(pickle.dumps(found)) == found
    assert f"rank {found.rank}, grade {grade}" in repr(found)


def test_a_grade_below_the_degree_is_refused():
    with pytest.raises(pm.InputError, match="at least 2"):
        pm.eigenstructure([["z^2"]], grade=1)


def test_values_ascend_and_carry_their_structure():
    values = pm.eigenvalues([["(z^2 - 2)*(z - 1/3)", 0], [0, "(z^2 + 1)^2*(z - 1/3)^3"], [0, 0]])
    assert [complex(x) for x in values] == [-(2**0.5), -1j, 1j, 1 / 3, 2**0.5]
    assert [x.multiplicities for x in values] == [[1], [2], [2], [1, 3], [1]]
    assert (str(values[3].exact), values[3].multiplicity, values[0].exact) == ("1/3", 4, None)
    assert len(set(values)) == 5
    assert pickle.loads(pickle.dumps(values)) == values
    assert repr(values[2]) == "Root(0+1j, a root of z^2 + 1, multiplicities [2])"


@pytest.mark.parametrize("digits", [1, 15, 40, 1000])
def test_enclosures_hold_the_value_to_the_digits_asked_for(digits):
    ball = pm.eigenvalues([["z^2 - 2"]])[1].enclosure(digits)
    with ctx.workdps(4 * digits + 100):
        assert ball.contains(acb(2).sqrt())
        assert ball.rad() < arb(10) ** -digits


def test_roots_closer_than_a_float_stay_apart():
    low, high = pm.eigenvalues([["(z - 1)^2 - 2/10^120"]])
    with ctx.workdps(400):
        gap = arb(2).sqrt() * fmpq(1, 10**60)
        assert low.enclosure(100).contains(acb(1 - gap))
        assert high.enclosure(100).contains(acb(1 + gap))


def test_order_and_digits_do_not_stop_at_floats():
    offsets = [pm.Poly(f"{k}/10^30") for k in range(-2, 3)]
    close = pm.PolyMatrix.diagonal([pm.variable("z") - 1 - offset for offset in offsets])
    assert [value.exact - 1 for value in pm.eigenvalues(close)] == offsets
    huge = pm.eigenvalues([["(z^2 - 2*10^700)*(z^2 - 3*10^700)"]])
    starts = ["Root(-1.732050808e+350", "Root(-1.414213562e+350", "Root(1.414213562e+350"]
    assert [repr(value).split(",")[0] for value in huge[:3]] == starts
    low, high = map(complex, pm.eigenvalues([["(z - 1)^2 + 2/10^80"]]))
    assert [low.imag * 1e40, high.imag * 1e40] == pytest.approx([-(2**0.5), 2**0.5], rel=1e-14)


def test_a_huge_grade_is_never_multiplied_out():
    P, grade = pm.PolyMatrix([["z", 1], [0, 1]]), 10**12
    assert pm.eigenstructure(P, grade).infinite == [grade - 1, grade]
    assert pm.partial_multiplicities(P, "infinity", grade) == [grade - 1, grade]
    for call in (lambda: pm.jordan_chains(P, "infinity", grade), lambda: P[0, 0].reversal(grade)):
        with pytest.raises(pm.LimitError, match="grade"):
            call()


def test_zero_and_huge_values():
    zero, huge = pm.eigenvalues([["z*(z - 10^400)"]])
    assert complex(zero) == 0
    assert huge.enclosure(30).contains(10**400)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_embedding_decides_the_values(sign):
    field = pm.NumberField("r^2 - 2", embedding=sign * 1.4)
    values = pm.eigenvalues(pm.PolyMatrix([["z^2 - r"]], field))
    root = 2**0.25 * (1 if sign > 0 else 1j)
    assert [complex(x) for x in values] == pytest.approx([-root, root], abs=1e-15)
    with ctx.workdps(300):
        assert values[1].enclosure(60).contains((sign * acb(2).sqrt()).sqrt())


def test_values_without_an_embedding():
    values = pm.eigenvalues(pm.PolyMatrix([["z^3 + 1"]], "GF(2)"))
    assert repr(values) == "[Root(1), Root(root 0 of z^2 + z + 1), Root(root 1 of z^2 + z + 1)]"
    with pytest.raises(pm.FieldError, match="minimal_polynomial"):
        complex(values[0])
    (inseparable,) = pm.eigenvalues(pm.PolyMatrix([["z^2 - a"]], "GF(2)(a)"))
    assert inseparable.multiplicities == [2]

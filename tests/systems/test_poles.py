"""The Smith-McMillan form, and the poles and zeros that it shows."""

import pickle
from math import prod

from hypothesis import given
from rational_cases import assert_rejects_tampering, assert_sound, diagonal, rational_matrices

import polymat as pm


def total(divisors):
    return sum(f.degree * sum(orders) for f, orders in divisors.items())


@given(rational_matrices())
def test_the_form_is_the_smith_form_over_a_common_denominator(G):
    form, found = pm.smith_mcmillan_form(G), pm.smith_mcmillan_decomposition(G)
    assert form == pm.smith_form(G.numerator) / G.denominator
    assert found.U @ G @ found.V == form == found.S
    assert found.invariant_factors == diagonal(form)
    assert_sound(found)
    assert pm.pole_polynomial(G) == prod(x.denominator for x in diagonal(form))
    assert pm.zero_polynomial(G) == prod(x.numerator for x in diagonal(form))


@given(rational_matrices())
def test_poles_are_as_many_as_zeros_and_minimal_indices(G):
    found = pm.pole_zero_structure(G)
    indices = sum(found.left_minimal_indices + found.right_minimal_indices)
    assert pm.mcmillan_degree(G) == found.mcmillan_degree
    assert found.mcmillan_degree == total(found.poles) + sum(found.infinite_poles)
    assert found.mcmillan_degree == total(found.zeros) + sum(found.infinite_zeros) + indices
    assert {x.minimal_polynomial: x.multiplicities for x in pm.poles(G)} == found.poles
    assert {x.minimal_polynomial: x.multiplicities for x in pm.zeros(G)} == found.zeros
    assert pickle.loads(pickle.dumps(found)) == found


def test_a_point_can_be_both_pole_and_zero():
    s = pm.variable("s")
    found = pm.pole_zero_structure([["s^2", 0], [0, "1/s"], [0, 0]])
    assert (found.poles, found.zeros) == ({s: [1]}, {s: [2]})
    assert (found.infinite_poles, found.infinite_zeros, found.left_minimal_indices) == (
        [2],
        [1],
        [0],
    )


def test_a_shared_pole_counts_as_often_as_its_residue_has_rank():
    assert pm.mcmillan_degree([["1/(s + 1)", "2/(s + 1)"], ["2/(s + 1)", "4/(s + 1)"]]) == 1
    assert pm.mcmillan_degree([["1/(s + 1)", "2/(s + 1)"], ["2/(s + 1)", "4.000001/(s + 1)"]]) == 2


def test_tampering_is_rejected():
    assert_rejects_tampering(pm.smith_mcmillan_decomposition([["1/s", 1], [2, "s/(s + 1)"]]))
    one, unordered = pm.PolyMatrix.identity(2), [[1, 0], [0, "1/s"]]
    assert not pm.SmithMcMillanDecomposition(unordered, unordered, one, one).verify()
    assert not pm.SmithMcMillanDecomposition([[1]], [["1/s"]], [["s"]], [[1]]).verify()

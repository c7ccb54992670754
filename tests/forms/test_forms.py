"""The public forms satisfy their definitions, on every shape and rank."""

import pickle
from functools import reduce
from itertools import combinations, permutations
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import matrices, random_unimodular

import polymat as pm


def eye(n, like):
    return pm.PolyMatrix.identity(n, like.field)


def leibniz_det(a):
    def term(order):
        inversions = sum(i > j for i, j in combinations(order, 2))
        return prod((a[i, j] for i, j in enumerate(order)), start=(-1) ** inversions)

    return sum(map(term, permutations(range(a.shape[0]))), pm.Poly(0, a.field))


def gcd_of_minors(a, size):
    minors = (
        leibniz_det(a[rows, columns])
        for rows in combinations(range(a.shape[0]), size)
        for columns in combinations(range(a.shape[1]), size)
    )
    return reduce(pm.Poly.gcd, minors, pm.Poly(0, a.field))


@given(matrices(square=True))
def test_det_is_the_sum_over_permutations(a):
    assert pm.det(a) == leibniz_det(a)
    assert pm.is_unimodular(a) == (leibniz_det(a).degree == 0)


@given(matrices())
def test_invariant_factors_are_quotients_of_gcds_of_minors(a):
    factors = pm.invariant_factors(a)
    assert pm.rank(a) == len(factors)
    for size in range(1, len(factors) + 1):
        assert prod(factors[:size]) == gcd_of_minors(a, size)
    assert gcd_of_minors(a, len(factors) + 1) == 0


@given(matrices())
def test_smith_decomposition(a):
    found = pm.smith_decomposition(a)
    assert found.verify()
    assert found.U @ a @ found.V == found.S == pm.smith_form(a)
    assert found.U @ found.U_inv == eye(a.shape[0], a)
    assert found.V @ found.V_inv == eye(a.shape[1], a)
    assert found.invariant_factors == pm.invariant_factors(a)
    assert found.verify()


@given(matrices(), st.randoms(use_true_random=True))
def test_hermite_form_depends_only_on_the_row_module(a, rng):
    found = pm.hermite_decomposition(a)
    assert found.verify()
    assert found.U @ a == found.H
    assert found.U @ found.U_inv == eye(a.shape[0], a)
    assert pm.hermite_form(random_unimodular(rng, a.field, a.shape[0]) @ a) == found.H


@given(matrices())
def test_column_hermite_form(a):
    found = pm.hermite_decomposition(a, form="column")
    assert found.verify()
    assert a @ found.U == found.H == pm.hermite_form(a, form="column") == pm.hermite_form(a.T).T


@given(matrices(), st.data())
def test_popov_form_depends_only_on_the_row_module(a, data):
    shift = data.draw(st.lists(st.integers(-4, 4), min_size=a.shape[1], max_size=a.shape[1]))
    found = pm.popov_decomposition(a, shift)
    assert found.verify()
    assert found.U @ a == found.P == pm.popov_form(pm.hermite_form(a), shift)


@given(matrices())
def test_a_steep_shift_gives_the_hermite_form(a):
    shift = [-(10**30) * j for j in range(a.shape[1])]
    assert pm.popov_form(a, shift) == pm.hermite_form(a)


@given(matrices())
def test_kernel_basis_is_complete_saturated_and_in_popov_form(a):
    right, left, rank = pm.kernel_basis(a), pm.kernel_basis(a, side="left"), pm.rank(a)
    assert right.shape == (a.shape[1], a.shape[1] - rank)
    assert left.shape == (a.shape[0] - rank, a.shape[0])
    assert (a @ right).degree == (left @ a).degree == -1
    for basis in (left, right.T):
        assert pm.popov_form(basis) == basis
        assert gcd_of_minors(basis, basis.shape[0]) == 1


def test_known_values():
    a = pm.PolyMatrix([["z", 1], [0, "z"]])
    assert pm.smith_form(a) == pm.PolyMatrix([[1, 0], [0, "z^2"]])
    assert pm.hermite_form(a.T) == pm.PolyMatrix([[1, "z"], [0, "z^2"]])
    assert pm.popov_form([[1, "z"], [0, "z^2"]]) == a.T
    assert pm.kernel_basis([["2*z", -4]]) == pm.PolyMatrix([[2], ["z"]])
    assert pm.det(pm.PolyMatrix.zero(0, 0)) == 1


def test_det_and_rank_of_a_rational_matrix():
    g = pm.RationalMatrix([["1/s", "1/(s + 1)"], [1, "1/s"]])
    assert pm.det(g) == g[0, 0] * g[1, 1] - g[0, 1] * g[1, 0]
    assert (pm.rank(g), pm.rank(g[:, :1] @ g[:1, :])) == (2, 1)


def test_the_field_decides_the_form():
    rows = [["z^2 + 1", 0], [0, "z + 1"]]
    assert pm.invariant_factors(rows)[0] == 1
    assert str(pm.invariant_factors(pm.PolyMatrix(rows, field="GF(2)"))[0]) == "z + 1"


@given(matrices(largest=3))
def test_decompositions_pickle(a):
    for decompose in (pm.hermite_decomposition, pm.popov_decomposition, pm.smith_decomposition):
        found = decompose(a)
        copy = pickle.loads(pickle.dumps(found))
        assert copy.verify()
        assert (copy.A, copy.U, repr(copy)) == (a, found.U, repr(found))


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: pm.det([[1, 2]]), pm.ShapeError, "square matrix, not 1 x 2"),
        (lambda: pm.hermite_form([[1]], form="col"), pm.InputError, "'row' or 'column'"),
        (lambda: pm.kernel_basis([[1]], side="row"), pm.InputError, "'right' or 'left'"),
        (lambda: pm.popov_form([[1]], [0, 1]), pm.ShapeError, "2 entries, but there are 1"),
        (lambda: pm.popov_form([[1]], [0.5]), pm.InputError, "list of integers"),
    ],
)
def test_bad_arguments_are_named(call, error, words):
    with pytest.raises(error, match=words):
        call()

"""`verify()` accepts true decompositions, and rejects each kind of false one."""

from random import Random

import pytest
from strategies import random_unimodular

import polymat as pm

FIELDS = ["QQ", "GF(2)", "GF(101)"]
SHAPES = {"square": (3, 3, 3), "tall": (4, 3, 3), "wide": (3, 4, 3), "singular": (4, 4, 3)}


@pytest.fixture(params=[(f, s) for f in FIELDS for s in SHAPES], ids=" ".join)
def a(request):
    field, (m, n, rank) = request.param[0], SHAPES[request.param[1]]
    rng, rest = Random(str(request.param)), pm.PolyMatrix.zero(m - rank, n - rank)
    middle = pm.PolyMatrix.diagonal([1, "z", "z^2*(z + 1)", rest], field)
    return random_unimodular(rng, field, m) @ middle @ random_unimodular(rng, field, n)


def changed(matrix, i, j, value):
    rows = matrix.tolist()
    rows[i][j] = pm.Poly(value, matrix.field)
    return pm.PolyMatrix(rows)


def elementary(a, i, j, value):
    return changed(pm.PolyMatrix.identity(a.shape[0], a.field), i, j, value)


KINDS = [
    (pm.hermite_decomposition, ["A", "H", "U_inv", "U"]),
    (pm.popov_decomposition, ["A", "P", "U_inv", "U"]),
    (pm.smith_decomposition, ["A", "S", "U_inv", "V_inv", "U", "V"]),
]


@pytest.mark.parametrize(("decompose", "names"), KINDS)
def test_any_wrong_entry(a, decompose, names):
    found = decompose(a)
    parts = {name: getattr(found, name) for name in names}
    assert type(found)(**parts).verify()
    for name, matrix in parts.items():
        for i in range(matrix.shape[0]):
            for j in range(matrix.shape[1]):
                wrong = changed(matrix, i, j, matrix[i, j] + 1)
                assert not type(found)(**parts | {name: wrong}).verify(), (name, i, j)


@pytest.mark.parametrize(("decompose", "names"), KINDS)
def test_any_wrong_shape(a, decompose, names):
    found = decompose(a)
    parts = {name: getattr(found, name) for name in names}
    for name, matrix in parts.items():
        assert not type(found)(**parts | {name: matrix[1:, :]}).verify(), name


@pytest.mark.parametrize(("decompose", "names"), KINDS)
def test_a_transform_that_is_not_unimodular(a, decompose, names):
    """The identity and the shape hold, but the last column of U_inv has the factor z."""
    found, last = decompose(a), a.shape[0] - 1
    parts = {name: getattr(found, name) for name in names if name not in ("U", "V")}
    assert type(found)(**parts).verify()
    parts["U_inv"] = found.U_inv @ elementary(a, last, last, "z")
    parts["A"] = parts["U_inv"] @ found.U @ a
    assert not type(found)(**parts).verify()


def test_a_column_transform_that_is_not_unimodular(a):
    found, last = pm.smith_decomposition(a), a.shape[1] - 1
    right = elementary(a.T, last, last, "z") @ found.V_inv
    product = found.U_inv @ found.S @ right
    assert not pm.SmithDecomposition(product, found.S, U_inv=found.U_inv, V_inv=right).verify()


def test_an_unreduced_entry(a):
    for decompose, name in ((pm.hermite_decomposition, "H"), (pm.popov_decomposition, "P")):
        found = decompose(a)
        form = elementary(a, 0, 1, 1) @ getattr(found, name)
        inverse = found.U_inv @ elementary(a, 0, 1, -1)
        assert inverse @ form == a
        assert not type(found)(a, form, U_inv=inverse).verify()


@pytest.mark.parametrize(
    "rows",
    [
        [["z", 0], [0, "z + 1"]],
        [["z^2", 0], [0, "z"]],
        [[0, 0], [0, "z"]],
        [[2, 0], [0, "z"]],
        [[1, 1], [0, "z"]],
    ],
    ids=["coprime", "descending", "zero first", "not monic", "not diagonal"],
)
def test_a_broken_smith_form(rows):
    eye = pm.PolyMatrix.identity(2)
    assert not pm.SmithDecomposition(rows, rows, U_inv=eye, V_inv=eye, U=eye, V=eye).verify()


@pytest.mark.parametrize(
    "rows",
    [[[0, 1], [1, 0]], [[0, 0], [0, 1]], [["2*z", 0], [0, 1]], [[1, 0], [1, 0]]],
    ids=["rows swapped", "zero row first", "not monic", "a shared pivot"],
)
def test_a_broken_row_form(rows):
    eye = pm.PolyMatrix.identity(2)
    assert not pm.HermiteDecomposition(rows, rows, U_inv=eye).verify()
    assert not pm.PopovDecomposition(rows, rows, U_inv=eye).verify()


def test_the_shift_and_the_orientation_are_part_of_the_claim():
    rows, eye = [[1, "z"], [0, "z^2"]], pm.PolyMatrix.identity(2)
    assert pm.PopovDecomposition(rows, rows, U_inv=eye, shift=[2, 0]).verify()
    assert not pm.PopovDecomposition(rows, rows, U_inv=eye).verify()
    assert pm.HermiteDecomposition(rows, rows, U_inv=eye).verify()
    assert not pm.HermiteDecomposition(rows, rows, U_inv=eye, form="column").verify()


def test_a_large_transform_is_never_forced_and_is_refused_with_its_size():
    rng, z = Random(0), pm.variable()
    rows = [
        [sum(rng.randint(-99, 99) * z**k for k in range(4)) for _ in range(8)] for _ in range(8)
    ]
    with pm.settings(max_result_bytes=100_000):
        found = pm.hermite_decomposition(rows)
        assert found.verify()
        assert "U_inv" in str(found)
        with pytest.raises(pm.LimitError, match=r"about [\d,]{7} bytes.*max_result_bytes"):
            _ = found.U
    assert found.U @ found.A == found.H

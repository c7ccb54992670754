"""Every form, over every kind of field, satisfies the identity that defines it."""

import pickle
import random
from math import prod

import pytest
from field_kinds import FIELDS, random_entry, random_scalar, random_structured, scrambler

import polymat as pm

pytestmark = pytest.mark.parametrize("field", FIELDS, ids=str)

SHAPES = [(0, 0, 0), (2, 0, 0), (1, 2, 0), (2, 2, 2), (2, 3, 2), (3, 2, 1)]


@pytest.fixture
def rng(field):
    return random.Random(field.name)


@pytest.fixture
def matrices(field, rng):
    return [random_structured(rng, field, *shape) for shape in SHAPES]


@pytest.fixture
def planted(field, rng):
    """A 2 x 3 matrix, its invariant factors f and f^2 (z - c - 1), and the root c of f."""
    z, root = pm.variable("z", field), pm.Poly(" + ".join(["1", *field.symbols]), field)
    factors = [z - root, (z - root) ** 2 * (z - root - 1)]
    middle = pm.PolyMatrix([[factors[0], 0, 0], [0, factors[1], 0]])
    return scrambler(rng, field, 2) @ middle @ scrambler(rng, field, 3, 0), factors, root


def eye(size, field):
    return pm.PolyMatrix.identity(size, field)


def test_row_forms(field, rng, matrices):
    for a in matrices:
        hermite, popov = pm.hermite_decomposition(a), pm.popov_decomposition(a)
        assert hermite.verify()
        assert popov.verify()
        assert hermite.U @ a == hermite.H == pm.hermite_form(popov.P)
        assert popov.U @ a == popov.P == pm.popov_form(scrambler(rng, field, a.shape[0]) @ a)
        assert pm.hermite_decomposition(a, form="column").verify()


def test_kernels(field, matrices):
    for a, (_, n, rank) in zip(matrices, SHAPES):
        kernel = pm.kernel_basis(a)
        assert (pm.rank(a), kernel.shape, (a @ kernel).degree) == (rank, (n, n - rank), -1)
        assert pm.invariant_factors(kernel) == [1] * (n - rank)


def test_smith_form(field, matrices, planted):
    for a in [*matrices, planted[0]]:
        found = pm.smith_decomposition(a)
        assert found.verify()
        assert found.U @ a @ found.V == found.S == pm.smith_form(a)
    assert found.invariant_factors == planted[1]


def test_det_inverse_and_solve(field, rng):
    a, b = (random_structured(rng, field, 2, 2) for _ in range(2))
    assert pm.det(a) == a[0, 0] * a[1, 1] - a[0, 1] * a[1, 0]
    assert pm.inverse(a) @ a == eye(2, field)
    assert a @ pm.solve(a, b) == b
    assert pm.is_unimodular(scrambler(rng, field, 3))


def test_local_forms(field, planted):
    a, (f, last), root = planted
    assert pm.partial_multiplicities(a, at=root) == [1, 2]
    assert pm.partial_multiplicities(a, at=f - 1) == [0, 1]
    for ring, diagonal in [({"at": f}, [f, f**2]), ({"away_from": f}, [1, last // f**2])]:
        smith = pm.local_smith_decomposition(a, **ring)
        assert smith.verify()
        assert [smith.S[i, i] for i in range(2)] == diagonal
        hermite = pm.local_hermite_decomposition(a, **ring)
        assert hermite.verify()
        assert hermite.U @ a == hermite.H
    assert pm.truncated_smith_decomposition(a, at=f, precision=3).verify()
    assert sorted(chain.shape[1] for chain in pm.jordan_chains(a, at=root)) == [1, 2]


def test_equivalence(field, rng, planted):
    a, (f, _), _ = planted
    b = scrambler(rng, field, 2, 0) @ pm.smith_form(a)
    found = pm.equivalence(a, b)
    assert found.verify()
    assert found.E @ a @ found.F == b
    other = pm.PolyMatrix([[f**2, 0, 0], [0, f, 0]])
    assert not pm.are_equivalent(a, other)
    assert pm.local_equivalence(a, other, at=f).verify()
    assert str(f - 1) in repr(pm.equivalence_report(a, other))
    with pytest.raises(pm.NotEquivalentError):
        pm.equivalence(a, other)


def test_eigenstructure(field, planted):
    a, (f, _), _ = planted
    found = pm.eigenstructure(a)
    assert {g: list(e) for g, e in found.finite.items()} == {f: [1, 2], f - 1: [1]}
    indices = [*found.infinite, *found.left_minimal_indices, *found.right_minimal_indices]
    assert 4 + sum(indices) == 2 * a.degree
    assert {value.minimal_polynomial for value in pm.eigenvalues(a)} == {f, f - 1}


def test_pencils(field, rng):
    z, c = pm.variable("z", field), random_scalar(rng, field)
    blocks = pm.PolyMatrix.diagonal([[[z - c, 1], [0, z - c]], [[z, 1]], [[1]]], field)
    pencil = scrambler(rng, field, 4, 0) @ blocks @ scrambler(rng, field, 5, 0)
    assert pm.kronecker_decomposition(pencil).verify()
    assert pm.kronecker_form(pencil) == pm.kronecker_form(blocks)
    assert pm.strict_equivalence(pencil, blocks).verify()
    m = pm.PolyMatrix([[random_scalar(rng, field) for _ in range(3)] for _ in range(3)])
    assert pm.frobenius_decomposition(m).verify()
    assert pm.similarity(m, m.T).verify()


def test_rational_matrices(field, rng, planted):
    a, (f, last), _ = planted
    g = a / f**2
    found = pm.smith_mcmillan_decomposition(g)
    assert found.verify()
    assert (pm.pole_polynomial(g), pm.zero_polynomial(g)) == (f, last // f**2)
    assert pm.coprime_fraction(g).verify()
    proper = pm.PolyMatrix([[random_entry(rng, field, 1), 1]]) / f**2
    assert pm.minimal_realization(proper).A.shape == (2, 2)
    assert pm.mcmillan_degree(proper) == 2


def test_divisors(field, rng):
    a, b = (random_structured(rng, field, 2, 2) for _ in range(2))
    assert pm.common_divisor(a, b, side="right").verify()
    assert pm.divide(a, b, side="right").verify()
    assert pm.unimodular_completion(scrambler(rng, field, 3)[:1, :]).verify()


def test_linearizations(field, rng):
    p = pm.PolyMatrix([[random_entry(rng, field, 2) for _ in range(2)] for _ in range(2)])
    for basis in (pm.bases.Monomial(2), pm.bases.Newton([1, random_scalar(rng, field)])):
        assert pm.linearize(p, basis).cofactors().verify()


def test_results_pickle_and_are_stored(field, planted, tmp_path):
    found = pm.smith_decomposition(planted[0])
    pm.save(found, tmp_path / "smith.json")
    for copy in (pm.load(tmp_path / "smith.json"), pickle.loads(pickle.dumps(found))):
        assert (copy.A.field, copy.S, repr(copy)) == (field, found.S, repr(found))
        assert copy.verify()
    assert pm.latex(found)


def test_factors_multiply_to_the_determinant(field, rng):
    a = pm.PolyMatrix([[random_entry(rng, field, 1) for _ in range(3)] for _ in range(3)])
    assert prod(pm.invariant_factors(a)) == pm.det(a).monic()

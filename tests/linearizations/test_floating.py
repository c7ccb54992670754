"""To NumPy arrays and back."""

import pytest
from pencil_cases import BASES, KINDS

import polymat as pm

np = pytest.importorskip("numpy")
linalg = pytest.importorskip("scipy.linalg")

BUILDERS = {name: lambda P, name=name: pm.linearize(P, BASES[name](3)) for name in KINDS} | {
    "Fiedler": lambda P: pm.fiedler_pencil(P, [1, 0, 2]),
    "Kronecker": lambda P: pm.block_kronecker_pencil(P, 1, 1),
    "DL": lambda P: pm.ansatz_pencil(P, [1, 0, 2]),
    "transposed": lambda P: pm.linearize(P, BASES["Bernstein"](3)).block_transpose(),
}


@pytest.mark.parametrize("is_complex", [False, True])
@pytest.mark.parametrize("name", BUILDERS)
def test_scipy_eigenvectors_become_those_of_p(name, is_complex):
    parts = np.random.default_rng(5).integers(-9, 9, (2, 4, 2, 2)) / 4
    blocks = parts[0] + 1j * parts[1] if is_complex else parts[0]
    lin = BUILDERS[name](pm.bases.Monomial(3).combine(blocks))
    A, B = lin.to_numpy()
    assert A.dtype == B.dtype == (complex if is_complex else float)
    values, left, right = linalg.eig(A, B, left=True)
    X = lin.recover_eigenvectors(right, values)
    Y = lin.recover_eigenvectors(left, values, "left")
    finite = np.flatnonzero(abs(values) < 1e3)
    assert len(values) - lin.added_infinite_eigenvalues == len(finite) == 6
    for k in finite:
        value = sum(block * values[k] ** j for j, block in enumerate(blocks))
        tolerance = 1e-9 * np.linalg.norm(value)
        assert np.linalg.norm(value @ X[:, k]) < tolerance
        assert np.linalg.norm(Y[:, k].conj() @ value) < tolerance
    assert np.allclose(np.linalg.norm([X, Y], axis=1)[:, finite], 1)
    assert np.allclose(
        lin.recover_eigenvectors(right[:, finite[0]], values[finite[0]]), X[:, finite[0]]
    )


def test_an_infinite_eigenvalue():
    lin = pm.linearize([["z^2 + 1", "2*z^2"], ["z", 3]], pm.bases.Chebyshev(2))
    values, vectors = linalg.eig(*lin.to_numpy())
    x = lin.recover_eigenvectors(vectors[:, np.argmax(abs(values))], "infinity")
    assert np.allclose(abs(x), np.array([2, 1]) / 5**0.5)


def test_arrays_of_the_wrong_kind_are_refused():
    lin = pm.linearize([["z^2 - 1"]])
    with pytest.raises(pm.ShapeError, match="3 axes"):
        lin.recover_eigenvectors(np.ones((2, 1, 1)), 1)
    with pytest.raises(pm.InputError, match="must be numbers"):
        lin.recover_eigenvectors(np.ones(2), None)


def test_bad_input_is_named():
    with pytest.raises(pm.FieldError, match=r"GF\(7\) are no complex numbers"):
        pm.linearize(pm.PolyMatrix([["z"]], "GF(7)")).to_numpy()
    with pytest.raises(pm.EntryError, match="too large"):
        pm.linearize([["z - 10^400"]]).to_numpy()
    with pytest.raises(pm.InputError, match="must be numbers"):
        pm.linearize([["z^2 - 1"]]).recover_eigenvectors(np.eye(2), "x")
    with pytest.raises(pm.ShapeError, match="2 vectors, but 3 eigenvalues"):
        pm.linearize([["z^2 - 1"]]).recover_eigenvectors(np.eye(2), [1, 2, 3])

"""The modes of a damped chain of masses, by SciPy in three bases, against certified eigenvalues."""

import numpy as np
from scipy.linalg import eig

import polymat as pm
from polymat import bases

COUNT = 5
M = np.diag([1.0, 2.0, 1.5, 0.5, 1.0])
K = 4 * (2 * np.eye(COUNT) - np.eye(COUNT, k=1) - np.eye(COUNT, k=-1))
C = np.diag([0.5, 0, 0, 0, 0.25])  # a damper at each end

P = bases.Monomial(2).combine([K, C, M], var="s")
certified = np.array([complex(root) for root in pm.eigenvalues(P)])


def solve(basis):
    """Return the greatest error of an eigenvalue, and the greatest residual of a mode."""
    lin = pm.linearize(P, basis)
    values, vectors = eig(*lin.to_numpy())
    finite = np.argsort(abs(values))[: len(values) - lin.added_infinite_eigenvalues]
    values = values[finite]
    modes = lin.recover_eigenvectors(vectors[:, finite], values)
    errors = abs(values[:, None] - certified).min(axis=0)
    residuals = np.linalg.norm(M @ modes * values**2 + C @ modes * values + K @ modes, axis=0)
    return errors.max(), residuals.max()


if __name__ == "__main__":
    print("Certified eigenvalues in the upper half plane:")
    for value in sorted(certified[certified.imag > 0], key=abs):
        print(f"  {value:.15f}")
    for basis in (bases.Monomial(2), bases.Bernstein(2, (-2, 2)), bases.Lagrange([-2, 0, 2])):
        error, residual = solve(basis)
        print(f"{basis!s:24} eigenvalue error {error:.1e}, mode residual {residual:.1e}")

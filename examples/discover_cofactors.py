"""Find the cofactors of four pencils from their Hermite forms, with symbols as coefficients.

This is the method of Corless, Rafiee Sevyeri and Saunders, "Equivalences for Linearizations of
Matrix Polynomials". Their first three bases are followed by one with a triple node. No formula for
a cofactor is used until the last step, which compares with the catalogue.
"""

import polymat as pm
from polymat import bases


def with_p_in_the_corner(found, p):
    """Scale the last row of H, whose corner is p made monic, and undo that in U_inv."""
    leading, ones = p.coefficients()[-1], [1] * (found.H.shape[0] - 1)
    scale, unscale = (pm.PolyMatrix.diagonal([*ones, c]) for c in (leading, 1 / leading))
    return found.U_inv @ unscale, scale @ found.H


def cofactors(U_inv, H):
    """Clear the last column of H above the corner, and flip the corner to the front."""
    size = H.shape[0]
    unit = pm.PolyMatrix.identity(size)
    cleared = pm.PolyMatrix.hstack(unit[:, :-1], pm.PolyMatrix.vstack(-H[:-1, -1:], [[1]]))
    return pm.PolyMatrix(pm.inverse(U_inv))[::-1, :], cleared[:, ::-1]


def investigate(basis):
    found = pm.discover(basis)
    P = basis.combine([[[f"a{k}"]] for k in range(basis.grade + 1)], var="z")
    U_inv, H = with_p_in_the_corner(found, P[0, 0])
    E, F = cofactors(U_inv, H)
    diagonal = pm.PolyMatrix.diagonal([P, *[1] * (H.shape[0] - 1)])
    closed_form = pm.linearize(P, basis).hermite_analogue()

    print(f"==== {basis} ====\nL =\n{found.L}\n{found}")
    print(f"With p in the corner, the last column of U_inv =\n{U_inv[:, -1:]}")
    print(f"and that of H =\n{H[:, -1:]}")
    if isinstance(basis, bases.Chebyshev):
        print(f"E =\n{E}\nF =\n{F}")
    print(f"E L F is diag(p, 1, ..., 1): {E @ found.L @ F == diagonal}")
    print(f"The catalogue has the same: {(closed_form.U_inv, closed_form.H) == (U_inv, H)}\n")


if __name__ == "__main__":
    investigate(bases.Chebyshev(5))
    investigate(bases.Bernstein(5))
    investigate(bases.Lagrange([0, 1, 2, 3]))
    investigate(bases.HermiteInterpolation([0, 1], [1, 3]))

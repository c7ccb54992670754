"""The Hermite and Smith forms of a small matrix, each with its proof checked."""

import polymat as pm

A = pm.PolyMatrix(
    [
        ["z^2 - 1", "z - 1", "z^2 - z"],
        ["z^3 - z", "2*z^2 - z - 1", "z^3 - 1"],
        ["1", "z/2", "z + 1"],
    ]
)
hermite, smith = pm.hermite_decomposition(A), pm.smith_decomposition(A)

print(f"A =\n{A}\n")
print(f"Hermite form H = U A, verified: {hermite.verify()}\n{hermite.H}\n")
print(f"Smith form S = U A V, verified: {smith.verify()}\n{smith.S}")

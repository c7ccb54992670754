"""Systems to and from python-control."""

from __future__ import annotations

from typing import Any

from polymat.errors import FieldError, InputError
from polymat.forms.solve import solve
from polymat.interop.numeric import to_numpy
from polymat.interop.optional import require
from polymat.matrix import PolyMatrix, RationalMatrix, variable
from polymat.matrix.rational_matrix import as_matrix
from polymat.systems.realization import Realization


def to_control(G: Any, dt: float | bool | None = None) -> Any:
    """Return a matrix as a `TransferFunction`, or a `Realization` as a `StateSpace`, in floats.

    Args:
        G: A polynomial or rational matrix with real coefficients, or a `Realization`.
        dt: The time step. By default a function of `z` is discrete, and any other continuous.
    """
    control = require("control")
    matrix = G.G if isinstance(G, Realization) else as_matrix(G)
    if dt is None and not matrix._is_constant():
        dt = True if matrix.var == "z" else 0
    if isinstance(G, Realization):
        if G.D.degree > 0:
            raise InputError("the system is improper, so it has no state-space model")
        return control.ss(*(_real(part)[0] for part in G), dt)
    if 0 in matrix.shape:
        raise InputError("a transfer function needs an input and an output")
    rows: Any = matrix.tolist()
    above = [[_real([[entry.numerator]])[::-1, 0, 0] for entry in row] for row in rows]
    below = [[_real([[entry.denominator]])[::-1, 0, 0] for entry in row] for row in rows]
    return control.tf(above, below, dt)


def from_control(system: Any, *, floats: str = "shortest") -> RationalMatrix:
    """Return the exact transfer matrix of a `TransferFunction` or a `StateSpace`.

    Its variable is `z` for a discrete system, and otherwise `s`.
    """
    control = require("control")
    if isinstance(system, control.TransferFunction):
        return RationalMatrix(system, floats=floats)
    if not isinstance(system, control.StateSpace):
        raise InputError(f"a {type(system).__name__} is no TransferFunction or StateSpace")
    var = "z" if system.isdtime(strict=True) else "s"
    A, B, C, D = (PolyMatrix(getattr(system, name), var=var, floats=floats) for name in "ABCD")
    return RationalMatrix(C @ solve(variable(var) * PolyMatrix.identity(A.shape[0]) - A, B) + D)


def _real(matrix: Any) -> Any:
    array = to_numpy(matrix)
    if array.dtype.kind != "f":
        raise FieldError("python-control takes only real coefficients")
    return array

"""The classical orthogonal polynomials, in their usual normalisations."""

from __future__ import annotations

from typing import Any

from polymat.linearizations.bases.recurrence import RecurrenceBasis, Step
from polymat.matrix import Poly


class _WithoutParameters(RecurrenceBasis):
    def __init__(self, grade: int) -> None:
        super().__init__(grade)


class Chebyshev(_WithoutParameters):
    """The Chebyshev polynomials of the first kind, T_k."""

    def _step(self, k: int, values: list[Poly]) -> Step:
        return (1, 0, 1, 2) if k else (1, 0, 0, 1)


class ChebyshevU(_WithoutParameters):
    """The Chebyshev polynomials of the second kind, U_k."""

    def _step(self, k: int, values: list[Poly]) -> Step:
        return 1, 0, 1, 2


class Legendre(_WithoutParameters):
    """The Legendre polynomials, with P_k(1) = 1."""

    def _step(self, k: int, values: list[Poly]) -> Step:
        return k + 1, 0, k, 2 * k + 1


class HermiteH(_WithoutParameters):
    """The physicists' Hermite polynomials: H_1 = 2z."""

    def _step(self, k: int, values: list[Poly]) -> Step:
        return 1, 0, 2 * k, 2


class HermiteHe(_WithoutParameters):
    """The probabilists' Hermite polynomials, which are monic."""

    def _step(self, k: int, values: list[Poly]) -> Step:
        return 1, 0, k, 1


class Gegenbauer(RecurrenceBasis):
    """The ultraspherical polynomials C_k^(a): C_1 = 2az."""

    def __init__(self, grade: int, a: Any) -> None:
        super().__init__(grade, [a])

    def _step(self, k: int, values: list[Poly]) -> Step:
        (a,) = values
        return k + 1, 0, k + 2 * a - 1, 2 * (k + a)


class Jacobi(RecurrenceBasis):
    """The Jacobi polynomials P_k^(a, b)."""

    def __init__(self, grade: int, a: Any, b: Any) -> None:
        super().__init__(grade, [a, b])

    def _step(self, k: int, values: list[Poly]) -> Step:
        a, b = values
        if k == 0:  # the general step is 0/0 here when a + b is 0 or -1
            return 2, b - a, 0, a + b + 2
        s = 2 * k + a + b
        alpha, gamma = 2 * (k + 1) * (k + a + b + 1) * s, 2 * (k + a) * (k + b) * (s + 2)
        return alpha, (b**2 - a**2) * (s + 1), gamma, s * (s + 1) * (s + 2)


class Laguerre(RecurrenceBasis):
    """The generalised Laguerre polynomials L_k^(a)."""

    def __init__(self, grade: int, a: Any = 0) -> None:
        super().__init__(grade, [a])

    def _step(self, k: int, values: list[Poly]) -> Step:
        (a,) = values
        return -(k + 1), 2 * k + a + 1, -(k + a), 1

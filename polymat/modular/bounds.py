"""How many primes prove that a polynomial divides minors which were never computed."""

from __future__ import annotations

from math import comb, log2
from typing import Any

from flint import fmpz_poly

from polymat.modular.packed import ROUNDING_BITS, Packed

ROOT_SQUARINGS = 3


def divisibility_bits(packed: Packed, size: int, factor: Any, power: int) -> float:
    """Return b such that factor^e, for e <= power, divides a minor if it does modulo M > 2^b.

    Let f be the irreducible factor, made primitive, and g a Hasse derivative of order below e of
    a minor of at most this size and of degree N. Then f divides g modulo each prime of M, so
    M^deg(f) divides their resultant. That is at most |g|_1^deg(f) * measure(f)^N, so it is 0.
    """
    degree = packed.minor_degree(size)
    derivative_bits = log2(comb(degree, min(max(power - 1, 0), degree // 2)))
    norm_bits = packed.minor_bits(size) + log2(degree + 1) / 2 + derivative_bits
    return norm_bits + degree * _measure_bits(factor.numer()) / int(factor.degree())


def _measure_bits(poly: fmpz_poly) -> float:
    """Bound log2 of Mahler's measure by Landau's inequality, after Graeffe's root squaring."""
    for _ in range(ROOT_SQUARINGS):
        coefficients = poly.coeffs()
        even, odd = fmpz_poly(coefficients[::2]), fmpz_poly(coefficients[1::2])
        poly = even * even - (odd * odd).left_shift(1)
    squares = sum(int(c * c) for c in poly.coeffs())
    return (log2(squares) / 2 + ROUNDING_BITS) / (1 << ROOT_SQUARINGS)

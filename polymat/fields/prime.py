"""What the prime fields share, whatever the size of the prime."""

from __future__ import annotations

from typing import Any

from flint import fmpq

from polymat.fields.polynomials import flint_factors
from polymat.fields.protocol import Field, RawPoly, Scalar


class PrimeField(Field):
    """GF(p), on python-flint's types. A subclass is built from the prime alone."""

    def factor(self, poly: RawPoly) -> list[tuple[RawPoly, int]]:
        return flint_factors(poly)

    def encode(self, poly: RawPoly) -> list[int]:
        return [int(c) for c in poly.coeffs()]

    def decode(self, data: list[int]) -> RawPoly:
        return self.poly(data)

    def bits(self, poly: RawPoly) -> int:
        return self.characteristic.bit_length()

    def as_rational(self, scalar: Scalar) -> fmpq:
        return fmpq(int(scalar))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.characteristic,)

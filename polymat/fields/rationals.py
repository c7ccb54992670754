"""The field of rational numbers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

from flint import acb, fmpq, fmpq_poly, fmpz

from polymat.fields.polynomials import flint_factors
from polymat.fields.protocol import Field, RawPoly, Scalar


class Rationals(Field):
    """Q. Scalars are `fmpq`, polynomials `fmpq_poly`."""

    name = "QQ"
    characteristic = 0
    has_embedding = True

    def scalar(self, value: int | fmpz | fmpq) -> Scalar:
        return fmpq(value)

    def poly(self, coefficients: Sequence[Scalar]) -> RawPoly:
        return cast(RawPoly, fmpq_poly(list(coefficients)))

    def factor(self, poly: RawPoly) -> list[tuple[RawPoly, int]]:
        return flint_factors(poly)

    def encode(self, poly: Any) -> tuple[list[int], int]:
        return [int(c) for c in poly.numer().coeffs()], int(poly.denom())

    def decode(self, data: tuple[list[int], int]) -> RawPoly:
        return cast(RawPoly, fmpq_poly(*data))

    def bits(self, poly: Any) -> int:
        return int(poly.numer().height_bits() + poly.denom().bit_length() - 1)

    def as_rational(self, scalar: Scalar) -> fmpq:
        return fmpq(scalar)

    def enclosure(self, scalar: Scalar) -> acb:
        return acb(scalar)

    def __reduce__(self) -> str:
        return "QQ"


QQ = Rationals()

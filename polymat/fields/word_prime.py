"""Prime fields whose elements fit a machine word."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

from flint import fmpq, fmpz, nmod, nmod_poly

from polymat.errors import FieldError
from polymat.fields.polynomials import flint_factors
from polymat.fields.protocol import Field, RawPoly, Scalar

WORD_LIMIT = 2**64


class WordPrimeField(Field):
    """GF(p) for a prime p below 2^64. Scalars are `nmod`, polynomials `nmod_poly`."""

    def __init__(self, prime: int) -> None:
        if not fmpz(prime).is_prime():
            raise FieldError(f"the modulus {prime} is not a prime")
        self.name = f"GF({prime})"
        self.characteristic = self.order = prime

    def scalar(self, value: int | fmpz | fmpq) -> Scalar:
        prime = self.characteristic
        if value.denominator % prime == 0:
            raise FieldError(f"a denominator is a multiple of {prime}, so it is 0 in {self.name}")
        return nmod(value.numerator, prime) / nmod(value.denominator, prime)

    def poly(self, coefficients: Sequence[Scalar]) -> RawPoly:
        return cast(RawPoly, nmod_poly(list(coefficients), self.characteristic))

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
        return WordPrimeField, (self.characteristic,)

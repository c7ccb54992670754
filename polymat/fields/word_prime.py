"""Prime fields whose elements fit a machine word."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from flint import fmpq, fmpz, nmod, nmod_poly

from polymat.errors import FieldError
from polymat.fields.prime import PrimeField
from polymat.fields.protocol import RawPoly, Scalar

WORD_LIMIT = 2**64


class WordPrimeField(PrimeField):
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

"""Prime fields whose elements are longer than a machine word."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from flint import fmpq, fmpz, fmpz_mod_ctx, fmpz_mod_poly_ctx

from polymat.errors import FieldError
from polymat.fields.limits import check_field_bits, is_prime
from polymat.fields.prime import PrimeField
from polymat.fields.protocol import RawPoly, Scalar


class LargePrimeField(PrimeField):
    """GF(p) for a prime p above 2^64. Scalars are `fmpz_mod`, polynomials `fmpz_mod_poly`."""

    def __init__(self, prime: int) -> None:
        check_field_bits(prime.bit_length())
        self.name = f"GF({fmpz(prime)})"
        if not is_prime(prime):
            raise FieldError(f"the modulus of {self.name:.60} is not a prime")
        self.characteristic = self.order = prime
        self._scalars = fmpz_mod_ctx(prime)
        self._polys = fmpz_mod_poly_ctx(self._scalars)

    def scalar(self, value: int | fmpz | fmpq) -> Scalar:
        if value.denominator % self.characteristic == 0:
            raise FieldError(f"a denominator is a multiple of the prime, so it is 0 in {self}")
        return self._scalars(value.numerator) / self._scalars(value.denominator)

    def poly(self, coefficients: Sequence[Scalar]) -> RawPoly:
        return cast(RawPoly, self._polys(list(coefficients)))

    def scalar_text(self, scalar: Scalar) -> str:
        return str(fmpz(int(scalar)))

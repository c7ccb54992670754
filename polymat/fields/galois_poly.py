"""Polynomials over GF(p^k)."""

from __future__ import annotations

from typing import Any

from polymat.fields.arithmetic import NUMBERS, DerivedArithmetic
from polymat.fields.protocol import Field


class GaloisPoly(DerivedArithmetic):
    """An `fq_default_poly`, wrapped because python-flint's scalar zero tests as true."""

    __slots__ = ("field", "native")

    def __init__(self, field: Field, native: Any) -> None:
        self.field, self.native = field, native

    def __add__(self, other: Any) -> GaloisPoly:
        return GaloisPoly(self.field, self.native + self._coerced(other).native)

    def __sub__(self, other: Any) -> GaloisPoly:
        return GaloisPoly(self.field, self.native - self._coerced(other).native)

    def __neg__(self) -> GaloisPoly:
        return GaloisPoly(self.field, -self.native)

    def __mul__(self, other: Any) -> GaloisPoly:
        return GaloisPoly(self.field, self.native * self._coerced(other).native)

    def __divmod__(self, other: Any) -> tuple[GaloisPoly, GaloisPoly]:
        quotient, remainder = divmod(self.native, self._coerced(other).native)
        return GaloisPoly(self.field, quotient), GaloisPoly(self.field, remainder)

    def __bool__(self) -> bool:
        return bool(self.native)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, NUMBERS):
            other = self.field.scalar(other)
        if not isinstance(other, GaloisPoly):
            return NotImplemented
        return bool(self.field == other.field and self.native == other.native)

    __hash__ = DerivedArithmetic.__hash__

    def degree(self) -> int:
        return int(self.native.degree())

    def coeffs(self) -> list[GaloisPoly]:
        ring = self.native.context()
        return [GaloisPoly(self.field, ring([c])) for c in self.native.coeffs()]

    def inverse(self) -> GaloisPoly:
        if self.degree() != 0:
            raise ZeroDivisionError("only a nonzero constant has an inverse")
        return GaloisPoly(self.field, self.native.context()([self.native[0].inverse()]))

    def derivative(self) -> GaloisPoly:
        return GaloisPoly(self.field, self.native.derivative())

    def left_shift(self, count: int) -> GaloisPoly:
        return GaloisPoly(self.field, self.native.left_shift(count))

    def right_shift(self, count: int) -> GaloisPoly:
        return GaloisPoly(self.field, self.native.right_shift(count))

    def truncate(self, length: int) -> GaloisPoly:
        return GaloisPoly(self.field, self.native.truncate(length))

    def gcd(self, other: GaloisPoly) -> GaloisPoly:
        return GaloisPoly(self.field, self.native.gcd(other.native))

    def xgcd(self, other: GaloisPoly) -> tuple[GaloisPoly, GaloisPoly, GaloisPoly]:
        g, s, t = (GaloisPoly(self.field, x) for x in self.native.xgcd(other.native))
        return g, s, t

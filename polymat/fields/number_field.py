"""Number fields, given by a minimal polynomial."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from flint import acb, acb_poly, fmpq, fmpq_poly, nmod

from polymat.errors import FieldError
from polymat.fields.embedding import Embedding
from polymat.fields.extensions import check_irreducible, quotient_name, read_modulus
from polymat.fields.fraction_poly import FractionPoly
from polymat.fields.modular_gcd import are_coprime_at, gcd_candidates, modular_root
from polymat.fields.polynomials import poly_text
from polymat.fields.protocol import Field, RawPoly, Scalar
from polymat.fields.rationals import QQ
from polymat.fields.symbolic import SymbolicField
from polymat.syntax import IMAGINARY_UNIT


class NumberField(SymbolicField):
    """The rationals with a root of an irreducible polynomial adjoined.

    Args:
        minimal_polynomial: Text such as `"r^2 - 2"`. The name in it is the field's generator.
        embedding: A real or complex number near the root that the generator stands for. Only
            numerical values need it.
    """

    modulus: Any
    generator: str

    def __init__(self, minimal_polynomial: Any, embedding: Any = None) -> None:
        modulus, generator = read_modulus(minimal_polynomial, QQ, "minimal polynomial")
        check_irreducible(modulus, QQ, generator, "minimal polynomial")
        super().__init__(QQ, (), generator, modulus)
        if generator == IMAGINARY_UNIT and embedding is None and modulus == QQ.poly([1, 0, 1]):
            embedding = 1j
        self._embedding = None if embedding is None else Embedding(self.modulus, embedding)
        self.has_embedding = embedding is not None
        self.name = quotient_name(QQ, generator, modulus)
        if self._embedding is not None:
            self.name += f" near {self._embedding.text}"
        if generator == IMAGINARY_UNIT:
            if self.name != "QQ[I]/(I^2 + 1) near 0.000 + 1.000*I":
                raise FieldError("I is the imaginary unit; give this generator another name")
            self.name = "QQ(I)"

    def contains(self, other: Field) -> bool:
        if isinstance(other, NumberField) and not other.has_embedding:
            return (other.generator, other.modulus) == (self.generator, self.modulus)
        return other in (QQ, self)

    def enclosure(self, scalar: Scalar) -> acb:
        if self._embedding is None:
            raise FieldError(f"{self} has no numerical values; give NumberField an embedding=")
        return acb_poly(self.coordinates(scalar))(self._embedding.root())

    def coordinates(self, scalar: Scalar) -> list[fmpq]:
        return [part[0] for part in self.split(scalar)]

    def split(self, poly: Any) -> list[fmpq_poly]:
        """Return the rational polynomials p0, p1, ... with poly == p0 + r p1 + r^2 p2 + ..."""
        degree, length = self.modulus.degree(), poly.degree() + 1
        if len(poly.top) == degree * length:  # no term is missing, so no exponent need be read
            coefficients = poly.top.coeffs()[::-1]
            return [fmpq_poly(coefficients[j::degree]) for j in range(degree)]
        parts: list[list[Any]] = [[0] * length for _ in range(degree)]
        for (power, index), coefficient in poly.top.terms():
            parts[index][power] = coefficient
        return [fmpq_poly(part) for part in parts]

    def joined(self, parts: Sequence[Any]) -> FractionPoly:
        """Invert `split`."""
        terms = {(k, j): c for j, part in enumerate(parts) for k, c in enumerate(part.coeffs())}
        return self.whole(self.ring.from_dict(terms))

    def norm(self, poly: Any) -> RawPoly:
        """Return the product of the conjugates of a polynomial, which is rational."""
        return QQ.poly(self.split(self.whole(self.conjugate_product(poly.top)))[0].coeffs())

    def gcd(self, first: FractionPoly, second: FractionPoly) -> FractionPoly:
        is_rational = not self.has_generator(first.top) and not self.has_generator(second.top)
        if is_rational or min(first.degree(), second.degree()) == 1:
            return super().gcd(first, second)
        pair = self.split(first), self.split(second)
        if self._modular_root is not None and are_coprime_at(self._modular_root, *pair):
            return self.scalar(1)
        for parts in gcd_candidates(*pair, self.modulus):
            divisor = self.joined(parts)
            if not first % divisor and not second % divisor:
                break
        return divisor

    @cached_property
    def _modular_root(self) -> nmod | None:
        return modular_root(self.modulus)

    def rationalized(self, top: Any) -> tuple[Any, Any]:
        if not self.has_generator(top):
            return super().rationalized(top)
        inverse = fmpq_poly(self.coordinates(self.whole(top))).xgcd(self.modulus)[1]
        return self._in_generator(inverse.coeffs()), self.ring.constant(1)

    def __reduce__(self) -> tuple[Any, ...]:
        near = None if self._embedding is None else self._embedding.text
        return NumberField, (poly_text(self.modulus, QQ, self.generator), near)

"""Read the polynomial that defines an extension, and write the extension's name."""

from __future__ import annotations

from typing import Any

from flint import fmpq_poly

from polymat.errors import FieldError, InputError
from polymat.fields.limits import check_field_degree
from polymat.fields.polynomials import monic, poly_text
from polymat.fields.protocol import Field, RawPoly
from polymat.fields.rationals import QQ
from polymat.syntax import excerpt, rational_polynomial


def read_modulus(value: Any, field: Field, role: str) -> tuple[RawPoly, str]:
    """Return a polynomial over a prime field, made monic, and the name that it was written in."""
    if value is None:
        raise FieldError(f"the {role} is missing; write it like 'r^2 - 2'")
    own = getattr(value, "field", None)  # its text alone would read over any field
    if isinstance(own, Field) and own.characteristic not in (0, field.characteristic):
        raise FieldError(f"the {role} lies over {own}, but must lie over {field}")
    if hasattr(value, "as_expr"):  # a SymPy Poly prints its domain too
        value = value.as_expr()
    try:
        rational, name = rational_polynomial(str(value))
    except InputError as error:
        raise FieldError(f"the {role} must be a rational polynomial in one name: {error}") from None
    check_field_degree(fmpq_poly(rational).degree())
    modulus = monic(field.embed(QQ.poly(rational.coeffs()), QQ))
    if name is None or modulus.degree() < 1:
        raise FieldError(f"the {role} {excerpt(str(value))} is constant over {field}")
    return modulus, name


def check_irreducible(modulus: RawPoly, field: Field, name: str, role: str) -> None:
    """Refuse a reducible polynomial, and show one of its factors."""
    factor = min((f for f, _ in field.factor(modulus)), key=lambda f: f.degree())
    if factor.degree() < modulus.degree():
        whole, part = (excerpt(poly_text(f, field, name)) for f in (modulus, factor))
        raise FieldError(f"the {role} {whole} is reducible over {field}: it has the factor {part}")


def quotient_name(field: Field, generator: str, modulus: RawPoly) -> str:
    """Return a name such as `QQ[r]/(r^2 - 2)`."""
    return f"{field}[{generator}]/({poly_text(modulus, field, generator)})"

"""Text for a quotient of polynomials in named symbols."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from flint import fmpq, fmpz

from polymat.fields.polynomials import joined_terms

Terms = Sequence[tuple[Sequence[int], fmpq]]


def fraction_text(top: Terms, bottom: Terms, names: Sequence[str]) -> str:
    """Return text such as `1/2*a + b` or `-(a + 2*b)/(2*c)`. Exponents of z come first, unused."""
    if not any(bottom[0][0]):
        return _sum_text(top, names)
    scale = reduce(fmpz.lcm, (c.denominator for _, c in (*top, *bottom)))
    sign = -1 if top[0][1] < 0 else 1
    above = _sum_text([(exponents, c * scale * sign) for exponents, c in top], names)
    below = _sum_text([(exponents, c * scale) for exponents, c in bottom], names)
    if len(top) > 1:
        above = f"({above})"
    if len(bottom) > 1 or "*" in below:
        below = f"({below})"
    return f"{'-' if sign < 0 else ''}{above}/{below}"


def _sum_text(terms: Terms, names: Sequence[str]) -> str:
    return joined_terms([_product_text(exponents[1:], c, names) for exponents, c in terms])


def _product_text(exponents: Sequence[int], coefficient: fmpq, names: Sequence[str]) -> str:
    powers = [name if e == 1 else f"{name}^{e}" for name, e in zip(names, exponents) if e]
    if powers and abs(coefficient) == 1:
        return ("-" if coefficient < 0 else "") + "*".join(powers)
    return "*".join([str(coefficient), *powers])

"""Polynomials in the parameters, as conditions: their factors and their order."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from polymat.fields.factoring import lowest_terms, parameter_factors
from polymat.fields.fraction_poly import FractionPoly
from polymat.fields.resultants import multivariate_resultant


def pole_factors(polys: Iterable[Any]) -> list[FractionPoly]:
    """Return the irreducible factors of the denominators, simplest first."""
    denominators: list[FractionPoly] = []
    for poly in polys:
        if not poly.bottom.is_one() and (bottom := lowest_terms(poly)[1]) not in denominators:
            denominators.append(bottom)
    return distinct_factors(denominators)


def distinct_factors(scalars: Iterable[FractionPoly]) -> list[FractionPoly]:
    """Return the irreducible factors of nonzero polynomials in the parameters, simplest first."""
    found: list[FractionPoly] = []
    for scalar in sorted(scalars, key=lambda scalar: len(scalar.top)):
        found += parameter_factors(without_factors(scalar, found))
    return sorted(found, key=simplicity)


def without_factors(scalar: FractionPoly, factors: Iterable[FractionPoly]) -> FractionPoly:
    """Return the numerator of a nonzero scalar, divided by these factors as often as it can be."""
    rest = scalar.field.whole(scalar.top)
    for factor in factors:
        while not is_number(rest) and (quotient := rest / factor).bottom.is_one():
            rest = quotient
    return rest


def resultant(first: Any, second: Any, index: int = 0) -> FractionPoly:
    """Return the resultant of the numerators, by default with respect to z."""
    field = first.field
    top = multivariate_resultant(first.top, second.top, index)
    result: FractionPoly = field.whole(field.reduced(top))
    return result


def is_number(poly: Any) -> bool:
    """Return whether the numerator is free of the variable and of the parameters."""
    return not any(poly.top.monomial(0)[: 1 + len(poly.field.parameters)]) if poly else True


def simplicity(scalar: FractionPoly) -> tuple[int, int, str]:
    """A key that sorts by degree, then by length."""
    return int(scalar.top.total_degree()), len(scalar.top), repr(scalar)

"""Give values to the symbols of a field."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from polymat.errors import EntryError
from polymat.fields.factoring import lowest_terms, parameter_factors
from polymat.fields.multivariate import MPoly
from polymat.fields.protocol import Field, RawPoly, Scalar
from polymat.syntax import excerpt


class Specialization:
    """The map to polynomials over `target` that sends each symbol to its value.

    A symbol without a value keeps its name. The generator's value must be a root of its modulus.
    """

    def __init__(self, target: Field, values: Mapping[str, Scalar]) -> None:
        self.target = target
        self._values = {**target.symbols, **values}

    def __call__(self, poly: Any) -> RawPoly:
        """Return the image; EntryError at a pole."""
        top = poly
        if not (below := self._image(poly.bottom, poly.field)):
            top, bottom = lowest_terms(poly)
            if not (below := self._image(bottom.top, poly.field)):
                factor = next(f for f in parameter_factors(bottom) if not self(f))
                raise EntryError(
                    f"the values are a pole: the denominator {excerpt(repr(factor))} is 0"
                )
        return self._image(top.top, poly.field) // below

    def _image(self, part: MPoly, source: Any) -> RawPoly:
        target = self.target
        coefficients = [target.scalar(0)] * (1 + max(int(part.degrees()[0]), 0))
        powers: dict[tuple[str, int], Scalar] = {}
        for (power, *exponents), rational in source.terms(part):
            term = target.scalar(rational)
            for name, exponent in zip(source.names, map(int, exponents)):
                if exponent:
                    if (name, exponent) not in powers:
                        powers[name, exponent] = self._values[name] ** exponent
                    term = term * powers[name, exponent]
            coefficients[power] = coefficients[power] + term
        return target.poly(coefficients)


def parameters_in(poly: Any) -> set[str]:
    """Return the parameters that occur in a polynomial over a field that has some."""
    degrees = zip(poly.top.degrees()[1:], poly.bottom.degrees()[1:])
    return {name for name, pair in zip(poly.field.parameters, degrees) if max(pair) > 0}

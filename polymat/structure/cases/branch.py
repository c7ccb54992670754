"""A set of parameter values, described by a smaller field and by conditions within it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from polymat.fields import Field, Scalar
from polymat.fields.conditions import distinct_factors
from polymat.fields.factoring import lowest_terms
from polymat.fields.polynomials import compose
from polymat.fields.specialization import Specialization


@dataclass(frozen=True)
class Branch:
    """The points where the `equations` vanish and none of `nonzero` does.

    Solving the equations has turned each symbol of the `origin` into one of the `values`, which
    lie in `field`. Its parameters are those that are still free.
    """

    origin: Field
    field: Field
    values: Mapping[str, Scalar]
    generator: Scalar  # the field's generator, as a polynomial in the origin's symbols
    equations: tuple[Scalar, ...] = ()  # in the origin
    nonzero: tuple[Scalar, ...] = ()  # irreducible, in the field
    roots: tuple[tuple[str, Scalar], ...] = ()  # the equations that were solved by an extension

    @classmethod
    def everything(cls, field: Field) -> Branch:
        return cls(field, field, field.symbols, field.symbols.get(field.generator or ""))

    def assuming(self, factors: Iterable[Scalar]) -> Branch:
        """Return the part where none of these irreducible polynomials vanishes."""
        return replace(self, nonzero=(*self.nonzero, *self.open_among(factors)))

    def open_among(self, factors: Iterable[Scalar]) -> list[Scalar]:
        """Return those that may still vanish."""
        return [factor for factor in factors if factor not in self.nonzero]

    def open_factors(self, scalar: Scalar) -> list[Scalar]:
        """Return the irreducible factors of a nonzero scalar's numerator that may still vanish."""
        if not self.field.parameters:
            return []
        return self.open_among(distinct_factors([lowest_terms(scalar)[0]]))

    def where(self, equations: Iterable[Scalar]) -> Branch:
        """Return the part where these vanish, without solving for anything."""
        return replace(self, equations=(*self.equations, *map(self.lifted, equations)))

    def at_root(self, name: str, factor: Scalar) -> Branch:
        """Return the part where a monic polynomial in this one parameter vanishes."""
        branch = self.where([factor])
        return replace(branch, roots=(*self.roots, (name, branch.equations[-1])))

    def moved(self, solution: Specialization, generator: Scalar) -> Branch | None:
        """Return the branch in the field that solves its last equation; None if it is empty."""
        images = [solution(factor)[0] for factor in self.nonzero]
        if not all(images):
            return None
        values = {name: solution(value)[0] for name, value in self.values.items()}
        branch = replace(
            self, field=solution.target, values=values, generator=generator, nonzero=()
        )
        for image in images:
            branch = branch.assuming(branch.open_factors(image))
        return branch

    @property
    def restriction(self) -> Specialization:
        """The map from the origin to the field."""
        return Specialization(self.field, self.values)

    def lifted(self, poly: Any) -> Any:
        """Return a polynomial over the origin that has the same values on this branch."""
        origin, field = self.origin, self.field
        if field.parameters:
            images = {} if field.generator is None else {field.generator: self.generator}
            top, bottom = map(Specialization(origin, images), lowest_terms(poly))
            return self._shortened(top) // self._shortened(bottom)
        digits = (origin.poly(field.coordinates(c)) for c in poly.coeffs())
        scalars = [compose(d, self.generator or origin.zero, origin) for d in digits]
        return self._shortened(origin.poly(scalars))

    def _shortened(self, poly: Any) -> Any:
        """Reduce modulo the equations of the roots; the generator may be a sum of several."""
        origin: Any = self.origin
        for name, equation in reversed(self.roots):
            index = 1 + origin.names.index(name)
            dividend, divisor = (
                origin.whole(origin.swapped(x.top, index)) for x in (poly, equation)
            )
            poly = origin.whole(origin.swapped((dividend % divisor).top, index))
        return poly

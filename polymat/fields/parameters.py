"""Fields of rational functions in parameters."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, cast

from polymat.errors import FieldError
from polymat.fields.fraction_poly import FractionPoly
from polymat.fields.limits import check_parameter_count, check_symbol
from polymat.fields.protocol import Field
from polymat.fields.symbolic import SymbolicField


class ParameterField(SymbolicField):
    """The rational functions in some parameters, over a field that has none."""

    def __init__(self, base: Field, names: Iterable[str]) -> None:
        parameters = tuple(sorted(map(check_symbol, names), key=_natural_order))
        check_parameter_count(len(parameters))
        for k, name in enumerate(parameters):
            if name == base.generator:
                raise FieldError(f"the parameter {name} is named like the generator of {base}")
            if name in parameters[:k]:
                raise FieldError(f"the parameter {name} is named twice")
        super().__init__(base.prime_field, parameters, base.generator, base.modulus)
        self._base = base
        listed = ", ".join(parameters)
        if base.name == "QQ(I)":
            self.name = f"QQ(I, {listed})"
        else:
            self.name = f"({base})({listed})" if "[" in base.name else f"{base}({listed})"

    @property
    def base(self) -> Field:
        return self._base

    def contains(self, other: Field) -> bool:
        return self._base.contains(other.base) and set(other.parameters) <= set(self.parameters)

    def gcd(self, first: FractionPoly, second: FractionPoly) -> FractionPoly:
        """Without parameters, a number field has a gcd that does not swell."""
        base = self._base
        if not isinstance(base, SymbolicField) or any(
            max(x.top.degrees()[1:-1]) > 0 for x in (first, second)
        ):
            return super().gcd(first, second)
        z, generator = base.ring.gens()
        images = z, *[0 * z] * len(self.parameters), generator
        a, b = (base.whole(x.top.compose(*images, ctx=base.ring)) for x in (first, second))
        return cast(FractionPoly, self.embed(base.gcd(a, b), base))

    def bits(self, poly: Any) -> int:
        """The length of a coefficient also grows with its number of terms."""
        per_power = -(-len(poly.top) // max(poly.degree() + 1, 1)) + len(poly.bottom) - 1
        return per_power * (super().bits(poly) + (0 if poly.top.is_constant() else 8))

    def __reduce__(self) -> tuple[Any, ...]:
        return ParameterField, (self._base, self.parameters)


def with_parameters(base: Field, names: Iterable[str]) -> Field:
    """Return the field of rational functions in these names; with none, `base` itself."""
    listed = list(names)
    return ParameterField(base, listed) if listed else base


def _natural_order(name: str) -> tuple[list[Any], str]:
    """a2 comes before a10. The order fixes the field's name and the text of its elements."""
    parts = re.split(r"([0-9]+)", name)
    return [(len(part), part) if k % 2 else part for k, part in enumerate(parts)], name

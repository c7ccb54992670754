"""Substitute values for parameters in entries and matrices."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from typing import Any

from polymat.errors import EntryError, PolymatError, VariableError
from polymat.fields import QQ, Field, Scalar, common_field
from polymat.fields.factoring import lowest_terms
from polymat.fields.parameters import with_parameters
from polymat.fields.specialization import Specialization, parameters_in
from polymat.matrix.poly import Poly, poly_of
from polymat.matrix.reading import read_polynomials
from polymat.matrix.reading.census import located
from polymat.matrix.values import Entry, Value
from polymat.syntax import excerpt


def substituted(value: Any, values: Mapping[Any, Any]) -> Any:
    """Return an entry or matrix with all the values in place at once, in the field that is left."""
    if not values:
        return value
    mapping = _specialization(value, {str(name): x for name, x in values.items()})
    kind, field = type(value), mapping.target
    if isinstance(value, Entry):
        return kind(_image(value, mapping), field, value.var)
    if 0 in value.shape:
        return kind.zero(*value.shape, field, value.var)
    rows = value.tolist()
    for i, row in enumerate(rows):
        for j, entry in enumerate(row):
            try:
                row[j] = _image(entry, mapping)
            except PolymatError as error:
                raise located(error, (i, j)) from None
    return kind(rows, field, value.var)


def _image(entry: Entry, mapping: Specialization) -> Any:
    above, below = entry._fraction()
    if below.degree() == 0:
        return poly_of(mapping(above), mapping.target, entry.var)
    monic_below: Any = below
    primitive, scale = lowest_terms(monic_below)  # 1/(a*z + 1) has no pole at a = 0
    top, bottom = (
        poly_of(mapping(x), mapping.target, entry.var) for x in (above * scale, primitive)
    )
    if not bottom:
        raise EntryError("the values are a pole: the whole denominator is 0")
    return top / bottom


def _specialization(owner: Value, values: Mapping[str, Any]) -> Specialization:
    source = owner.field
    constants = {name: _read_value(name, value, owner) for name, value in values.items()}
    bases = (constant.field.base for constant in constants.values() if constant.field != QQ)
    names = set(source.parameters) - set(values)
    for constant in constants.values():
        if constant.field.parameters:
            names |= parameters_in(constant._raw)
    target = with_parameters(reduce(common_field, bases, source.base), names)
    return Specialization(target, {name: _scalar(x, target) for name, x in constants.items()})


def _read_value(name: str, value: Any, owner: Value) -> Poly:
    if name == owner.var:
        raise VariableError(f"{name} is the variable; for its value at a point, call it as A(2)")
    if name not in owner.field.parameters:
        raise VariableError(f"{excerpt(name)} is not a parameter of {owner.field}")
    if not isinstance(value, Poly):
        # Beside a zero of the owner's field, known names keep their meaning and new ones join.
        zero = poly_of(owner.field.zero, owner.field, owner.var)
        try:
            grid, _ = read_polynomials([[value, zero]], None, owner.var)
        except PolymatError as error:
            cause = str(error).removeprefix("row 1, column 1: ")
            raise type(error)(f"the value of {name}: {cause}") from None
        value = poly_of(grid.rows[0][0], grid.field, owner.var)
    if value.degree > 0:
        raise EntryError(f"the value of {name} must not contain the variable {value.var}")
    constant: Poly = value
    return constant


def _scalar(constant: Poly, target: Field) -> Scalar:
    """The constant's field may have parameters that do not occur in it, and that `target` lacks."""
    if constant.field.parameters:
        return Specialization(target, {})(constant._raw)[0]
    return target.embed(constant._raw, constant.field)[0]
